"""Tables for notebooks and files."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ..support.writing import whole_file

CSV_DECIMALS = 5


class Typeset(str):
    """A cell of our own that is Markdown already, and so is not escaped."""


class Table:
    """Rows under a header. A notebook shows it as Markdown, and nbval compares its text.

    Floats are rounded to `decimals`, so that rounding noise never shows.
    """

    def __init__(
        self, header: Sequence[str], rows: Iterable[Iterable[object]], decimals: int = 2
    ) -> None:
        self.header = list(header)
        self.rows = [[_cell(value, decimals) for value in row] for row in rows]
        self.notes: list[str] = []  #: Sentences on particular rows, as Markdown.

    def __repr__(self) -> str:
        rule = ["---"] * len(self.header)
        rows = ([_escaped(cell) for cell in row] for row in (self.header, rule, *self.rows))
        table = "\n".join(f"| {' | '.join(row)} |" for row in rows)
        return "\n\n".join([table, *self.notes])

    def _repr_markdown_(self) -> str:
        return repr(self)

    def save(self, folder: str, name: str, caption: str, as_csv: bool = True) -> None:
        """Write `name`.md and `name`.csv into `folder`; with no folder, do nothing."""
        _write(folder, f"{name}.md", f"{caption}\n\n{self!r}\n")
        if as_csv:
            _write(folder, f"{name}.csv", _csv([self.header, *self.rows]))


def save_columns(folder: str, name: str, columns: Mapping[str, ArrayLike]) -> dict[str, np.ndarray]:
    """Write numbers to `name`.csv, one point a row. The columns broadcast.

    Returns them in their own shapes, rounded as the file holds them, even with no folder. A figure
    drawn from these does not depend on the last bits of a computation.
    """
    held = {key: np.asarray(column) for key, column in columns.items()}
    for key, column in held.items():
        if column.dtype.kind in "fc":
            held[key] = column.round(CSV_DECIMALS)
    flat = (column.ravel() for column in np.broadcast_arrays(*held.values()))
    rows = Table(list(held), zip(*flat, strict=True), CSV_DECIMALS).rows
    _write(folder, f"{name}.csv", _csv([list(held), *rows]))
    return held


def _cell(value: object, decimals: int) -> str:
    if isinstance(value, complex):
        sign = "−" if round(value.imag, decimals) < 0 else "+"
        real = _cell(value.real, decimals).replace("-", "−")
        return f"{real} {sign} j{abs(value.imag):.{decimals}f}"
    if isinstance(value, float):
        return f"{value:z.{decimals}f}"
    if isinstance(value, Typeset):
        return value
    return str(value)


def _escaped(text: str) -> str:
    """Text that Markdown will show as it is."""
    if isinstance(text, Typeset):
        return text
    return re.sub(r"[\\|*`$]|<(?=\S)|\](?=\()|(?<!\w)_", r"\\\g<0>", " ".join(text.split()))


def _csv(rows: list[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def _write(folder: str, name: str, text: str) -> None:
    if folder:
        with whole_file(Path(str(folder), name)) as file:
            file.write(text.encode())
