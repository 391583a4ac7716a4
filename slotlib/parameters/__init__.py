"""A notebook's parameters: reading what it declares, and checking what it is given.

A notebook checks each parameter in about a line, in its second code cell::

    number("length", length, above(0), BELOW_POLE)
    count = whole_number("count", count, at_least(2, "one slot has no neighbour"))
"""

from .declared import OUTPUT, convert, defaults
from .limits import above, at_least, at_most, below
from .memory import fits_in_memory
from .ranges import BELOW_POLE, GRID_STEP, before_rounding, least_separation, note_paper_range
from .values import choice, number, number_list, numbers, whole_number, within

__all__ = [
    "BELOW_POLE",
    "GRID_STEP",
    "OUTPUT",
    "above",
    "at_least",
    "at_most",
    "before_rounding",
    "below",
    "choice",
    "convert",
    "defaults",
    "fits_in_memory",
    "least_separation",
    "note_paper_range",
    "number",
    "number_list",
    "numbers",
    "whole_number",
    "within",
]
