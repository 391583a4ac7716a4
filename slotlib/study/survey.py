"""The errors over the paper's whole range, computed once for the scorecard."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..geometry import Pair
from ..support.checks import Real
from .errors import Errors
from .peaks import Peaks, grid_angles

MEDIUM = (0.3, 0.35, 0.4, 0.45, 0.5)
SHORT = (0.05, 0.1, 0.2, *MEDIUM)
LONG = (0.52, 0.55, 0.6, 0.65)
# At 0.5λ the cosine is the sinusoid: both factors are 1, and ratios of errors are 0/0.
BELOW_HALF = SHORT[:-1]
SEPARATIONS = np.concatenate([np.arange(8, 21) / 20, [1.1, 1.25, 1.3, 1.5, 1.8, 2, 2.2, 3, 5, 10]])
FINE_DEG = 1.0
TIE = 1e-3  # errors that differ by a smaller share than this are equal

Form = tuple[str, str]  # method and factor


class Curve(NamedTuple):
    """An error against separation, which is its first axis."""

    r: Real
    error: Real

    def between(self, start: float, stop: float = np.inf) -> "Curve":
        inside = (start <= self.r) & (self.r <= stop)
        return Curve(self.r[inside], self.error[inside])

    def peak(self, start: float = 0, stop: float = np.inf) -> Real:
        return np.asarray(self.between(start, stop).error.max(axis=0))

    def far_over_near(self, start: float) -> Real:
        """Below 1 if the error falls beyond `start`. Peaks, since an error can dip to zero."""
        return self.peak(self.r[-1] / 2) / self.peak(start, 2 * start)


def crossover(with_r: Curve, with_f: Curve) -> float:
    """The farthest separation at which γ_r still beats γ_f, interpolated; or else the nearest."""
    lead = with_f.error / with_r.error - 1
    ahead = np.flatnonzero(lead > TIE)
    if not ahead.size:
        return float(with_r.r[0])
    last = slice(ahead[-1], ahead[-1] + 2)
    return float(np.interp(0, -lead[last], with_r.r[last]))


def separations(length: float) -> Real:
    """From 1.2 × 2l outwards. Table 1 lets short slots come no closer than several lengths."""
    closest = max(1.2 * length, 0.36)
    return np.append(closest, SEPARATIONS[closest + 1e-9 < SEPARATIONS])


# Every surveyed length at each of its separations. One flat batch is far quicker than twelve.
CASE_LENGTH, CASE_R = np.transpose([(L, r) for L in SHORT + LONG for r in separations(L)])


@dataclass(frozen=True)
class Survey:
    """The errors in magnitude. Unless it is `settled`, it looks only at the points of the grid.

    A copy made by `dataclasses.replace` shares all that has been computed.
    """

    step_deg: float
    settled: bool = True
    _known: dict[object, Peaks] = field(default_factory=dict)
    _by_tilt: dict[object, Errors] = field(default_factory=dict)

    def peaks(self, length: ArrayLike, r: ArrayLike, tilt_sign: int = 1) -> Peaks:
        lengths, rs = np.broadcast_arrays(np.ravel(length), np.ravel(r))
        key = lengths.tobytes(), rs.tobytes(), self.step_deg, tilt_sign
        if key not in self._known:
            self._known[key] = Peaks(lengths, rs, self.step_deg, tilt_sign)
        return self._known[key]

    def worst(self, form: Form, length: ArrayLike, r: ArrayLike, tilt_sign: int = 1) -> Real:
        """The worst error over all orientations, for each length at its separation."""
        peaks = self.peaks(length, r, tilt_sign)
        return peaks.searched(*form) if self.settled else peaks.on_grid(*form)

    def curve(self, form: Form, length: float) -> Curve:
        """The worst error against separation, for one of the SHORT or LONG lengths."""
        ours = length == CASE_LENGTH
        return Curve(CASE_R[ours], self.worst(form, CASE_LENGTH, CASE_R)[ours])

    def peak(
        self, form: Form, lengths: Sequence[float], start: float = 0, stop: float = np.inf
    ) -> Real:
        """For each length, the worst error at any separation from `start` to `stop`."""
        return np.array([self.curve(form, length).peak(start, stop) for length in lengths])

    def crossover(self, method: str, length: float) -> float:
        return crossover(self.curve((method, "r"), length), self.curve((method, "f"), length))

    @property
    def azimuths(self) -> Real:
        """Of a sweep in which there is no search."""
        return grid_angles(min(self.step_deg, FINE_DEG) if self.settled else self.step_deg)

    def by_tilt(self, length: ArrayLike, r: ArrayLike) -> Errors:
        """Errors as (case, Ψ, θ), for a maximum or an rms over Ψ."""
        key = tuple(np.ravel(length)), tuple(np.ravel(r)), self.step_deg, self.settled
        if key not in self._by_tilt:
            pair = Pair(
                length=np.reshape(length, (-1, 1, 1)),
                separation=np.reshape(r, (-1, 1, 1)),
                azimuth_deg=self.azimuths[:, None],
                tilt_deg=grid_angles(self.step_deg),
            )
            self._by_tilt[key] = Errors(pair)
        return self._by_tilt[key]

    def parallel(self, factor: str, length: float) -> Curve:
        """The single form's error for parallel slots, as (separation, Ψ)."""
        r = separations(length)
        pair = Pair(length=length, separation=r[:, None], azimuth_deg=self.azimuths)
        return Curve(r, np.asarray(Errors(pair).percent("single", factor)))
