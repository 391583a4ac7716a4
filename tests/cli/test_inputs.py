"""A notebook finds its files and modules, and so does its executed copy, from its own folder."""

import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from own import own_notebook

from slotlib import catalogue
from slotlib.cli import executed, inputs, main


@pytest.fixture(autouse=True)
def work(tmp_path, monkeypatch):
    (tmp_path / "work/course").mkdir(parents=True)
    monkeypatch.chdir(tmp_path / "work")


def reproduce(*words):
    assert main(["reproduce", *map(str, words)]) == 0


def printed(path):
    cells = nbformat.read(path, 4).cells
    return "".join(out.get("text", "") for cell in cells for out in cell.get("outputs", ()))


def run_all(path):
    """What the cells print in the notebook's folder, with no help from slotlib's runner."""
    code = "\n".join(c.source for c in nbformat.read(path, 4).cells if c.cell_type == "code")
    line = [sys.executable, "-X", "utf8", "-c", f"import matplotlib; matplotlib.use('agg')\n{code}"]
    return subprocess.check_output(line, cwd=Path(path).parent, encoding="utf-8")


def test_your_layout_runs_again_in_its_own_folder():
    rows = "x_mm,y_mm,length_mm,width_mm,angle_deg", "0,0,15,1,80", "23,4,16,1,95"
    Path("antenna.csv").write_text("\n".join(rows))
    reproduce("your_layout", "-p", "layout", "antenna.csv", "--out", "mine")
    path = "mine/your_layout.executed.ipynb"
    assert "2 slots" in printed(path) and run_all(path) == printed(path)


def test_files_and_modules_are_found_from_every_folder(monkeypatch, tmp_path):
    Path("course/helper.py").write_text("WORD = 'beside'")
    Path("course/csv.py").write_text("raise RuntimeError('it hides the standard module')")
    Path("near.py").write_text("WORD = 'near'")
    Path("data.txt").write_text("given")
    Path("fixed.txt").write_text("default")
    Path("word").touch()
    defaults = "data = ''\nfixed = 'fixed.txt'\nlabel = 'word'"
    source = "import csv, helper as h\nfrom near import WORD\n"
    source += "print(h.WORD, WORD, Path(data).read_text(), Path(fixed).read_text(), label)"
    own_notebook(Path("course/n.ipynb"), source, defaults)
    expected = "beside near given default word\n"

    reproduce("course/n.ipynb", "-p", "data", "data.txt", "--out", "a/b")
    first = Path("a/b/n.executed.ipynb")
    assert printed(first) == expected and str(tmp_path) not in first.read_text("utf-8")

    monkeypatch.chdir(tmp_path)
    Path("work").rename("moved")
    assert run_all("moved" / first) == expected

    monkeypatch.chdir("moved/course")
    Path("csv.py").unlink()
    reproduce(".." / first, "--out", "c")
    assert printed("c/n.executed.ipynb") == run_all("c/n.executed.ipynb") == expected


def test_the_name_of_a_result_is_not_taken_for_an_input():
    Path("r.csv").write_text("from a run in JupyterLab")
    source, defaults = "Path(output_dir, name).write_text('new')", "name = 'r.csv'\noutput_dir = ''"
    reproduce(own_notebook(Path("n.ipynb"), source, defaults), "--out", "a")
    reproduce("a/n.executed.ipynb", "--out", "b")
    assert Path("b/r.csv").read_text() == "new"


def test_a_layout_typed_into_a_copy_is_sought_here_first_and_then_beside_it():
    notebook = nbformat.read(catalogue.find("your_layout"), 4)
    executed.set_values(notebook, {"layout": "antenna.csv"})  # as earlier releases stored it, too
    shutil.copy(catalogue.EXAMPLE_LAYOUT, "course/antenna.csv")
    assert inputs.files_beside(notebook, Path("course")) == {"layout": "course/antenna.csv"}
    shutil.copy(catalogue.EXAMPLE_LAYOUT, "antenna.csv")
    assert inputs.files_beside(notebook, Path("course")) == {}


def test_a_missing_file_names_the_folder_that_the_notebook_ran_in(capsys):
    Path("course/data.txt").touch()
    assert main(["reproduce", str(own_notebook(Path("course/n.ipynb"), "open('data.txt')"))]) == 1
    assert str(Path.cwd()) in capsys.readouterr().err
