"""Values in µS from a separate implementation, and from the textbooks."""

import numpy as np
import pytest
from scipy.integrate import dblquad

from slotlib import Pair, SlotArray, admittance_matrix, mutual_admittance, self_admittance
from slotlib.fields import ETA, K

FIRST = Pair(length=0.45, separation=1, azimuth_deg=30, tilt_deg=20)


@pytest.mark.parametrize("method", ["reference", "gauss"])
@pytest.mark.parametrize(
    "length, length2, r, psi, theta, value",
    [
        (0.45, 0.45, 1, 30, 20, -16.03949 + 112.23497j),
        (0.45, 0.45, 0.6, 0, 0, -267.90444 - 186.91001j),
        (0.45, 0.45, 0.6, 90, 0, 160.26674 - 71.63598j),
        (0.3, 0.3, 0.8, -40, 75, -52.56341 + 49.16875j),
        (0.4, 0.55, 0.9, 20, 50, -63.33087 + 45.08736j),
        (0.45, 0.45, 0.05, 0, 0, 831.03408 + 90.65858j),
        (0.45, 0.45, 0.46, 90, 0, 357.89169 + 277.75592j),
        (0.42, 0.42, 0.3, 40, 90, 92.97726 + 628.07632j),
    ],
)
def test_eq_4(method, length, length2, r, psi, theta, value):
    pair = Pair(length=length, length2=length2, separation=r, azimuth_deg=psi, tilt_deg=theta)
    assert mutual_admittance(pair, method, rtol=1e-9) * 1e6 == pytest.approx(value, abs=1e-5)


@pytest.mark.parametrize(
    "method, factor, value",
    [
        ("single", "r", -15.9825 + 112.2723j),
        ("single", "f", -15.9633 + 112.1376j),
        ("double", "r", -15.8326 + 112.4745j),
        ("double", "f", -15.7675 + 112.0123j),
        ("point", "r", -15.8731 + 112.0518j),
        ("point", "f", -15.8079 + 111.5914j),
    ],
)
def test_approximations(method, factor, value):
    assert mutual_admittance(FIRST, method, factor=factor) * 1e6 == pytest.approx(value, abs=1e-4)


def test_eq_3_and_its_narrow_limit():
    wide, thin = mutual_admittance(FIRST, "reference", width=[0.045, 1e-6]) * 1e6
    assert wide == pytest.approx(-15.9322 + 111.6270j, abs=1e-4)
    assert thin == pytest.approx(-16.03949 + 112.23497j, abs=1e-5)


def test_higher_modes():
    two = SlotArray(x=[0, 0.75**0.5], y=[0, 0.5], length=0.45, width=0.01, angle_deg=[90, 70])
    y = admittance_matrix(two, modes=3) * 1e6
    assert y[0, 4] == pytest.approx(-56.1724 + 18.1465j, abs=1e-4)
    assert y[1, 5] == pytest.approx(7.8294 - 5.1358j, abs=1e-4)


def test_self_admittance():
    y = self_admittance(length=[0.5, 0.45, 0.3], width=[0.01, 0.025, 0.03]) * 1e6
    assert y == pytest.approx([1029.82 + 581.47j, 848.03 - 264.49j, 392.33 - 2875.05j], abs=0.01)


def test_bookers_relation_gives_the_textbook_values():
    z21 = mutual_admittance(Pair(length=0.5, separation=[0.25, 0.5])) * ETA**2 / 2
    assert z21.round(1) == pytest.approx([40.8 - 28.3j, -12.5 - 29.9j])
    assert np.round(1 / self_admittance(length=0.5, width=1e-6, sides=2)) == 363 - 211j


@pytest.mark.parametrize(
    "length, width, m, n",
    [
        (0.01, 0.001, 1, 1),
        (1.5, 1e-4, 1, 1),
        (0.4, 0.3, 1, 1),
        (0.47, 0.004, 2, 4),
        (0.9, 0.02, 7, 7),
    ],
)
def test_self_susceptance_against_adaptive_integration(length, width, m, n):
    x, w = np.polynomial.legendre.leggauss(40)
    a, b = m * np.pi / length, n * np.pi / length

    def integrand(v, u):  # the offset across the slot is u sinh v
        s = (length - u) * (x + 1) / 2
        both = K**2 * np.sin(a * s) * np.sin(b * (s + u)) - a * b * np.cos(a * s) * np.cos(
            b * (s + u)
        )
        across = 2 * (width - u * np.sinh(v)) / width**2 * np.cos(K * u * np.cosh(v)) / (2 * np.pi)
        return (length - u) * (w @ both) * across / (ETA * K)

    exact = dblquad(
        integrand, 0, length, 0, lambda u: np.arcsinh(width / u), epsabs=1e-13, epsrel=1e-10
    )[0]
    y = admittance_matrix(SlotArray(x=0, y=0, length=length, width=width), modes=max(m, n))
    assert y[m - 1, n - 1].imag == pytest.approx(exact, rel=1e-9, abs=0)
