"""The tolerance of "gauss" and "reference", against an independent integration."""

import independent
import numpy as np
import pytest
from pairs import as_pair
from scipy.integrate import dblquad

from slotlib import mutual_admittance
from slotlib.geometry import frame_of
from slotlib.tuned.gauss import gauss


@pytest.fixture(scope="module")
def sample():
    close, apart = (0.001, 0.3), (0.3, 1000)
    rows = np.vstack(
        [independent.seeded_pairs(80, close, 1), independent.seeded_pairs(3000, apart, 2)]
    )
    return rows, *independent.with_scale(rows)


@pytest.mark.parametrize("rtol", [1e-2, 1e-3, 1e-4, 3e-5, 1e-6, 1e-8, 1e-10])
def test_gauss_meets_its_tolerance(sample, rtol):
    rows, exact, scale = sample
    assert np.max(abs(mutual_admittance(as_pair(rows), rtol=rtol) - exact) / scale) < rtol


def test_reference_gives_eight_digits_and_seven_when_close(sample):
    rows, exact, scale = sample
    error = abs(mutual_admittance(as_pair(rows), "reference") - exact) / scale
    assert error[rows[:, 2] >= 1.2 * rows[:, :2].max(axis=1)].max() < 1e-8
    assert error.max() < 1e-7


def test_reference_converges_as_the_sixth_power():
    row = 0.45, 0.45, 1, 30, 20
    coarse, fine = (
        abs(mutual_admittance(as_pair(row), "reference", cells=n) - independent.eq4(*row))
        for n in (4, 8)
    )
    assert coarse / fine == pytest.approx(64, rel=0.1)


@pytest.mark.parametrize("m, n", [(1, 2), (2, 2), (7, 4)])
def test_modes_meet_the_tolerance(sample, m, n):
    rows = sample[0][70:200]
    exact = np.array(
        [independent.eq4(*row, independent.mode(m), independent.mode(n)) for row in rows]
    )
    floor = abs(mutual_admittance(as_pair(rows * [1, 1, 1, 0, 0]))) / 100
    for rtol in 1e-2, 1e-6, 1e-10:
        y = gauss(frame_of(as_pair(rows)), rtol, max(m, n))[:, m - 1, n - 1]
        assert np.max(abs(y - exact) / np.maximum(abs(exact), floor)) < rtol


def test_the_independent_integral_agrees_with_an_adaptive_one():
    k, l, r = independent.K, 0.225, 0.02

    def integrand(s, t):
        a, distance = np.pi / (2 * l), np.hypot(r, s - t)
        both = k**2 * np.cos(a * s) * np.cos(a * t) - a**2 * np.sin(a * s) * np.sin(a * t)
        return both * np.cos(k * distance) / (2 * np.pi * distance * k * independent.ETA)

    adaptive = dblquad(integrand, -l, l, -l, l, epsabs=1e-16, epsrel=1e-11)[0]
    assert independent.eq4(2 * l, 2 * l, r, 0, 0).imag == pytest.approx(adaptive, rel=1e-10, abs=0)


def test_wide_slots_close_together():
    """Side by side, Eq. 3 is Eq. 4 averaged over the offsets, with a triangular weight."""
    width, r = 0.05, 0.06
    x, w = independent.GAUSS
    exact = (w * (1 - abs(x))) @ mutual_admittance(
        as_pair([[0.45, 0.45, r + width * u, 0, 0] for u in x]), rtol=1e-10
    )
    wide = mutual_admittance(as_pair((0.45, 0.45, r, 0, 0)), "reference", width=width)
    assert wide == pytest.approx(exact, rel=1e-7, abs=0)
