"""An antenna's match against frequency. Frequencies are ratios to the antenna's own."""

from typing import NamedTuple

import numpy as np

from ..support.checks import Complex, Real
from ..waveguide.antenna import Antenna, sweep_of
from ..waveguide.guide import single_mode_band
from ..waveguide.sweep import TOLERANCE
from .order import Settings

VSWR = 1.5
LIMIT = (VSWR - 1) / (VSWR + 1)
FIRST_STEPS, FARTHEST_STEPS = 5, 50  # on each side, in the search for the band's edges
POINTS = 401  # at which a fit is looked at


class Band(NamedTuple):
    """Where the worst guide stays within the VSWR."""

    low: float
    high: float
    is_whole: bool  # or the search ended before an edge did

    @property
    def middle(self) -> float:
        return (self.low + self.high) / 2

    @property
    def width(self) -> float:
        return self.high - self.low


class Match:
    def __init__(self, antenna: Antenna, settings: Settings, tolerance: float = TOLERANCE) -> None:
        self.antenna, self.settings = antenna, settings
        self.sweep = sweep_of(antenna, settings.modes, True, settings.max_unknowns, tolerance)
        guide = antenna.guide
        low, high = single_mode_band(guide.a, guide.b, guide.permittivity)
        self.lowest, self.highest = low + (1 - low) / 20, high - (high - 1) / 20
        # The longer the antenna, and the nearer to cut-off, the faster its phases turn.
        far_end = antenna.slots.x.max() if antenna.short is None else np.max(antenna.short)
        length = far_end - antenna.slots.x.min() + 0.5
        turns = length * guide.permittivity * 2 * np.pi / guide.beta
        self.step = float(f"{min(0.005, 0.05 / turns, (1 - low) / 20):.1g}")

    def voltages(self) -> Complex:
        """At its own frequency, with all the guides driven."""
        return self.antenna.drive @ self.sweep.exactly(1.0).voltages[: self.antenna.axes.size]

    def shares(self) -> tuple[float, float]:
        """Of the power that is fed in: what returns to the inputs, and what ends in the loads."""
        drive = self.antenna.drive
        leaving = abs(self.sweep.exactly(1.0).s[:, : drive.size] @ drive) ** 2
        leaving /= (abs(drive) ** 2).sum()
        return leaving[: drive.size].sum(), leaving[drive.size :].sum()

    def reflections(self, ratios: Real) -> Real:
        """The size of each driven guide's, shaped (ratio, guide)."""
        return self.reflections_of(self.sweep.s(ratios))

    def reflections_of(self, s: Complex) -> Real:
        drive = self.antenna.drive
        waves = s[:, : drive.size, : drive.size] @ drive
        return abs(waves[:, drive != 0] / drive[drive != 0])

    def worst(self, ratio: float) -> float:
        return float(self.reflections(np.array([ratio])).max())

    def best(self, low: float, high: float) -> float:
        """The ratio between these at which the worst guide reflects least."""
        ratios = self._between(low, high)
        worst = self.reflections(ratios).max(axis=1)
        i = worst.argmin()
        closer = np.linspace(ratios[max(i - 1, 0)], ratios[min(i + 1, ratios.size - 1)], 101)
        return float(closer[self.reflections(closer).max(axis=1).argmin()])

    def band(
        self, start: float = 1.0, reach: float | None = None, swept: Real | None = None
    ) -> Band | None:
        """The band around `start`, if that is matched.

        The search begins within `reach`, and goes on at least as far as the ratios `swept`.
        """
        if self.worst(start) >= LIMIT:
            return None
        below = above = reach or FIRST_STEPS * self.step
        farthest = FARTHEST_STEPS * self.step
        ends = [start, max(start - farthest, self.lowest), min(start + farthest, self.highest)]
        if swept is not None:
            ends += [swept.min(), swept.max()]
        while True:
            down = self._between(start, max(start - below, min(ends)))
            up = self._between(start, min(start + above, max(ends)))
            worst = self.reflections(np.r_[down, up]).max(axis=1)
            low, high = first_edge(down, worst[: down.size]), first_edge(up, worst[down.size :])
            if low is None and down[-1] > min(ends):
                below *= 1.6
            elif high is None and up[-1] < max(ends):
                above *= 1.6
            else:
                is_whole = low is not None and high is not None
                return Band(low or min(ends), high or max(ends), is_whole)

    def _between(self, first: float, last: float) -> Real:
        steps = abs(last - first) / self.step
        return np.linspace(first, last, POINTS + min(int(4 * steps), 10_000))


def first_edge(ratios: Real, worst: Real) -> float | None:
    """Where the reflection first rises through the limit."""
    if worst.max() <= LIMIT:
        return None
    i = max(int(np.argmax(worst > LIMIT)), 1)
    return float(np.interp(LIMIT, worst[i - 1 : i + 1], ratios[i - 1 : i + 1]))
