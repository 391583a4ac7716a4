"""The single dipole approximation (Section 2.1): a sinusoid on slot 1, one integral left."""

from ..aperture import cosine, gamma
from ..fields import sinusoid_field
from ..geometry import Frame
from ..support.checks import Complex, Index, Real
from ..support.quadrature import sum_by
from .near import cells_on_slot2


def single(frame: Frame, factor: str) -> Complex:
    """Eq. 5 (factor "r") or Eq. 13 ("f"). Unlike the true coupling, it is not reciprocal."""
    owner, t, w = single_cells(frame)
    f = frame.take(owner[:, None])
    field = sinusoid_field(f.l1, f.y + t * f.sin, f.z + t * f.cos, f.sin, f.cos)
    integral = sum_by(owner, (field * (w * cosine(2 * f.l2, t))).sum(axis=1))
    return -gamma(factor, 2 * frame.l1, frame.z / frame.separation) * integral


def single_cells(frame: Frame) -> tuple[Index, Real, Real]:
    """A rule along slot 2 that is good to about 1e-10, far below the form's own error."""
    return cells_on_slot2(frame, n=10, ratio=2, kinked=True)
