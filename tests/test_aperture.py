import independent
import numpy as np
import pytest
from scipy.integrate import quad

from slotlib import aperture
from slotlib.fields import point_field, sinusoid_field
from slotlib.tuned.rules import cosine_rule, mode_rule

K = 2 * np.pi


def integral(f, l, *kinks):
    return quad(f, -l, l, points=[0, *kinks], complex_func=True, epsabs=1e-13, limit=200)[0]


@pytest.mark.parametrize("length", [0.01, 0.3, 0.5, 0.625])
@pytest.mark.parametrize("sin_psi", [0, 0.3, 0.8, -0.8, 1, -1])  # 0.8 × 0.625 is Eq. 11's 0/0
def test_patterns_are_the_fourier_integrals(length, sin_psi):
    l = length / 2

    def transform(shape):
        return integral(lambda s: shape(s, l)[0] * np.exp(1j * K * sin_psi * s), l)

    ratio = transform(independent.COSINE) / transform(independent.sinusoid)
    assert aperture.gamma_f(length, sin_psi) == pytest.approx(ratio, rel=1e-10)
    modes = aperture.mode_patterns(np.array(length), np.array(sin_psi), 4)
    assert modes == pytest.approx([transform(independent.mode(m)) for m in (1, 2, 3, 4)], abs=1e-12)


def test_gamma_r_is_eq_6():
    length = np.array([0.01, 0.3, 0.65, 1.4])
    assert aperture.gamma_r(length) == pytest.approx(
        length / np.pi * K / (1 - np.cos(np.pi * length))
    )


@pytest.mark.parametrize(
    "y, z", [(0.3, 0.1), (0.05, -0.1), (0.1, 0.2), (0, 0.5), (1e-9, -0.5), (0.19, 1), (0.21, 1)]
)
@pytest.mark.parametrize("sin, cos", [(1, 0), (0.6, -0.8)])
def test_sinusoid_field_is_a_sum_of_point_fields(y, z, sin, cos):
    summed = integral(lambda s: aperture.sinusoid(0.4, s) * point_field(y, z - s, sin, cos), 0.2)
    assert sinusoid_field(0.2, y, z, sin, cos) == pytest.approx(summed, rel=1e-8, abs=0)


@pytest.mark.parametrize("n", [2, 5, 24])
def test_rules_are_exact_to_their_degree(n):
    for power in 0, 2 * n - 2, 2 * n - 1:
        moments = [
            integral(lambda s, m=m, p=power: s**p * independent.mode(m)(s, 1)[0], 1)
            for m in (1, 2, 3)
        ]
        nodes, weights = cosine_rule(n)
        assert nodes**power @ weights == pytest.approx(moments[0], abs=1e-13)
        nodes, weights = mode_rule(n, 3)
        assert nodes**power @ weights == pytest.approx(moments, abs=1e-13)
