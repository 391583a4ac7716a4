"""What a layout's header and remarks say: which column is which, and in what unit."""

import re
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from ..support import checks
from .text import BLANKS, DELIMITERS, REMARK, Line, count_numbers, split
from .units import UNIT_NAMES, fold

_NAMES = {
    "x": "x xc cx x0 xpos posx",
    "y": "y yc cy y0 ypos posy",
    "z": "z zc cz z0 zpos posz",
    "length": "length len l 2l",
    "width": "width wid w",
    "angle": "angle ang tilt rotation rot orientation theta θ",
}
FIELDS = {name: field for field, names in _NAMES.items() for name in names.split()}
_FILLER = {"slot", "pos", "position", "location", "c", "centre", "center", "coord", "coordinate"}


class Column(NamedTuple):
    label: str  # as written
    field: str = ""  # a key of _NAMES, or empty for a column that is passed over
    unit: str = ""  # as written, if it is not one that we know


def find_columns(lines: list[Line], names: str | Sequence[str] | None) -> tuple[list[Column], int]:
    """The columns, and the place of the first line after any title and header."""
    place = find_header(lines)
    if names is None:
        if place is None:
            raise ValueError(
                "has no header that names the columns x and y; add one, or list the columns, "
                "as in --columns x,y,length,width,angle"
            )
        return _columns_of(lines[place].text), place + 1

    given = _columns_of(names) if isinstance(names, str) else [_column(str(n)) for n in names]
    start = _after_title(lines) if place is None or lines[place].comment else place + 1
    for line in reversed(lines[:start]):  # a renamed column keeps the unit that the file gives it
        for found in _ways(line.text):
            if len(found) == len(given) and sum(bool(c.unit) for c in found) > line.comment:
                both = zip(given, found, strict=True)
                return [c._replace(unit=c.unit or old.unit) for c, old in both], start
    return given, start


def find_header(lines: list[Line]) -> int | None:
    """The place of the line near the top that best names the columns, x and y among them."""
    best, place = None, None
    for i, line in enumerate(lines[:500]):
        columns = _columns_of(line.text) if "x" in fold(line.text) else []
        if {"x", "y"} <= {c.field for c in columns}:
            # Prose can name columns too: prefer a plain line, and of comments the last.
            named, plain = _named(columns)[0], not line.comment
            score = plain and 2 * named > len(columns), named, plain, -i if plain else i
            if best is None or score > best:
                best, place = score, i
    return place


def _after_title(lines: list[Line]) -> int:
    """Where no header ends the title, the first line that might be a slot does, even a bad one."""
    for i, line in enumerate(lines):
        if line.comment:
            continue
        if re.fullmatch(r"\W*0\W+1(\W+2(\W+3\W+4(\W+\d)*)?)?\W*", line.text.replace(".", "_")):
            checks.warn(f"row {line.row} is read as a slot, but may be column numbers")
        for delimiter in DELIMITERS:
            cells = split(REMARK.split(line.text)[0].strip() or line.text, delimiter)
            filled = [cell for cell in cells if cell]
            figures = sum(bool(re.match(r"(?i)[-+.]?\d\S*$|nan$|#", cell)) for cell in filled)
            exact = delimiter != BLANKS and count_numbers(cells)
            if filled and (exact or figures >= max(min(2, len(filled)), len(filled) / 2)):
                return i
        if re.search(r"(?<!\w)\d", line.text):
            checks.warn(f"row {line.row} is read as a title, and not as a slot")
    return len(lines)


def _column(label: str) -> Column:
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z]|[XYZ])", " ", label))
    bracket = re.search(r"[(\[{](.+)[)\]}]", text)
    words = _words(text.replace(bracket[0], " ") if bracket else text)
    unit = ("".join(_words(bracket[1])) or bracket[1]) if bracket else ""
    if not unit and len(words) > 1 and words[-1] in UNIT_NAMES:
        unit = words.pop()
    fields = {FIELDS.get(word, "") for word in words}  # "tilt angle" names one, "x error" none
    field = fields.pop() if len(fields) == 1 else ""
    return Column(label, field, UNIT_NAMES.get(unit, unit if field else ""))


def _words(text: str) -> list[str]:
    words = [word for word in re.findall(r"[^\W_]+|°", text) if word not in _FILLER]
    return [w for w in words[:-1] if w != "in"] + words[-1:]  # "in mm" is not inches


def _columns_of(text: str) -> list[Column]:
    """The line as a header. What looks like a remark at its end is one, unless it names columns."""
    text = re.sub(r"^\s*(columns?|fields|format)\s*[:=]\s*", "", text, flags=re.I)
    bare = re.sub(r"\s[#%!]+ ?\w.*|\s\(\w+, ?[\w°]+\)\s*$", "", text)
    return max((max(_ways(part), key=_named) for part in (bare, text)), key=lambda c: _named(c)[0])


def _ways(text: str) -> list[list[Column]]:
    """The line split into columns in every likely way."""
    glued = re.sub(r"\s+(?=[(\[])|\s+(?=/\s)|(?<=\s/)\s+", "", text)  # a unit stays with its name
    ways = [split(glued if d == BLANKS else text, d) for d in (*DELIMITERS, "/")]
    return [[_column(label) for label in way] for way in (*ways, re.split(r"\s{2,}", text.strip()))]


def _named(columns: list[Column]) -> tuple[int, int]:
    return len({c.field for c in columns} - {""}), sum(bool(c.field and c.unit) for c in columns)


def stated_units(lines: list[Line]) -> dict[str, int]:
    """The units that remarks state, with their rows: "unit: m", "x in mm", or just "mm, deg"."""
    subject = r"x|y|dimensions?|lengths?|widths?|angles?|tilts?|coordinates|positions|values|all"
    joining = {"is", "are", "and", "of", "angles", "lengths", *FIELDS}
    found: dict[str, int] = {}
    for line in lines:
        text = fold(line.text)
        words: list[str] = []
        for part in re.split(r"\bunits?\b", text)[1:]:
            listed = _words(re.sub(r"[(\[](?=\d).*", "", part))
            words += takewhile(lambda word: word in UNIT_NAMES or word in joining, listed)
        if about := re.search(rf"\b(?:{subject})\b.*", text):
            words += re.findall(r"\bin +([^\W_]+|°)", about[0])
        for part in text, *re.findall(r"\(([^()]+,[^()]+)\)", text):
            words += _words(part) if set(_words(part)) <= set(UNIT_NAMES) else []
        found |= {UNIT_NAMES[word]: line.row for word in words if word in UNIT_NAMES}
    return found
