"""Integrals for the tests to compare with. They share no code with slotlib."""

import numpy as np
from scipy.constants import physical_constants

K = 2 * np.pi
ETA = physical_constants["characteristic impedance of vacuum"][0]


def tanh_sinh(a, b, step):
    """Nodes and weights on [a, b] that crowd to both ends, on a new last axis."""
    u = np.arange(-3.1, 3.1 + step / 2, step)
    v = np.pi / 2 * np.sinh(u)
    half = np.asarray((b - a) / 2)[..., None]
    weights = half * step * np.pi / 2 * np.cosh(u) / np.cosh(v) ** 2
    return np.asarray((a + b) / 2)[..., None] + half * np.tanh(v), weights


def mode(m):
    def shape(s, l):
        phase = m * np.pi * (s + l) / (2 * l)
        return np.sin(phase), m * np.pi / (2 * l) * np.cos(phase)

    return shape


COSINE = mode(1)


def sinusoid(s, l):
    return np.sin(K * (l - abs(s))), -K * np.sign(s) * np.cos(K * (l - abs(s)))


def in_space(l1, l2, centre, direction, e1=COSINE, e2=COSINE, step=1 / 40):
    """Eq. 4 with slot 1 on the z axis; l1 and l2 are half-lengths."""
    centre, u = np.asarray(centre, float), np.asarray(direction, float)
    points = centre + np.linspace(-l2, l2, 101)[:, None] * u
    points[:, 2] -= np.clip(points[:, 2], -l1, l1)
    if np.linalg.norm(points, axis=1).min() > 0.4 * max(l1, l2):
        return _apart(l1, l2, centre, u, e1, e2)
    return _close(l1, l2, centre, u, e1, e2, step)


def _apart(l1, l2, centre, u, e1, e2):
    """The dyadic Green's function under a plain Gauss-Legendre rule on each half slot."""
    x, w = GAUSS
    d = centre + (l2 * x)[:, None, None] * u - (l1 * x)[:, None] * np.array([0, 0, 1])
    r = np.linalg.norm(d, axis=-1)
    a, b = d[..., 2] / r, d @ u / r
    g = np.exp(-1j * K * r) / (2 * np.pi * r)
    g1, g2 = -(1j * K + 1 / r) * g, (-(K**2) + 2j * K / r + 2 / r**2) * g
    kernel = K**2 * u[2] * g + a * b * g2 + (u[2] - a * b) * g1 / r
    return 1j / (ETA * K) * l1 * l2 * (w * e2(l2 * x, l2)[0]) @ kernel @ (w * e1(l1 * x, l1)[0])


_x, _w = np.polynomial.legendre.leggauss(28)
GAUSS = np.concatenate([_x - 1, _x + 1]) / 2, np.tile(_w, 2) / 2


def _close(l1, l2, centre, u, e1, e2, step):
    """The mixed-potential form under the tanh-sinh rule, split at every awkward point."""
    cuts = [-l2, 0, l2] + [(np.array([0, 0, s]) - centre) @ u for s in (-l1, 0, l1)]
    if u[:2] @ u[:2] > 1e-20:
        cuts.append(-(centre[:2] @ u[:2]) / (u[:2] @ u[:2]))
    cuts = np.unique(np.clip(cuts, -l2, l2))
    t, wt = (a.ravel() for a in tanh_sinh(cuts[:-1], cuts[1:], step))
    q = centre + t[:, None] * u
    foot, zero = np.clip(q[:, 2], -l1, l1), 0 * t
    edges = np.sort([zero - l1, zero, foot, zero + l1], axis=0)
    s, ws = tanh_sinh(edges[:-1], edges[1:], step)
    r = np.sqrt(q[:, :1] ** 2 + q[:, 1:2] ** 2 + (q[:, 2:] - s) ** 2)
    g = ws * np.exp(-1j * K * r) / (2 * np.pi * r)
    current, charge = ((g * e).sum(axis=(0, 2)) for e in e1(s, l1))
    shape, slope = e2(t, l2)
    return 1j / (ETA * K) * wt @ (K**2 * u[2] * current * shape - charge * slope)


def eq4(length, length2, separation, azimuth_deg, tilt_deg, *shapes, **options):
    psi, theta = np.radians([azimuth_deg, tilt_deg])
    centre = 0, separation * np.cos(psi), separation * np.sin(psi)
    direction = 0, np.sin(theta), np.cos(theta)
    return in_space(length / 2, length2 / 2, centre, direction, *shapes, **options)


def gap(length, length2, separation, azimuth_deg, tilt_deg):
    """The shortest distance between the slots, with the plane as complex numbers z + jy."""
    centre = 1j * separation * np.exp(-1j * np.radians(azimuth_deg))
    turn = np.exp(1j * np.radians(tilt_deg))
    nearest, straddle = np.inf, True
    for c, u, own, other in (
        (centre, turn, length, length2),
        (-centre / turn, 1 / turn, length2, length),
    ):
        ends = np.array([c - u * other / 2, c + u * other / 2])
        nearest = np.minimum(nearest, abs(ends - np.clip(ends.real, -own / 2, own / 2)).min(axis=0))
        straddle &= ends[0].imag * ends[1].imag < -1e-24
    return np.where(straddle, 0.0, nearest)


def seeded_pairs(count, gaps, seed):
    """Rows (length, length2, R, Ψ, θ) with gaps log-uniform in a range, many at awkward angles."""
    rng = np.random.default_rng(seed)
    lengths = np.where(
        rng.random((2, count)) < 0.4,
        np.exp(rng.uniform(np.log(0.01), np.log(1.5), (2, count))),
        np.clip(rng.uniform(-0.05, 1.6, (2, count)), 0.01, 1.5),
    )
    lengths[1] = np.where(rng.random(count) < 0.3, *lengths)
    square = 90 * rng.integers(-2, 3, (2, count))
    offset = rng.choice([0, 0.01, 1, 5], (2, count)) * rng.normal(size=(2, count))
    angles = np.where(
        rng.random((2, count)) < 0.4, square + offset, rng.uniform(-180, 180, (2, count))
    )
    wanted = np.exp(rng.uniform(*np.log(gaps), count))
    low, high = np.zeros(count), wanted + 2
    for _ in range(50):
        middle = (low + high) / 2
        enough = gap(*lengths, middle, *angles) >= wanted
        low, high = np.where(enough, low, middle), np.where(enough, middle, high)
    return np.column_stack([*lengths, high, *angles])


def with_scale(rows):
    """Eq. 4 for each row, and the size that a tolerance refers to."""
    exact = np.array([eq4(*row) for row in rows])
    side = np.array([eq4(*row[:3], 0, 0, step=1 / 8) for row in rows])
    return exact, np.maximum(abs(exact), abs(side) / 100)
