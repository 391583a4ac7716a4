"""Cutting a sheet into tables. A table is a header, and the rows under it up to the next text."""

from collections.abc import Iterator
from itertools import islice, takewhile
from typing import NamedTuple

from .header import Column, columns_of, fields_of, side_by_side, ways_to_split, width_of
from .text import BLANKS, DELIMITERS, REMARK, Line, Sheet, count_numbers, is_figure, split
from .units import UNIT_NAMES, fold


class Block(NamedTuple):
    sheet: Sheet
    header: Line | None
    columns: list[Column]
    delimiter: str
    rows: list[Line]  # those that are, or may be, slots
    units_row: Line | None = None
    is_prose: bool = False  # the header may be a sentence that happens to name x and y

    @property
    def used(self) -> list[int]:
        return [i for i, c in enumerate(self.columns) if c.field]

    def used_cells(self, line: Line) -> list[str]:
        cells = split(line.text, self.delimiter)
        return [cells[i] if i < len(cells) else "" for i in self.used]


def blocks_of(sheet: Sheet, given: list[Column] | None) -> list[Block]:
    """The sheet's tables. Columns that are `given` rename each header, or stand in for one."""
    blocks, lines, start = [], sheet.lines, 0
    while (place := _next_header(lines, start)) is not None:
        header, start = lines[place], place + 1
        own = columns_of(header.text)
        for columns in [_with_units(given, lines[:start])] if given else side_by_side(own):
            block = _block(sheet, header, columns, lines[place + 1 :])
            shapes = [len(split(line.text, block.delimiter)) for line in block.rows[:1]]
            blocks.append(block._replace(is_prose=not _mostly_names(own) and shapes != [len(own)]))
            start = max(start, _after(lines, block.rows))
    if given and not any(b.rows and not b.is_prose for b in blocks):
        start = _first_row(lines, given)
        return [_block(sheet, None, _with_units(given, lines[:start]), lines[start:])]
    return blocks


def _after(lines: list[Line], rows: list[Line]) -> int:
    return lines.index(rows[-1]) + 1 if rows else 0


def _header_columns(line: Line) -> list[Column] | None:
    text = fold(line.text)
    columns = columns_of(line.text) if "x" in text and "y" in text else []
    return columns if {"x", "y"} <= fields_of(columns) else None


def _mostly_names(columns: list[Column]) -> bool:
    return len(fields_of(columns)) > 3 or 2 * len(fields_of(columns)) > sum(
        bool(c.label) for c in columns
    )


def _next_header(lines: list[Line], start: int) -> int | None:
    """Of the lines that name x and y above the next row of numbers, the one that does it best."""
    best, place = None, None
    for i in range(start, len(lines)):
        plain = not lines[i].comment
        if columns := _header_columns(lines[i]):
            # Prose can name columns too: prefer a plain line, and of comments the last.
            score = (
                plain and _mostly_names(columns),
                len(fields_of(columns)),
                plain,
                -i if plain else i,
            )
            if best is None or score > best:
                best, place = score, i
        elif best and plain and any(_mostly_numbers(split(lines[i].text, d)) for d in DELIMITERS):
            break
    return place


def _mostly_numbers(cells: list[str]) -> bool:
    return count_numbers(cells) >= max(2, sum(map(bool, cells)) / 2)


def _first_row(lines: list[Line], columns: list[Column]) -> int:
    """Where no header ends the title, the first line that might be a slot does, even a bad one."""
    for i, line in enumerate(lines):
        for delimiter in DELIMITERS if not line.comment else ():
            cells = split(REMARK.split(line.text)[0].strip() or line.text, delimiter)
            filled = [cell for cell in cells if cell]
            figures = sum(is_figure(cell) and " " not in cell for cell in filled)
            exact = delimiter != BLANKS and count_numbers(cells)
            likely = filled and (exact or figures >= max(min(2, len(filled)), len(filled) / 2))
            if likely and not _is_text(filled, figures, len(fields_of(columns))):
                return i
    return len(lines)


def _with_units(given: list[Column], above: list[Line]) -> list[Column]:
    """A renamed column keeps the unit that the file gives it."""
    for line in reversed(above):
        for found in ways_to_split(line.text):
            if len(found) == len(given) and sum(bool(c.unit) for c in found) > line.comment:
                return [
                    c._replace(unit=c.unit or old.unit) for c, old in zip(given, found, strict=True)
                ]
    return given


def _block(sheet: Sheet, header: Line | None, columns: list[Column], below: list[Line]) -> Block:
    plain = list(islice((line for line in below if not line.comment), 50))
    units_row = None
    if plain and (with_units := _units_row(plain[0], columns)):
        columns, units_row = with_units, plain.pop(0)
        below = below[below.index(units_row) + 1 :]
    sample = plain[:2] + list(takewhile(lambda line: not _header_columns(line), plain[2:]))
    delimiter = _delimiter(sample, width_of(columns), len(fields_of(columns)))
    block = Block(sheet, header, columns, delimiter, [], units_row)
    block.rows.extend(_rows(block, below))
    return block


def _units_row(line: Line, columns: list[Column]) -> list[Column] | None:
    """The columns with their units, if the line is a row of units under the header."""
    for cells in (split(line.text, d) for d in DELIMITERS):
        units = [UNIT_NAMES.get(fold(cell).strip("()[]"), "") for cell in cells]
        both = list(zip(columns, units, strict=False))
        agree = all(c.unit == u for c, u in both if c.unit and u)
        width = width_of(columns)
        if len(units) >= width and any(units) and agree and not count_numbers(cells[:width]):
            return [c._replace(unit=c.unit or u) for c, u in both]
    return None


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


def _rows(block: Block, below: list[Line]) -> Iterator[Line]:
    """The rows that may be slots, up to a line of text or the header of another table."""
    last, section = None, False
    for line in below:
        if line.comment:
            section |= bool(last and (own := _header_columns(line)) and _mostly_names(own))
            continue
        cells, used = split(line.text, block.delimiter), block.used_cells(line)
        if section and last:  # a header in a comment, which may also be this table's own again
            other_shape = len(cells) != len(split(last.text, block.delimiter))
            if other_shape or (block.header and block.header.comment):
                return
        section, figures = False, sum(map(is_figure, used))
        if not any(used):  # only notes beside the table
            continue
        if not _is_text([cell for cell in used if cell], figures, len(used)):
            yield (last := line)
        elif last or _header_columns(line):
            return


def _is_text(filled: list[str], figures: int, wanted: int) -> bool:
    """Words, or a constant such as "pitch, 20" or "slots= 2"; not a slot that has gone wrong."""
    if not figures or not filled[0][0].isalpha():
        return not figures
    assigns = any("=" in cell or ":" in cell for cell in filled)
    return figures < wanted if assigns else figures == 1 and wanted > 2
