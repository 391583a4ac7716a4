"""The largest error over all orientations, found between the points of a grid."""

from functools import cache

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from ..geometry import Pair
from ..support.checks import Index, Real
from .errors import Errors, orientations

SUMMITS = 2  # of the grid, from each of which a search starts
FINEST_DEG = 0.1
AROUND = np.array([(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1) if i or j])
DIRECTIONS = np.radians(np.linspace(0, 90, 61))  # from which a null is approached


def grid_angles(step_deg: float) -> Real:
    """The angles of `orientations`, from 0 to 90°."""
    return np.asarray(orientations(length=1, separation=2, step_deg=step_deg).tilt_deg[0])


class Peaks:
    """The worst errors in magnitude, for flat arrays of lengths and separations.

    `on_grid(method, factor)` looks only at the grid, and `searched` also between its points.
    Ψ goes from 0 to 90°, and θ from 0 to 90° times `tilt_sign`.
    """

    def __init__(self, length: Real, separation: Real, step_deg: float, tilt_sign: int = 1) -> None:
        self._length, self._separation, self._tilt_sign = length, separation, tilt_sign
        self._angles = grid_angles(step_deg)
        self.grid = self._errors(self._angles[:, None], self._angles)
        # Beside a null the error is 0/0, and its limit depends on the direction. No grid sees that.
        across, down = FINEST_DEG * np.cos(DIRECTIONS), FINEST_DEG * np.sin(DIRECTIONS)
        self._beside_nulls = self._errors(np.array([across, 90 - across]), 90 - down)
        # The scorecard asks for each form many times.
        self.on_grid = cache(self.grid.worst)
        self.searched = cache(self._search)

    def _search(self, method: str, factor: str) -> Real:
        """The worst error of each case, at the top of the grid's summits or beside a null."""
        return np.maximum(self._climb(method, factor), self._beside_nulls.worst(method, factor))

    def _climb(self, method: str, factor: str) -> Real:
        """Halve the step, try the eight points around each summit, and move to the highest."""
        percent = self.grid.percent(method, factor).filled(0)
        rows, columns = _summits(percent)
        height = percent[np.arange(len(percent))[:, None], rows, columns]  # as (case, summit)
        place = np.stack([self._angles[rows], self._angles[columns]], axis=-1)
        step = self._angles[1]
        while step / 2 > FINEST_DEG:
            step /= 2
            trials = np.clip(place[:, :, None] + step * AROUND, 0, 90)
            found = self._errors(trials[..., 0], trials[..., 1]).percent(method, factor).filled(0)
            higher = found.max(axis=-1) > height
            place[higher] = trials[higher, found[higher].argmax(axis=-1)]
            height = np.maximum(height, found.max(axis=-1))
        return np.asarray(height.max(axis=1))

    def _errors(self, azimuth_deg: Real, tilt_deg: Real) -> Errors:
        pair = Pair(
            length=self._length[:, None, None],
            separation=self._separation[:, None, None],
            azimuth_deg=azimuth_deg,
            tilt_deg=self._tilt_sign * tilt_deg,
        )
        return Errors(pair)


def _summits(percent: Real) -> tuple[Index, ...]:
    """For each case, the rows and columns of the highest points that have no higher neighbour."""
    padded = np.pad(percent, ((0, 0), (1, 1), (1, 1)))
    nearby = sliding_window_view(padded, (3, 3), axis=(1, 2)).max(axis=(-2, -1))
    height = np.where(percent == nearby, percent, 0).reshape(len(percent), -1)
    return np.unravel_index(np.argsort(-height, axis=1)[:, :SUMMITS], percent.shape[1:])
