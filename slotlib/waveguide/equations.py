"""An antenna's equations: the outside and every guide's inside, joined at the slots."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arrays import radiation
from ..arrays.matrix import admittance_matrix, check_size
from ..arrays.slot_array import SlotArray
from ..coupling.methods import METHODS
from ..coupling.self_term import self_blocks
from ..fields import ETA
from ..support import checks
from ..support.checks import Complex, Index, Real
from ..support.linear import Solver
from ..support.threads import blas_threads_for
from ..support.trig import sin_cos
from . import outside
from .feed import feed
from .guide import Guide, scattering_constant
from .inside import Slots
from .placement import guides_of

LARGE = 1500  # unknowns, from which the factorisation is much of a solve
LOW_MODES, MOST_ROUNDS = 5, 12


class Regions(NamedTuple):
    """An antenna as its equations see it: the slots, and what lies on either side of them."""

    slots: SlotArray
    body: outside.Body | None  # None for the ground plane
    guide: Guide  # as from `inner_guide`
    axes: Real
    short: Real | float | None


def intensity(regions: Regions, voltages: Complex, theta: Real, phi: Real) -> Real:
    """Watts a steradian, for angles of one shape."""
    slots, by_slot = regions.slots, voltages.reshape(len(regions.slots), -1)
    if regions.body:
        flat = outside.intensity(regions.body, slots, by_slot, theta.ravel(), phi.ravel())
        return flat.reshape(theta.shape)
    e_theta, e_phi = radiation.far_field(slots, voltages, theta, phi, modes=by_slot.shape[1])
    return (abs(e_theta) ** 2 + abs(e_phi) ** 2) / (2 * ETA)


def inner_guide(guide: Guide, faces: int) -> Guide:
    """With slots through both broad walls, the plane halfway between them is an electric wall."""
    return replace(guide, b=guide.b / faces)


class Excitation(NamedTuple):
    """How one guide's waves meet the outer apertures, as in `Feed`."""

    rows: Index  # its slots' rows of the matrix
    currents: Complex
    closed: Complex


def assemble(
    regions: Regions, modes: int, coupling: bool | str, max_unknowns: int, progress: bool
) -> tuple[Complex, list[Excitation]]:
    """The outer apertures' matrix, with every guide's admittance added; and each guide's part."""
    slots, guide = regions.slots, regions.guide
    owner, offset = guides_of(slots, regions.axes)
    matrices = matrices_held(len(slots), most_in_a_guide=np.bincount(owner).max())
    check_size(len(slots), modes, max_unknowns, matrices)
    y = outside_matrix(regions, modes, coupling, max_unknowns, progress)
    every, excitations = Slots(slots.x, offset, slots.length, slots.width), []
    for g, short in enumerate(np.broadcast_to(np.array(regions.short), regions.axes.shape)):
        own = np.flatnonzero(owner == g)
        rows = (own[:, None] * modes + np.arange(modes)).ravel()
        with blas_threads_for(rows.size):
            admittance, currents, closed = feed(guide, every.take(own), short, modes)
        # A slot at 180° counts its current, and its modes, from the other end.
        turn = (sin_cos(slots.angle_deg[own, None])[1].round() ** np.arange(1, modes + 1)).ravel()
        y[np.ix_(rows, rows)] += turn[:, None] * admittance * turn
        excitations.append(Excitation(rows, turn * currents, closed))
    return y, excitations


def respond(
    regions: Regions, modes: int, coupling: bool | str, max_unknowns: int, progress: bool,
    for_a_fit: bool = False,
) -> tuple[Complex, Complex]:  # fmt: skip
    """S, and the voltages for a wave of 1 into each port, shaped (port, unknown)."""
    with blas_threads_for(len(regions.slots) * checks.count("modes", modes)):
        y, excitations = assemble(regions, modes, coupling, max_unknowns, progress)
        guides = len(excitations)
        ports = guides * len(excitations[0].closed)
        currents, s = np.zeros((ports, len(y)), complex), np.zeros((ports, ports), complex)
        for g, one in enumerate(excitations):
            currents[g::guides, one.rows], s[g::guides, g::guides] = one.currents, one.closed
        if for_a_fit and guides > 1 and len(y) >= LARGE and modes > 2 * LOW_MODES:
            voltages = _iterated(y, currents, modes)
        else:
            voltages = Solver(y, count=ports)(currents)
        return s - scattering_constant(regions.guide) * currents @ voltages.T, voltages


def _iterated(y: Complex, currents: Complex, modes: int) -> Complex:
    """The voltages to six digits, which is all that a fit needs, without factorising all of y.

    Higher modes hardly couple from slot to slot. So correct the lowest modes of all the slots
    together, and then the higher ones slot by slot, and repeat.
    """
    n = len(y) // modes
    low = np.flatnonzero(np.arange(len(y)) % modes < LOW_MODES)
    together, low_rows = Solver(y[np.ix_(low, low)], count=len(low)), y[low]
    own_blocks = y.reshape(n, modes, n, modes)[np.arange(n), :, np.arange(n)]
    alone = np.linalg.inv(own_blocks[:, LOW_MODES:, LOW_MODES:])
    voltages, missing = np.zeros_like(currents), currents
    for _ in range(MOST_ROUNDS):
        step = together(missing[:, low])
        voltages[:, low] += step
        higher = (missing - step @ low_rows).reshape(-1, n, modes, 1)[:, :, LOW_MODES:]
        voltages.reshape(-1, n, modes, 1)[:, :, LOW_MODES:] += alone @ higher
        missing = currents - voltages @ y  # y is symmetric
        if abs(missing).max() < 1e-6 * abs(currents).max():
            return voltages
    return Solver(y, count=len(currents))(currents)


def matrices_held(slots: int, most_in_a_guide: int) -> float:
    """The outside takes two matrices, and the fullest guide five of its own size."""
    return 2 + 5 * (most_in_a_guide / slots) ** 2


def outside_matrix(
    regions: Regions, modes: int, coupling: bool | str, max_unknowns: int, progress: bool
) -> Complex:
    """Y outside the guides, with as much of the coupling as `Antenna.solve` was asked for."""
    by_method = isinstance(coupling, str) and coupling in METHODS
    if not by_method and not isinstance(coupling, bool | np.bool_):
        names = ", ".join(map(repr, METHODS))
        raise ValueError(f"coupling must be True, False or one of {names}, got {coupling!r}")
    slots, body, n = regions.slots, regions.body, len(regions.slots)
    if coupling and not by_method:
        y = admittance_matrix(slots, modes=modes, max_unknowns=max_unknowns, progress=progress)
        if body:
            outside.add_to_admittance(y.reshape(n, modes, n, modes), body, slots, progress)
        return y

    y, own = np.zeros((n, modes, n, modes), complex), np.arange(n)
    if body:
        outside.add_to_admittance(y, body, slots, progress)
    own_blocks = y[own, :, own] + self_blocks(slots.length, slots.width, modes)
    cosines = np.zeros((n, n), complex)
    if by_method:
        cosines += y[:, 0, :, 0] + admittance_matrix(
            slots, str(coupling), max_unknowns=max_unknowns, progress=progress
        )
    y[:] = 0
    y[:, 0, :, 0] = cosines
    y[own, :, own] = own_blocks  # last, as these replace the cosines' diagonal
    return y.reshape(n * modes, n * modes)
