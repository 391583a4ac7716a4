"""One guide, with its slotted wall, as the outer apertures of its slots see it."""

from typing import NamedTuple

import numpy as np

from ..fields import ETA, K
from ..support.checks import Complex
from ..support.linear import Solver
from .guide import Guide, across, along, scattering_constant
from .inside import Slots, inside_admittance


class Feed(NamedTuple):
    """With the waves w entering the guide and the voltages V on the outer apertures,

    (Y_out + admittance) V = wᵀ currents,  and  closed w - C currents V  leaves the guide.
    """

    admittance: Complex  # (unknown, unknown)
    currents: Complex  # (port, unknown)
    closed: Complex  # (port, port): S with the outer apertures shorted


def feed(guide: Guide, slots: Slots, short: float | None, modes: int) -> Feed:
    """Eliminate the inner apertures, which lie behind the wall's π network."""
    c = across(guide, slots.offset, slots.width, 1)[:, None]
    forward = (c * along(guide, slots.x, slots.length, modes)).ravel()  # F
    if short is None:
        empty, inner_currents = np.array([[0, 1], [1, 0j]]), np.array([forward, forward.conj()])
    else:
        r = -np.exp(-2j * guide.beta * short)
        empty, inner_currents = np.array([[r]]), np.array([forward + r * forward.conj()])
    if not forward.size:
        return Feed(np.zeros((0, 0), complex), inner_currents, empty)

    shunt, series = wall_network(guide, slots, modes)
    inner = inside_admittance(guide, slots, short, modes) + np.diag(shunt)
    scale = 1 / (1 + abs(series * inner.diagonal()))  # Z is vast for a mode that cannot pass
    solve = Solver(inner * (series * scale), shift=scale + 0j, count=len(inner))
    currents, admittance = scale * solve(inner_currents), scale * solve(inner)  # by (1 + Y Z)⁻¹
    closed = empty - scattering_constant(guide) * (inner_currents * series) @ currents.T
    return Feed(admittance + np.diag(shunt), currents, closed)


def wall_network(guide: Guide, slots: Slots, modes: int) -> tuple[Complex, Complex]:
    """Each mode crosses the wall on a line of length t, with Y0 = γL/2jkηw.

    That is the admittance Y0 tanh(γt/2) at each face, and the impedance sinh(γt)/Y0 between
    them. Both are finite for t = 0, and for γ = 0, which is L = λ/2.
    """
    length, width = slots.length[:, None], slots.width[:, None]
    gamma = np.sqrt((np.pi * np.arange(1, modes + 1) / length) ** 2 - K**2 + 0j)
    y0_over_gamma = length / (2j * K * ETA * width)
    depth = gamma * guide.wall
    depth = np.where(depth.real > 100, 100, depth)  # nothing passes, and sinh would overflow
    shunt = y0_over_gamma * gamma * np.tanh(depth / 2)
    series = guide.wall * np.sinc(1j * depth / np.pi) / y0_over_gamma
    return shunt.ravel(), series.ravel()
