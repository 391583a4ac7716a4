"""Which table of a file holds the slots, and what the lines around it are."""

import re

from ..support import checks
from .blocks import Block, blocks_of
from .header import columns_of, fields_of, given_columns, renaming, ways_to_split, width_of
from .options import NEEDED, Options
from .text import BLANKS, DELIMITERS, Line, Sheet, count_numbers, is_figure, listed, split


def choose_table(sheets: list[Sheet], options: Options) -> tuple[Block, list[Line], list[Block]]:
    """The slots' table, the remarks around it, and the other tables."""
    given = None if options.columns is None else given_columns(options.columns)
    sheets = _sheets(sheets, options.sheet)
    tables = [block for sheet in sheets for block in blocks_of(sheet, given)]
    if not tables:
        raise ValueError(_no_header(sheets))
    if options.rows is not None:
        tables = [table for block in tables if (table := _within(block, tables, options.rows))]
    tables = [block for block in tables if block.rows]
    if not tables:
        where = "under the header" if options.rows is None else f"in --rows {options.rows}"
        raise ValueError(f"holds no slots; add rows {where}, not beginning with #, % or !")

    best = max(_merit(block, options) for block in tables)
    block, *rivals = (block for block in tables if _merit(block, options) == best)
    if rivals and best[0]:
        raise ValueError(_rivalry([block, *rivals]))
    others = [other for other in tables if other is not block and not other.is_prose]
    _speak_of_doubts(block, [other for other in others if _merit(other, options)[0]], options)
    return block, _remarks(block, others, check=options.rows is None), others


def where(block: Block) -> str:
    first, last = block.rows[0].row, block.rows[-1].row
    rows = f"row {first}" if first == last else f"rows {first} to {last}"
    return f"sheet {block.sheet.name!r}, {rows}" if block.sheet.name else rows


def _sheets(sheets: list[Sheet], name: str | None) -> list[Sheet]:
    if name is not None:
        if not sheets[0].name:
            raise ValueError("is a text file, which has no sheets; leave out --sheet")
        names = ", ".join(repr(sheet.name) for sheet in sheets)
        sheets = [
            sheet for sheet in sheets if sheet.name.strip().lower() == str(name).strip().lower()
        ]
        if not sheets:
            raise ValueError(f"has no sheet {name!r}; give --sheet one of {names}")
    if not any(sheet.lines for sheet in sheets):
        raise ValueError("is empty; a layout has a header and one slot a row")
    return sheets


def _no_header(sheets: list[Sheet]) -> str:
    lines = [line for sheet in sheets for line in sheet.lines[:50]]
    line = max(lines, key=lambda line: len(fields_of(columns_of(line.text))))
    found = fields_of(columns := columns_of(line.text))
    if len(found) < 2:
        return (
            "has no header that names the columns x and y; add one, or list the columns, "
            "as in --columns x,y,length,width,angle"
        )
    labels = ", ".join(repr(c.label) for c in columns[:12] if c.label)
    missing = [field for field in "xy" if field not in found]
    changes = {}
    if "z" in found and len(missing) == 1:  # turn the axes so that the missing one becomes z
        turned = {"z": "x", "x": "y"} if missing == ["y"] else {"y": "x", "z": "y"}
        changes = {i: turned[c.field] for i, c in enumerate(columns) if c.field in turned}
    example = f", as in {renaming(columns, changes)}" if changes else " with --columns"
    return (
        f"row {line.row} has the columns {labels}, but no {' or '.join(missing)}; slots lie in the "
        f"xy plane, with angles measured from x, so rename the columns of their positions{example}"
    )


def _within(block: Block, tables: list[Block], rows: str) -> Block | None:
    """The block with just these rows, if it is the nearest one that starts above their end."""
    ends = re.fullmatch(r"\s*(\d+)\s*[:-]\s*(\d+)\s*", str(rows))
    if not ends or int(ends[1]) > int(ends[2]):
        raise ValueError(f"--rows: cannot read {rows!r}; give the first and the last, as in 5:20")
    starts = [b.rows[0].row for b in tables if b.rows and b.sheet is block.sheet]
    start = max((row for row in starts if row <= int(ends[2])), default=0)
    if not block.rows or block.rows[0].row != start:
        return None
    lines = (line for line in block.sheet.lines if not line.comment and any(block.used_cells(line)))
    return block._replace(
        rows=[x for x in lines if max(start, int(ends[1])) <= x.row <= int(ends[2])]
    )


def _merit(block: Block, options: Options) -> tuple[bool, bool, bool, bool, int]:
    """First whether it has all that is needed; then how likely it is to be meant."""
    missing = set(NEEDED) - fields_of(block.columns) - set(options.supplied)
    missing -= {"angle"} if options.usual_angle else set()
    complete = not missing
    if options.columns is not None:  # the names are the user's, so go by the rows' shape
        cells = [split(line.text, block.delimiter) for line in block.rows[:3]]
        complete &= any(count_numbers(row) >= len(block.used) for row in cells)
    return complete, not block.sheet.hidden, not block.is_prose, bool(block.header), -len(missing)


def _rivalry(blocks: list[Block]) -> str:
    first, second = blocks[:2]
    if first.sheet is not second.sheet:
        option = f"--sheet {first.sheet.name!r}"
    elif first.header != second.header:
        option = f"--rows {first.rows[0].row}:{first.rows[-1].row}"
    else:
        return (
            f"has {len(blocks)} tables side by side that could be the slots; choose one, "
            f"as in {renaming(first.columns[: width_of(first.columns)], {})}"
        )
    return f"the slots could be in {' or in '.join(map(where, blocks[:5]))}; choose, as in {option}"


def _speak_of_doubts(block: Block, rivals: list[Block], options: Options) -> None:
    if block.sheet.hidden and options.sheet is None:
        checks.warn(f"the slots are read from the hidden sheet {block.sheet.name!r}")
    if hidden := [line.row for line in block.rows if line.row in block.sheet.hidden_rows]:
        checks.warn(f"hidden in the sheet, but read as a slot: row {listed(hidden)}")
    for rival in [rival for rival in rivals if not rival.sheet.hidden][:1]:
        checks.warn(f"read {where(block)}, but {where(rival)} would fit too; choose with --sheet")
    numbered = r"\W*0\W+1(\W+2(\W+3\W+4(\W+\d)*)?)?\W*"
    if not block.header and re.fullmatch(numbered, block.rows[0].text.replace(".", "_")):
        checks.warn(f"row {block.rows[0].row} is read as a slot, but may be column numbers")


def _remarks(block: Block, others: list[Block], check: bool) -> list[Line]:
    """The sheet's lines that belong to no table. None that may be a slot goes unmentioned."""
    tables = [block, *(other for other in others if other.sheet is block.sheet)]
    taken = {line for table in tables for line in (table.header, table.units_row, *table.rows)}
    remarks: list[Line] = []
    doubts: dict[str, list[int]] = {}
    heading = None  # the last line of text, which may head a table of other things
    for line in block.sheet.lines:
        if line in taken:
            heading = None
            continue
        cells = [cell for cell in split(line.text, block.delimiter) if cell]
        if heading and not line.comment and _heads(heading, cells, block):
            remarks = remarks[:-1] if remarks[-1:] == [heading] else remarks
            doubts = {why: [r for r in rows if r != heading.row] for why, rows in doubts.items()}
            continue
        if check and (doubt := _doubt(block, line, cells, heading)):
            doubts.setdefault(doubt, []).append(line.row)
        if 2 * count_numbers(cells) <= len(cells):
            heading = line
        remarks.append(line)
    for doubt, rows in doubts.items():
        if rows:
            checks.warn(doubt.format(listed(rows)))
    return remarks


def _heads(heading: Line, cells: list[str], block: Block) -> bool:
    """Whether the heading has a name for each of these numbers, as a sentence would not."""
    ways = [split(heading.text, d) for d in (*DELIMITERS, "/") if d != BLANKS]
    if len(cells) != width_of(block.columns):
        ways += [[c.label for c in way] for way in ways_to_split(heading.text)]
    names = ([name for name in way if name] for way in ways)
    numbers = 2 * count_numbers(cells) > len(cells)
    return numbers and any(len(n) == len(cells) and not count_numbers(n) for n in names)


def _doubt(block: Block, line: Line, cells: list[str], heading: Line | None) -> str:
    """A warning for a line outside the table that may be a slot, or an error if it must be one."""
    used, width = block.used_cells(line), width_of(block.columns)
    if line.comment:
        like_a_slot = count_numbers(cells) >= max(2, min(len(cells), 2 * width) / 2)
        return "left out as a comment, though it looks like a slot: row {}" * like_a_slot
    first, last = block.rows[0].row, block.rows[-1].row
    if count_numbers(used) == len(used) and len(cells) <= width and not block.is_prose:
        mend = "move it under the header"
        if line.row > first and heading:
            mend = f"row {heading.row} ends the table; begin that with # if it is only a remark"
        raise ValueError(f"row {line.row} looks like a slot; {mend}, or give --rows {first}:{last}")
    if line.row < first and not block.header:
        has_figures = bool(re.search(r"(?<!\w)\d", line.text))
        return "row {} is read as a title, and not as a slot" * has_figures
    every = zip(block.columns, split(line.text, block.delimiter), strict=False)
    named = any(c.label and not c.field and cell for c, cell in every)
    in_table = block.header is None or line.row > block.header.row
    filled = all(used) and (block.delimiter != BLANKS or len(cells) == width)
    faulty = in_table and (filled or is_figure(used[0]) or (named and not any(used)))
    doubtful = faulty or count_numbers(used) >= max(2, len(used) - 1)
    return "left out, though it may be a slot: row {}" * doubtful
