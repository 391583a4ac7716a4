"""Babinet's principle: slots against nec2c on the complementary wires."""

import runpy

import numpy as np
import pytest

from slotlib import transmission_area
from slotlib.study import wires


@pytest.mark.parametrize("case", wires.CASES)
def test_nec2c_agrees_and_the_stored_results_are_its_own(case, program, root):
    program("nec2c")
    wire_area = runpy.run_path(root / "tools/wires.py")["wire_area"]
    array = wires.CASES[case]
    assert transmission_area(array, modes=15) == pytest.approx(wire_area(array), rel=0.02)
    fresh = [wire_area(array.scaled(ratio)) for ratio in wires.RATIOS]
    assert wires.stored_areas(case) == pytest.approx(np.array(fresh), abs=1e-4)


@pytest.mark.parametrize(
    "case, modes, area",
    [("one", 1, 0.248), ("one", 15, 0.256), ("three", 1, 0.455), ("three", 15, 0.459)],
)
def test_against_a_separate_slot_solver(case, modes, area):
    assert transmission_area(wires.CASES[case], modes=modes) == pytest.approx(area, abs=5e-4)


def test_the_stored_impedances_are_nec2cs_own(program, root):
    program("nec2c")
    fresh = runpy.run_path(root / "tools/wires.py")["wire_impedances"](wires.FED_PAIR)
    assert wires.stored_impedances() == pytest.approx(fresh, abs=0.01)
