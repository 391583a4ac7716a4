"""Two slots, and where the second lies as seen from the first."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .support import checks
from .support.checks import Real
from .support.trig import sin_cos


class Frame(NamedTuple):
    """Flat arrays of pairs, unchecked, as the kernels take them.

    Slot 1 runs from -l1 to l1 on the z axis. Slot 2, of half-length l2, is centred at
    (x, y, z) and points along (0, sin, cos). Only slots on different walls have an x.
    """

    l1: Real
    l2: Real
    y: Real
    z: Real
    sin: Real
    cos: Real
    x: Any = 0.0

    @property
    def separation(self) -> Real:
        return np.sqrt(self.x**2 + self.y**2 + self.z**2)

    def take(self, index: Any) -> "Frame":
        """Some of the pairs. A part that is one number for all of them stays so."""
        if isinstance(index, slice):
            return Frame._make(a[index] if isinstance(a, np.ndarray) else a for a in self)
        return Frame._make(a.take(index) if isinstance(a, np.ndarray) else a for a in self)

    def swapped(self) -> "Frame":
        """The same pairs, seen from slot 2."""
        l1, l2, y, z, sin, cos, x = self
        return Frame(l2, l1, y * cos - z * sin, -(y * sin + z * cos), sin, cos, x)

    def clearance(self, w1: Real | float = 0.0, w2: Real | float = 0.0) -> Real:
        """A lower bound on the gap between slots of widths w1 and w2; zero if they meet.

        Two rectangles are apart just when their shadows on one of their four axes are.
        """
        sin, cos, gap = abs(self.sin), abs(self.cos), np.zeros_like(self.y)
        for seen, own, other in (self, w1 / 2, w2 / 2), (self.swapped(), w2 / 2, w1 / 2):
            along = abs(seen.z) - seen.l1 - seen.l2 * cos - other * sin
            across = abs(seen.y) - own - seen.l2 * sin - other * cos
            gap = np.maximum(gap, np.maximum(along, across))
        return np.hypot(self.x, gap)

    def touching(self, w1: Real | float = 0.0, w2: Real | float = 0.0) -> NDArray[np.bool_]:
        # The margin absorbs rounding in slots that were meant to meet exactly.
        return self.clearance(w1, w2) <= 1e-10 * (self.l1 + self.l2)


@dataclass(frozen=True, init=False, eq=False)
class Pair(checks.ReadOnly):
    """Two slots in one ground plane, as in the paper's Fig. 1. The arguments broadcast.

    Slot 1 lies along z at the origin. Slot 2 is centred at (y, z) = R (cos Ψ, sin Ψ) and
    points along (sin θ, cos θ). Slots that touch or cross raise a ValueError.

    Args:
        length: Whole length of slot 1 (the paper's 2l), in wavelengths.
        separation: R, from centre to centre, in wavelengths.
        azimuth_deg: Ψ; 0 is side by side, 90 is on the axis of slot 1.
        tilt_deg: θ; 0 is parallel.
        length2: Whole length of slot 2, if it differs.
    """

    length: Real
    separation: Real
    azimuth_deg: Real
    tilt_deg: Real
    length2: Real

    def __init__(
        self,
        *,
        length: ArrayLike,
        separation: ArrayLike,
        azimuth_deg: ArrayLike = 0.0,
        tilt_deg: ArrayLike = 0.0,
        length2: ArrayLike | None = None,
    ) -> None:
        given = {
            "length": checks.positive("length", length),
            "separation": checks.position("separation", checks.positive("separation", separation)),
            "azimuth_deg": checks.finite("azimuth_deg", azimuth_deg),
            "tilt_deg": checks.finite("tilt_deg", tilt_deg),
            "length2": checks.positive("length2", length if length2 is None else length2),
        }
        vars(self).update(zip(given, checks.broadcast(**given), strict=True))
        touching = frame_of(self).touching().reshape(self.shape)
        if touching.any():
            names = [name for name in given if name != "length2" or length2 is not None]
            values = ", ".join(f"{name}={getattr(self, name)[touching][0]:g}" for name in names)
            raise ValueError(
                f"the slots touch or cross{checks.at(touching)} ({values}); "
                "increase the separation or shorten them"
            )

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape that the arguments broadcast to."""
        return self.length.shape


def frame_of(pair: Pair) -> Frame:
    r = pair.separation.ravel()
    sin_psi, cos_psi = sin_cos(pair.azimuth_deg.ravel())
    l1, l2 = pair.length.ravel() / 2, pair.length2.ravel() / 2
    return Frame(l1, l2, r * cos_psi, r * sin_psi, *sin_cos(pair.tilt_deg.ravel()))
