"""An antenna as a workshop sees it: a tube, a frequency, and slots in millimetres."""

from typing import NamedTuple

import numpy as np

from ..arrays.slot_array import SlotArray
from ..layout.units import LIGHT
from ..support import checks
from ..support.checks import Index, Real
from ..waveguide.antenna import Antenna
from ..waveguide.guide import Guide, band_fault, single_mode_band
from ..waveguide.placement import guides_of

ENDS = ("round", "square")
USUAL_TOLERANCE = 0.05  # mm: how far out a milled size may be
STOUTEST = 4  # widths in the length of the widest slots that were compared with openEMS


def wavelength_mm(hertz: float) -> float:
    return 1e3 * LIGHT / hertz


class Tube(NamedTuple):
    """A guide in millimetres. Only a standard one has a name."""

    name: str
    a: float
    b: float
    wall: float
    permittivity: float = 1.0

    def __str__(self) -> str:
        text = f"{self.a:.5g} x {self.b:.5g} mm inside, wall {self.wall:.4g} mm"
        if self.permittivity != 1:
            text += f", permittivity {self.permittivity:g}"
        return f"{self.name}, {text}" if self.name else text

    @property
    def band(self) -> tuple[float, float]:
        """The hertz between which it carries TE10 alone."""
        low, high = single_mode_band(self.a, self.b, self.permittivity)
        return 1e3 * LIGHT * low, 1e3 * LIGHT * high

    def fault_at(self, hertz: float) -> str:
        """Why it does not work at this frequency; nothing if it does."""
        low, high = self.band
        if low < hertz < high:
            return ""
        return (
            f"at {hertz / 1e9:g} GHz {band_fault(low / hertz)}: it carries TE10 alone from "
            f"{low / 1e9:.4g} to {high / 1e9:.4g} GHz"
        )

    def at(self, hertz: float) -> Guide:
        a, b, wall = (size / wavelength_mm(hertz) for size in (self.a, self.b, self.wall))
        return Guide(a=a, b=b, wall=wall, permittivity=self.permittivity)


def end_allowance(width: Real, ends: str) -> Real:
    """How much longer than a square-ended slot is the milled one of equal area."""
    if ends == "round":
        return width * (1 - np.pi / 4)
    return np.zeros_like(width)


class Workpiece(NamedTuple):
    """Its properties are in millimetres."""

    antenna: Antenna  # in wavelengths, with the square ends of the model
    tube: Tube
    hertz: float
    ends: str

    @property
    def wavelength(self) -> float:
        return wavelength_mm(self.hertz)

    @property
    def cuts(self) -> SlotArray:
        """The slots, with their lengths from tip to tip."""
        slots = self.antenna.slots
        length = slots.length + end_allowance(slots.width, self.ends)
        x, y, length, width = (self.wavelength * a for a in (slots.x, slots.y, length, slots.width))
        return SlotArray(x=x, y=y, length=length, width=width, angle_deg=slots.angle_deg)

    @property
    def guide_of_slot(self) -> Index:
        return guides_of(self.antenna.slots, self.antenna.axes)[0]

    @property
    def offsets(self) -> Real:
        return self.wavelength * guides_of(self.antenna.slots, self.antenna.axes)[1]

    @property
    def axes(self) -> Real:
        return self.wavelength * self.antenna.axes

    @property
    def shorts(self) -> Real:
        """One for each guide, or none."""
        if self.antenna.short is None:
            return np.zeros(0)
        return np.broadcast_to(self.wavelength * self.antenna.short, self.axes.shape)

    @property
    def wings(self) -> float:
        return self.wavelength * self.antenna.wings


def warn_of_wide_slots(piece: Workpiece) -> None:
    widths = (piece.cuts.length / piece.cuts.width).min()
    if widths < STOUTEST:
        checks.warn(
            f"the slots are wide for the model, which is for narrow ones: one is {widths:.2f} "
            f"widths long, and none under {STOUTEST} has been checked; expect to trim the match"
        )
