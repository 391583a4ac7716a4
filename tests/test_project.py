"""Packaging, and the examples in the docs."""

import ast
import importlib.metadata
import os
import re
import shutil
import subprocess
import sys
import tarfile
import tomllib
import zipfile

import matplotlib.pyplot as plt
import nbformat
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import slotlib
from slotlib import catalogue


def test_the_package_knows_its_version(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    assert slotlib.__version__ == project["version"]


def test_the_readme_has_the_scorecards_tally(root):
    card = (root / "figures/claims.md").read_text("utf-8").split("\n\n**The claims")[0]
    verdicts = re.findall(r"\| (holds|close|differs|not checked) \|$", card, re.M)
    points = (root / "README.md").read_text("utf-8").split("\n- ")
    (point,) = [text for text in points if "(figures/claims.md)" in text]
    tally = {len(verdicts), *map(verdicts.count, verdicts)}
    assert tally <= set(map(int, re.findall(r"\d+", point))), "bring the README's tally up to date"


def test_conda_and_the_lock_file_follow_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    python, *packages, _, through_pip = yaml.safe_load((root / "environment.yml").read_text())[
        "dependencies"
    ]
    assert python == f"python{project['requires-python']}"
    assert [name.replace("_", "-") for name in packages] == project["dependencies"]
    assert through_pip == {"pip": ["-e .[dev]"]}
    pins = dict(
        line.split()[0].split("==")
        for line in (root / "requirements.lock").read_text().splitlines()
    )
    for wanted in declared(root, "lab", "site", "dev"):
        assert pins[wanted.name] in wanted.specifier


def declared(root, *extras):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    lines = sum((project["optional-dependencies"][e] for e in extras), project["dependencies"])
    return [Requirement(line) for line in lines if not line.startswith("slotlib")]


def imports(source):
    """Each import's level, which is 0 unless it is relative, and its dotted name."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            for alias in node.names:
                name = ".".join(filter(None, [getattr(node, "module", ""), alias.name]))
                yield getattr(node, "level", 0), name


def test_every_imported_package_is_declared(root):
    owners = importlib.metadata.packages_distributions()

    def packages(*sources):
        tops = {
            name.split(".")[0] for text in sources for level, name in imports(text) if not level
        }
        return {canonicalize_name(owners[top][0]) for top in tops if top in owners} - {"slotlib"}

    def code(*folders):
        return [p.read_text("utf-8") for folder in folders for p in (root / folder).rglob("*.py")]

    notebooks = [nbformat.read(path, 4) for path in catalogue.files() if path.suffix == ".ipynb"]
    cells = [cell.source for n in notebooks for cell in n.cells if cell.cell_type == "code"]
    assert packages(*code("slotlib"), *cells) == {r.name for r in declared(root)} - {"ipykernel"}
    everything = {r.name for r in declared(root, "lab", "site", "dev", "wire")}
    assert packages(*code("tests", "tools", "docs")) <= everything


LAYERS = [
    "support __version__", "geometry fields aperture printed coupling", "tuned", "arrays",
    "study plotting explorers catalogue parameters", "waveguide", "layout output", "workshop",
    "cli __init__ __main__",
]  # fmt: skip


# The table that picks a method by name, and the study's stored full-wave cases.
EXCEPTIONS = {("coupling", "methods"): "tuned", ("study", "fullwave"): "waveguide"}


def test_a_layer_imports_only_from_those_before_it(root):
    layer = {name: i for i, names in enumerate(LAYERS) for name in names.split()}
    for path in (root / "slotlib").rglob("*.py"):
        parts = path.relative_to(root / "slotlib").with_suffix("").parts
        own = layer[EXCEPTIONS.get(parts, parts[0])]
        for level, name in imports(path.read_text("utf-8")):
            assert level != len(parts) or layer[name.split(".")[0]] <= own, (parts, name)


def test_a_wheel_works_in_an_empty_folder(root, tmp_path, command):
    for name in "slotlib", "notebooks", "tools":
        shutil.copytree(root / name, tmp_path / "source" / name)
    for name in "README.md", "pyproject.toml":
        shutil.copy(root / name, tmp_path / "source")
    for name in "notebooks/3.2_private.ipynb", "notebooks/beyond/private.csv", "private.csv":
        (tmp_path / "source" / name).write_text("a user's own")
    build = [sys.executable, "-m", "hatchling", "build", "-d", tmp_path]
    subprocess.run(build, cwd=tmp_path / "source", check=True, capture_output=True)
    with tarfile.open(next(tmp_path.glob("*.tar.gz"))) as source:
        assert "private" not in str(source.getnames()) and "3.2_comparison" in str(
            source.getnames()
        )
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "installed")
    (empty := tmp_path / "empty").mkdir()
    options = {"cwd": empty, "env": os.environ | {"PYTHONPATH": str(tmp_path / "installed")}}
    where = "from slotlib import catalogue; print(catalogue.FOLDER)"
    assert "installed" in subprocess.check_output(
        [sys.executable, "-c", where], text=True, **options
    )
    assert (tmp_path / "installed/slotlib/study/wires.csv").exists()
    assert not list((tmp_path / "installed").rglob("*private*"))
    (tmp_path / "installed/slotlib/notebooks/3.2_my_notes.ipynb").write_text("not Section 3.2")

    assert command("reproduce", "3.2", **options).returncode == 0
    assert (empty / "figures/table3.md").read_bytes() == (root / "figures/table3.md").read_bytes()

    (mine := empty / "copies/1_introduction.ipynb").parent.mkdir()
    mine.write_text("my own")
    assert "Kept" in command("notebooks", "copies", **options).stdout
    assert mine.read_text() == "my own" and (empty / "copies/beyond/example_layout.csv").exists()
    assert len(list(empty.rglob("*.ipynb"))) == len(catalogue.paper() | catalogue.beyond())


@pytest.mark.parametrize(
    "page", ["README.md", "docs/arrays.md", "docs/conventions.md", "docs/waveguides.md"]
)
def test_the_examples_run_and_print_what_they_say(root, page, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(plt, "show", plt.close)
    code = "\n".join(re.findall(r"```python\n(.*?)```", (root / page).read_text("utf-8"), re.S))
    exec(code, {})
    said = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
    assert said and capsys.readouterr().out.splitlines() == said
