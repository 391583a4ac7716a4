"""Sections 3.2 and 4, with other values."""

import pytest
from running import refusal, run

from slotlib import Pair
from slotlib.study import Errors


def test_table_3_at_half_a_wavelength(tmp_path):
    text = run("3.2", length=0.5, output_dir=str(tmp_path)).text
    saved = (tmp_path / "table3.md").read_text("utf-8")
    assert "forms are exact" in saved and "[8]" not in saved
    assert text.count("never: the single form is exact") == 8


def test_a_coarse_scorecard_says_so_and_a_long_slot_has_no_closed_form(tmp_path):
    text = run("4", until="recipe", length=0.8, step_deg=40, output_dir=str(tmp_path)).text
    assert "steps of 45°" in text and "steps of 45°" in (tmp_path / "claims.md").read_text("utf-8")
    assert "allow no closed form" in text and text.count("| reference |") == 4


@pytest.mark.parametrize("section, name, value", [("3.2", "length", 1.0), ("4", "step_deg", 0)])
def test_refusals(section, name, value):
    assert refusal(section, **{name: value}).startswith(f"parameter {name} must be ")


def test_far_away_the_point_form_wins_for_parallel_slots_and_not_for_a_t():
    parallel = Errors(Pair(length=0.45, separation=100, azimuth_deg=45))
    assert parallel.percent("point", "f") < parallel.percent("single", "r") / 5
    on_the_t = Errors(Pair(length=0.45, separation=100, azimuth_deg=45, tilt_deg=45))
    assert on_the_t.percent("point", "f") > 5 * on_the_t.percent("single", "r")
