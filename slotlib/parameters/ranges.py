"""The limits that several notebooks share."""

import warnings

import numpy as np

from .. import printed
from ..geometry import Frame
from .limits import Limit, at_least, at_most, below

#: For the length of a slot that is seen from every direction.
BELOW_POLE = below(1, "from 1λ on, γ_f is infinite in some direction")
#: The two limits on the step of `study.orientations`.
GRID_STEP = (
    at_least(0.5, "a finer grid takes hours"),
    at_most(60, "a coarser grid has only nulls at θ = 90°"),
)


def before_rounding(length: float, method: str) -> Limit:
    """For a separation at which the error of this form, for this slot length, is measured."""
    farthest = 1e5 * length
    if method == "double":  # the terms of Eq. 14 nearly cancel for short slots
        farthest = min(farthest, 1e7 * length**2)
    return at_most(farthest, "any farther, rounding swamps the errors")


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
