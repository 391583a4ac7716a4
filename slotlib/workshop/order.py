"""From what a builder asks for to a workpiece, with refusals in the builder's own terms."""

import math
from typing import NamedTuple

import numpy as np

from ..arrays.matrix import MAX_UNKNOWNS, check_size
from ..arrays.slot_array import TouchingSlots
from ..support import checks
from ..waveguide import design
from ..waveguide.equations import matrices_held
from ..waveguide.obstacles import Crowded, TinyOffset, TooWide, slot_name
from ..waveguide.outside import body_around
from ..waveguide.synthesis import WIDEST_SLOT
from .tapers import Taper
from .workpiece import USUAL_TOLERANCE, Tube, Workpiece, warn_of_wide_slots, wavelength_mm


class Order(NamedTuple):
    """Sizes are millimetres. None takes the usual one."""

    tube: Tube
    hertz: float
    slots: int  # in each guide
    guides: int = 1
    taper: Taper = Taper()
    width: float | None = None
    pitch: float | None = None
    ends: str = "round"
    wings: float = 0.0
    faces: int = 1


class Settings(NamedTuple):
    """How an antenna is computed and judged."""

    modes: int = 15
    max_unknowns: int = MAX_UNKNOWNS
    tolerance: float = USUAL_TOLERANCE  # mm

    def check_size(self, slots: int, most_in_a_guide: int) -> None:
        matrices = matrices_held(slots, most_in_a_guide)
        mend = "Use fewer --modes, or raise --max-unknowns"
        check_size(slots, self.modes, self.max_unknowns, matrices, mend)


def designed(order: Order, settings: Settings) -> Workpiece:
    tube, wavelength = order.tube, wavelength_mm(order.hertz)
    check_faces(order.wings, order.faces)
    settings.check_size(order.guides * order.slots, order.slots)
    width, pitch = _width(order) / wavelength, _pitch(order) / wavelength
    weights = np.outer(order.taper.weights(order.guides), order.taper.weights(order.slots))
    try:
        antenna = design(
            tube.at(order.hertz), weights, width=width, pitch=pitch, wings=_wings(order, pitch),
            faces=order.faces, modes=settings.modes, max_unknowns=settings.max_unknowns,
        )  # fmt: skip
    except Crowded as error:
        raise ValueError(error.message(wavelength, "mm")) from None
    except TinyOffset as error:
        cause = error.cause(wavelength, "mm")
        raise ValueError(f"{cause}; {_larger_offsets(order)}") from None
    piece = Workpiece(antenna, tube, order.hertz, order.ends)
    _check_offsets(piece, order, settings.tolerance)
    _check_round_ends(piece)
    warn_of_wide_slots(piece)
    return piece


def check_faces(wings: float | None, faces: int | None) -> None:
    if wings == math.inf and faces == 2:
        raise ValueError("two faces cannot lie in a ground plane; give --wings 0, or --faces 1")


def _width(order: Order) -> float:
    wavelength = wavelength_mm(order.hertz)
    if order.width is None:  # to two digits, as a cutter's may be
        return float(f"{wavelength / 20 / np.sqrt(order.tube.permittivity):.2g}")
    least, most = wavelength / 1000, min(WIDEST_SLOT * wavelength, order.tube.a / 2)
    rule = f"--width must be from {least:.2g} to {most:.2g} mm"
    checks.require(least <= order.width <= most, rule, order.width)
    return order.width


def _pitch(order: Order) -> float:
    if order.pitch is None:
        return order.tube.a + order.tube.wall
    if order.guides == 1:
        checks.warn("--pitch is not used, as there is one guide; give --guides too")
    rule = f"the guides overlap: --pitch must be {order.tube.a:g} mm or more"
    checks.require(order.pitch >= order.tube.a, rule, order.pitch)
    return order.pitch


def _wings(order: Order, pitch: float) -> float:
    """In wavelengths: those that were asked for, or the ground plane if they cannot be solved."""
    wavelength = wavelength_mm(order.hertz)
    wings = order.wings / wavelength
    outer_axes = np.array([0, pitch * (order.guides - 1)])
    try:
        body_around(order.tube.at(order.hertz), outer_axes, wings, order.faces)
    except TooWide as error:
        cause = error.cause(wavelength, "mm")
        if order.faces == 2:
            raise ValueError(f"{cause}; narrow it, or use --faces 1 with --wings inf") from None
        checks.warn(f"{cause}; it is taken as an endless ground plane, as with --wings inf")
        return math.inf
    return wings


def _larger_offsets(order: Order) -> str:
    mend = "fewer --slots, or a taller guide"
    return f"use a smaller --sidelobes, {mend}" if order.taper.level else f"use {mend}"


def _check_offsets(piece: Workpiece, order: Order, tolerance: float) -> None:
    offsets = abs(piece.offsets)
    slot = slot_name((order.guides, order.slots), int(offsets.argmin()))
    least = f"{slot} has an offset of only {offsets.min():.2g} mm"
    mend = f"{_larger_offsets(order)}; or give a finer --tolerance, if you can hold it"
    if offsets.min() < tolerance:
        raise ValueError(
            f"{least}, which is too small for a mill that errs by {tolerance:g} mm; {mend}"
        )
    if offsets.min() < 5 * tolerance:
        share = tolerance / offsets.min()
        checks.warn(f"{least}, and an error of {tolerance:g} mm is {share:.0%} of it; {mend}")


def _check_round_ends(piece: Workpiece) -> None:
    """They make the slots longer than the model's, which were clear of each other and the short."""
    mend = "use --ends square or a smaller --width"
    try:
        cuts = piece.cuts
    except TouchingSlots as error:
        first, second = error.pairs[0]
        raise ValueError(
            f"with round ends, slot {first} would touch slot {second} (counting from 0); {mend}"
        ) from None
    tips = cuts.x + cuts.length / 2
    if tips.max() > piece.shorts[0]:
        raise ValueError(
            f"with round ends, slot {tips.argmax()} (counting from 0) would reach past the short; "
            f"{mend}"
        )
