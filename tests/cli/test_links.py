"""Outside the checkout, each link of a notebook opens or is plain text."""

import base64
from pathlib import Path

import nbformat
import pytest
from following import Page, addresses, dead_links
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from own import own_notebook

from slotlib import catalogue
from slotlib.cli import executed, links, main

ALL = catalogue.paper() | catalogue.beyond()


@pytest.mark.parametrize("flags", [[], ["--no-answers"]])
def test_copies_keep_their_links_to_each_other_and_have_no_dead_one(flags, tmp_path):
    assert main(["notebooks", str(tmp_path / "course"), *flags]) == 0
    for path in ALL.values():
        copy = tmp_path / "course" / path.relative_to(catalogue.FOLDER)
        assert not dead_links(copy)
        ours, kept = ([a for a in addresses(file) if ".ipynb" in a] for file in (path, copy))
        assert kept and (flags or kept == ours)


@pytest.mark.parametrize("flags", [[], ["-p", "tilt_deg", "35"]])
def test_an_executed_notebook_has_no_dead_link(flags, tmp_path):
    assert main(["reproduce", "2.3", "--out", str(tmp_path), *flags]) == 0
    (path,) = tmp_path.glob("*.ipynb")
    assert not dead_links(path)
    added = len(nbformat.read(path, 4).cells) - len(nbformat.read(ALL["2.3"], 4).cells)
    assert added == (2 if flags else 0)  # the values, and the line that names them


def detached(text, home):
    notebook = new_notebook(cells=[new_markdown_cell(text)])
    links.detach(notebook, home)
    return notebook


@pytest.mark.parametrize(
    "text",
    [
        "[seen](../docs/a.md#part)",
        '[seen](a.md "Title") and [b](<b c.md>) and [c](c(1).md)',
        "[seen $x[0]$ `y`\non two lines](a.ipynb)",
        "[![seen](gone.png)](a.md)",
        "[![seen](gone.png)](https://example.org)",
        "[seen][1]\n\n[1]: a.md",
        '<a class="x" href="a.md">seen</a> <img alt="b" src=\'gone.png\'>',
        "[seen](#no-such-heading)",
        "## The sign of a current\n\n[seen](#the-sign-of-a-current)",
        "<details>\n<summary>Answer</summary>\n\n```python\na\n```\n\n[seen](a.md)\n\n</details>",
        "- $a$ and `b`\n  - [seen](a.md) $c$",
        "| a |\n|---|\n| [seen](/a.md) |",
    ],
)
def test_a_link_of_any_form_opens_or_keeps_its_words(text, tmp_path):
    nbformat.write(new_notebook(cells=[new_markdown_cell(text)]), path := tmp_path / "n.ipynb")
    assert dead_links(path)
    nbformat.write(notebook := detached(text, tmp_path), path)
    assert not dead_links(path) and "seen" in Page(notebook.cells[0].source).text


@pytest.mark.parametrize(
    "text",
    [
        "[a](https://example.org/b.md) [c](mailto:d@example.org) ![e](attachment:f.png)",
        "`a[0](b)` and ``a`[0](b)``",
        "$[a](b)$ and $$\n[Y](V)\n$$",
        "```python\nf[0](x)\n\ng[1](y)\n```",
        "Code:\n\n    f[0](x)",
        r"\[a](b)",
        "[Note]: this is prose",
        '# Two words\n[a](#Two-words) <a id="b"></a> [c](#b)',
    ],
)
def test_what_opens_or_is_no_link_is_left_alone(text, tmp_path):
    assert detached(text, tmp_path).cells[0].source == text


def test_a_picture_moves_into_the_notebook_and_a_result_stays_linked(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for folder in "course", "course/b":
        Path(folder).mkdir()
        Path(folder, "a sketch.png").write_text(folder)
    source = "Path(output_dir, 'r.csv').touch()\nfrom IPython.display import Markdown\n"
    path = own_notebook(Path("course/n.ipynb"), source + "Markdown('[a](b)')")
    notebook = nbformat.read(path, 4)
    text = "![1](a%20sketch.png) ![2](<b/a sketch.png>) [3](r.csv) [4](n.ipynb)"
    notebook.cells.append(new_markdown_cell(text))
    nbformat.write(notebook, path)

    assert main(["reproduce", str(path)]) == 0
    done = tmp_path / "results/n.executed.ipynb"
    *pictures, result = addresses(done)
    stored = nbformat.read(done, 4).cells[-1].attachments
    contents = [base64.b64decode(stored[name.split(":")[1]]["image/png"]) for name in pictures]
    assert contents == [b"course", b"course/b"] and result == "r.csv" and not dead_links(done)


def variant_line(**values):
    defaults = new_code_cell("a = 1.0\nb = 'x'\nc = [2]", metadata={"tags": ["parameters"]})
    notebook = new_notebook(cells=[new_markdown_cell("# Title"), defaults])
    for name, value in values.items():  # one run for each
        executed.set_values(notebook, {name: value})
        executed.note_variant(notebook)
    nbformat.validate(notebook)
    return [cell.source for cell in notebook.cells[1:] if cell.cell_type == "markdown"]


def test_a_variant_has_one_line_with_the_values_that_differ():
    (line,) = variant_line(a=2.5, b="x", c=[3, 4])
    assert "a = 2.5" in line and "c = [3, 4]" in line and "b =" not in line
    assert variant_line(a=1, b="x") == []


@pytest.mark.parametrize("text", ["` <b>x</b> ``", "[a](b) ![c](d)\n\n# e", "*a* &amp; \\", "`"])
def test_a_users_text_stays_text_in_that_line(text):
    (line,) = variant_line(b=text)
    page = Page(line)
    assert "\n" not in line and page.tags == {"p", "strong", "code"}
    assert f"b = {text!r}" in page.text
