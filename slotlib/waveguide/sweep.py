"""S over a band from a few solves, as a rational function of the frequency.

Through the solves S_j at the ratios r_j passes every function of the form

    S(r) = Σ q_j S_j/(r - r_j) / Σ q_j/(r - r_j).

Its poles should be the antenna's resonances, which all the slots' voltages share. They are, if the
q_j make the voltages' Σ q_j V_j least. That is known as minimal rational interpolation.
"""

import itertools
from collections.abc import Callable, Iterator
from contextlib import closing
from typing import NamedTuple

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from ..support.checks import Complex, Real
from ..support.threads import blas_threads_for, with_progress

TOLERANCE = 2e-5  # between the last two fits. The later is usually several times better.
FEWEST = 5  # solves, before any fit is believed
MOST = 40  # solves in one fit: a band that needs more is halved


class Solved(NamedTuple):
    s: Complex
    voltages: Complex  # for a wave of 1 into each port, shaped (port, unknown)


class Sweep:
    """Keeps its solves, so that asking again, or for a wider band, costs little.

    `solve` takes a ratio of frequencies, and returns S and the voltages that go with it.
    """

    def __init__(
        self, solve: Callable[[float], tuple[Complex, Complex]], tolerance: float = TOLERANCE
    ) -> None:
        self._solve, self.tolerance = solve, tolerance
        self.solved: dict[float, Solved] = {}
        self._weights: dict[tuple[float, ...], Complex] = {}  # the q_j, by their r_j

    def exactly(self, ratio: float) -> Solved:
        if ratio not in self.solved:
            self.solved[ratio] = Solved(*self._solve(ratio))
        return self.solved[ratio]

    def s(self, ratios: Real, progress: bool = True) -> Complex:
        wanted, order = np.unique(ratios.round(12), return_inverse=True)  # no two side by side
        counter = with_progress(itertools.count(), "Sweeping", None, "solve", progress)
        with closing(counter):
            return self._across(wanted, counter)[order]

    def _across(self, ratios: Real, counter: Iterator[int]) -> Complex:
        """S at rising ratios: add solves until one fit is certain, or else take each half alone."""
        nodes = list(self.solved)
        if len(nodes) > MOST:
            nodes = [node for node in nodes if ratios[0] <= node <= ratios[-1]]
        while len(nodes) <= MOST or ratios.size == 1:
            ratio = self._least_certain(ratios, nodes)
            if ratio is None:
                return self._fit(ratios, nodes)
            next(counter)  # moves the progress bar
            self.exactly(ratio)
            nodes.append(ratio)
        return np.concatenate([self._across(half, counter) for half in np.array_split(ratios, 2)])

    def _least_certain(self, ratios: Real, nodes: list[float]) -> float | None:
        """None once the latest solve has only confirmed the fit through those before it."""
        for end in ratios[0], ratios[-1]:  # so that a fit never extrapolates
            if not min(nodes, default=np.inf) <= end <= max(nodes, default=0):
                return float(end)
        unsolved = np.setdiff1d(ratios, nodes)
        if not unsolved.size:
            return None
        if len(nodes) < FEWEST:
            return float(unsolved[abs(unsolved[:, None] - nodes).prod(axis=1).argmax()])
        where = np.append(unsolved, nodes[-1])
        change = abs(self._fit(where, nodes) - self._fit(where, nodes[:-1])).max(axis=(1, 2))
        if change.max() < self.tolerance:
            return None
        return float(unsolved[change[:-1].argmax()])

    def _fit(self, ratios: Real, nodes: list[float]) -> Complex:
        done, key = np.array(nodes), tuple(nodes)
        s = np.array([self.solved[node].s for node in nodes])
        if key not in self._weights:
            voltages = np.array([self.solved[node].voltages for node in nodes])
            self._weights[key] = _least_weights(done, s, voltages)
        apart = ratios[:, None] - done
        terms = self._weights[key] / np.where(apart == 0, 1, apart)
        is_solved = (apart == 0).any(axis=1)
        terms[is_solved] = apart[is_solved] == 0
        return np.tensordot(terms / terms.sum(axis=1, keepdims=True), s, 1)


def _least_weights(ratios: Real, s: Complex, voltages: Complex) -> Complex:
    """The q_j. S and the voltages have the solves on their first axis."""
    count, scale = len(ratios), max(abs(voltages).max(), 1e-300)
    states = np.hstack([s.reshape(count, -1), 0.1 / scale * voltages.reshape(count, -1)])
    # With fewer unknowns than solves, many q_j give zero. The sums with powers of r choose one.
    place = (2 * ratios - ratios.min() - ratios.max()) / max(np.ptp(ratios), 1e-300)
    powers = chebvander(place, 11) * 0.1 ** np.arange(12)
    with blas_threads_for(count):
        triangle = np.linalg.qr(states.T, "r")
        sums = np.vstack([triangle * power for power in powers.T])
        return np.linalg.svd(sums, full_matrices=len(sums) < count)[2][-1].conj()
