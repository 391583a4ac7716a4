"""Runs a notebook's cells in this process, which is quicker than a kernel, and draws nothing."""

import ast
import contextlib
import io
import re
from dataclasses import dataclass
from unittest import mock

import matplotlib as mpl
import matplotlib.pyplot as plt
import nbformat
import pytest
from matplotlib.text import Text

from slotlib import catalogue


@dataclass
class Run:
    names: dict  # the notebook's variables
    text: str  # all that it printed, and its tables
    figures: list

    @property
    def labels(self):
        """Every title, legend entry and other text in its figures."""
        return [text.get_text() for figure in self.figures for text in figure.findobj(Text)]


def run(name, until="", cells=None, **values):
    """Runs a notebook with these parameters, or only until it has set the variable `until`."""
    code = [c for c in nbformat.read(catalogue.find(name), 4).cells if c.cell_type == "code"]
    names, printed = {"display": show}, io.StringIO()
    with (
        mpl.rc_context({"figure.max_open_warning": 0}),
        mock.patch.object(plt, "show", return_value=None),
        contextlib.redirect_stdout(printed),
    ):
        try:
            for cell in code[:cells]:
                execute(cell.source, names)
                if "parameters" in cell.metadata.get("tags", ()):
                    assert set(values) <= set(names)
                    names |= values
                if until in names:
                    break
            figures = [plt.figure(number) for number in plt.get_fignums()]
        finally:
            plt.close("all")
    assert not re.search(r"\b(nan|inf)\b", printed.getvalue()), printed.getvalue()
    return Run(names, printed.getvalue(), figures)


def refusal(name, **values):
    """Why the notebook refuses these parameters. It must do so before any work."""
    with pytest.raises(ValueError, match="^parameter ") as error:
        run(name, cells=2, **values)
        pytest.fail(f"{values} is let through: check it in the second code cell")
    return str(error.value)


def row(text, name):
    """The cells of the table's row that has this name."""
    return re.search(rf"^\| {re.escape(name)} \| (.*) \|$", text, re.M)[1].split(" | ")


def execute(source, names):
    """Like a kernel, this shows the value of a cell's last line."""
    tree = ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else ast.Constant(None)
    exec(compile(tree, "<cell>", "exec"), names)
    show(eval(ast.unparse(last), names))


def show(value):
    if hasattr(value, "_repr_markdown_"):
        print(value._repr_markdown_())
