"""What nbval does not see: the notebooks' form, and the numbers in their answers."""

import re

import nbformat
import pytest
from answers import ANSWERS

from slotlib import catalogue, parameters

ALL = catalogue.paper() | catalogue.beyond()


@pytest.mark.parametrize("name", ALL)
def test_stored_form(name):
    notebook = nbformat.read(ALL[name], 4)
    nbformat.validate(notebook)
    assert set(notebook.metadata) == {"kernelspec", "language_info"}
    assert notebook.metadata.kernelspec.name == "python3"
    assert parameters.defaults(notebook)[parameters.OUTPUT] == ""
    assert "You will learn" in notebook.cells[0].source and "Read first" in notebook.cells[0].source
    for cell in notebook.cells:
        if cell.cell_type == "code":
            assert cell.execution_count, "nbval would skip this cell"
            unchecked = {"nbval-ignore-output"} if cell.source.endswith("_explorer()") else set()
            assert set(cell.metadata.get("tags", [])) <= {"parameters"} | unchecked
            for output in cell.outputs:
                assert output.get("name") != "stderr"
                if "<Figure" in output.get("data", {}).get("text/plain", ""):
                    assert "image/png" in output.data


@pytest.mark.parametrize("name", catalogue.paper())
def test_every_number_in_an_answer(name):
    """Results stand in bold and must match. Any other number must come from the question."""
    cells = [c.source for c in nbformat.read(ALL[name], 4).cells if "<summary>Answer" in c.source]
    assert len(cells) in (2, 3)
    for source, computed in zip(cells, ANSWERS[name](), strict=True):
        question, answer = source.replace("−", "-").split("<details>")
        for shown, value in zip(re.findall(r"\*\*(.+?)\*\*", answer), computed, strict=True):
            assert shown == f"{float(value):z.{len(shown.partition('.')[2])}f}"
        rest = re.sub(r"\*\*.+?\*\*|\$[^$.]*\$|(Eq\.|Row|slot) \d+", "", answer)
        number = r"\d+(?:\.\d+)?"
        assert set(re.findall(number, rest)) <= set(re.findall(number, question))
