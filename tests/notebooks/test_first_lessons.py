"""Sections 1 and 2, and the modes that they leave out, with other values."""

import numpy as np
import pytest
from running import refusal, row, run


def test_short_slots_still_draw_round_spirals():
    figures = run("1", length=0.1).figures
    (spirals,) = (figure for figure in figures if "spirals" in figure.get_suptitle())
    for ax in spirals.axes:
        across, up = np.ptp(ax.lines[0].get_xydata(), axis=0)
        assert 0.5 < across / up < 2


@pytest.mark.parametrize("azimuth, tilt, null", [(0, 90, True), (90, -90, True), (1, 90, False)])
def test_a_t_is_called_a_null(azimuth, tilt, null):
    text = run("2", until="side_by_side", azimuth_deg=azimuth, tilt_deg=tilt).text
    assert ("a null" in text) == null and ("error" in text) != null


def test_a_half_wave_slot_has_the_textbook_pattern():
    names = run("2", length=0.5, separation=0.51, azimuth_deg=90, tilt_deg=0, lengths=0.4).names
    alpha, pattern = names["alpha"][1:-1], names["F_1"][1:-1]
    textbook = np.cos(np.pi / 2 * np.cos(alpha)) / np.sin(alpha)
    assert pattern / pattern.max() == pytest.approx(textbook, abs=1e-4)


def test_close_half_wave_slots_with_two_modes():
    """Side by side, symmetry keeps the second mode idle. End to end it does not."""
    result = run("modes", length=0.5, separation=0.6, modes=2)
    side, collinear = (row(result.text, name) for name in ("side by side", "collinear"))
    assert side[:3] == ["no higher mode is driven", "exact", "exact"]
    assert result.names["cosine_error"](0.5, 0.6, 0) < 1e-9 and float(collinear[0]) > 0
    assert "modes 1 and 1: exact" in result.labels
    built, direct = result.names["superposed"][1, 1], result.names["direct"][0, 0]
    assert built == pytest.approx(direct, rel=1e-7)


@pytest.mark.parametrize(
    "name, values, works",
    [
        ("1", {"length": 0.01}, "from 0.025"),
        ("1", {"separation": 0.4, "azimuth_deg": 90, "tilt_deg": 0}, "from 0.501"),
        ("2", {"separation": 0.2, "azimuth_deg": 0, "tilt_deg": 90}, "from 0.23"),
        ("2", {"lengths": [0.3, -1]}, "from 0.001"),
    ],
)
def test_what_cannot_work_is_refused_by_name(name, values, works):
    assert refusal(name, **values).startswith(f"parameter {next(iter(values))} must be {works}")


@pytest.mark.parametrize(
    "name, values, said",
    [
        ("modes", {"length": 1.0, "separation": 2}, "or from 1.001 to 1.79"),
        ("modes", {"width": 0.2}, "width must be from"),
        ("modes", {"modes": 0}, "modes must be from 1 to"),
    ],
)
def test_a_refusal_names_the_parameter_and_its_range(name, values, said):
    assert said in refusal(name, **values)
