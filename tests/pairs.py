"""Pairs for the tests, from rows of (length, length2, R, Ψ, θ)."""

import numpy as np

from slotlib import Pair


def as_pair(rows):
    length, length2, r, psi, theta = np.transpose(rows)
    return Pair(length=length, length2=length2, separation=r, azimuth_deg=psi, tilt_deg=theta)
