"""Sines and cosines, fast or exact."""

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


def _fit_tangent() -> tuple[Real, Real]:
    """P and Q in tan πt = t P(t²)/Q(t²), made exact at eight Chebyshev points of |t| < 1/2.

    They are of degree 3 and 4, highest power first, and Q's leading 1 is left out.
    """
    t = np.cos(np.pi * (np.arange(8)[:, None] + 0.5) / 16) / 2
    powers, sin, cos = t ** np.arange(6, -1, -2), np.sin(np.pi * t) / t, np.cos(np.pi * t)
    found = np.linalg.solve(np.hstack([cos * powers, -sin * powers]), (sin * t**8).ravel())
    return found[:4].astype(float), found[4:].astype(float)


_P, _Q = _fit_tangent()


def tangent(x: Real) -> Real:
    """tan x, by whichever way is faster here. They differ as if x were rounded differently."""
    if _OWN_IS_FAST or np.size(x) < 2000 or x.dtype != np.float64:
        return np.tan(x)
    return rational_tangent(x)


def rational_tangent(x: Real) -> Real:
    """Good to 3e-15 in the angle. Each step is a pass through memory, so all are in place."""
    t = x * (1 / np.pi)
    square = np.rint(t)
    t -= square
    np.multiply(t, t, out=square)
    above, below = _P[0] * square, square + _Q[0]
    for p in _P[1:-1]:
        above += p
        above *= square
    for q in _Q[1:]:
        below *= square
        below += q
    above += _P[-1]
    below += 1e-100  # it may round to 0 at π/2
    t *= above
    t /= below
    return t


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
