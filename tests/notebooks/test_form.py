"""What nbval does not see: the notebooks' form."""

import os
import re
from pathlib import Path

import nbformat
import pytest
import running

from slotlib import catalogue, parameters

ALL = catalogue.paper() | catalogue.beyond()
ROUTES = {
    "The paper's route": list(catalogue.paper().values()),
    "The student's route": [ALL[name] for name in catalogue.STUDENT_ROUTE],
}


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
            assert set(cell.metadata.get("tags", [])) <= {"parameters", "hide-input"} | unchecked
            for output in cell.outputs:
                assert output.get("name") != "stderr"
                if "<Figure" in output.get("data", {}).get("text/plain", ""):
                    assert "image/png" in output.data


def links(text, folder):
    """The files that the Markdown links in the text lead to."""
    targets = re.findall(r"\]\(([^)#]+)[^)]*\)", text)
    return [Path(os.path.normpath(folder / target)) for target in targets]


def is_folded(cell):
    return "hide-input" in cell.metadata.get("tags", [])


@pytest.mark.parametrize("name", ALL)
def test_the_foot_leads_along_both_routes(name):
    path = ALL[name]
    rule, *lines = filter(None, nbformat.read(path, 4).cells[-1].source.splitlines())
    assert rule == "---"
    for line, (title, route) in zip(lines, ROUTES.items(), strict=True):
        assert line.startswith(f"**{title}:**")
        before, _, after = line.partition("next:")
        if path in route:
            i = route.index(path)
            assert links(before, path.parent) == route[:i][-1:]
            assert links(after, path.parent) == route[i + 1 :][:1]
        else:
            assert "starts at" in line and links(line, path.parent) == route[:1]


@pytest.mark.parametrize("name", catalogue.STUDENT_ROUTE)
def test_a_lesson_says_what_to_remember(name):
    text = "\n\n".join(cell.source for cell in nbformat.read(ALL[name], 4).cells)
    lesson = text.partition("## Exercises")[0]
    points = lesson.partition("## What to remember\n\n")[2].partition("\n\n")[0].splitlines()
    assert len(points) in (3, 4) and all(point.startswith("- ") for point in points)


def test_the_readme_lists_both_routes(root):
    text = (root / "README.md").read_text("utf-8").split("## Two routes")[1].split("\n## ")[0]
    paper, student = re.findall(r"(?:^\|.*\n)+", text, re.M)
    assert links(paper, root) == ROUTES["The paper's route"]
    assert links(student, root) == ROUTES["The student's route"][2:]


@pytest.mark.parametrize("name", ALL)
def test_imports_are_folded_and_figures_are_described(name):
    cells = [cell for cell in nbformat.read(ALL[name], 4).cells if cell.cell_type == "code"]
    assert "import " in cells[1].source and is_folded(cells[1])
    described = []
    for cell in cells:
        figures = sum("image/png" in output.get("data", {}) for output in cell.outputs)
        alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
        assert figures == bool(alt), f"one figure to one alt text: {cell.source[:60]}"
        if figures:
            assert len(alt.split()) >= 10 and ".png" not in alt and alt not in described
            described.append(alt)


@pytest.mark.parametrize("name", ALL)
def test_jupyterlab_folds_what_the_site_folds(name):
    for cell in nbformat.read(ALL[name], 4).cells:
        assert set(cell.metadata) <= {"tags", "mystnb", "jupyter"}
        folded = {"source_hidden": True} if is_folded(cell) else None
        assert cell.metadata.get("jupyter") == folded
        if folded:  # JupyterLab still shows the first line, which must say what is inside
            assert cell.source.startswith("# ") and "parameters" not in cell.metadata.tags


@pytest.mark.parametrize("name", ALL)
def test_an_answer_has_no_unchecked_number(name):
    """conftest.py checks those in bold. Any other decimal must come from the question."""
    cells = nbformat.read(ALL[name], 4).cells
    exercises = [cell.source for cell in cells if "<summary>Answer" in cell.source]
    assert len(exercises) >= 2 and cells[-2].source == exercises[-1]
    for source in exercises:
        question, answer = source.split("<details>\n<summary>Answer")
        assert answer.endswith("</details>")
        rest = re.sub(r"\*\*.+?\*\*", "", answer.partition("```python")[0])
        assert set(re.findall(r"\d+\.\d+", rest)) <= set(re.findall(r"\d+\.\d+", question))


@pytest.mark.parametrize("name", ALL)
def test_a_list_that_is_empty_or_holds_text_is_refused_by_name(name):
    for parameter, default in parameters.defaults(nbformat.read(ALL[name], 4)).items():
        if isinstance(default, list):
            for value in [], [default[0], "half"]:
                assert parameter in running.refusal(name, **{parameter: value})
