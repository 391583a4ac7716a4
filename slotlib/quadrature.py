"""Quadrature rules. Nodes are on [-1, 1] unless a function says otherwise."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss, legvander
from scipy.linalg import eigh_tridiagonal

from .aperture import mode_shapes
from .checks import Index, Real


@cache
def legendre(n: int, cells: int = 1) -> tuple[Real, Real]:
    """Nodes and weights of the n-point Gauss-Legendre rule on each of `cells` equal cells."""
    nodes, weights = leggauss(n)
    centres = np.arange(1 - cells, cells, 2)
    return np.add.outer(centres, nodes).ravel() / cells, np.tile(weights, cells) / cells


@cache
def cosine_rule(n: int) -> tuple[Real, Real]:
    """The n-point Gauss rule for the weight cos(πs/2): exact to degree 2n - 1.

    Stieltjes' recurrence gives the orthonormal polynomials of that weight, and the
    eigenvectors of its tridiagonal matrix give the rule (Golub and Welsch).
    """
    s, w = legendre(n + 16)
    w = w * np.cos(np.pi * s / 2)
    before, now, steps = 0 * s, np.ones_like(s) / np.sqrt(w.sum()), [0.0]
    for _ in range(n - 1):
        after = s * now - steps[-1] * before
        steps.append(np.sqrt(w @ after**2))
        before, now = now, after / steps[-1]
    nodes, vectors = eigh_tridiagonal(np.zeros(n), np.array(steps[1:]))
    weights = w.sum() * vectors[0] ** 2
    # Exact symmetry keeps the nulls of the coupling clean.
    return (nodes - nodes[::-1]) / 2, (weights + weights[::-1]) / 2


@cache
def mode_rule(n: int, modes: int) -> tuple[Real, Real]:
    """Nodes, and weights (node, mode), exact for each mode times degree 2n - 1.

    Higher modes change sign and have no Gauss rule of their own, so they share 2n
    Legendre nodes and integrate the polynomial through them.
    """
    if modes == 1:
        nodes, weights = cosine_rule(n)
        return nodes, weights[:, None]
    nodes, _ = legendre(2 * n)
    s, w = legendre(n + modes + 16)
    moments = (legvander(s, 2 * n - 1).T * w) @ mode_shapes(2.0, s, modes)[0]
    return nodes, np.linalg.solve(legvander(nodes, 2 * n - 1).T, moments).astype(float)


def graded(l: Real, allowed: Callable[[Index, Real], Real], n: int) -> tuple[Index, Real, Real]:
    """Halve each interval [-l, l] until every cell is no wider than it is allowed to be.

    `allowed(owner, centre)` is the largest half-width for a cell there. Returns each cell's
    interval, in rising order, and its Gauss-Legendre nodes and weights, shaped (cells, n).
    """
    owner, centre, half = np.arange(l.size), np.zeros(l.size), l
    cells = []
    while owner.size:
        wide = half > allowed(owner, centre)
        cells.append((owner[~wide], centre[~wide], half[~wide]))
        owner, centre, half = owner[wide], centre[wide], half[wide] / 2
        centre = np.concatenate([centre - half, centre + half])
        owner, half = np.concatenate([owner, owner]), np.concatenate([half, half])
    owner, centre, half = (np.concatenate(column) for column in zip(*cells, strict=True))
    order = np.argsort(owner, kind="stable")
    nodes, weights = legendre(n)
    half = half[order, None]
    return owner[order], centre[order, None] + half * nodes, half * weights


def sum_by(owner: Index, values: np.ndarray) -> np.ndarray:
    """Add up the cells of each interval that `graded` divided."""
    return np.add.reduceat(values, np.flatnonzero(np.diff(owner, prepend=-1)))
