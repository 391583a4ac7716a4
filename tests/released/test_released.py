"""The two promises: released programs keep working, and stored files keep opening.

Each folder was written by a release: version1/ by commit bc65cbf, version2/ by 332fd81,
version3/ by 27d211c, and version4/ by 3c70ec5. Its interface.json holds what that release added or
extended, and the internal names that copies of its notebooks use. Add folders; never change one.
"""

import inspect
import json
import pkgutil
import re
from pathlib import Path

import nbformat
import numpy as np
import pytest
import skrf

from slotlib import catalogue, parameters, read_layout
from slotlib.cli import main

HERE = Path(__file__).parent
STORED = HERE / "version1"


def released(kind):
    """Every release's entries of one kind, as names with what was pinned for them."""
    return [
        pytest.param(name, pinned, id=f"{path.parent.name}-{name}")
        for path in sorted(HERE.glob("version*/interface.json"))
        for name, pinned in json.loads(path.read_text("utf-8")).get(kind, {}).items()
    ]


def arguments(function):
    """Each argument as `name`, `name=default`, or with a * in front if it must be named."""
    marks = {"KEYWORD_ONLY": "*", "VAR_POSITIONAL": "...", "VAR_KEYWORD": "**"}
    return [
        marks.get(p.kind.name, "")
        + p.name
        + (f"={p.default!r}" if p.default is not p.empty else "")
        for p in inspect.signature(function).parameters.values()
    ]


@pytest.mark.parametrize("name, before", released("calls"))
def test_a_released_call_still_works(name, before):
    now = arguments(pkgutil.resolve_name(name))
    in_order = [a for a in before if not a.startswith("*")]
    assert now[: len(in_order)] == in_order
    assert set(before) <= set(now)
    assert all("=" in new for new in set(now) - set(before)), "a new argument needs a default"


@pytest.mark.parametrize("name, kind", released("values"))
def test_a_released_value_is_still_there(name, kind):
    assert type(pkgutil.resolve_name(name)).__name__ == kind


@pytest.mark.parametrize("name, before", released("keys"))
def test_a_released_table_keeps_its_keys(name, before):
    assert set(before) <= set(pkgutil.resolve_name(name))


@pytest.mark.parametrize("name, before", released("fields"))
def test_a_released_class_keeps_its_fields(name, before):
    assert list(pkgutil.resolve_name(name).__annotations__)[: len(before)] == before


@pytest.mark.parametrize("command, flags", released("flags"))
def test_a_released_flag_is_still_taken(command, flags, capsys):
    with pytest.raises(SystemExit):
        main([command, "--help"])
    usage = capsys.readouterr().out.split("\n\n")[0]
    assert set(flags) <= set(re.findall(r"--?[a-z][\w-]*", usage))


@pytest.mark.parametrize("name, before", released("notebooks"))
def test_a_released_notebook_keeps_its_parameters(name, before):
    path = catalogue.find(name)
    now = parameters.defaults(nbformat.read(path, 4))
    assert path.stem == name and repr({key: now.get(key) for key in before}) == repr(before)


def test_within_still_takes_arrays_as_released_notebooks_give_them():
    parameters.within("lengths", np.array([0.3, 0.65]), 0.001, 0.999)
    with pytest.raises(ValueError, match="^parameter lengths .* got 1.2"):
        parameters.within("lengths", np.array([0.3, 1.2]), 0.001, 0.999)


def test_slotlib_cache_still_names_the_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SLOTLIB_CACHE", str(tmp_path / "cache"))
    out = tmp_path / "y.npy"
    assert main(["couple", str(STORED / "layout.csv"), "--frequency=8GHz", f"--out={out}"]) == 0
    assert any(path.is_file() for path in (tmp_path / "cache").rglob("*"))


@pytest.mark.parametrize("name", ["layout.csv", "layout.txt", "layout.xlsx"])
def test_a_stored_layout_opens(name):
    array, mm = read_layout(STORED / name, 8e9), 299.792458 / 8
    found = [array.x * mm, array.y * mm, array.length * mm, array.width * mm, array.angle_deg]
    slots = [[0, 0, 15.5, 1, 90], [20.25, -3, 16, 1.5, 45], [-12.125, 30, 14, 1, -10]]
    assert np.transpose(found) == pytest.approx(np.array(slots))


def opened(path):
    """What a user's script would take from a result: its labels, and its numbers."""
    if path.suffix == ".npy":
        return np.load(path).dtype, np.load(path)
    if path.suffix == ".csv":
        return path.read_text().split()[0], np.loadtxt(path, delimiter=",", skiprows=1)
    network = skrf.Network(path)
    return (network.f.tolist(), network.z0.tolist()), network.s


@pytest.mark.parametrize("kind", ["npy", "csv", "s3p"])
@pytest.mark.parametrize("name, band", [("one", "8GHz"), ("sweep", "7GHz:9GHz:3")])
def test_a_fresh_result_opens_as_a_stored_one_does(name, band, kind, tmp_path):
    out = tmp_path / f"{name}.{kind}"
    assert main(["couple", str(STORED / "layout.csv"), "--frequency", band, "--out", str(out)]) == 0
    (labels, numbers), (old_labels, old_numbers) = opened(out), opened(STORED / out.name)
    assert labels == old_labels and numbers == pytest.approx(old_numbers, rel=1e-6, abs=1e-12)


@pytest.mark.parametrize(
    "result, flags",
    [
        ("version2/one_guide.s1p", "--guide WR-90 --frequency 9.275:9.475:3"),
        ("version2/three_guides.s3p", "--guide 16x5 --frequency 9.3:9.5:3"),
        ("version3/wings_two_faces.s1p", "--frequency 9.3:9.5:3"),
        ("version4/bare_tube.s1p", "--frequency 9.3:9.5:3"),
    ],
)
def test_a_stored_design_is_still_the_antenna_that_it_was(result, flags, tmp_path, capsys):
    stored, out = HERE / result, tmp_path / Path(result).name
    assert main(["analyse", str(stored.with_suffix(".csv")), *flags.split(), f"--out={out}"]) == 0
    said = capsys.readouterr()
    assert said.err == "" and "under -60 dB" in said.out  # which needs the drives too
    now, before = skrf.Network(out), skrf.Network(stored)
    assert now.f == pytest.approx(before.f) and now.s == pytest.approx(before.s, abs=2e-4)
