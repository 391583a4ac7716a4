"""Checks of the values that a reader gives a notebook. Each refusal names the parameter."""

import contextlib
import math
from collections.abc import Sequence
from itertools import zip_longest
from numbers import Real as RealNumber
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..support.checks import Real, finite, require
from .declared import literal
from .limits import Limit

DECIMAL_COMMA = ". Python reads a comma as two numbers: write a decimal point, as in 1.5"


def number(name: str, value: Any, *limits: Limit) -> None:
    """Refuse a parameter that is not one finite number, or that breaks one of the limits."""
    _keeps(name, _one_number(name, value), limits)


def whole_number(name: str, value: Any, *limits: Limit) -> int:
    """Like `number`, for a count. It returns the count as an int, so that 5.0 serves as 5."""
    given = _one_number(name, value)
    if not given.is_integer():
        raise ValueError(f"parameter {name} must be a whole number, got {given!r}")
    _keeps(name, given, limits)
    return int(given)


def number_list(
    name: str, value: Any, *limits: Limit, whole: bool = False, longest: float = math.inf
) -> NDArray[Any]:
    """A list of at most `longest` numbers, as an array. Each number must keep to the limits.

    One number serves as a list of one, and text is read, since papermill passes a list so.
    """
    values = numbers(value, name)
    if len(values) > longest:
        raise ValueError(
            f"parameter {name} must hold at most {longest:,.0f} numbers (more would take too much "
            f"time or memory), got {len(values):,}"
        )
    if whole:
        return np.array([whole_number(name, item, *limits) for item in values])
    for item, following in zip_longest(values, values[1:], fillvalue=0):
        is_split = item == 0 and following >= 1  # as Python reads [0,45]
        _keeps(name, item, limits, DECIMAL_COMMA if is_split else "")
    return values


def choice(name: str, value: Any, options: Sequence[object]) -> None:
    """Refuse a parameter that is none of the options."""
    if not isinstance(options[0], str):
        value = _one_number(name, value)
    if not isinstance(value, str | float) or value not in options:
        listed = ", ".join(map(repr, options))
        raise ValueError(f"parameter {name} must be one of {listed}, got {value!r:.60}")


def _one_number(name: str, value: Any) -> float:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, RealNumber):
        raise ValueError(f"parameter {name} must be one number, got {value!r:.60}{_hint(value)}")
    with contextlib.suppress(OverflowError):  # of an int that no float can hold
        if math.isfinite(value):
            return float(value)
    raise ValueError(f"parameter {name} must be a finite number, got {value!r:.60}")


def _hint(value: object) -> str:
    """What the reader probably meant by something that is not one number."""
    if isinstance(value, tuple) and len(value) == 2:
        return DECIMAL_COMMA
    if isinstance(value, str):
        return ". That is text: write the number with no quotes and no unit, as in 1.5"
    return ""


def _keeps(name: str, value: float, limits: Sequence[Limit], hint: str = "") -> None:
    for limit in limits:
        if not limit.allows(value):
            reason = f" ({limit.why})" if limit.why else ""
            rule = f"parameter {name} must be {limit.words}{reason}"
            raise ValueError(f"{rule}, got {value:.12g}{hint}")


def numbers(value: str | float | Sequence[float], name: str = "list") -> Real:
    """A list parameter as an array, even if papermill passed it as text. A refusal gives `name`."""
    parsed = literal(value) if isinstance(value, str) else value
    array = finite(f"parameter {name}", parsed).ravel()
    if not array.size:
        raise ValueError(f"parameter {name} needs at least one number, as in [0.4, 0.5]")
    return array


def within(name: str, value: ArrayLike, low: float, high: float, why: str = "") -> None:
    """Refuse a parameter, or any number in it, outside the range that works. `why` says why."""
    values = finite(f"parameter {name}", value)
    low, high = float(f"{low:g}"), float(f"{high:g}")  # so that a limit works as it is printed
    rule = f"parameter {name} must be from {low:g} to {high:g}"
    require((low <= values) & (values <= high), f"{rule} ({why})" if why else rule, values)
