"""The voltage along a slot, its far field, and the paper's two correction factors.

`length` is the whole slot and `s` runs from its centre, both in wavelengths. `sin_psi` is
the cosine of the angle between the slot and the line of sight. Everything broadcasts.
"""

import numpy as np

from .fields import K
from .support.checks import Complex, Real
from .support.trig import sinc


def cosine(length: Real, s: Real) -> Real:
    """The distribution of a real slot, e^S = cos(πs/2l)."""
    return np.cos(np.pi * s / length)


def sinusoid(length: Real, s: Real) -> Real:
    """The distribution of a thin dipole, e^D = sin k(l - abs(s))."""
    return np.sin(K * (length / 2 - abs(s)))


def mode_shapes(length: Real | float, s: Real, modes: int) -> tuple[Real, Real]:
    """sin(mπ(s + l)/2l) and its slope, with m = 1…modes on a new last axis."""
    rate = np.multiply.outer(np.pi / length, np.arange(1, modes + 1))
    phase = rate * (s + length / 2)[..., None]
    return np.sin(phase), rate * np.cos(phase)


def cosine_pattern(length: Real, sin_psi: Real) -> Real:
    """Eq. 11, as a sinc so that k_z = π/2l is no special case."""
    u = K * length / 2 * abs(sin_psi)
    return np.pi * length * sinc(np.pi / 2 - u) / (np.pi + 2 * u)


def sinusoid_pattern(length: Real, sin_psi: Real) -> Real:
    """Eq. 12, as sincs so that Ψ = ±90° is no special case."""
    kl = K * length / 2
    return kl**2 / K * sinc(kl * (1 + sin_psi) / 2) * sinc(kl * (1 - sin_psi) / 2)


def mode_patterns(length: Real, sin_psi: Real, modes: int) -> Complex:
    """Eq. 11 for each mode, ∫ e_m exp(jks sin Ψ) ds, with m on a new last axis."""
    m = np.arange(1, modes + 1)
    u = (K * length / 2 * sin_psi)[..., None]
    parity = np.where(m % 2, 1.0, np.sign(u))
    size = np.pi * m * length[..., None] * sinc(m * np.pi / 2 - abs(u)) / (m * np.pi + 2 * abs(u))
    return 1j ** ((1 - m) % 4) * parity * size


def gamma_f(length: Real, sin_psi: Real) -> Real:
    """Eq. 10: the ratio of the two far fields. Raises a ValueError where it is singular."""
    below = sinusoid_pattern(length, sin_psi)
    singular = abs(below) < 1e-6 * K * length**2 / 4
    if singular.any():
        raise ValueError(
            "the correction factor is singular for a slot of length "
            f"{np.broadcast_to(length, singular.shape)[singular][0]:g}λ, whose sinusoid radiates "
            "nothing in this direction; use method='gauss'"
        )
    return cosine_pattern(length, sin_psi) / below


def gamma_r(length: Real) -> Real:
    """Eq. 6: the ratio of the two areas, which is Eq. 10 at broadside."""
    return gamma_f(length, np.zeros(()))


def gamma(factor: str, length: Real, sin_psi: Real) -> Real:
    return gamma_r(length) if factor == "r" else gamma_f(length, sin_psi)
