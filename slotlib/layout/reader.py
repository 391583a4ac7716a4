"""From a layout file to a SlotArray: units, missing columns, and checks by row."""

import os
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ..arrays.matrix import MAX_UNKNOWNS, memory_needed
from ..arrays.slot_array import SlotArray, TouchingSlots
from ..support import checks
from ..support.checks import Real
from . import units
from .column_units import check_angles, units_of
from .header import Column
from .options import NEEDED, Options
from .table import NumberTable, read_table
from .units import ANGLE_UNITS, DEGREES, LENGTH_UNITS, METRES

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
    sheet: str | None = None,
    rows: str | None = None,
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
        sheet: The name of the workbook's sheet, if more than one could be the layout.
        rows: The slots' first and last rows, "5:20", if the file does not make that plain.
        max_unknowns: Refuse a file with more slots than this.
    """
    options = Options(unit, angle_unit, length, width, angle, columns, sheet, rows, max_unknowns)
    layout = Layout(Path(path), options)
    return layout.at(None if frequency_hz is None else units.frequency(frequency_hz))


class Layout:
    """A file's slots in its own units, ready to be put in wavelengths at any frequency."""

    def __init__(self, path: Path, options: Options, matrices: float = 1) -> None:
        """`matrices` is the memory that the job will take, for the refusal of too many slots."""
        if not os.path.lexists(path):  # a notebook has no shell to expand ~
            path = Path(os.path.expanduser(path))
        self.path = path
        try:
            most = checks.count("max_unknowns", options.max_unknowns)
            table = read_table(path, options)
            if len(table.rows) > most:
                raise ValueError(
                    f"has {len(table.rows):,} slots, over the limit of {most:,}: "
                    f"{memory_needed(len(table.rows), matrices)}. "
                    "Raise --max-unknowns if you have that"
                )
            given = {*table.columns, *options.supplied}
            self.angle_is_assumed = bool(options.usual_angle) and "angle" not in given
            if self.angle_is_assumed:
                options = options._replace(angle=options.usual_angle)
            self.table = table = _with_supplied(table, options.supplied)
            self.units = {
                **units_of(table, NEEDED[:4], LENGTH_UNITS, options.unit, "--unit"),
                **units_of(table, NEEDED[4:], ANGLE_UNITS, options.angle_unit, "--angle-unit"),
            }
            check_angles(table.values["angle"], self.units["angle"])
            self._check_flat()
            for field in "length", "width":
                self._require(table.values[field] > 0, field, "must be positive")
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

    @property
    def all_units(self) -> set[str]:
        return {unit for column in self.units.values() for unit in column}

    def summary(self, also_used: Sequence[str] = ()) -> list[tuple[str, str]]:
        """What was read, and what was not, as titles and texts."""
        table = self.table
        columns = []
        for field in NEEDED:
            if field != "angle" or not self.angle_is_assumed:
                found = " or ".join(sorted(set(self.units[field])))
                columns.append(f"{field} from {table.columns[field].label} in {found}")
        left = [
            f"column {label}" for label in (*table.others, *table.apart) if label not in also_used
        ]
        lines = [
            ("Layout", f"{self.path}, {table.place}"),
            ("Columns", "; ".join([*columns, *also_used])),
            ("Not used", "; ".join(left + table.passed_over)),
        ]
        return [line for line in lines if line[1]]

    def at(self, frequency_hz: float | None) -> SlotArray:
        try:
            return self._at(frequency_hz)
        except ValueError as error:
            raise ValueError(f"{self.path}: {error}") from None

    def _at(self, frequency_hz: float | None) -> SlotArray:
        scale = {"lambda": 1.0, **DEGREES}
        if frequency_hz is not None:
            scale |= {unit: size * frequency_hz / units.LIGHT for unit, size in METRES.items()}
        if missing := self.all_units - set(scale):
            raise ValueError(
                f"lengths in {min(missing)} need a frequency, such as --frequency 8GHz"
            )
        with np.errstate(over="ignore"):
            x, y, length, width, angle = (
                self.table.values[field] * [scale[u] for u in self.units[field]] for field in NEEDED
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
            rows, others = self.table.rows, len(error.pairs) - 1
            more = f" (and at least {others} more pairs)" if others else ""
            pair = f"the slots in row {rows[i]} and row {rows[j]}"
            raise ValueError(f"{pair}{more} {cause}") from None
        span = max(np.ptp(x), np.ptp(y))
        if span > 1000:
            checks.warn(f"the layout spans {span:.3g} wavelengths; is the unit of x and y right?")
        return array

    def _check_flat(self) -> None:
        """z may differ from slot to slot only by the rounding of the other sizes."""
        table = self.table
        if "z" not in table.values:
            return
        own = zip(table.cell_units["z"], self.units["x"], strict=True)
        with_z = self.units | {"z": [cell or table.columns["z"].unit or x for cell, x in own]}
        x, y, length, z = (
            table.values[field] * [METRES.get(u, 1.0) for u in with_z[field]]
            for field in ("x", "y", "length", "z")
        )
        flat = abs(z - z[0]) <= 1e-6 * abs(np.array([x, y, length])).max()
        rule = (
            f"differs from {table.values['z'][0]:g}; all slots must lie in one plane, "
            "whose axes --columns can name x and y"
        )
        self._require(flat, "z", rule)

    def _check_size(self, length: Real, frequency_hz: float | None) -> None:
        if impossible := self._length_outside(POSSIBLE, length, frequency_hz):
            raise ValueError(impossible)
        if unusual := self._length_outside(USUAL, length, frequency_hz):
            checks.warn(unusual)

    def _length_outside(
        self, limits: tuple[float, float], length: Real, frequency_hz: float | None
    ) -> str:
        """A sentence on the first length outside these limits, or nothing."""
        low, high = limits
        outside = (length < low) | (length > high)
        if not outside.any():
            return ""
        i = int(outside.argmax())
        unit = self.units["length"][i]
        at = f" at {frequency_hz:.6g} Hz" if unit in METRES else ""
        return (
            f"{self._cell(i, 'length')} {unit} is {length[i]:.3g} wavelengths{at}, "
            f"outside {low:g} to {high:g}; is the unit or frequency wrong?"
        )

    def _require(self, good: np.ndarray, field: str, rule: str) -> None:
        if not good.all():
            raise ValueError(f"{self._cell(int(good.argmin()), field)} {rule}")

    def _cell(self, i: int, field: str) -> str:
        column, value = self.table.columns[field], self.table.values[field][i]
        if column.is_flag:
            return f"{column.label}: {value:g}"
        return f"row {self.table.rows[i]}, column {column.label!r}: {value:g}"


def _with_supplied(table: NumberTable, supplied: dict[str, float | str]) -> NumberTable:
    """The table with the columns that the user gives in place of the file."""
    columns, values, cell_units = dict(table.columns), dict(table.values), dict(table.cell_units)
    for field in NEEDED:
        flag = f"--{field}"
        allowed, example = (ANGLE_UNITS, "90deg") if field == "angle" else (LENGTH_UNITS, "2mm")
        if field in supplied:
            if field in columns:
                raise ValueError(
                    f"has the column {columns[field].label!r}; leave out {flag}, or pass that "
                    "column over by naming it skip in --columns"
                )
            value, unit = units.quantity(supplied[field], flag, example)
            if unit:
                unit = units.unit_named(unit, allowed, flag)
            elif value == 0:  # 0 is 0 in any unit
                unit = allowed[0]
            columns[field] = Column(flag, field, unit)
            values[field] = np.full(len(table.rows), value)
            cell_units[field] = [""] * len(table.rows)
        elif field not in columns:
            labels = ", ".join(map(repr, list(table.others)[:8]))
            others = f" (passed over: {labels})" if labels else ""
            mend = f", or give one value such as {flag} {example}" if field in NEEDED[2:] else ""
            raise ValueError(f"has no {field} column{others}; add one, or use --columns{mend}")
    return table._replace(columns=columns, values=values, cell_units=cell_units)
