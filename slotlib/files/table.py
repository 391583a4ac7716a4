"""A layout file as columns of numbers. Every row becomes a slot, or is reported."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..support import checks
from ..support.checks import Real
from .header import Column, find_columns, find_header, stated_units
from .text import BLANKS, DELIMITERS, REMARK, Line, count_numbers, plain_number, read_sheets, split
from .units import UNIT_NAMES, fold


class NumberTable(NamedTuple):
    columns: dict[str, Column]  # by field
    values: dict[str, Real]  # by field
    rows: list[int]  # each slot's row in the file
    stated: dict[str, int]  # units that remarks state, with their rows
    others: list[str]  # labels of the columns passed over


def read_table(path: Path, names: str | Sequence[str] | None, max_slots: int) -> NumberTable:
    lines = _layout_sheet(read_sheets(path))
    columns, start = find_columns(lines, names)
    data = [line for line in lines[start:] if not line.comment]
    if data and (with_units := _units_row(data[0], columns)):
        columns, data = with_units, data[1:]
    if not data:
        raise ValueError("holds no slots; add rows under the header, not beginning with #, % or !")
    if len(data) > max_slots:
        raise ValueError(
            f"has {len(data):,} slots, over the limit of {max_slots:,}; their matrix would need "
            f"{checks.memory(16 * len(data) ** 2)}. Raise --max-unknowns if you have that"
        )
    used = _used(columns)
    delimiter = _delimiter(data[:50], _width(columns), len(used))
    remarks = [line for i, line in enumerate(lines) if line.comment or i < start]
    _report_strays(remarks, delimiter, len(used), _width(columns))

    rows, cells = [line.row for line in data], [_cells(line, delimiter, columns) for line in data]
    texts = {columns[i]: [row[i] for row in cells] for i in used.values()}
    values = {c.field: _numbers(c, column_cells, rows) for c, column_cells in texts.items()}
    _check_decimal_marks(texts, rows, delimiter)
    others = [c.label for c in columns if c.label and not c.field]
    return NumberTable({c.field: c for c in texts}, values, rows, stated_units(remarks), others)


def _layout_sheet(sheets: dict[str, list[Line]]) -> list[Line]:
    if not sheets:
        raise ValueError("is empty; a layout has a header and one slot a row")
    fitting = [name for name, lines in sheets.items() if len(sheets) == 1 or _has_table(lines)]
    if len(fitting) != 1:
        listed = ", ".join(map(repr, fitting or sheets))
        raise ValueError(f"any of the sheets {listed} could be the layout; keep only one")
    return sheets[fitting[0]]


def _has_table(lines: list[Line]) -> bool:
    place = find_header(lines)
    below = [] if place is None else lines[place + 1 : place + 50]
    return any(count_numbers(split(line.text, d)) > 1 for line in below for d in DELIMITERS)


def _units_row(line: Line, columns: list[Column]) -> list[Column] | None:
    """The columns with their units, if the line is a row of units under the header."""
    for cells in (split(line.text, d) for d in DELIMITERS):
        units = [UNIT_NAMES.get(fold(cell).strip("()[]"), "") for cell in cells]
        both = list(zip(columns, units, strict=False))
        agree = all(c.unit == u for c, u in both if c.unit and u)
        if len(units) >= _width(columns) and any(units) and agree and not count_numbers(cells):
            return [c._replace(unit=c.unit or u) for c, u in both]
    return None


def _used(columns: list[Column]) -> dict[str, int]:
    used: dict[str, int] = {}
    for i, c in enumerate(columns):
        if c.field and used.setdefault(c.field, i) != i:
            raise ValueError(
                f"columns {columns[used[c.field]].label!r} and {c.label!r} both give the "
                f"{c.field}; rename one, or choose with --columns"
            )
    return used


def _width(columns: list[Column]) -> int:
    return max((i + 1 for i, c in enumerate(columns) if c.label), default=0)


def _delimiter(sample: list[Line], width: int, wanted: int) -> str:
    """The first that gives the header's columns, or failing that the most numbers."""
    numbers = {}
    for delimiter in DELIMITERS:
        rows = [split(line.text, delimiter) for line in sample]
        fitting = [r for r in rows if len(r) >= width and not any(r[width:])]
        if 2 * sum(count_numbers(row) >= wanted for row in fitting) > len(rows):
            return delimiter
        numbers[delimiter] = sum(min(count_numbers(row), wanted) for row in rows)
    return max(numbers, key=lambda delimiter: numbers[delimiter])


def _report_strays(remarks: list[Line], delimiter: str, wanted: int, width: int) -> None:
    rows = []
    for line in remarks:
        cells = [cell for cell in split(line.text, delimiter) if cell]
        numbers = count_numbers(cells)
        if numbers >= max(2, wanted - 1, len(cells) / 2) and not line.comment:
            raise ValueError(f"row {line.row} looks like a slot; move it under the header")
        if line.comment and numbers >= max(2, min(len(cells), 2 * width) / 2):
            rows.append(str(line.row))
    if rows:
        listed = ", ".join(rows[:10]) + (f" and {len(rows) - 10} more" if rows[10:] else "")
        checks.warn(f"left out as a comment, though it looks like a slot: row {listed}")


def _cells(line: Line, delimiter: str, columns: list[Column]) -> list[str]:
    width = _width(columns)
    # A mark starts a comment only once the row is whole, so that a name such as "slot #3" stays.
    for end in (*(m.start() for m in REMARK.finditer(line.text)), None):
        cells = split(line.text[:end], delimiter)
        if len(cells) >= width and (end is None or cells[width - 1]):
            break
    if len(cells) < width:
        where = "a cell is missing" if delimiter == BLANKS else "the row ends early"
        raise ValueError(
            f"row {line.row}, column {columns[len(cells)].label!r}: {where} ({len(cells)} cells "
            f"for {width} columns); fill it in, or begin the row with # if it is a remark"
        )
    if any(cells[len(columns) :]) or count_numbers(cells[width:]):
        extra = next(i for i in range(width, len(cells)) if cells[i])
        commas = ", and put semicolons between numbers with decimal commas" * (delimiter == ",")
        raise ValueError(
            f"row {line.row}, column {extra + 1}: more cells than the {width} named columns; "
            f"name every column, an index too{commas}"
        )
    if re.fullmatch(r"(grand |sub)?totals?:?|sum|mean|average", cells[0].lower()):
        raise ValueError(f"row {line.row} is a {cells[0]!r} row and not a slot; remove it")
    return cells


def _numbers(column: Column, cells: list[str], rows: list[int]) -> Real:
    values = np.array([float(plain_number(cell) or "nan") for cell in cells])
    for i in np.flatnonzero(~np.isfinite(values))[:1]:
        cause = f"{cells[i][:40]!r} is not a finite number" if cells[i] else "the cell is empty"
        raise ValueError(f"row {rows[i]}, column {column.label!r}: {cause}; write a plain number")
    return values


def _check_decimal_marks(texts: dict[Column, list[str]], rows: list[int], delimiter: str) -> None:
    """A comma is a decimal mark only if it cannot be a separator of thousands."""
    cells = [(r, c, t) for c, column in texts.items() for r, t in zip(rows, column, strict=True)]
    commas, points = ([cell for cell in cells if mark in cell[2]] for mark in ",.")
    if commas and points:
        (row, c, text), cause = min(commas, points, key=len)[0], "the file mixes ',' and '.'"
    elif (
        commas
        and delimiter != ";"
        and all(re.fullmatch(r"\W?[1-9]\d{0,2},\d{3}", t) for *_, t in commas)
    ):
        (row, c, text), cause = commas[0], "the comma may mark decimals or thousands"
    else:
        return
    raise ValueError(
        f"row {row}, column {c.label!r}: {text!r} is ambiguous, as {cause}; "
        "use decimal points throughout, and no thousands separators"
    )
