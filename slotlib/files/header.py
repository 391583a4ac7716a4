"""What a layout's header and comments say: which column is which, and in what unit."""

import re
from typing import NamedTuple

from .text import BLANKS, DELIMITERS, Line, split
from .units import UNIT_NAMES, fold

_NAMES = {
    "x": "x xc cx x0 xpos posx",
    "y": "y yc cy y0 ypos posy",
    "z": "z zc cz zpos posz",
    "length": "length len l 2l",
    "width": "width wid w",
    "angle": "angle ang tilt rotation rot orientation theta θ",
}
FIELDS = {name: field for field, names in _NAMES.items() for name in names.split()}
_FILLER = {"slot", "pos", "position", "centre", "center", "coord", "coordinate"}


class Column(NamedTuple):
    label: str  # as written
    field: str = ""  # a key of _NAMES, or empty for a column that is passed over
    unit: str = ""  # as written, if it is not one that we know


def column(label: str) -> Column:
    text = fold(re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", label))
    bracket = re.search(r"[(\[{](.+)[)\]}]", text)
    words = _words(text.replace(bracket[0], " ") if bracket else text)
    if len(words) > 1 and words[1] == "angle":  # as in "tilt angle"
        words = [w for i, w in enumerate(words) if i != 1 or FIELDS.get(words[0]) != "angle"]
    if not words or words[0] not in FIELDS:
        return Column(label)
    unit = "".join(words[1:])
    if unit and (bracket or unit not in UNIT_NAMES):
        return Column(label)  # such as x_error
    if bracket:
        unit = "".join(_words(bracket[1])) or bracket[1]
    return Column(label, FIELDS[words[0]], UNIT_NAMES.get(unit, unit))


def _words(text: str) -> list[str]:
    words = [word for word in re.findall(r"[^\W_]+|°", text) if word not in _FILLER]
    return [w for w in words[:-1] if w != "in"] + words[-1:]  # "in mm" is not inches


def columns_of(text: str) -> list[Column]:
    """The line as a header, split in whichever way names the most columns."""
    text = re.sub(r"^\s*(columns?|fields|format)\s*[:=]\s*", "", text, flags=re.I)
    glued = re.sub(r"\s+(?=[(\[])|\s+(?=/\s)|(?<=\s/)\s+", "", text)  # a unit stays with its name
    ways = [split(glued if d == BLANKS else text, d) for d in (*DELIMITERS, "/")]
    ways.append(re.split(r"\s{2,}", text.strip()))
    return max(([column(label) for label in way] for way in ways), key=_named)


def _named(columns: list[Column]) -> tuple[int, int]:
    return len({c.field for c in columns} - {""}), sum(bool(c.unit) for c in columns)


def find_header(lines: list[Line]) -> int | None:
    """The place of the line near the top that best names the columns, x and y among them."""
    best, place = None, None
    for i, line in enumerate(lines[:500]):
        columns = columns_of(line.text) if "x" in fold(line.text) else []
        if {"x", "y"} <= {c.field for c in columns}:
            # Prose can name columns too: prefer a plain line, and of comments the last.
            score = _named(columns)[0], not line.comment, i if line.comment else -i
            if best is None or score > best:
                best, place = score, i
    return place


def stated_units(lines: list[Line]) -> dict[str, int]:
    """The units that remarks such as "unit: meters" or "lengths in mm" state, with their rows."""
    subject = r"units?|dimensions|lengths?|angles?|coordinates|positions|values"
    found: dict[str, int] = {}
    for line in lines:
        match = re.search(rf"\b(?:{subject})\s*(?:[:=,;\t]|(?:is |are )?in\b)(.*)", fold(line.text))
        for phrase in re.split(r"[,;\t]|\band\b", match[1]) if match else ():
            if not re.search(r"(?<!\w)\d", phrase):  # "length: 14 mm" states a size, not a unit
                found |= {UNIT_NAMES[w]: line.row for w in _words(phrase) if w in UNIT_NAMES}
    return found
