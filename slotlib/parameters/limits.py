"""A limit on a parameter, with the reason for it."""

from collections.abc import Callable
from typing import NamedTuple


class Limit(NamedTuple):
    """One condition on a number. Make it with `above`, `below`, `at_least` or `at_most`."""

    words: str  # as they follow "must be"
    allows: Callable[[float], bool]
    why: str


def above(low: float, why: str = "") -> Limit:
    """More than `low`. As in the next three, a refusal gives `why` as its reason."""
    return Limit(f"above {low:g}", lambda value: value > low, why)


def below(high: float, why: str = "") -> Limit:
    """Less than `high`."""
    return Limit(f"below {high:g}", lambda value: value < high, why)


def at_least(low: float, why: str = "") -> Limit:
    """`low` or more."""
    return Limit(f"at least {low:g}", lambda value: value >= min(low, _as_printed(low)), why)


def at_most(high: float, why: str = "") -> Limit:
    """`high` or less."""
    return Limit(f"at most {high:g}", lambda value: value <= max(high, _as_printed(high)), why)


def _as_printed(limit: float) -> float:
    """A reader who is refused will type the limit that the message shows, so that must work."""
    return float(f"{limit:g}")
