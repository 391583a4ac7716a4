"""A layout's further columns: those that describe the guides, and those that must not go unseen."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..layout.header import words_and_unit
from ..layout.reader import Layout
from ..layout.text import number
from ..layout.units import METRES, fold
from ..support import checks
from .workpiece import ENDS

ENDLESS = ("inf", "infinite", "infinity", "∞")
# A column whose label has only these words names the slots, and says nothing of them.
_NAMING = {"slot", "element", "name", "label", "id", "index", "no", "nr", "number", "note", "notes"}


def _number_and_unit(cell: str) -> tuple[float, str]:
    """NaN for a cell that holds no number."""
    return number(cell) or (math.nan, "")


def _size(cell: str, column_unit: str) -> float:
    """In millimetres. NaN for what is no size, or is in another unit than its column."""
    if fold(cell) in ENDLESS:
        return math.inf
    value, unit = _number_and_unit(cell)
    unit = unit or column_unit
    if unit not in METRES or column_unit not in ("", unit):
        return math.nan
    return round(1e3 * value * METRES[unit], 9)


def _plain_number(cell: str, _: str) -> float:
    value, unit = _number_and_unit(cell)
    return math.nan if unit else value


def _has_a_unit(cell: str) -> bool:
    _, unit = _number_and_unit(cell)
    return bool(unit)


def _is_a_number_but_zero(cell: str) -> bool:
    value, _ = _number_and_unit(cell)
    return value != 0 and not math.isnan(value)


class _Kind(NamedTuple):
    read: Callable[[str, str], Any]  # from a cell and its column's unit
    allows: Callable[[Any], bool]
    wanted: str  # for a size, with a place for the unit

    @property
    def is_a_size(self) -> bool:
        return self.read is _size


_POSITION = _Kind(_size, math.isfinite, "a size in {unit}")
_SIZE = _Kind(_size, lambda size: 0 <= size < math.inf, "a size in {unit}, 0 or more")
_WAVE = _Kind(_plain_number, math.isfinite, "a plain number")
KINDS = {
    "axis": _POSITION, "short": _POSITION, "wall": _SIZE, "guide_a": _SIZE, "guide_b": _SIZE,
    "drive_real": _WAVE, "drive_imag": _WAVE,
    "wings": _Kind(_size, lambda size: size >= 0, _SIZE.wanted),
    "ends": _Kind(lambda cell, _: fold(cell), lambda ends: ends in ENDS, "round or square"),
    "permittivity": _Kind(_plain_number, lambda e: 1 <= e < math.inf, "a number, 1 or more"),
    "faces": _Kind(_plain_number, lambda faces: faces in (1, 2), "1 or 2"),
}  # fmt: skip
_BY_LETTERS = {name.replace("_", ""): name for name in KINDS}


class Guides(NamedTuple):
    """What a file or a user says of the guides, in millimetres; None where nothing is said."""

    axes: Any = None
    short: Any = None  # empty for matched loads
    drive: Any = None
    ends: str | None = None
    wall: float | None = None
    permittivity: float | None = None
    a: float | None = None
    b: float | None = None
    wings: float | None = None
    faces: int | None = None

    def before(self, other: "Guides") -> "Guides":
        """These, with the other's in the gaps."""
        return Guides._make(b if a is None else a for a, b in zip(self, other, strict=True))


class GuideColumn(NamedTuple):
    label: str
    unit: str  # of a size whose cell has none
    cells: list[str]


def _name_of(label: str) -> str | None:
    label = re.sub(r"^\d+ \((.*)\)$", r"\1", label)  # the reader numbers a label that is repeated
    return _BY_LETTERS.get("".join(words_and_unit(label)[0]))


def guide_columns(layout: Layout) -> dict[str, GuideColumn]:
    """Those that can be read, by their KINDS. They are spelt as freely as the slots' own."""
    table, found = layout.table, {}
    x_is_bare = not table.columns["x"].unit and not any(table.cell_units["x"])
    general_unit = layout.units["x"][0] if x_is_bare else ""
    for label, cells in table.others.items():
        name = _name_of(label)
        if name is None:
            continue
        unit = table.other_units[label] or words_and_unit(label)[1]
        if KINDS[name].is_a_size:
            unit = unit or general_unit
            if unit not in METRES and not any(map(_has_a_unit, cells)):
                continue
        if name in found:
            raise ValueError(
                f"{layout.path}: column {label!r} repeats an earlier one; remove one of them"
            )
        if set(cells) <= {cells[0], ""}:  # its one value may stand in the first row alone
            cells = [cells[0]] * len(cells)
        found[name] = GuideColumn(label, unit, cells)
    return found


def recorded_guides(layout: Layout) -> Guides:
    """What the layout's own columns say. The slots of one guide must agree."""
    columns, rows = guide_columns(layout), np.array(layout.table.rows)

    def one_each(name: str, groups: np.ndarray) -> Any:
        return _by_group(KINDS[name], columns[name], groups, rows) if name in columns else None

    def one_for_all(name: str) -> Any:
        return one_each(name, np.zeros(rows.size)).item() if name in columns else None

    try:
        axis = one_each("axis", rows) if "axis" in columns else np.zeros(rows.size)
        real, imag = one_each("drive_real", axis), one_each("drive_imag", axis)
        if imag is not None and real is None:
            raise ValueError(f"column {columns['drive_imag'].label!r} needs a drive_real beside it")
        return Guides(
            axes=one_each("axis", axis), short=one_each("short", axis),
            drive=real if imag is None else real + 1j * imag, ends=one_for_all("ends"),
            wall=one_for_all("wall"), permittivity=one_for_all("permittivity"),
            a=one_for_all("guide_a"), b=one_for_all("guide_b"), wings=one_for_all("wings"),
            faces=int(one_for_all("faces")) if "faces" in columns else None,
        )  # fmt: skip
    except ValueError as error:
        raise ValueError(f"{layout.path}: {error}") from None


def _by_group(kind: _Kind, column: GuideColumn, groups: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """One value for each group of rows, in the groups' order. One filled cell in each will do."""
    found: dict[float, tuple[Any, int]] = {}  # the value, and the row that first gave it
    filled = {group for group, cell in zip(groups, column.cells, strict=True) if cell}
    for group, cell, row in zip(groups, column.cells, rows, strict=True):
        if not cell and group in filled:
            continue
        value = kind.read(cell, column.unit)
        place = f"row {row}, column {column.label!r}"
        if not kind.allows(value):
            cause = f"cannot read {cell[:40]!r}" if cell else "the cell is empty"
            wanted = kind.wanted.format(unit=column.unit or "a unit such as mm")
            raise ValueError(f"{place}: {cause}; write {wanted}")
        first, first_row = found.setdefault(group, (value, row))
        if value != first:
            raise ValueError(f"{place}: differs from row {first_row}; give both the same")
    return np.array([found[group][0] for group in sorted(found)])


def warn_of_unread(layout: Layout, in_guides: bool) -> None:
    """A column that varies may place the slots, and one fixed number may describe their guides."""
    table = layout.table
    if in_guides:
        spared = [column.label for column in guide_columns(layout).values()]
    else:
        spared = [label for label in table.others if _name_of(label)]
    doubtful = list(table.apart) if in_guides else []
    for label, cells in table.others.items():
        is_naming = set(re.findall(r"[^\W_]+", fold(label))) <= _NAMING
        if label in spared or is_naming or label.endswith("(skip)"):
            continue
        if len(set(cells)) > 1 or (in_guides and _is_a_number_but_zero(cells[0])):
            doubtful.append(label)
    if doubtful:
        labels = ", ".join(map(repr, doubtful))
        subject = f"columns {labels} are" if len(doubtful) > 1 else f"column {labels} is"
        checks.warn(
            f"{subject} not read; to confirm that, write skip in --columns. For a slot's side, "
            "sign the offsets in y; for the rest, see --faces, --drive and slotlib analyse --help"
        )


def warn_that_only_slots_are_coupled(layout: Layout) -> None:
    """`couple` knows neither round ends nor a tube."""
    for label, cells in layout.table.others.items():
        name, values = "_".join(words_and_unit(label)[0]), set(map(fold, cells)) - {""}
        if name in ("end", "ends") and values - {"square"}:
            checks.warn(
                f"column {label!r} is not read, and round ends are taken as square, which makes "
                "the slots act too long; slotlib analyse allows for them"
            )
        if (name == "wings" and values - set(ENDLESS)) or (name == "faces" and values - {"1"}):
            checks.warn(
                f"column {label!r} is not read, and the slots are taken to lie in one endless "
                "plane; slotlib analyse computes the tube"
            )
