"""The admittances between slots through the inside of one guide.

Each mode (m, n) of the guide adds, between mode p of one slot and mode q of another,

    (j/ηk) N c c′ [kc² ∬ e_p g e_q - ∫ e_p e_q],    g = exp(-γ|x - x′|)/2γ.

docs/waveguide-model.md defines the symbols and derives the forms that are used here.
"""

from typing import NamedTuple

import numpy as np

from ..fields import ETA, K
from ..support.checks import Complex, Index, Real
from ..support.quadrature import legendre
from ..support.threads import one_blas_thread, slices
from .guide import Guide, across, along

DECAY = 16  # a mode that has decayed by exp(-16) is left out
CLOSE = 0.2  # slots less than this share of a apart along the guide need all the modes
M_PER_WIDTH = 25  # m runs to this many times a/w; what is left falls as 1/m²
WHOLE_N, TAIL_N = 8, 8  # the n that are summed one by one, and the nodes for all the rest


class Slots(NamedTuple):
    """Slots in one guide: flat arrays, with the offsets from its centre line."""

    x: Real
    offset: Real
    length: Real
    width: Real

    def take(self, index: Index | np.intp) -> "Slots":
        return Slots._make(a[index] for a in self)


class Evanescent(NamedTuple):
    """The guide's modes but TE10 and m = n = 0, the slowest to decay first."""

    m: Index
    gamma: Real
    weight: Real  # N, times the number of modes that this one stands for


@one_blas_thread()  # for its many small products
def inside_admittance(guide: Guide, slots: Slots, short: float | None, modes: int) -> Complex:
    """Y_in, with rows as in `admittance_matrix`."""
    n = slots.x.size
    spectrum = evanescent_modes(guide, slots.width.min())
    i, j = np.triu_indices(n)
    y = np.zeros((n, modes, n, modes), complex)
    for part in slices(i.size, 20_000 // modes):
        first, second = slots.take(i[part]), slots.take(j[part])
        blocks = between(guide, spectrum, first, second, modes)
        if short is not None:  # an image's current is reversed, and its modes run backwards
            image = second._replace(x=2 * short - second.x)
            blocks += between(guide, spectrum, first, image, modes) * _parity(modes)
        y[j[part], :, i[part]], y[i[part], :, j[part]] = blocks.mT, blocks
    return y.reshape(n * modes, n * modes)


def evanescent_modes(guide: Guide, width: float) -> Evanescent:
    """The sum over n converges slowly, so past WHOLE_N it is taken as an integral."""
    m = np.arange(int(M_PER_WIDTH * guide.a / width) + 1)[:, None]
    count = np.r_[1, np.full(WHOLE_N - 1, 2), 2 - 2 / 24, 2 / 24]  # ε_n, with Euler and Maclaurin
    # With n = s cot θ, a term like 1/(s² + n²) is a constant in θ.
    scale = np.hypot(m * guide.b / guide.a, 2 * WHOLE_N)
    nodes, weights = legendre(TAIL_N)
    top = np.arctan(scale / (WHOLE_N + 0.5))
    theta = top * (nodes + 1) / 2
    n = np.hstack([np.tile(np.arange(count.size), m.shape), scale / np.tan(theta)])
    count = np.hstack([np.tile(count, m.shape), weights * top * scale / np.sin(theta) ** 2])

    gamma2 = np.pi**2 * ((m / guide.a) ** 2 + (n / guide.b) ** 2) - guide.permittivity * K**2
    weight = np.where(m, 2, 1) * count / (guide.a * guide.b)
    keep = (m > 1) | (n > 0)
    order = np.argsort(gamma2[keep])
    m = np.broadcast_to(m, n.shape)
    return Evanescent(m[keep][order], np.sqrt(gamma2[keep][order]), weight[keep][order])


def between(guide: Guide, spectrum: Evanescent, first: Slots, second: Slots, modes: int) -> Complex:
    """Y shaped (pair, p, q), from slot `first[i]` to slot `second[i]`, which may be itself."""
    gap = abs(second.x - first.x) - (first.length + second.length) / 2
    y = _te10_apart(guide, first, second, modes)
    close = gap < CLOSE * guide.a
    i = np.flatnonzero(~close & (gap * spectrum.gamma[0] < DECAY))
    if i.size:
        y[i] += _evanescent_apart(guide, spectrum, first.take(i), second.take(i), gap[i], modes)
    for k in np.flatnonzero(close):
        y[k] = _close(guide, spectrum, first.take(k), second.take(k), modes)
    return 1j / (ETA * K) * y


def _te10_apart(guide: Guide, first: Slots, second: Slots, modes: int) -> Complex:
    """N c c′ kc² ∬ e_p g e_q for γ = jβ: the earlier slot launches a wave, the later takes it."""
    f1, f2 = (
        across(guide, s.offset, s.width, 1)[:, None] * along(guide, s.x, s.length, modes)
        for s in (first, second)
    )
    launched = f1.conj()[:, :, None] * f2[:, None, :]
    np.conjugate(launched, out=launched, where=(second.x < first.x)[:, None, None])
    return (np.pi / guide.a) ** 2 / (1j * guide.beta * guide.a * guide.b) * launched


def _evanescent_apart(
    guide: Guide, spectrum: Evanescent, first: Slots, second: Slots, gap: Real, modes: int
) -> Real:
    """Σ N c c′ (kc²/2γ) exp(-γ gap) A_p A_q, each A = ∫ e exp(-γs) ds from the facing end."""
    reach = np.searchsorted(spectrum.gamma, DECAY / gap.min())
    m, gamma, weight = spectrum.m[:reach], spectrum.gamma[:reach], spectrum.weight[:reach]
    parity = _parity(modes)[:, None]

    def facing(slot: Slots, other: Slots) -> Real:
        x, offset, length, width = (a[:, None, None] for a in slot)
        alpha = np.pi * np.arange(1, modes + 1)[:, None] / length
        from_lower_end = alpha * (1 - parity * np.exp(-gamma * length)) / (alpha**2 + gamma**2)
        turn = np.where(other.x[:, None, None] > x, -parity, 1)
        return turn * across(guide, offset, width, m) * from_lower_end

    kc2 = gamma**2 + guide.permittivity * K**2
    strength = weight * kc2 / (2 * gamma) * np.exp(-gamma * gap[:, None, None])
    return (facing(first, second) * strength) @ facing(second, first).mT


def _close(guide: Guide, spectrum: Evanescent, one: Slots, other: Slots, modes: int) -> Complex:
    """All the guide's modes, for one pair that may overlap along the guide."""
    m = np.arange(spectrum.m.max() + 1)
    c = across(guide, one.offset, one.width, m) * across(guide, other.offset, other.width, m)
    k2, area, overlap = guide.permittivity * K**2, guide.a * guide.b, _overlap(one, other, modes)
    evanescent = _by_parts(one, other, overlap, k2, spectrum.gamma, spectrum.weight * c[spectrum.m])
    # For TE10 that form is 0/0 where α = β. But γ times it is analytic in γ, and so is the mean
    # of its values on a small circle about jβ.
    circle = 1j * guide.beta + 0.05 * np.exp(2j * np.pi * (np.arange(8) + 0.5) / 8)
    share = circle / (circle.size * 1j * guide.beta)
    te10 = _by_parts(one, other, overlap, k2, circle, share * 2 * c[1] / area)
    return te10 + evanescent - overlap / area  # the last is m = n = 0


def _by_parts(
    one: Slots, other: Slots, overlap: Real, k2: float, gamma: np.ndarray, weight: np.ndarray
) -> np.ndarray:
    """Σ weight [kc² ∬ e_p g e_q - ∫ e_p e_q], reduced to that overlap and terms at the ends."""
    (alpha1, ends1), (alpha2, ends2) = _ends(one, len(overlap)), _ends(other, len(overlap))
    over1 = 1 / (alpha1[:, None] ** 2 + gamma**2)
    over2 = over1 if one.length == other.length else 1 / (alpha2[:, None] ** 2 + gamma**2)
    total = overlap * (k2 - alpha2**2) * (over2 @ weight)
    weight = weight * (gamma**2 + k2)  # times kc²
    for x2, kink2 in ends2:
        s = x2 - (one.x - one.length / 2)
        if 1e-12 < s < one.length - 1e-12:  # an end beside the other slot
            total += np.outer(np.sin(alpha1 * s), kink2) * ((over1 * weight) @ over2.T)
        for x1, kink1 in ends1:
            n = np.count_nonzero(gamma.real * abs(x2 - x1) < DECAY)
            g = np.exp(-gamma[:n] * abs(x2 - x1)) / (2 * gamma[:n])
            total += np.outer(kink1, kink2) * ((over1[:, :n] * (weight[:n] * g)) @ over2[:, :n].T)
    return total


def _ends(slot: Slots, modes: int) -> tuple[Real, list[tuple[Real, Real]]]:
    """α_p, and each end's position with the jump there in the slope of e_p."""
    alpha = np.pi * np.arange(1, modes + 1) / slot.length
    low, high = slot.x - slot.length / 2, slot.x + slot.length / 2
    return alpha, [(low, alpha), (high, -_parity(modes) * alpha)]


def _overlap(one: Slots, other: Slots, modes: int) -> Real:
    """∫ e_p e_q dx, by sin A sin B = [cos(A - B) - cos(A + B)]/2."""
    low = max(float(s.x - s.length / 2) for s in (one, other))
    span = max(min(float(s.x + s.length / 2) for s in (one, other)) - low, 0)
    rate1, rate2 = _ends(one, modes)[0][:, None], _ends(other, modes)[0]
    phase1, phase2 = (
        rate * (low + span / 2 - s.x + s.length / 2) for rate, s in ((rate1, one), (rate2, other))
    )
    difference = np.cos(phase1 - phase2) * np.sinc((rate1 - rate2) * span / (2 * np.pi))
    together = np.cos(phase1 + phase2) * np.sinc((rate1 + rate2) * span / (2 * np.pi))
    return span / 2 * (difference - together)


def _parity(modes: int) -> Real:
    """(-1)^p."""
    return np.resize([-1.0, 1.0], modes)
