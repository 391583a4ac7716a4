"""Slots fed by rectangular waveguides: analysis and design, with all coupling.

Lengths are in wavelengths. Guides run along x, towards which the wave travels.
"""

from .antenna import Antenna, Solution
from .guide import Guide
from .synthesis import design

__all__ = ["Antenna", "Guide", "Solution", "design"]
