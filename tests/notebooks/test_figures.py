"""The paper's figures show the numbers of their CSV files, and no processor's last bits."""

import csv

import matplotlib as mpl
import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from matplotlib.scale import LogTransform
from matplotlib.transforms import Affine2DBase
from mpl_toolkits.mplot3d import Axes3D

from slotlib import catalogue, plotting
from slotlib.study import Errors

FIGURES = {"1": [1], "3.1.1": [2], "3.1.2": [3, 4, 5], "3.1.3": [6]}


def run(section, folder):
    """Runs a notebook as far as its last figure. Returns its files and its figures."""
    names, figures, save = {}, {}, plotting.save

    def keep(figure, folder, name):
        figures[name] = figure
        save(figure, folder, name)

    with mpl.rc_context(), pytest.MonkeyPatch.context() as patch:
        patch.setattr(plt, "show", lambda: None)
        patch.setattr(plotting, "save", keep)
        for cell in nbformat.read(catalogue.find(section), 4).cells:
            if cell.cell_type == "code" and f"fig{FIGURES[section][-1]}" not in figures:
                exec(cell.source, names)
                names["output_dir"] = str(folder)
    plt.close("all")
    return {path.name: path.read_bytes() for path in folder.iterdir()}, figures


def disturb(patch, owner, name, size):
    """As on another processor: off by a relative `size`, and the same for the same value."""
    exact = getattr(owner, name)

    def disturbed(*args, **options):
        value = exact(*args, **options)
        return value * (1 + size * np.sin(1e3 * value))

    patch.setattr(owner, name, disturbed)


@pytest.fixture(scope="module")
def disturbed_runs(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        disturb(patch, Errors, "percent", 1e-12)
        disturb(patch, np, "geomspace", 1e-12)
        disturb(patch, LogTransform, "transform_non_affine", 1e-14)
        disturb(patch, Affine2DBase, "transform_affine", 1e-14)  # which places text and panels
        disturb(patch, Axes3D, "get_proj", 1e-14)
        return {section: run(section, tmp_path_factory.mktemp("run")) for section in FIGURES}


@pytest.mark.parametrize("section", FIGURES)
def test_the_last_bits_do_not_reach_the_files(section, disturbed_runs, root, pinned, tmp_path):
    disturbed, _ = disturbed_runs[section]
    if pinned:  # another test holds a plain run to these bytes
        plain = {name: (root / "figures" / name).read_bytes() for name in disturbed}
    else:
        plain, _ = run(section, tmp_path)
    assert {f"fig{n}.pdf" for n in FIGURES[section]} <= set(plain)
    assert [name for name in plain if plain[name] != disturbed[name]] == []


def rows(content):
    return list(csv.DictReader(content.decode().splitlines()))


@pytest.mark.parametrize("section", ["3.1.1", "3.1.2"])
def test_the_curves_are_the_numbers_in_the_file(section, disturbed_runs):
    files, figures = disturbed_runs[section]
    for number in FIGURES[section]:
        table = rows(files[f"fig{number}.csv"])
        x = "tilt_deg" if "tilt_deg" in table[0] else "separation_lambda"
        columns = [name for name in table[0] if name.endswith("_percent")]
        curves = zip(*(ax.lines for ax in figures[f"fig{number}"].axes), strict=True)
        for name, panels in zip(columns, curves, strict=True):
            assert panels[0].get_label().split(":")[0] == name.split("_")[0]
            drawn = np.vstack([line.get_xydata() for line in panels])
            assert drawn.tolist() == [[float(row[x]), float(row[name])] for row in table]


def test_the_surfaces_are_the_numbers_in_the_file(tmp_path, monkeypatch):
    drawn = {"A_f_percent": [], "B_r_percent": []}
    for method, points in zip(("plot_surface", "plot_wireframe"), drawn.values(), strict=True):

        def keep(ax, *grids, draw=getattr(Axes3D, method), points=points, **options):  # noqa: B008
            points += np.stack(grids, axis=-1).reshape(-1, 3).tolist()
            return draw(ax, *grids, **options)

        monkeypatch.setattr(Axes3D, method, keep)
    files, _ = run("3.1.3", tmp_path)
    table = rows(files["fig6.csv"])
    for name, points in drawn.items():
        columns = "separation_lambda", "tilt_deg", name
        assert points == [[float(row[column]) for column in columns] for row in table]
