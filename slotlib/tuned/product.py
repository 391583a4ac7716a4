"""Eq. 4 by one rule along each slot, applied to the field of a point source."""

import numpy as np

from ..fields import POINT_SCALE, K, point_kernel
from ..geometry import Frame
from ..support.checks import Complex, Real
from ..support.threads import pairs_per_job, slices

Rule = tuple[Real, Real]  # nodes on [-1, 1], and weights (node, mode) that include the mode


def product_rule(frame: Frame, rule1: Rule, rule2: Rule) -> Complex:
    """Y21 = -Σ Σ w1 w2 H(node 1 → node 2), shaped (pair, mode of 1, mode of 2)."""
    (s, w1), (t, w2) = rule1, rule2
    s, t = np.repeat(s, t.size), np.tile(t, s.size)
    weights = np.einsum("im,jn->mnij", w1, w2).reshape(-1, s.size)

    # Both inputs of the kernel are polynomials in s and t, so one matrix product gives each.
    l1, l2, y, z, sin, cos, x = frame
    y_back, rise1, rise2, area = y * cos - z * sin, l1 * sin, l2 * sin, l1 * l2
    square = [x * x + y * y + z * z, l1 * z, y * rise2 + z * l2 * cos, area * cos, l1 * l1, l2 * l2]
    lever = [x * x * cos + y * y_back, y * rise1, y_back * rise2, rise1 * rise2]
    square_terms = (K / 2) ** 2 * np.array([s**0, -2 * s, 2 * t, -2 * s * t, s * s, t * t]).T
    lever_terms = (K / 2) ** 2 * np.array([s**0, s, t, s * t]).T
    squares, levers = np.array(square), np.array(lever)

    total = np.empty((len(weights), y.size), complex)
    for p in slices(y.size, pairs_per_job() // (2 * s.size)):
        real, imag = point_kernel(square_terms @ squares[:, p], lever_terms @ levers[:, p], cos[p])
        total.real[:, p], total.imag[:, p] = weights @ real, weights @ imag
    total *= -POINT_SCALE * area
    return total.T.reshape(-1, w1.shape[1], w2.shape[1])
