"""Our reading of the paper's Tables 1 and 2: for each pair, the cheapest form that they allow."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import printed
from ..geometry import Frame, Pair, frame_of
from ..support.checks import Complex, Index, Real
from .batches import by_group
from .double import double
from .point import point
from .reference import reference

OPTIONS = (("point", "f"), ("point", "r"), ("double", "f"), ("double", "r"), ("reference", ""))


class SchemeChoice(NamedTuple):
    """What the scheme does with each pair. The fields have the pair's shape."""

    method: NDArray[np.str_]
    """Either "point", "double" or "reference"."""
    factor: NDArray[np.str_]
    """Either "r" or "f"; empty for the reference."""
    promised_error_percent: Real
    """The paper's bound on the error in magnitude; 0 for the reference."""


def scheme_choice(pair: Pair) -> SchemeChoice:
    """The form and factor that `method="scheme"` takes, and the error that the paper promises.

    The tables cover equal lengths only. For unequal ones, both lengths' rows must allow the
    form, and the larger bound is given.
    """
    option, promise = _choose(frame_of(pair))
    method, factor = np.array(OPTIONS)[option].T
    return SchemeChoice._make(a.reshape(pair.shape)[()] for a in (method, factor, promise))


def scheme(frame: Frame) -> Complex:
    def apply(option: int, part: Frame) -> Complex:
        method, factor = OPTIONS[option]
        if method == "point":
            return point(part, factor)
        if method == "double":
            return double(part, factor)
        return reference(part)

    return by_group(_choose(frame)[0], frame, apply)


def _choose(frame: Frame) -> tuple[Index, Real]:
    option, promise = np.full(frame.y.size, len(OPTIONS) - 1), np.zeros(frame.y.size)
    lengths, r = 2 * np.array([frame.l1, frame.l2]), frame.separation
    left = np.arange(frame.y.size)  # the pairs that no form has taken yet
    for i, (method, factor) in enumerate(OPTIONS[:-1]):
        spacing, bound = _look_up(method, factor, lengths[:, left])
        if factor == "r":
            # Between two tabulated spacings the paper promises only the larger of their errors.
            bound = np.maximum(bound, _look_up(method, "f", lengths[:, left])[1])
        allowed = r[left] >= spacing * (1 - 1e-12)
        option[left[allowed]], promise[left[allowed]] = i, bound[allowed]
        left = left[~allowed]
    return option, promise


def _look_up(method: str, factor: str, lengths: Real) -> tuple[Real, Real]:
    """The larger spacing and bound of the two lengths; an infinite spacing off the table."""
    spacing, bound = np.full(lengths.shape, np.inf), np.zeros(lengths.shape)
    for row in reversed(printed.TABLES[method]):  # where two rows meet, the earlier one holds
        if row.factor == factor:
            inside = (row.shortest <= lengths) & (lengths <= row.longest)
            spacing[inside] = row.spacing(lengths[inside])
            bound[inside] = row.bound(lengths[inside])
    return spacing.max(axis=0), bound.max(axis=0)
