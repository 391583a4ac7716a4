"""An executed notebook, handed out and run again, keeps its values and what its owner added."""

import ast
import os
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from own import own_notebook

from slotlib import catalogue
from slotlib.cli import executed, main, runner

DEFAULTS = 'lengths = [0.3]\ncount = 2\nlabel = "a"\noutput_dir = ""'
ECHO = "Path(output_dir, 'echo').write_bytes(repr([lengths, count, label]).encode())"


@pytest.fixture
def lesson(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return own_notebook(Path("n.ipynb"), ECHO, DEFAULTS)


def reproduce(notebook, out, *flags):
    """The values that the notebook ran with."""
    assert main(["reproduce", str(notebook), "--out", out, *flags]) == 0
    return ast.literal_eval(Path(out, "echo").read_text("utf-8"))


def files(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_a_rerun_into_the_same_folder_changes_only_what_is_asked(lesson):
    text = '[1]"\ncount = 9 # é {x} \\'
    given = "-p", "lengths", "0.4", "-p", "label", text
    assert reproduce(lesson, "a", *given) == [[0.4], 2, text]
    key = files("a")
    reproduce("a/n.executed.ipynb", "a")
    assert files("a") == key

    further = "-p", "count", "5", "-p", "lengths", "[0.35, 0.6]"
    assert reproduce("a/n.executed.ipynb", "a", *further) == [[0.35, 0.6], 5, text]
    assert set(files("a")) == {"echo", "n.executed.ipynb"}
    _, _, injected, _ = nbformat.read("a/n.executed.ipynb", 4).cells
    assert injected.source.count("lengths") == 1 and "output_dir" not in injected.source


def test_after_plain_papermill_its_values_stay_and_its_folder_is_left_alone(lesson):
    Path("mine").mkdir()
    line = [sys.executable, "-m", "papermill", lesson, "plain.ipynb"]
    line += ["-p", "count", "7", "-r", "label", "007", "-p", "output_dir", "mine"]
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"}
    subprocess.run(line, env=environment, check=True, capture_output=True)
    before = files("mine")
    assert reproduce("plain.ipynb", "b", "-p", "lengths", "[0.5]") == [[0.5], 7, "007"]
    assert files("mine") == before
    kept = Path("b/plain.executed.ipynb").read_text("utf-8")
    assert "start_time" not in kept and os.getcwd() not in kept


@pytest.mark.parametrize("minor", [4, 5])  # before 4.5, cells had no ids
def test_what_the_owner_added_survives(lesson, minor):
    notebook = nbformat.read(lesson, 4)
    picture = {"a.png": {"image/png": "AAAA"}}
    notebook.cells += [new_markdown_cell("![](attachment:a.png)", attachments=picture)]
    notebook.cells += [new_code_cell()]
    notebook.metadata |= {"authors": [{"name": "A lecturer"}], "rise": {"scroll": True}}
    folded = {"jupyter": {"source_hidden": True}, "tags": ["hide-input"], "editable": False}
    notebook.cells[1].metadata |= folded
    for cell, kind in zip(notebook.cells, ["skip", "slide", "fragment", ""], strict=True):
        cell.metadata.slideshow = {"slide_type": kind}
        if minor < 5:
            del cell["id"]
    notebook.nbformat_minor = minor
    nbformat.write(notebook, lesson)

    assert reproduce(lesson, "a", "-p", "count", "3") == [[0.3], 3, "a"]
    done = nbformat.read("a/n.executed.ipynb", 4)
    nbformat.validate(done)
    del done.cells[2], done.cells[0]  # the injected values, and the line that names them
    for part in "source", "metadata", "attachments":
        assert [c.get(part) for c in done.cells] == [c.get(part) for c in notebook.cells]
    assert notebook.metadata.items() <= done.metadata.items()
    assert done.metadata.language_info.file_extension == ".py"


def tagged(source, tag, **options):
    return new_code_cell(source, metadata={"tags": [tag]}, **options)


def values_of(cells):
    names = {}
    for cell in cells:
        exec(cell.source.replace("%time ", ""), names)
    return names["a"], names["b"]


@pytest.mark.parametrize(
    "source",
    [
        "# Parameters\na = [1]\nb = 2",  # as papermill and earlier releases write it
        "a=[1]\nb=2\n",
        "a = [\n    1,\n]  # é\nb = 2",
        "a = [1]; b = 2",
        "a = b = 2",
        "a, b = [1], 2",
        "a = [1]\nb = 2\na=[3]",
        "a = [1]\nb = 2\na += [3]",
        "a = [1]\nb = a[0] + 1",
        "b = 2\na = [1]\nif b:\n    a = [3]",
        "# a = [1]\na = [1]\nb = 2\n# a = [1]",
        "t = '''\na = [1]\n'''\nb = t.count('\\n') * t.count('1')",
        "a = [1]\n%time b = 2",
    ],
)
def test_a_value_is_set_however_the_cell_was_edited(source):
    cells = [tagged("a = b = 0", "parameters"), tagged(source, executed.INJECTED)]
    executed.set_values(notebook := new_notebook(cells=cells), {"a": [9]})
    assert len(notebook.cells) == 2 and values_of(notebook.cells) == ([9], 2)
    once = notebook.cells[1].source
    executed.set_values(notebook, {"a": [9]})
    assert notebook.cells[1].source == once or "%" in source


@pytest.mark.parametrize(
    "second, third",
    [
        (executed.INJECTED, executed.INJECTED),
        (executed.INJECTED, "parameters"),
        ("parameters",) * 2,
    ],
)
def test_a_value_is_set_when_cells_were_copied_or_moved(second, third):
    cells = [tagged("a = b = 0", "parameters"), tagged("b = 2", second, id=executed.INJECTED)]
    notebook = new_notebook(cells=[*cells, tagged("a = 1", third)])
    executed.set_values(notebook, {"a": 9})
    assert values_of(notebook.cells) == (9, 2)
    assert len({cell.id for cell in notebook.cells}) == len(notebook.cells)


def test_two_notebooks_of_one_name_are_refused(lesson, monkeypatch, capsys):
    monkeypatch.delattr(runner, "execute")
    other = own_notebook(Path("n.executed.ipynb"), ECHO, DEFAULTS)
    assert main(["reproduce", str(lesson), str(other)]) == 1
    assert "would both write n.executed.ipynb" in capsys.readouterr().err


def test_one_number_is_a_list_of_one():
    path = catalogue.find("3.1.1")
    assert runner.checked_parameters([path], {"lengths": "0.4"}) == {path: {"lengths": [0.4]}}


def test_where_printed_text_was_flushed_leaves_no_trace(lesson):
    own_notebook(lesson, "print(1, flush=True)\nprint(2, flush=True)\ndisplay(3)\nprint(4)")
    outputs = runner.execute({lesson: {}})[lesson].cells[1].outputs
    assert [output.get("text") for output in outputs] == ["1\n2\n", None, "4\n"]
