"""The limits that several notebooks share."""

import warnings

import numpy as np

from .. import printed
from ..geometry import Frame
from ..support.checks import FARTHEST
from .limits import Limit, at_least, at_most, below
from .memory import fits_in_memory

BYTES_PER_ORIENTATION = 40_000  # a notebook holds about 100 pairs for each, at 400 bytes a pair


def _grid_fits(step_deg: float) -> bool:
    try:
        fits_in_memory("step_deg", BYTES_PER_ORIENTATION * (90 / step_deg + 1) ** 2)
    except ValueError:
        return False
    return True


#: For the length of a slot that is seen from every direction.
BELOW_POLE = below(1, "from 1λ on, γ_f is infinite in some direction")
#: The limits on the step of `study.orientations`.
GRID_STEP = (
    at_least(0.1, "that is the finest grid that slotlib makes"),
    Limit("larger", _grid_fits, "so fine a grid would not fit in this machine's memory"),
    at_most(60, "a coarser grid has only nulls at θ = 90°"),
)


def before_rounding(
    length: float, method: str, azimuth_deg: float = 90.0, tilt_deg: float = 0.0
) -> Limit:
    """For a separation at which the error of this form, for this slot length, is measured.

    At the limit, rounding moves an error by some hundredths of a percentage point. The limit is
    nearest where one slot points at the other, so leave the angles out for a sweep over them.
    """
    # A form's terms nearly cancel, the more so where the far field is weak. The factors are
    # measured, as the scatter of the error between separations that are all but equal.
    psi, theta = np.radians([azimuth_deg, tilt_deg])
    far_field = abs(np.cos(psi) * np.cos(psi + theta))
    if method == "double":
        precision = min(2**-63 / float(np.finfo(np.longdouble).eps), 1)  # 1 with long doubles
        is_strong = 1e16 * precision * length**4 * far_field**2 > 1
        farthest = FARTHEST if is_strong else 2e7 * precision**0.5 * length**2
    else:
        farthest = max(1e6 * length, 2e12 * length**2 * far_field)
    return at_most(farthest, "any farther, rounding spoils the errors")


def note_paper_range(*lengths: float) -> None:
    """If a length is outside the paper's range, say so once, and not at each use of a form."""
    if min(lengths) < printed.SHORTEST or max(lengths) > printed.LONGEST:
        warnings.filterwarnings("ignore", ".*outside the paper's")
        print(f"The paper offers its forms for {printed.SHORTEST}λ to {printed.LONGEST}λ.")


def least_separation(length: float, azimuth_deg: float, tilt_deg: float, gap: float) -> float:
    """The separation that leaves at least `gap` between two slots, rounded up to 0.001λ."""
    steps = np.arange(1, 1000 * (length + 2 * gap) + 2) / 1000
    psi, theta, half = np.radians(azimuth_deg), np.radians(tilt_deg), np.full(1, length / 2)
    y, z = steps * np.cos(psi), steps * np.sin(psi)
    pairs = Frame(half, half, y, z, np.sin(theta), np.cos(theta))
    return float(steps[pairs.clearance() >= gap * (1 - 1e-9)][0])
