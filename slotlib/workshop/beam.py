"""An antenna's beam: its peak, its cuts and its sidelobes, over all directions.

A direction is two angles, in degrees. `along` tilts it out of the plane across the guides, towards
+x. `around` turns it about the tube, from the slotted face's normal towards +y.
"""

from functools import cached_property
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ..support.checks import Complex, Real
from ..support.trig import sin_cos
from ..waveguide.antenna import Antenna, regions_of
from ..waveguide.equations import intensity

FLOOR = 1e-12  # of a ratio of powers, where it is a null
MAP_POINTS, CUT_POINTS = 5, 24  # on each lobe
SAME = 1.002  # powers within this ratio print alike


class Direction(NamedTuple):
    along: float
    around: float


BROADSIDE = Direction(0.0, 0.0)


class Curve(NamedTuple):
    angles: Real
    dbi: Real


class Map(NamedTuple):
    along: Real
    around: Real
    dbi: Real  # shaped (along, around)


class Beam(NamedTuple):
    peak_dbi: float
    peak: Direction
    broadside_dbi: float
    along: Curve
    around: Curve  # from -180° to 180°
    tilt: float  # `along` for that curve: 0, unless the beam misses the plane across the guides
    sky: Map
    sidelobes: dict[str, float]  # dB below the peak: "along", "across" and "anywhere", if any


def polar_angles(along: Real | float, around: Real | float) -> tuple[Real, Real]:
    """θ from the normal, and φ from x towards y."""
    (x, radius), (sin, cos) = sin_cos(along), sin_cos(around)
    theta = np.degrees(np.arctan2(np.hypot(x, radius * sin), radius * cos))
    return theta, np.degrees(np.arctan2(radius * sin, x))


def beam(antenna: Antenna, voltages: Complex, max_unknowns: int) -> Beam:
    sky = _Sky(antenna, voltages, max_unknowns)
    tilt = sky.tilt()
    return Beam(
        peak_dbi=float(_decibels(sky.directivity)),
        peak=sky.peak,
        broadside_dbi=float(sky.dbi(sky.power(*BROADSIDE))),
        along=sky.cut_along(),
        around=sky.cut_around(tilt),
        tilt=tilt,
        sky=sky.whole(),
        sidelobes=sky.sidelobes(),
    )


class _Grid(NamedTuple):
    along: Real
    around: Real
    power: Real  # shaped (along, around)


class _Sky:
    """An antenna's pattern. Its lobes are found on a grid, and its cuts are drawn more finely."""

    def __init__(self, antenna: Antenna, voltages: Complex, max_unknowns: int) -> None:
        self.regions, self.voltages = regions_of(antenna), voltages
        self.is_a_fan = antenna.axes.size == 1  # as one guide's beam is
        # A second face only mirrors the first, and behind a ground plane there is nothing.
        self.reach = 180 if antenna.faces == 1 and antenna.wings < np.inf else 90

        length, width = _extent(antenna)
        self.fine_along = _angles(length, CUT_POINTS, 90)
        self.fine_around = _angles(width, CUT_POINTS, 180)
        along, around = _angles(length, MAP_POINTS, 90), _angles(width, MAP_POINTS, 180)
        self.everywhere = _Grid(along, around, self.power(along[:, None], around))
        within = abs(around) <= self.reach
        self.searched = _Grid(along, around[within], self.everywhere.power[:, within])

        self.top, self.peak = self._highest_lobe(np.ones(self.searched.power.shape, bool))
        if SAME * self.power(*BROADSIDE) >= self.top:
            self.peak = BROADSIDE
        theta, phi = polar_angles(*self.peak)
        self.directivity = antenna.directivity(voltages, theta, phi, max_unknowns=max_unknowns)
        self.to_directivity = self.directivity / self.power(*self.peak)

    def power(self, along: Real | float, around: Real | float) -> Real:
        theta, phi = np.broadcast_arrays(*polar_angles(along, around))
        return intensity(self.regions, self.voltages, theta, phi)

    def dbi(self, power: Real) -> Real:
        return _decibels(self.to_directivity * power)

    def whole(self) -> Map:
        grid = self.everywhere
        return Map(grid.along, grid.around, self.dbi(grid.power))

    def cut_along(self) -> Curve:
        return Curve(self.fine_along, self.dbi(self._power_along))

    def cut_around(self, tilt: float) -> Curve:
        return Curve(self.fine_around, self.dbi(self.power(tilt, self.fine_around)))

    def tilt(self) -> float:
        """Of the cut round the tube: none, unless that would miss the peak by over 3 dB."""
        if self.power(0, self.fine_around).max() >= self.top / 2:
            return 0.0
        return self.peak.along

    def sidelobes(self) -> dict[str, float]:
        """As in `Beam`."""
        lobes = {"along": _sidelobe(self._power_along)}
        if not self.is_a_fan:
            around = self.fine_around[abs(self.fine_around) <= self.reach]
            across = self.power(self.peak.along, around)
            lobes["across"] = _sidelobe(across, closed=self.reach == 180)
        off_the_cuts, _ = self._highest_lobe(~self._main_beam)
        lobes["anywhere"] = max(*lobes.values(), off_the_cuts)
        return {
            name: float(_decibels(lobe / self.top))
            for name, lobe in lobes.items()
            if lobe > FLOOR * self.top
        }

    @cached_property
    def _power_along(self) -> Real:
        """One guide's taper shows in the plane of its normal, unless the beam misses that plane."""
        in_normal_plane = self.searched.power[:, self.searched.around.size // 2]
        if self.is_a_fan and self._main_beam[in_normal_plane.argmax()].any():
            return self.power(self.fine_along, 0)
        return self.power(self.fine_along, self.peak.around)

    @cached_property
    def _main_beam(self) -> np.ndarray:
        """Where a maximum is no sidelobe: above half power, or anywhere on one guide's fan."""
        grid = self.searched
        i = abs(grid.along - self.peak.along).argmin()
        j = abs(grid.around - self.peak.around).argmin()
        if self.is_a_fan:
            fan = np.zeros(grid.power.shape, bool)
            fan[_main_lobe(grid.power.max(axis=1), i)] = True
            return fan
        regions = ndimage.label(grid.power >= min(self.top / 2, grid.power[i, j]))[0]
        return regions == regions[i, j]

    def _highest_lobe(self, where: np.ndarray) -> tuple[float, Direction]:
        """The power and direction of the highest local maximum there, the horizon included."""
        grid = self.searched
        behind = "mirror" if self.reach < 180 else "wrap"
        is_top = grid.power == ndimage.maximum_filter(grid.power, 3, mode=("mirror", behind))
        i, j = np.nonzero(is_top & where)
        if not i.size:
            return 0.0, BROADSIDE
        best = np.argsort(-grid.power[i, j], kind="stable")[:12]  # the grid may rank them wrongly
        along, around = grid.along[i[best]], grid.around[j[best]]
        di, dj = np.mgrid[-1:1:5j, -1:1:5j].reshape(2, -1)
        for zoom in 3.0 ** -np.arange(5):
            near_along = along[:, None] + zoom * di * (grid.along[1] - grid.along[0])
            near_around = around[:, None] + zoom * dj * (grid.around[1] - grid.around[0])
            if self.reach < 180:
                near_around = near_around.clip(-90, 90)
            found = self.power(near_along.clip(-90, 90), near_around)
            each = np.arange(best.size), found.argmax(axis=1)
            along, around, tops = near_along[each], near_around[each], found[each]
        k = tops.argmax()
        return float(tops[k]), Direction(float(along[k]), float(180 - (180 - around[k]) % 360))


def _extent(antenna: Antenna) -> tuple[float, float]:
    """The length and width of what radiates, in wavelengths."""
    slots, guide = antenna.slots, antenna.guide
    width = np.ptp(slots.y)
    if antenna.wings < np.inf:
        width = np.ptp(antenna.axes) + guide.a + guide.b + 2 * (guide.wall + antenna.wings)
    return np.ptp(slots.x) + slots.length.max(), width


def _angles(size: float, per_lobe: int, reach: int) -> Real:
    """A lobe is at least 1/size radians wide. The horizon, 90°, is always among the angles."""
    in_a_quarter = int(per_lobe * (np.pi / 2 * size + 6))
    count = in_a_quarter * reach // 90
    return 90 * np.arange(-count, count + 1) / in_a_quarter


def _main_lobe(power: Real, start: int | np.integer) -> slice:
    """From `start` to the first minimum on either side that is under half of it."""
    ends = []
    for side in power[start::-1], power[start:]:
        is_rising = (np.diff(side) > 1e-9 * side[0]) & (side[:-1] < side[0] / 2)
        ends.append(is_rising.argmax() if is_rising.any() else side.size - 1)
    return slice(start - ends[0], start + ends[1] + 1)


def _sidelobe(power: Real, closed: bool = False) -> float:
    """The highest power of a cut outside its main lobe."""
    if closed:  # open the circle at its lowest point, which no lobe runs past
        power = np.roll(power, -power.argmin())
    main = _main_lobe(power, power.argmax())
    return float(np.r_[0, power[: main.start], power[main.stop :]].max())


def _decibels(ratio: Real | float) -> Real:
    return 10 * np.log10(np.maximum(ratio, FLOOR))
