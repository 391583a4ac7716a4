"""Checks of the values that a reader gives a notebook. Each refusal names the parameter."""

from collections.abc import Sequence

from numpy.typing import ArrayLike

from ..support.checks import Real, finite, require
from .declared import literal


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
