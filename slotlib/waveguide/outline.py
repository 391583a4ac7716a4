"""The outline of a tube's section, cut into panels, and integrals along it.

A point is the complex number y + jz, and the slotted face is z = 0. The outline is its own mirror
image in y = 0, so only its right half is stored. Lengths are in any one unit.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.polynomial.legendre import legvander
from scipy import special

from ..support.checks import Complex, Real
from ..support.quadrature import legendre

ORDER = 5  # Gauss nodes on a panel
GRADING, FINEST = 5, 0.02  # towards a corner, panels shrink by this factor to about this length
NEAR = 3  # half-lengths from a panel's centre, within which its Gauss rule needs mending


class Panels(NamedTuple):
    """Straight pieces of the outline, with the metal on their right."""

    centre: Complex
    half: Complex  # from the centre to the end

    @property
    def nodes(self) -> Complex:
        return (self.centre[:, None] + self.half[:, None] * legendre(ORDER)[0]).ravel()

    @property
    def weights(self) -> Real:
        return np.outer(abs(self.half), legendre(ORDER)[1]).ravel()

    @property
    def normals(self) -> Complex:
        return (1j * self.half / abs(self.half)).repeat(ORDER)


def panels_along(corners: list[complex], longest: float) -> Panels:
    """Panels from the middle of the top to the middle of the bottom, neither of them a corner."""
    ends = [np.array(corners[:1])]
    for start, stop in pairwise(corners):
        length = abs(stop - start)
        count = np.ceil(length / longest - 1e-6)
        levels = np.ceil(np.log(length / count / FINEST) / np.log(GRADING))
        crowded = GRADING ** -np.arange(1, levels + 1) / count
        shares = [np.arange(1, count + 1) / count]
        if start.real:
            shares.append(crowded)
        if stop.real:
            shares.append(1 - crowded)
        ends.append(start + (stop - start) * np.sort(np.concatenate(shares)))
    points: np.ndarray = np.concatenate(ends)
    return Panels((points[1:] + points[:-1]) / 2, (points[1:] - points[:-1]) / 2)


def line_field(kt: complex, r: Real) -> np.ndarray:
    """g0 = H0⁽²⁾(kt r)/4j, for a kt that is positive, or -j times a positive number."""
    if kt.imag:
        return special.k0(abs(kt) * r) / (2 * np.pi)
    return (special.j0(abs(kt) * r) - 1j * special.y0(abs(kt) * r)) / 4j


def line_field_fall(kt: complex, r: Real) -> np.ndarray:
    """-dg0/dr."""
    if kt.imag:
        return abs(kt) / (2 * np.pi) * special.k1(abs(kt) * r)
    return abs(kt) / 4j * (special.j1(abs(kt) * r) - 1j * special.y1(abs(kt) * r))


class Integrals:
    """Weights, shaped (point, node), that integrate along the panels as seen from some points.

    Close to a panel the Gauss rule fails on the static parts of g0 and of its slope. Those do not
    depend on kt, so what it misses of them is found once.
    """

    def __init__(self, points: Complex, panels: Panels) -> None:
        apart = points[:, None] - panels.nodes
        self.weights = panels.weights
        self.r = np.maximum(abs(apart), 1e-9)  # at a node itself, the correction cancels this value
        self.height = (apart * panels.normals.conj()).real
        self.missed_log, self.missed_angle = _missed(points, panels, self.r, self.height)

    def of_field(self, kt: complex) -> np.ndarray:
        """For ∫ u g0 dl′."""
        return self.weights * line_field(kt, self.r) + self.missed_log

    def of_slope(self, kt: complex) -> np.ndarray:
        """For ∫ u ∂g0/∂n′ dl′, which is zero between two points of one flat side."""
        gauss = self.weights * line_field_fall(kt, self.r) / self.r
        return self.height * (gauss + (kt**2).real / 2 * self.missed_log) + self.missed_angle


def _missed(points: Complex, panels: Panels, r: Real, height: Real) -> tuple[Real, Real]:
    """Exact less Gauss weights, for -log(r)/2π and for its slope, height/2πr²."""
    place = (points[:, None] - panels.centre) / panels.half  # the panel runs from -1 to 1
    near = abs(place) < NEAR
    z, half = place[near] + 1e-13j, np.broadcast_to(abs(panels.half), near.shape)[near, None]

    # Legendre's Q_n(z) = ½ ∫ P_n(s)/(z - s) ds gives the integrals of both against each P_n.
    q: list[np.ndarray] = [np.log((z + 1) / (z - 1)) / 2]
    q.append(z * q[0] - 1)
    for n in range(1, ORDER):
        q.append(((2 * n + 1) * z * q[n] - n * q[n - 1]) / (n + 1))
    logs = [2 * q[1] + np.log((z**2 - 1) * half[:, 0] ** 2)]
    logs += [2 * (q[n + 1] - q[n - 1]) / (2 * n + 1) for n in range(1, ORDER)]
    s, w = legendre(ORDER)
    to_nodes = (np.arange(ORDER)[:, None] + 0.5) * legvander(s, ORDER - 1).T * w

    near = near.repeat(ORDER, axis=1)
    log, angle = -panels.weights * np.log(r), panels.weights * height / r**2
    log[near] = (-half * (np.real(logs).T @ to_nodes)).ravel() - log[near]
    angle[near] = (-2 * np.imag(q[:ORDER]).T @ to_nodes).ravel() - angle[near]
    log, angle = np.where(near, log, 0), np.where(near & (height != 0), angle, 0)
    return log / (2 * np.pi), angle / (2 * np.pi)
