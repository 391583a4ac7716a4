"""Sines and cosines, fast or exact."""

from math import comb, factorial

import numpy as np
from numpy.lib.introspect import opt_func_info
from numpy.typing import ArrayLike
from scipy.special import cosdg, sindg

from .checks import Complex, Real

# NumPy's own tangent is vectorised only with AVX-512. Elsewhere a rational one is far faster.
_OWN_IS_FAST = any(
    name in loop["current"]
    for loop in opt_func_info("^tan$", "float64").get("tan", {}).values()
    for name in ("AVX512", "X86_V4")
)
# Lambert's continued fraction for tan x to ten levels, as the polynomials in x² above and below.
_TERMS = [(-1) ** (k // 2) * comb(10, k) * factorial(20 - k) * 2.0**k for k in range(11)]
_ABOVE, _BELOW = (np.divide(_TERMS[start::2], _TERMS[0])[::-1] for start in (1, 0))


def tangent(x: Real) -> Real:
    """tan x, by whichever way is faster here. They differ as if x were rounded differently."""
    if _OWN_IS_FAST or np.size(x) < 2000 or x.dtype != np.float64:
        return np.tan(x)
    return rational_tangent(x)


def rational_tangent(x: Real) -> Real:
    near = np.rint(x * (1 / np.pi))
    near *= -np.pi
    near += x  # within ±π/2, where ten levels are exact to 2e-15 in the angle
    square = near * near
    above, below = _horner(_ABOVE, square), _horner(_BELOW, square)
    below += 1e-100  # it may round to 0 at π/2
    near *= above
    near /= below
    return near


def _horner(coefficients: Real, x: Real) -> Real:
    """`np.polyval`, without its temporary arrays."""
    total = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= x
    total += coefficients[-1]
    return total


def phasor(phase: Real) -> Complex:
    """exp(-j phase), from one tangent: several times faster than NumPy's complex exp."""
    t = tangent(0.5 * phase)
    scale = 2 / (1 + t * t)
    result = np.empty(np.shape(t), np.result_type(t, 1j))
    result.real, result.imag = scale - 1, -scale * t
    return result


def sinc(x: Real) -> Real:
    """sin(x)/x, by the same tangent."""
    half = np.where(x == 0, 1e-100, 0.5 * x)
    t = tangent(half)
    return t / (half * (1 + t * t))


def sin_cos(angle_deg: ArrayLike) -> tuple[Real, Real]:
    """Sine and cosine, exactly 0 or ±1 at multiples of 90°, where the nulls are."""
    angle = np.fmod(angle_deg, 360.0)
    return sindg(angle), cosdg(angle)
