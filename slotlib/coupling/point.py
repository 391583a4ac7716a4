"""The point dipole approximation (Section 2.3): fields at the two centres, no integral."""

import numpy as np

from ..aperture import gamma
from ..fields import point_field, sinusoid_field
from ..geometry import Frame
from ..support.checks import Complex


def point(frame: Frame, factor: str) -> Complex:
    """Eq. 20 with Eqs. 18 and 19 put in: Y21 = -γ1 γ2 H21 H12 / Hp."""
    r, back = frame.separation, frame.swapped()
    h21, h12 = (
        gamma(factor, 2 * f.l1, f.z / r) * sinusoid_field(f.l1, f.y, f.z, f.sin, f.cos, f.x)
        for f in (frame, back)
    )
    hp = point_field(frame.y, frame.z, frame.sin, frame.cos, frame.x)
    # At a null all three fields vanish together, so the limit is zero.
    return np.divide(-h21 * h12, hp, out=np.zeros_like(hp), where=abs(hp) > 1e-200)
