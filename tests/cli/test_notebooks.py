"""`slotlib notebooks`: copies for a course, and exercise sheets."""

import ast
import re
import shutil

import nbformat
import pytest
from nbconvert import ScriptExporter

from slotlib import catalogue
from slotlib.cli import main

ALL = catalogue.paper() | catalogue.beyond()


@pytest.fixture(scope="module")
def sheets(tmp_path_factory):
    folder = tmp_path_factory.mktemp("sheets")
    assert main(["notebooks", str(folder), "--no-answers"]) == 0
    return folder


@pytest.fixture(scope="module")
def copies(tmp_path_factory):
    folder = tmp_path_factory.mktemp("copies")
    assert main(["notebooks", str(folder)]) == 0
    return folder


def copy_in(folder, path):
    return folder / path.relative_to(catalogue.FOLDER)


def words(cell):
    """Its text, less the addresses of links. test_links.py checks those."""
    return re.sub(r"\]\([^)]*\)| \(`[^`]*`\)|[][]", "", cell.source)


def test_copies_differ_only_in_their_links(copies):
    for path in ALL.values():
        ours, copy = (nbformat.read(file, 4) for file in (path, copy_in(copies, path)))
        for cell in ours.cells + copy.cells:
            if cell.cell_type == "markdown":
                cell.source = words(cell)
        assert copy == ours
    example = catalogue.EXAMPLE_LAYOUT
    assert copy_in(copies, example).read_bytes() == example.read_bytes()


def test_a_rerun_adds_what_is_missing_and_replaces_nothing(sheets, tmp_path, capsys):
    """Earlier releases copied a notebook as it was, answers and links included."""
    shutil.copytree(sheets, tmp_path, dirs_exist_ok=True)
    older, missing = (copy_in(tmp_path, ALL[name]) for name in ("your_layout", "yagi"))
    shutil.copy(ALL["your_layout"], older)
    missing.unlink()
    assert main(["notebooks", str(tmp_path), "--no-answers"]) == 0
    assert older.read_bytes() == ALL["your_layout"].read_bytes()
    assert missing.read_bytes() == copy_in(sheets, ALL["yagi"]).read_bytes()
    said = capsys.readouterr().out
    (caution,) = [
        line for line in said.splitlines() if "answers" in line.replace(str(tmp_path), "")
    ]
    assert str(older) in caution and " 1 file " in said


@pytest.mark.parametrize("name", ALL)
def test_a_sheet_has_an_empty_cell_for_each_answer_and_lacks_nothing_else(name, copies, sheets):
    """Its code is then the notebook's own, which nbval runs."""
    whole, sheet = (nbformat.read(copy_in(folder, ALL[name]), 4) for folder in (copies, sheets))
    nbformat.validate(sheet)
    assert sheet.metadata == whole.metadata
    cells, answers = iter(sheet.cells), 0
    for cell in whole.cells:
        kept = next(cells)
        if cell.cell_type == "markdown" and "Answer</summary>" in cell.source:
            assert kept.source == cell.source[: cell.source.rindex("<details")].rstrip() != ""
            empty = next(cells)
            assert (empty.cell_type, empty.source, empty.outputs) == ("code", "", [])
            answers += 1
        else:
            assert kept == cell
    assert answers >= 2 and not list(cells)
    assert not any("<summary>Answer" in cell.source for cell in sheet.cells)


def test_a_sheet_runs(sheets, tmp_path):
    sheet = copy_in(sheets, ALL["2.2"])
    assert main(["reproduce", str(sheet), "--out", str(tmp_path)]) == 0
    before, after = (nbformat.read(path, 4).cells for path in (sheet, *tmp_path.glob("*.ipynb")))
    assert [(words(c), c.metadata) for c in after] == [(words(c), c.metadata) for c in before]


def test_nbconvert_makes_a_python_script_with_the_prose():
    script, about = ScriptExporter().from_filename(ALL["1"])
    assert about["output_extension"] == ".py" and "# **You will learn**" in script
    assert ast.parse(script).body
    for path in ALL.values():  # this is what decides it
        assert nbformat.read(path, 4).metadata.language_info.nbconvert_exporter == "python", path
