"""The limits that several notebooks share."""

import numpy as np

from ..geometry import Frame


def least_separation(length: float, azimuth_deg: float, tilt_deg: float, gap: float) -> float:
    """The separation that leaves at least `gap` between two slots, rounded up to 0.001λ."""
    steps = np.arange(1, 1000 * (length + 2 * gap) + 2) / 1000
    psi, theta, half = np.radians(azimuth_deg), np.radians(tilt_deg), np.full(1, length / 2)
    y, z = steps * np.cos(psi), steps * np.sin(psi)
    pairs = Frame(half, half, y, z, np.sin(theta), np.cos(theta))
    return float(steps[pairs.clearance() >= gap * (1 - 1e-9)][0])
