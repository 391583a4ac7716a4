"""What nbval does not see: the notebooks' form. docs/code.md has these rules, in "Notebooks"."""

import os
import re
from pathlib import Path

import nbformat
import pytest

from slotlib import catalogue, parameters

ALL = catalogue.paper() | catalogue.beyond()
ROUTES = {
    "The paper's route": list(catalogue.paper().values()),
    "The student's route": [ALL[name] for name in catalogue.STUDENT_ROUTE],
}
LONGEST_CELL = 35  # lines
REFRESH = "run make notebooks"

every_notebook = pytest.mark.parametrize("name", ALL)


def read(name):
    return nbformat.read(ALL[name], 4)


def code_cells(name):
    return [cell for cell in read(name).cells if cell.cell_type == "code"]


def which(cell):
    return f"the cell that begins {cell.source[:50]!r}"


def is_folded(cell):
    return "hide-input" in cell.metadata.get("tags", [])


def links(text, folder):
    """The files that the Markdown links in the text lead to."""
    targets = re.findall(r"\]\(([^)#]+)[^)]*\)", text)
    return [Path(os.path.normpath(folder / target)) for target in targets]


def names(paths):
    return ", ".join(path.name for path in paths) or "nothing"


@every_notebook
def test_the_opening(name):
    notebook, cells = read(name), code_cells(name)
    for words in "You will learn", "Read first":
        assert words in notebook.cells[0].source, f'put "{words}" in the first cell, by the title'
    assert cells[0].metadata.get("tags") == ["parameters"], 'tag the first code cell "parameters"'
    output = parameters.defaults(notebook).get(parameters.OUTPUT)
    assert output == "", f'add {parameters.OUTPUT} = "" to the first code cell'
    assert "import " in cells[1].source, "put the imports in the second code cell"
    assert is_folded(cells[1]), 'tag the second code cell "hide-input"'


@every_notebook
def test_stored_form(name):
    notebook = read(name)
    nbformat.validate(notebook)
    assert set(notebook.metadata) == {"kernelspec", "language_info"}, (
        f"keep only kernelspec and language_info in the notebook's metadata, and {REFRESH}"
    )
    assert notebook.metadata.kernelspec.name == "python3", REFRESH
    for cell in code_cells(name):
        assert cell.execution_count, f"nbval would skip {which(cell)}: {REFRESH}"
        unchecked = {"nbval-ignore-output"} if cell.source.endswith("_explorer()") else set()
        others = set(cell.metadata.get("tags", [])) - {"parameters", "hide-input"} - unchecked
        assert not others, f"take the tags {others} off {which(cell)}"
        for output in cell.outputs:
            assert output.get("name") != "stderr", f"mend the warning of {which(cell)}"
            if "<Figure" in output.get("data", {}).get("text/plain", ""):
                assert "image/png" in output.data, f"{which(cell)} has no picture: {REFRESH}"


@every_notebook
def test_no_cell_is_too_long_to_read(name):
    for cell in code_cells(name):
        lines = len(cell.source.splitlines())
        assert lines <= LONGEST_CELL, f"split {which(cell)}, or simplify it"


@every_notebook
def test_the_foot_leads_along_both_routes(name):
    path = ALL[name]
    rule, *lines = filter(None, read(name).cells[-1].source.splitlines())
    assert rule == "---" and len(lines) == len(ROUTES), (
        "end with a foot: ---, and a line for each route. Copy that of the notebook before it."
    )
    for line, (title, route) in zip(lines, ROUTES.items(), strict=True):
        assert line.startswith(f"**{title}:**"), f"begin this line of the foot with **{title}:**"
        if path in route:
            i = route.index(path)
            previous, following = route[:i][-1:], route[i + 1 :][:1]
            before, _, after = line.partition("next:")
            assert [links(before, path.parent), links(after, path.parent)] == [
                previous,
                following,
            ], (
                f'in "{title}", link back to {names(previous)}, '
                f'and after "next:" to {names(following)}'
            )
        else:
            assert "starts at" in line and links(line, path.parent) == route[:1], (
                f'in "{title}", write "starts at", and link to {route[0].name}'
            )


@pytest.mark.parametrize("name", catalogue.STUDENT_ROUTE)
def test_a_lesson_says_what_to_remember(name):
    text = "\n\n".join(cell.source for cell in read(name).cells)
    lesson = text.partition("## Exercises")[0]
    points = lesson.partition("## What to remember\n\n")[2].partition("\n\n")[0].splitlines()
    assert len(points) in (3, 4) and all(point.startswith("- ") for point in points), (
        'before "## Exercises", put "## What to remember": three or four points of one line each'
    )


def test_the_readme_lists_both_routes(root):
    text = (root / "README.md").read_text("utf-8").split("## Two routes")[1].split("\n## ")[0]
    tables = re.findall(r"(?:^\|.*\n)+", text, re.M)
    wanted = ROUTES["The paper's route"], ROUTES["The student's route"][2:]
    for table, route in zip(tables, wanted, strict=True):
        assert links(table, root) == route, f'in "Two routes" of README.md, list {names(route)}'


@every_notebook
def test_figures_are_described(name):
    described = []
    for cell in code_cells(name):
        figures = sum("image/png" in output.get("data", {}) for output in cell.outputs)
        alt = cell.metadata.get("mystnb", {}).get("image", {}).get("alt", "")
        assert figures <= 1, f"split {which(cell)}, so that each figure has its own alt text"
        if figures:
            assert len(alt.split()) >= 10 and ".png" not in alt and alt not in described, (
                f"describe the figure of {which(cell)} in ten words or more of its own, "
                "as mystnb.image.alt in the cell's metadata"
            )
            described.append(alt)
        else:
            assert not alt, f"{which(cell)} draws nothing: remove its alt text, or {REFRESH}"


@every_notebook
def test_jupyterlab_folds_what_the_site_folds(name):
    for cell in read(name).cells:
        others = set(cell.metadata) - {"tags", "mystnb", "jupyter"}
        assert not others, f"remove {others} from the metadata of {which(cell)}"
        if is_folded(cell):
            assert cell.metadata.get("jupyter") == {"source_hidden": True}, (
                f'add "jupyter": {{"source_hidden": true}} to the metadata of {which(cell)}'
            )
            assert cell.source.startswith("# "), (
                f"begin {which(cell)} with a comment that says what is inside: JupyterLab shows it"
            )
        else:
            assert "jupyter" not in cell.metadata, f'unfold {which(cell)}, or tag it "hide-input"'


@every_notebook
def test_only_imports_and_drawing_are_folded(name):
    for cell in filter(is_folded, code_cells(name)[2:]):
        draws = any("image/png" in output.get("data", {}) for output in cell.outputs)
        assert draws or not cell.outputs, f"unfold {which(cell)}: it gives a result, not a figure"


@every_notebook
def test_an_answer_has_no_unchecked_number(name):
    """conftest.py checks those in bold. Any other decimal must come from the question."""
    cells = read(name).cells
    exercises = [cell.source for cell in cells if "<summary>Answer" in cell.source]
    assert len(exercises) >= 2 and cells[-2].source == exercises[-1], (
        "put two exercises or more just before the foot, each in one cell with its answer"
    )
    for source in exercises:
        question, _, answer = source.partition("<details>\n<summary>Answer")
        assert answer.endswith("</details>"), (
            f"after {question[:50]!r}, write <details> and <summary>Answer</summary> on a line "
            "each, and end the cell with </details>"
        )
        rest = re.sub(r"\*\*.+?\*\*", "", answer.partition("```python")[0])
        loose = set(re.findall(r"\d+\.\d+", rest)) - set(re.findall(r"\d+\.\d+", question))
        assert not loose, f"in the answer to {question[:50]!r}, print {loose} and set it in bold"
