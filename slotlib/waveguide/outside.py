"""What a real tube changes outside: the slots' admittances, and their pattern.

The tube is endless along x, so each wave exp(-j kx x) is a problem in its section alone, with
kt² = k² - kx². With E_p(kx) = ∫ e_p exp(j kx x) dx over a slot, it adds to the ground plane's Y

    ΔY = (j/2πηk) ∫ kt² Δg(kt; y, y′) E_p(-kx) E_q(kx) dkx.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebpts1, chebvander

from ..aperture import mode_patterns
from ..arrays.slot_array import SlotArray
from ..fields import ETA, K
from ..support import checks
from ..support.checks import Complex, Real
from ..support.quadrature import legendre
from ..support.threads import on_all_cores, slices
from ..support.trig import phasor, sin_cos
from .guide import Guide
from .obstacles import TooWide
from .section import Piece, Shape, section_of

MARGIN = 1 / 40  # share of a: the least distance from a slot's centre line to the face's edge
THINNEST = 1 / 500  # share of a: wings on a thinner wall are made this thick
DECAY = 5  # waves are left out once they fall by exp(-5) on their way to the edge
WIDEST, FLATTEST = 40, 150  # the widest face, in units of a√ε and of the tube's height


class Body(NamedTuple):
    """The metal round the guides. `shape` is in the section's own unit, about its own middle."""

    shape: Shape
    unit: float  # in wavelengths
    middle: float  # its y

    def across(self, y: Real) -> Real:
        return (y - self.middle) / self.unit


def body_around(guide: Guide, axes: Real, wings: float, faces: int) -> Body | None:
    """None for the ground plane."""
    if wings == math.inf:
        return None
    unit, inside = guide.a * guide.permittivity**0.5, (np.ptp(axes) + guide.a) / 2
    body, height = inside + guide.wall, guide.b + 2 * guide.wall
    face = body + wings if wings > 1e-4 * guide.a else body
    widest = min(WIDEST * unit, FLATTEST * height)
    if 2 * face > widest * (1 + 1e-9):
        raise TooWide(2 * face, widest)

    def in_units(size: float) -> float:
        """Rounded, so that the same metal at another frequency is the same section."""
        return round(float(size / unit), 9)

    shape = Shape(
        body=in_units(body),
        face=in_units(face),
        reach=in_units(min(inside, face - MARGIN * guide.a)),
        height=in_units(height),
        wing_thickness=in_units(max(guide.wall, THINNEST * guide.a)),
        faces=faces,
    )
    return Body(shape, unit, middle=(axes.min() + axes.max()) / 2)


def checked_body(wings: float, faces: int) -> tuple[float, int]:
    endless = isinstance(wings, float | np.floating) and wings == math.inf
    wings = math.inf if endless else checks.one_number("wings", wings)
    checks.require(wings >= 0, "wings must be 0 or more, or math.inf for a ground plane", wings)
    checks.one_of("faces", faces, (1, 2))
    if endless and faces == 2:
        raise ValueError("faces=2 needs finite wings; give wings=0 for the bare tube")
    return wings, int(faces)


def centred_transforms(slots: SlotArray, kx: Real, modes: int) -> Complex:
    """E_p(kx) of slots moved to x = 0, shaped (kx, slot, mode). One at 180° runs backwards."""
    heading = sin_cos(slots.angle_deg)[1].round()
    return heading[:, None] * mode_patterns(slots.length, np.outer(kx / K, heading), modes)


def add_to_admittance(y: Complex, body: Body, slots: SlotArray, progress: bool) -> None:
    """Add ΔY to the matrix `y`, which is shaped (slot, mode, slot, mode).

    The phase between two slots' centres needs many kx. The rest of E_p E_q is smooth, and is
    interpolated from a few. So each pair is summed over the many, and only then given its modes.
    """
    n, modes = y.shape[:2]
    rules = _rules(body, slots, progress)
    kx = np.concatenate([rule.kx for rule in rules])
    few, shares = _interpolation(kx, slots.length.max())
    e = centred_transforms(slots, few, modes)
    phases = phasor(-np.outer(kx, slots.x))
    at_slots = section_of(body.shape).at(body.across(slots.y))

    def add_rows(rows: slice) -> None:
        """From the diagonal onwards, and by symmetry their mirror image."""
        columns = slice(rows.start, n)
        green = _green(rules, at_slots[rows], at_slots[columns])
        turn = phases[:, rows, None].conj() * phases[:, None, columns]
        sums = np.tensordot(shares, green * turn, 1)  # (few, row, column)
        sums += np.tensordot(shares[::-1], green * turn.conj(), 1)  # for -kx
        first = 1j / (2 * np.pi * ETA * K) * e[:, rows].conj()
        second = sums[..., None] * e[:, None, columns]
        added = np.einsum("kip,kijq->ipjq", first, second, optimize=True)
        y[rows, :, columns] += added
        y[rows.stop :, :, rows] += added[:, :, rows.stop - rows.start :].transpose(2, 3, 0, 1)

    on_all_cores(add_rows, slices(n, min(16, 1_000_000 // (n * kx.size))), progress)


def _interpolation(kx: Real, length: float) -> tuple[Real, Real]:
    """A few kx that resolve a slot of this length, and each one's share in each of the many."""
    nodes = chebpts1(int(kx.max() * length) + 14)
    to_terms = np.linalg.inv(chebvander(nodes, nodes.size - 1))
    return kx.max() * nodes, (chebvander(kx / kx.max(), nodes.size - 1) @ to_terms).T


class _Rule(NamedTuple):
    """The integral over the positive kx of one piece of the table."""

    piece: Piece
    kx: Real
    terms: Real  # shaped (kx, term): with the piece's series, they give kt² Δg dkx


def _rules(body: Body, slots: SlotArray, progress: bool) -> list[_Rule]:
    """For the waves that travel, and for those that decay but still reach the edge."""
    to_edge = body.shape.face * body.unit - abs(slots.y - body.middle).max()
    return [
        _rule(piece, body.unit, largest, np.ptp(slots.x) + slots.length.max())
        for largest in (K, -1j * DECAY / to_edge)
        for piece in section_of(body.shape).pieces(largest * body.unit, progress)
    ]


def _green(rules: list[_Rule], at_rows: Real, at_columns: Real) -> Complex:
    """kt² Δg dkx, shaped (kx, row, column), between slots with these weights on the grid."""
    # The weights are real, so the table is taken as pairs of reals, which is half the work.
    pairs = [np.tensordot(r.terms, at_rows @ r.piece.added.view(float), 1) for r in rules]
    return np.tensordot(np.concatenate(pairs).view(complex), at_columns.T, 1)


def _rule(piece: Piece, unit: float, largest: complex, length: float) -> _Rule:
    """kx = k cos θ with kt = k sin θ, or likewise cosh and sinh, is smooth where kt = 0."""
    circular, hyperbolic = (np.arcsin, np.sin, np.cos), (np.arcsinh, np.sinh, np.cosh)
    inverse, sine, cosine = hyperbolic if largest.imag else circular
    low, high = inverse(np.minimum([piece.low / unit, piece.high / unit], abs(largest)) / K)
    phase = K * sine(high) * (high - low) * length  # at most, along the whole antenna
    nodes, weights = legendre(10 + int(min(0.3 * phase, 40)), cells=1 + int(0.3 * phase / 40))
    theta = low + (high - low) * (nodes + 1) / 2
    step = weights * (high - low) / 2 * K * sine(theta) / unit**2
    return _Rule(piece, K * cosine(theta), step[:, None] * piece.terms(K * sine(theta) * unit))


def intensity(body: Body, slots: SlotArray, voltages: Complex, theta: Real, phi: Real) -> Real:
    """|kt Σ V_p E_p(kx) u(y)/4π|²/2η, with u the section's far field, for flat angles."""
    section = section_of(body.shape)
    (sin_theta, cos_theta), (sin_phi, cos_phi) = sin_cos(theta), sin_cos(phi)
    # All the directions on one cone about the tube share their kx.
    cosines, cone = np.unique((sin_theta * cos_phi).round(12), return_inverse=True)
    kt, at_slots = K * body.unit * np.sqrt(1 - cosines**2), section.at(body.across(slots.y))
    harmonics = np.zeros((cosines.size, section.harmonics.size), complex)
    for piece in section.pieces(K * body.unit, progress=False):
        here = np.flatnonzero((piece.low < kt) & (kt <= piece.high))
        for part in slices(here.size, 200_000 // voltages.size):
            i = here[part]
            e = centred_transforms(slots, K * cosines[i], voltages.shape[1])
            phases = phasor(-K * np.outer(cosines[i], slots.x))
            sources = (phases * (e * voltages).sum(axis=2)) @ at_slots
            harmonics[i] = np.einsum("it,thi->ih", piece.terms(kt[i]), piece.far @ sources.T)

    psi, field = np.arctan2(sin_theta * sin_phi, cos_theta), np.empty(theta.size, complex)
    for part in slices(theta.size, 2000):
        turns = phasor(-psi[part, None] * section.harmonics)
        field[part] = (harmonics[cone[part]] * turns).sum(axis=1)
    return abs(field / (4 * np.pi * body.unit)) ** 2 / (2 * ETA)
