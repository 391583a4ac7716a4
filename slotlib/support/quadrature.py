"""Quadrature rules. Nodes are on [-1, 1] unless a function says otherwise."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.polynomial.legendre import leggauss

from .checks import Index, Real


@cache
def legendre(n: int, cells: int = 1) -> tuple[Real, Real]:
    """Nodes and weights of the n-point Gauss-Legendre rule on each of `cells` equal cells."""
    nodes, weights = leggauss(n)
    centres = np.arange(1 - cells, cells, 2)
    return np.add.outer(centres, nodes).ravel() / cells, np.tile(weights, cells) / cells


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
