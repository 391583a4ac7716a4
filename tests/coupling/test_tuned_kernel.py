"""The tuned kernel is held to the plain Eqs. 15-17, and those to the derivatives of G."""

import numpy as np
import pytest

from slotlib.fields import ETA, K, point_field
from slotlib.tuned.product import POINT_SCALE, point_kernel


@pytest.mark.parametrize("count", [10, 20_000])
def test_the_tuned_kernel_is_the_plain_formula(count):
    rng = np.random.default_rng(0)
    x, y, z = rng.normal(size=(3, count)) * 10 ** rng.uniform(-3, 3, count)
    sin, cos = np.sin(tilt := rng.uniform(-4, 4, count)), np.cos(tilt)
    r = np.sqrt(x**2 + y**2 + z**2)
    transverse = cos - z * (y * sin + z * cos) / r**2
    square = (K * r / 2) ** 2
    real, imag = point_kernel(square, transverse * square, cos)
    miss = POINT_SCALE * (real + 1j * imag) - point_field(y, z, sin, cos, x)
    side_by_side = point_field(r, 0, 0, 1)
    assert np.all(abs(miss) < 3e-14 * (1 + K * r) * abs(side_by_side))


@pytest.mark.parametrize("x, y, z", [(0, 0.3, 0.2), (0.2, -1.1, 0.7), (0, 0, -0.6)])
def test_the_plain_formula_is_the_derivatives_of_g(x, y, z):
    def g(dy, dz):
        r = np.sqrt(x**2 + (y + dy) ** 2 + (z + dz) ** 2)
        return np.exp(-1j * K * r) / (2 * np.pi * r)

    h = 1e-4
    eq16 = (g(0, h) - 2 * g(0, 0) + g(0, -h)) / h**2 + K**2 * g(0, 0)
    eq17 = (g(h, h) - g(h, -h) - g(-h, h) + g(-h, -h)) / (4 * h**2)
    eq15 = (0.6 * eq16 - 0.8 * eq17) / (1j * ETA * K)
    assert point_field(y, z, -0.8, 0.6, x) == pytest.approx(eq15, rel=1e-6)
