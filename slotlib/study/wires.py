"""Slots checked against wires, by Babinet's principle and the full-wave program nec2c.

tools/wires.py makes the stored results again.
"""

from pathlib import Path

import numpy as np

from ..arrays.slot_array import SlotArray
from ..support.checks import Complex, Real

RATIOS = np.linspace(0.8, 1.2, 21)  # frequency, over the one that CASES is drawn at
CASES = {
    "one": SlotArray.line(1, spacing=1, length=0.47, width=0.004),
    "three": SlotArray.line(3, spacing=0.25, length=0.47, width=0.004),
    "skewed": SlotArray(
        x=[0, 0.3, -0.35, 0.1], y=[0, 0.1, 0.2, -0.55], length=[0.47, 0.44, 0.5, 0.46],
        width=0.004, angle_deg=[90, 60, 110, 40],
    ),
}  # fmt: skip
FED_PAIR = SlotArray.line(2, spacing=0.6, length=0.5, width=0.02)


def stored_areas(case: str) -> Real:
    """nec2c's transmission areas for one of CASES, at RATIOS, in square wavelengths."""
    rows = np.genfromtxt(Path(__file__).with_suffix(".csv"), dtype=None, delimiter=",", names=True)
    return rows["area_lambda2"][rows["case"] == case]


def stored_impedances() -> Complex:
    """nec2c's 2 × 2 matrix Z, in ohms, for two dipoles that are fed at their centres.

    They complement slots of 0.5λ × 0.02λ, side by side and 0.6λ apart. Each feed is one of a
    wire's 31 segments.
    """
    rows = np.genfromtxt(Path(__file__).with_name("wires_fed.csv"), delimiter=",", names=True)
    return (rows["resistance_ohm"] + 1j * rows["reactance_ohm"]).reshape(2, 2)
