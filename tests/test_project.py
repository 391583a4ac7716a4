"""Packaging, and the examples in the docs."""

import os
import re
import subprocess
import sys
import tomllib
import zipfile

import pytest
import yaml
from packaging.requirements import Requirement

from slotlib import catalogue


def test_conda_and_the_lock_file_follow_pyproject(root):
    project = tomllib.loads((root / "pyproject.toml").read_text())["project"]
    python, *packages, _, through_pip = yaml.safe_load((root / "environment.yml").read_text())[
        "dependencies"
    ]
    assert python == f"python{project['requires-python']}" and packages == project["dependencies"]
    assert through_pip == {"pip": ["-e .[dev]"]}
    pins = dict(
        line.split()[0].split("==")
        for line in (root / "requirements.lock").read_text().splitlines()
    )
    for wanted in map(Requirement, packages + project["optional-dependencies"]["dev"]):
        assert pins[wanted.name] in wanted.specifier


def test_importing_loads_nothing_heavy():
    code = "import sys, slotlib; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "scipy" in loaded
    assert not {"matplotlib", "pandas", "papermill", "IPython", "skrf", "openpyxl", "tqdm"} & set(
        loaded
    )


def test_a_wheel_works_in_an_empty_folder(root, tmp_path, command):
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=root, check=True, capture_output=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(tmp_path / "installed")
    (empty := tmp_path / "empty").mkdir()
    options = {"cwd": empty, "env": os.environ | {"PYTHONPATH": str(tmp_path / "installed")}}
    where = "from slotlib import catalogue; print(catalogue.FOLDER)"
    assert "installed" in subprocess.check_output(
        [sys.executable, "-c", where], text=True, **options
    )
    assert (tmp_path / "installed/slotlib/study/wires.csv").exists()

    assert command("reproduce", "3.2", **options).returncode == 0
    assert (empty / "figures/table3.md").read_bytes() == (root / "figures/table3.md").read_bytes()

    (mine := empty / "copies/1_introduction.ipynb").parent.mkdir()
    mine.write_text("my own")
    assert "Kept" in command("notebooks", "copies", **options).stdout
    assert mine.read_text() == "my own" and (empty / "copies/beyond/example_layout.csv").exists()
    assert len(list(empty.rglob("*.ipynb"))) == len(catalogue.paper() | catalogue.beyond())


@pytest.mark.parametrize("page", ["README.md", "docs/arrays.md"])
def test_the_examples_run_and_print_what_they_say(root, page, capsys):
    code = "\n".join(re.findall(r"```python\n(.*?)```", (root / page).read_text("utf-8"), re.S))
    exec(code, {})
    said = re.findall(r"^print\(.*\)  # (.*)$", code, re.M)
    assert said and capsys.readouterr().out.splitlines() == said
