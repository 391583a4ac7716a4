"""Magnetic fields of sources in a ground plane, with time factor exp(+jωt).

Each source lies along z at the origin. The field is taken at (x, y, z), along
(0, sin, cos), and is in amperes per wavelength for one volt across the slot.
"""

import numpy as np

from .support.checks import Complex, Real
from .support.trig import phasor, sinc

K = 2 * np.pi  #: The wavenumber, since lengths are in wavelengths.
ETA = 376.730313412  #: The impedance of free space in ohms (CODATA 2022).
POINT_SCALE = K**2 / (2j * np.pi * ETA)


def green(r: Real) -> Complex:
    """G of Eq. 2: twice that of free space, since the plane mirrors the source."""
    return phasor(K * r) * (1 / (2 * np.pi * r))


def point_field(y: Real, z: Real, sin: Real, cos: Real, x: Real | float = 0.0) -> Complex:
    """Eqs. 15-17: the field of a point source of unit moment."""
    x, y, z = K / 2 * x, K / 2 * y, K / 2 * z
    square, lever = x**2 + y**2 + z**2, cos * x**2 + y * (y * cos - z * sin)
    square, lever = (np.array(a) for a in np.broadcast_arrays(square, lever))
    real, imag = point_kernel(np.atleast_1d(square), np.atleast_1d(lever), cos)
    return (POINT_SCALE * (real + 1j * imag)).reshape(np.shape(lever))


def point_kernel(square: Real, lever: Real, cos: Real) -> tuple[Real, Real]:
    """Real and imaginary parts of Eqs. 15-17 over POINT_SCALE. Overwrites its first two inputs.

    With u = kR, and T the dot product of the parts of the two slots' directions that lie
    across the line between them, the derivatives come to

        exp(-ju)/u × [T + (j/u + 1/u²)(2 cos θ - 3T)].

    `square` is (u/2)² and `lever` is T times that. Filling a matrix spends most of its time
    here, hence real arithmetic, in place.
    """
    transverse = np.divide(lever, square, out=lever)
    half = np.sqrt(square, out=square)
    inverse = 0.5 / half
    imag = -3 * transverse
    imag += 2 * cos
    imag *= inverse
    real = imag * inverse
    real += transverse

    sine = np.tan(half, out=half)  # as in phasor
    cosine = np.square(sine, out=transverse)
    cosine += 1
    np.divide(inverse, cosine, out=cosine)
    cosine *= 2
    sine *= cosine  # sin(u)/u
    cosine -= inverse  # cos(u)/u

    cross = np.multiply(real, sine, out=inverse)
    real *= cosine
    sine *= imag
    real += sine
    imag *= cosine
    imag -= cross
    return real, imag


def sinusoid_sources(l: Real) -> list[tuple[Real, Real | float]]:
    """A sinusoidal slot radiates from its ends and centre: their positions and weights C_m."""
    return [(-l, 1.0), (0 * l, -2 * np.cos(K * l)), (l, 1.0)]


def sinusoid_field(
    l: Real, y: Real, z: Real, sin: Real, cos: Real, x: Real | float = 0.0
) -> Complex:
    """Eqs. 7-9: the field of a slot of half-length l that carries sin k(l - abs(z))."""
    rho2 = x**2 + y**2
    axial: Complex = np.zeros((), complex)
    radial = on_axis = axial
    for position, weight in sinusoid_sources(l):
        d = abs(z - position)
        r = np.sqrt(rho2 + d**2)
        # Eq. 8 is 0/0 on the axis. Take each term's value there out, to leave a multiple of ρ².
        lag = 0.5 * K * rho2 / (r + d)
        straight, bend = weight * phasor(K * d), phasor(lag)
        wave = straight * bend * bend * (1 / r)
        side = np.where(z < position, -1.0, 1.0)
        axial = axial + wave
        radial = radial - side / (r + d) * (wave + 1j * K * sinc(lag) * straight * bend)
        on_axis = on_axis + side * straight
    beside = (-l <= z) & (z < l)  # beyond the ends, what was taken out sums to zero
    radial = radial + on_axis * (beside / np.where(beside, rho2, 1.0))
    return (axial * cos - radial * (y * sin)) / (2j * np.pi * ETA)
