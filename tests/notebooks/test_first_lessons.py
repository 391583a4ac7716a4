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


def test_the_matching_circuit_shows_the_slot_its_own_conductance():
    """The lesson looks into the circuit from the cable. Here we look from the slot."""
    names = run("1", until="X").names
    looking_back = 1j * names["B"] + 1 / (50 + 1j * names["X"])
    assert looking_back == pytest.approx(names["Y_slot"])


def test_at_centre_terminals_the_modes_and_not_the_cosine_agree_with_nec2c():
    ports = run("modes", until="ports", modes=1).names["ports"]
    nec2c = ports["centre, nec2c"]
    assert ports["centre, 45 modes"] == pytest.approx(nec2c, rel=0.07)
    for name in "the cosine alone", "spread, 45 modes":
        assert abs(ports[name][0, 1] / nec2c[0, 1] - 1) > 0.2


@pytest.mark.parametrize(
    "name, parameter, value",
    [
        ("1", "length", 0.01),
        ("2", "lengths", [0.3, -1]),
        ("modes", "separation", 0.4),
        ("modes", "width", 0.2),
        ("modes", "modes", 0),
    ],
)
def test_what_cannot_work_is_refused_by_name(name, parameter, value):
    assert refusal(name, **{parameter: value}).startswith(f"parameter {parameter} ")


@pytest.mark.parametrize("name", ["1", "2"])
def test_slots_that_cross_are_refused_by_the_library(name):
    with pytest.raises(ValueError, match="touch or cross"):
        run(name, separation=0.2, azimuth_deg=0, tilt_deg=90)
