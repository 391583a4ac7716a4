"""Sines and cosines, fast or exact."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import cosdg, sindg

from .checks import Complex, Real


def phasor(phase: Real) -> Complex:
    """exp(-j phase), from one tangent: several times faster than NumPy's complex exp."""
    t = np.tan(0.5 * phase)
    scale = 2 / (1 + t * t)
    result = np.empty(np.shape(t), np.result_type(t, 1j))
    result.real, result.imag = scale - 1, -scale * t
    return result


def sinc(x: Real) -> Real:
    """sin(x)/x, by the same tangent."""
    half = np.where(x == 0, 1e-100, 0.5 * x)
    t = np.tan(half)
    return t / (half * (1 + t * t))


def sin_cos(angle_deg: ArrayLike) -> tuple[Real, Real]:
    """Sine and cosine, exactly 0 or ±1 at multiples of 90°, where the nulls are."""
    angle = np.fmod(angle_deg, 360.0)
    return sindg(angle), cosdg(angle)
