"""Reads a layout for a notebook: as `slotlib couple` does, but in the words of parameters."""

import os
import re
import warnings
from pathlib import Path
from typing import Any

from ..arrays.slot_array import SlotArray
from ..layout import units
from ..layout.options import Options
from ..layout.reader import Layout
from ..parameters import number
from ..support import checks
from .columns import warn_of_unread, warn_that_only_slots_are_coupled

MAY_BE_NUMBERS = "frequency", "length", "width", "angle"
# A flag that is also a parameter, and the example of a value that may follow it.
FLAG = re.compile(
    r"--(?P<name>frequency|unit|angle-unit|length|width|angle|columns|sheet|rows)\b"
    r"(?: (?P<value>\d[\w:]*|\w+(?:,[\w.]+)+))?"
)


def read_slots(layout: str | os.PathLike[str], frequency: float | str, **options: Any) -> SlotArray:
    """Like `read_layout`, for a notebook's parameters, in which "" means that none is given.

    It also warns of columns that it does not read, and its advice names parameters, not flags.
    """
    if not isinstance(layout, str | os.PathLike):
        raise ValueError(f"parameter layout must be a path, in quotes, got {layout!r:.60}")
    for name, value in {"frequency": frequency, **options}.items():
        _check_kind(name, value)
    given = {name: value for name, value in options.items() if value != ""}
    try:
        with warnings.catch_warnings(record=True) as doubts:
            warnings.simplefilter("always", checks.SlotlibUserWarning)
            table = Layout(Path(layout), Options(**given))
            array = table.at(units.frequency(frequency) if frequency else None)
            warn_of_unread(table, in_guides=False)
            warn_that_only_slots_are_coupled(table)
    except ValueError as error:
        rule = "parameter layout must be readable with the other parameters"
        raise ValueError(f"{rule}: {_reworded(str(error), layout)}") from None
    for doubt in doubts:
        checks.warn(_reworded(str(doubt.message), layout))
    return array


def _check_kind(name: str, value: Any) -> None:
    if value is None or isinstance(value, str):
        return
    if name in MAY_BE_NUMBERS:
        number(name, value)
        return
    is_names = isinstance(value, list | tuple) and all(isinstance(v, str) and v for v in value)
    if not (name == "columns" and is_names):
        raise ValueError(f"parameter {name} must be text, in quotes, got {value!r:.60}")


def _reworded(message: str, layout: str | os.PathLike[str]) -> str:
    """The path stays as it is, even if it looks like a flag."""
    path = str(Path(layout))
    return path.join(FLAG.sub(_as_parameter, part) for part in message.split(path))


def _as_parameter(flag: re.Match[str]) -> str:
    name = flag["name"].replace("-", "_")
    if flag["value"]:
        return f'{name} = "{flag["value"]}"'
    return f"the parameter {name}"
