"""Slotted WR-90 guides, and their S11 by the full-wave solver openEMS.

`python tools/fullwave.py` makes the stored results again.
"""

import csv
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.slot_array import SlotArray
from ..support import checks
from ..support.checks import Complex
from ..waveguide import Antenna, Guide

DATA = Path(__file__).with_suffix(".csv")
WAVELENGTH_MM = 299.792458 / 9.375
RATIOS = np.linspace(0.96, 1.04, 17)  # frequency, over 9.375 GHz


class Case(NamedTuple):
    antenna: Antenna
    cell_mm: float  # the finest, at the slots' edges
    ground_plane: bool = True


def _wr90(
    x: ArrayLike, offset: ArrayLike, length: ArrayLike, width: float, short: float | None = None
) -> Antenna:
    """From millimetres."""
    mm = 1 / WAVELENGTH_MM
    x, y, length = (mm * np.asarray(a) for a in (x, offset, length))
    return Antenna(
        guide=Guide(a=22.86 * mm, b=10.16 * mm, wall=1.27 * mm),
        slots=SlotArray(x=x, y=y, length=length, width=width * mm),
        short=None if short is None else short * mm,
    )


_ONE = _wr90(0, 2.54, 15.3, 1.5875)
_SIX = _wr90(  # our design for a Chebyshev taper of 22 dB, rounded to 0.01 mm
    x=[0, 22.37, 44.74, 67.11, 89.49, 111.86],
    offset=[1.72, -2.76, 3.66, -3.66, 2.77, -1.73],
    length=[15.24, 15.43, 15.58, 15.58, 15.42, 15.29],
    width=1.6,
    short=123.04,
)
CASES = {
    "one": Case(_ONE, 0.1),
    "one_coarse": Case(_ONE, 0.2),
    "bare": Case(_ONE, 0.1, ground_plane=False),
    "six": Case(_SIX, 0.1),
}


def stored_s11(case: str) -> Complex:
    """openEMS's S11 at x = 0 for one of CASES, at RATIOS."""
    checks.one_of("case", case, list(CASES))
    with DATA.open() as file:
        rows = [row for row in csv.DictReader(file) if row["case"] == case]
    return np.array([complex(float(row["real_s11"]), float(row["imag_s11"])) for row in rows])
