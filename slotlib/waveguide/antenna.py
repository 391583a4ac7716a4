"""Slotted guides side by side under one ground plane, and the solution of their fields."""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.matrix import MAX_UNKNOWNS, admittance_matrix, check_size
from ..arrays.ports import response_ratio
from ..arrays.slot_array import SlotArray
from ..coupling.methods import METHODS
from ..coupling.self_term import self_blocks
from ..support import checks
from ..support.checks import Complex, Index, Real
from ..support.linear import Solver
from ..support.threads import blas_threads_for
from ..support.trig import sin_cos
from .feed import feed
from .guide import Guide, scattering_constant
from .inside import Slots

NARROWEST = 1e-4  # share of a: the sum over the guide's modes grows as a/w
SLACK = 1e-9  # wavelengths, for edges that were meant to meet exactly


class Solution(NamedTuple):
    """What `Antenna.solve` returns."""

    s: Complex
    """S at x = 0, as ratios of transverse electric fields: the guides' inputs, and then, if
    there is no short, their outputs."""
    reflection: Complex
    """Reflected over incident wave in each guide, while all are driven."""
    voltages: Complex
    """Of the outer apertures, flat, as `far_field` takes them with `modes=`."""


@dataclass(frozen=True, init=False, eq=False)
class Antenna(checks.ReadOnly):
    """Longitudinal slots in the broad walls of equal guides, which lie flush in a ground plane.

    Args:
        guide: The cross-section of every guide.
        slots: Square-ended slots, with `angle_deg=0`. Each belongs to the guide under it.
        axes: The y of each guide's centre line, in wavelengths.
        short: The x of the shorts, one for all or one for each guide; None for matched loads.
        drive: The wave into each guide at x = 0, as its magnetic field along the side wall at
            larger y, in amperes per wavelength.
    """

    guide: Guide
    slots: SlotArray
    axes: Real
    short: Real | float | None
    drive: Complex

    def __init__(
        self, *, guide: Guide, slots: SlotArray, axes: ArrayLike = (0.0,),
        short: ArrayLike | None = None, drive: ArrayLike = 1.0,
    ) -> None:  # fmt: skip
        checks.instance("guide", guide, Guide)
        checks.instance("slots", slots, SlotArray)
        lines = np.atleast_1d(checks.position("axes", axes))
        if lines.ndim > 1 or not lines.size:
            raise ValueError(f"axes needs one y for each guide, got shape {lines.shape}")
        waves = _per_guide("drive", checks.finite("drive", drive, complex), lines)
        if not waves.any():
            raise ValueError("drive is 0 in every guide; drive at least one")
        ends = None if short is None else checks.position("short", short)
        if ends is not None:
            _per_guide("short", ends, lines)
        vars(self).update(guide=guide, slots=slots, axes=lines, drive=waves)
        vars(self).update(short=ends if ends is None else ends[()])
        _check_geometry(self)

    def scaled(self, ratio: float) -> "Antenna":
        """The same metal at `ratio` times the frequency."""
        guide, slots = self.guide.scaled(ratio), self.slots.scaled(ratio)
        short = None if self.short is None else ratio * self.short
        return replace(self, guide=guide, slots=slots, axes=ratio * self.axes, short=short)

    def solve(
        self, modes: int = 15, coupling: bool | str = True, *, max_unknowns: int = MAX_UNKNOWNS,
        progress: bool = True,
    ) -> Solution:  # fmt: skip
        """Solve for the fields in the slots.

        Args:
            modes: Sine modes in each slot.
            coupling: Outside the guides. True couples all the modes, and False none. The name of
                a method, such as "point", couples only the slots' cosines, by that method.
            max_unknowns: As in `admittance_matrix`.
            progress: As in `admittance_matrix`.
        """
        with blas_threads_for(len(self.slots) * checks.count("modes", modes)):
            return self._solution(*assemble(self, modes, coupling, max_unknowns, progress))

    def _solution(self, y: Complex, feeds: list[tuple[Index, "Port"]]) -> Solution:
        guides, ports = len(feeds), len(feeds[0][1].closed)
        currents = np.zeros((ports * guides, len(y)), complex)
        s = np.zeros((ports * guides, ports * guides), complex)
        for g, (rows, one) in enumerate(feeds):
            currents[g::guides, rows], s[g::guides, g::guides] = one.currents, one.closed

        voltages = Solver(y, count=len(currents))(currents)  # for a wave of 1 into each port
        s -= scattering_constant(self.guide) * currents @ voltages.T
        reflection = response_ratio(s[:guides, :guides] @ self.drive, self.drive, "guide")
        return Solution(s, reflection, self.drive @ voltages[:guides])


class Port(NamedTuple):
    """A guide's `Feed`, without the admittance."""

    currents: Complex
    closed: Complex


def assemble(
    antenna: Antenna, modes: int, coupling: bool | str, max_unknowns: int, progress: bool
) -> tuple[Complex, list[tuple[Index, Port]]]:
    """The outer apertures' matrix, with every guide's admittance added; and each guide's rows."""
    slots, (owner, offset) = antenna.slots, guides_of(antenna)
    check_job(len(slots), np.bincount(owner).max(), modes, max_unknowns)
    y = _outside(slots, modes, coupling, max_unknowns, progress)
    every, feeds = Slots(slots.x, offset, slots.length, slots.width), []
    for g, short in enumerate(np.broadcast_to(np.array(antenna.short), antenna.axes.shape)):
        own = np.flatnonzero(owner == g)
        rows = (own[:, None] * modes + np.arange(modes)).ravel()
        with blas_threads_for(rows.size):
            admittance, currents, closed = feed(antenna.guide, every.take(own), short, modes)
        # A slot at 180° counts its current, and its modes, from the other end.
        turn = (sin_cos(slots.angle_deg[own, None])[1].round() ** np.arange(1, modes + 1)).ravel()
        y[np.ix_(rows, rows)] += turn[:, None] * admittance * turn
        feeds.append((rows, Port(turn * currents, closed)))
    return y, feeds


def check_job(slots: int, most_in_a_guide: int, modes: int, max_unknowns: int) -> None:
    """The outside takes two matrices, and the fullest guide five of its own size."""
    check_size(slots, modes, max_unknowns, matrices=2 + 5 * (most_in_a_guide / slots) ** 2)


def _outside(
    slots: SlotArray, modes: int, coupling: bool | str, max_unknowns: int, progress: bool
) -> Complex:
    if not isinstance(coupling, bool | np.bool_) and coupling not in METHODS:
        names = ", ".join(map(repr, METHODS))
        raise ValueError(f"coupling must be True, False or one of {names}, got {coupling!r}")
    if coupling and not isinstance(coupling, str):
        return admittance_matrix(slots, modes=modes, max_unknowns=max_unknowns, progress=progress)
    n, own = len(slots), np.arange(len(slots))
    y = np.zeros((n, modes, n, modes), complex)
    if isinstance(coupling, str):
        y[:, 0, :, 0] = admittance_matrix(
            slots, coupling, max_unknowns=max_unknowns, progress=progress
        )
    y[own, :, own] = self_blocks(slots.length, slots.width, modes)
    return y.reshape(n * modes, n * modes)


def guides_of(antenna: Antenna) -> tuple[Index, Real]:
    """Each slot's guide, and its offset from that guide's centre line."""
    owner = abs(antenna.slots.y[:, None] - antenna.axes).argmin(axis=1)
    return owner, antenna.slots.y - antenna.axes[owner]


def _per_guide(name: str, value: np.ndarray, axes: Real) -> np.ndarray:
    if value.shape not in ((), (1,), axes.shape):
        raise ValueError(
            f"{name} needs one value, or {axes.size} (one a guide), got shape {value.shape}"
        )
    return np.broadcast_to(value, axes.shape)


class MisplacedSlot(ValueError):
    """A slot that the model cannot hold: `args` are its index, and the cause with its mend."""

    def __str__(self) -> str:
        return f"slot {self.args[0]} (counting from 0) {self.args[1]}"


def _check_geometry(antenna: Antenna) -> None:
    a, slots, order = antenna.guide.a, antenna.slots, np.argsort(antenna.axes)
    for i in np.flatnonzero(np.diff(antenna.axes[order]) < a - SLACK)[:1]:
        raise ValueError(
            f"guides {order[i]} and {order[i + 1]} overlap: their axes are "
            f"{np.diff(antenna.axes[order])[i] / a:.3g} times the width a apart; move them apart"
        )
    (owner, offset), tilted = guides_of(antenna), abs(sin_cos(slots.angle_deg)[0]) > SLACK
    short = np.broadcast_to(np.inf if antenna.short is None else antenna.short, order.shape)
    faults = {
        "is tilted; only slots along the guide are modelled, so give it the angle 0": tilted,
        "is off its guide's broad wall; move it, or check the axes and the guide's width": (
            abs(offset) + slots.width / 2 > a / 2 + SLACK
        ),
        "reaches past the short; move the slot or the short": (
            slots.x + slots.length / 2 > short[owner] + SLACK
        ),
        f"is narrower than {NARROWEST:g} of the guide; widen it": slots.width < NARROWEST * a,
    }
    for cause, bad in faults.items():
        if bad.any():
            raise MisplacedSlot(int(bad.argmax()), cause)
