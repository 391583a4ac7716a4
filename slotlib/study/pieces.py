"""The paper's suggestion for higher modes (Section 3.2): superpose sinusoids, and use Eq. 14."""

import numpy as np

from ..aperture import mode_shapes
from ..coupling.double import sinusoids
from ..fields import K
from ..geometry import Frame, Pair, frame_of
from ..support import checks
from ..support.checks import Complex, Real


def superposed_admittance(pair: Pair, *, mode1: int, mode2: int, pieces: int) -> Complex:
    """Y21 between two modes, each built from overlapping sinusoids. The error is O(1/pieces²)."""
    f = Frame._make(np.reshape(a, (-1, 1, 1)) for a in frame_of(pair))
    checks.count("pieces", pieces)
    half1, s, weight1 = _pieces(f.l1, checks.count("mode1", mode1), pieces)
    half2, t, weight2 = _pieces(f.l2, checks.count("mode2", mode2), pieces)
    parts = half1, half2, f.y + t * f.sin, f.z + t * f.cos - s.mT, f.sin, f.cos
    y = sinusoids(Frame(*(a.ravel() for a in np.broadcast_arrays(*parts))))
    return (weight1 @ y.reshape(-1, pieces, pieces) @ weight2.mT).reshape(pair.shape)[()]


def _pieces(l: Real, mode: int, count: int) -> tuple[Real, Real, Real]:
    """The pieces' half-length, centres, and amplitudes that meet the mode at each centre."""
    half = 2 * l / (count + 1)
    checks.require(half < 0.45, "use more pieces: each must be shorter than 0.9λ", 2 * half)
    centres = -l + half * np.arange(1, count + 1)
    return half, centres, mode_shapes(2 * l, centres, mode)[0][..., -1] / np.sin(K * half)
