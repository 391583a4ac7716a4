"""From a layout file to a SlotArray: units, missing columns, and checks by row."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays.matrix import MAX_UNKNOWNS
from ..arrays.slot_array import SlotArray, TouchingSlots
from ..support import checks
from ..support.checks import Real
from . import units
from .header import Column
from .table import NumberTable, read_table
from .units import ANGLE_UNITS, DEGREES, LENGTH_UNITS, METRES

NEEDED = ("x", "y", "length", "width", "angle")
USUAL, POSSIBLE = (0.05, 1.5), (0.001, 3.0)  # slot lengths, in wavelengths


def read_layout(
    path: str | os.PathLike[str],
    frequency_hz: float | str | None = None,
    *,
    unit: str | None = None,
    angle_unit: str | None = None,
    length: float | str | None = None,
    width: float | str | None = None,
    angle: float | str | None = None,
    columns: str | Sequence[str] | None = None,
    max_unknowns: int = MAX_UNKNOWNS,
) -> SlotArray:
    """Read a table of slots, one a row, from a text or .xlsx file.

    Anything wrong or ambiguous raises a ValueError of one line, with the row and the column.

    Args:
        path: The file.
        frequency_hz: A number, or text such as "8GHz". Lengths in wavelengths need none.
        unit: Of the lengths, where the file does not say: "mm", "in", "lambda" and so on.
        angle_unit: "deg" or "rad", where the file does not say.
        length: For a file without that column: "14mm", or a number in the layout's unit.
        width: Likewise.
        angle: Likewise: "90deg", or a number in `angle_unit`.
        columns: The columns in order, for a file without a header: "x,y,length,width,angle".
        max_unknowns: Refuse a file with more slots than this.
    """
    supplied = {"length": length, "width": width, "angle": angle}
    layout = Layout(Path(path), unit, angle_unit, supplied, columns, max_unknowns)
    return layout.at(None if frequency_hz is None else units.frequency(frequency_hz))


class Layout:
    """A file's slots in its own units, ready to be put in wavelengths at any frequency."""

    def __init__(
        self, path: Path, unit: str | None, angle_unit: str | None,
        supplied: dict[str, float | str | None], columns: str | Sequence[str] | None, most: int,
    ) -> None:  # fmt: skip
        self.path = path
        try:
            self.table = table = read_table(path, columns, checks.count("max_unknowns", most))
            in_file = set(table.columns)
            _supply(table, supplied)
            self.units = {
                **_units(table, NEEDED[:4], in_file, LENGTH_UNITS, unit, "--unit"),
                **_units(table, NEEDED[4:], in_file, ANGLE_UNITS, angle_unit, "--angle-unit"),
            }
            if "z" in table.values:
                z = table.values["z"]
                flat = abs(z - z[0]) <= 1e-9 * abs(table.values["x"]).max()
                self._require(flat, "z", f"differs from {z[0]:g}; all slots must lie in one plane")
            for field in "length", "width":
                self._require(table.values[field] > 0, field, "must be positive")
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    def at(self, frequency_hz: float | None) -> SlotArray:
        try:
            return self._at(frequency_hz)
        except ValueError as error:
            raise ValueError(f"{self.path}: {error}") from None

    def _at(self, frequency_hz: float | None) -> SlotArray:
        scale = {"lambda": 1.0, **DEGREES}
        if frequency_hz is not None:
            scale |= {unit: size * frequency_hz / units.LIGHT for unit, size in METRES.items()}
        if missing := set(self.units.values()) - set(scale):
            raise ValueError(
                f"lengths in {min(missing)} need a frequency, such as --frequency 8GHz"
            )
        with np.errstate(over="ignore"):
            x, y, length, width, angle = (
                self.table.values[field] * scale[self.units[field]] for field in NEEDED
            )
        self._check_size(length, frequency_hz)
        for field, values in ("x", x), ("y", y), ("angle", angle):
            self._require(abs(values) <= checks.FARTHEST, field, "is too large; check it")
        self._require(width < length, "width", "must be less than the length; are they swapped?")
        try:
            array = SlotArray(x=x, y=y, length=length, width=width, angle_deg=angle)
        except TouchingSlots as error:
            i, j = error.pairs[0]
            same = (x[i], y[i], length[i]) == (x[j], y[j], length[j])
            cause = "touch or cross; check their positions, angles and units"
            if same and abs(np.sin(np.radians(angle[i] - angle[j]))) < 1e-9:
                cause = "are duplicates; remove one"
            rows = self.table.rows
            more = f" (and at least {len(error.pairs) - 1} more pairs)" if error.pairs[1:] else ""
            raise ValueError(
                f"the slots in row {rows[i]} and row {rows[j]}{more} {cause}"
            ) from None
        if (span := max(np.ptp(x), np.ptp(y))) > 1000:
            checks.warn(f"the layout spans {span:.3g} wavelengths; is the unit of x and y right?")
        return array

    def _check_size(self, length: Real, frequency_hz: float | None) -> None:
        at = f" at {frequency_hz:.6g} Hz" if frequency_hz and self.units["length"] in METRES else ""
        for low, high in POSSIBLE, USUAL:
            for i in np.flatnonzero((length < low) | (length > high))[:1]:
                message = (
                    f"{self._cell(i, 'length')} {self.units['length']} is {length[i]:.3g} "
                    f"wavelengths{at}, outside {low:g} to {high:g}; is the unit or frequency wrong?"
                )
                if (low, high) == POSSIBLE:
                    raise ValueError(message)
                checks.warn(message)

    def _require(self, good: np.ndarray, field: str, rule: str) -> None:
        for i in np.flatnonzero(~good)[:1]:
            raise ValueError(f"{self._cell(i, field)} {rule}")

    def _cell(self, i: int, field: str) -> str:
        label, value = self.table.columns[field].label, self.table.values[field][i]
        where = label if label.startswith("--") else f"row {self.table.rows[i]}, column {label!r}"
        return f"{where}: {value:g}"


def _supply(table: NumberTable, supplied: dict[str, float | str | None]) -> None:
    """Add the columns that the user gives in place of the file."""
    for field in NEEDED:
        value, flag = supplied.get(field), f"--{field}"
        options, example = (ANGLE_UNITS, "90deg") if field == "angle" else (LENGTH_UNITS, "2mm")
        if field in table.columns and value is not None:
            raise ValueError(f"has the column {table.columns[field].label!r}; leave out {flag}")
        if value is not None:
            number, typed = units.quantity(value, flag, example)
            unit = units.unit_named(typed, options, flag) if typed else ""
            table.columns[field] = Column(flag, field, unit if number else unit or options[0])
            table.values[field] = np.full(len(table.rows), number)
        elif field not in table.columns:
            others = f" (passed over: {', '.join(map(repr, table.others[:8]))})" * bool(
                table.others
            )
            mend = f", or give one value such as {flag} {example}" if field in supplied else ""
            raise ValueError(f"has no {field} column{others}; add one, or use --columns{mend}")


def _units(
    table: NumberTable, fields: Sequence[str], in_file: set[str], options: tuple[str, ...],
    given: str | None, flag: str,
) -> dict[str, str]:  # fmt: skip
    """Each field's own unit, or else the one general unit. Nothing is guessed or overruled."""
    columns = [table.columns[field] for field in fields]
    for c in columns:
        if c.unit:
            units.unit_named(c.unit, options, f"column {c.label!r}")
    own = {c.unit: f"column {c.label!r}" for c in columns if c.unit and c.field in in_file}
    general = {unit: f"row {row}" for unit, row in table.stated.items() if unit in options}
    if given is not None:
        general[units.unit_named(given, options, flag)] = flag
    bare = [c for c in columns if not c.unit]
    clash = general
    if not bare:  # a general unit that no column needs must at least be one that the header has
        idle = {u: where for u, where in general.items() if where == flag} or general
        clash = own | idle if own and idle and not set(idle) & set(own) else {}
    if len(clash) > 1:
        said = " but ".join(f"{where} says {unit}" for unit, where in clash.items())
        raise ValueError(f"the units disagree: {said}; remove the wrong one")
    if not general and len(own) == 1 and all(c.field not in in_file for c in bare):
        general = own
    if bare and not general:
        raise ValueError(
            f"{bare[0].label!r} has no unit; give {flag} ({', '.join(options)}), "
            f"or put it in the header, as in {bare[0].field}_{'deg' if 'deg' in options else 'mm'}"
        )
    return {c.field: c.unit or next(iter(general)) for c in columns}
