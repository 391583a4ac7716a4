"""Sections 3.2 and 4, with other values."""

import pytest
from running import refusal, run


def test_table_3_at_half_a_wavelength(tmp_path):
    text = run("3.2", length=0.5, output_dir=str(tmp_path)).text
    saved = (tmp_path / "table3.md").read_text("utf-8")
    assert "forms are exact" in saved and "[8]" not in saved
    assert text.count("never: the single form is exact") == 8


@pytest.mark.filterwarnings("ignore:the .* dipole form is used")
def test_a_coarse_scorecard_says_so_and_a_long_slot_has_no_closed_form(tmp_path):
    text = run("4", until="recipe", length=0.8, step_deg=40, output_dir=str(tmp_path)).text
    assert "steps of 45°" in text and "steps of 45°" in (tmp_path / "claims.md").read_text("utf-8")
    assert "allow no closed form" in text and text.count("| reference |") == 4


@pytest.mark.parametrize(
    "section, name, values, limit",
    [
        ("3.2", "length", {"length": 1.0}, "to 0.999"),
        ("4", "step_deg", {"step_deg": 0}, "from 0.5"),
    ],
)
def test_refusals(section, name, values, limit):
    message = refusal(section, **values)
    assert message.startswith(f"parameter {name} must be from") and limit in message
