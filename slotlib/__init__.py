"""Mutual coupling between slots in a ground plane, after Kakatkar and Ray (2009).

Lengths are in wavelengths, admittances in siemens, and the time factor is exp(+jωt).
"""

import importlib
from typing import TYPE_CHECKING

from .arrays.infinite import infinite_array_admittance
from .arrays.matrix import admittance_matrix
from .arrays.ports import active_admittance, active_reflection, s_parameters, slot_voltages
from .arrays.radiation import directivity, far_field, steering
from .arrays.shielding import incident_currents, shielding_effectiveness, transmission_area
from .arrays.slot_array import SlotArray
from .arrays.walls import WallSlot, wall_admittance
from .coupling.methods import mutual_admittance
from .coupling.scheme import scheme_choice
from .coupling.self_term import self_admittance
from .geometry import Pair

__version__ = "1.4.0"

__all__ = [
    "Pair",
    "SlotArray",
    "WallSlot",
    "active_admittance",
    "active_reflection",
    "admittance_matrix",
    "directivity",
    "far_field",
    "incident_currents",
    "infinite_array_admittance",
    "mutual_admittance",
    "read_layout",
    "s_parameters",
    "scheme_choice",
    "self_admittance",
    "shielding_effectiveness",
    "slot_voltages",
    "steering",
    "transmission_area",
    "wall_admittance",
    "waveguide",
]

# Two names lie outside the core, and load on first use. A type checker must not see
# __getattr__, or it would accept any misspelt name.
if TYPE_CHECKING:
    from . import waveguide
    from .layout.reader import read_layout
else:

    def __getattr__(name: str) -> object:
        if name == "waveguide":
            return importlib.import_module(".waveguide", __name__)
        if name == "read_layout":
            return importlib.import_module(".layout.reader", __name__).read_layout
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__} - {"importlib", "TYPE_CHECKING"})
