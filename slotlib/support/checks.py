"""Checks on what callers pass in. Each error names the argument and the mend."""

import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Real = NDArray[np.float64]
Complex = NDArray[np.complexfloating]
Index = NDArray[np.intp]

# Limits in wavelengths. Past them rounding, or the work, would swamp the result.
SHORTEST, LONGEST, FARTHEST = 1e-6, 20.0, 1e9


def finite(name: str, value: ArrayLike, dtype: type = float) -> NDArray[Any]:
    """A read-only copy of `value`, so that nothing changes after it has been checked."""
    kinds, kind = ("iufc", "a number") if dtype is complex else ("iuf", "a real number")
    try:
        given = np.asarray(value)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths; give a regular array") from None
    if given.dtype.kind not in kinds:
        raise ValueError(f"{name} must be {kind} or an array of them, got {value!r:.60}")
    array: NDArray[Any] = given.astype(dtype)
    require(np.isfinite(array), f"{name} must be finite", array)
    array.flags.writeable = False
    return array


def positive(name: str, value: ArrayLike) -> Real:
    array = finite(name, value)
    require(array > 0, f"{name} must be positive", array)
    return array


def one_positive(name: str, value: float) -> float:
    if np.ndim(value):
        raise ValueError(f"{name} must be one number, got shape {np.shape(value)}")
    return float(positive(name, value))


def instance(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise ValueError(f"{name} must be a slotlib.{kind.__name__}, got {type(value).__name__}")


def position(name: str, value: ArrayLike) -> Real:
    array = finite(name, value)
    require(abs(array) <= FARTHEST, f"{name} must be within {FARTHEST:g} wavelengths", array)
    return array


def slot_lengths(length: Real) -> None:
    rule = f"length must be from {SHORTEST:g} to {LONGEST:g} wavelengths (is the unit right?)"
    for extreme in (length.min(), length.max()) if length.size else ():
        require(SHORTEST <= extreme <= LONGEST, rule, extreme)


def require(good: ArrayLike, rule: str, values: ArrayLike) -> None:
    """Raise `rule`, with the first value that breaks it."""
    bad = ~np.asarray(good)
    if bad.any():
        raise ValueError(f"{rule}, got {np.broadcast_to(values, bad.shape)[bad][0]:g}{at(bad)}")


def at(bad: NDArray[np.bool_]) -> str:
    """Where the first true element is, in words; nothing for a scalar."""
    return f" at index {', '.join(map(str, np.argwhere(bad)[0]))}" if bad.ndim else ""


def broadcast(**arrays: NDArray[Any]) -> list[NDArray[Any]]:
    try:
        shape = np.broadcast_shapes(*(a.shape for a in arrays.values()))
    except ValueError:
        shapes = ", ".join(f"{name} {a.shape}" for name, a in arrays.items() if a.ndim)
        raise ValueError(f"these shapes do not broadcast together: {shapes}") from None
    return [np.broadcast_to(a, shape) for a in arrays.values()]


def one_of(name: str, value: object, options: Sequence[object]) -> None:
    if isinstance(value, bool) or np.ndim(value) or value not in options:  # type: ignore[arg-type]
        raise ValueError(f"unknown {name} {value!r}; choose from {', '.join(map(repr, options))}")


def count(name: str, value: object) -> int:
    if isinstance(value, bool) or not isinstance(value, int | np.integer) or value < 1:
        raise ValueError(f"{name} must be a whole number, 1 or more, got {value!r}")
    return int(value)


def narrow(length: Real, width: Real) -> None:
    require(width < length, "width must be less than the length (are they swapped?)", width)


def memory(size: float) -> str:
    return f"{size / 1e9:,.1f} GB" if size >= 1e8 else f"{size / 1e6:.2g} MB"


def warn(message: str) -> None:
    """Warn at the caller's own line, however deep in slotlib we are."""
    level, package = 2, Path(__file__).parents[1]
    while Path(sys._getframe(level - 1).f_code.co_filename).is_relative_to(package):
        level += 1
    warnings.warn(message, stacklevel=level)
