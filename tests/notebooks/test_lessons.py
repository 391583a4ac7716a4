"""The lessons on arrays with other values, and their physics against independent results."""

import re

import numpy as np
import pytest
from running import refusal, run

import slotlib


def test_a_pattern_with_no_sidelobe_says_so():
    done = run("living_with_coupling", until="change", count=2, line_spacing=0.3, scan_deg=0.0)
    assert "the beam is the only lobe" in done.text


def test_the_corrected_drive_restores_an_odd_line():
    values = {"count": 5, "sidelobes_db": 27.0, "scan_deg": -12.0, "length": 0.41}
    names = run("living_with_coupling", until="change", **values).names
    assert "at -27.0 dB" in names["second_lobe"](names["v"])
    by_waves = slotlib.active_reflection(names["Y"], names["corrected"], 1 / names["matched"])
    assert names["reflection"] == pytest.approx(abs(by_waves))


def test_the_power_is_all_accounted_for():
    values = {"slots_per_side": 4, "spacing": 0.83, "length": 0.55, "scan_deg": -17.0}
    names = run("power", until="four_gains", **values).names
    shares = names["reflected"], names["in_loads"], names["radiated"]
    assert sum(shares) == pytest.approx(1, abs=1e-4) and min(shares) > 0
    column = abs(names["S"][:, names["centre"]]) ** 2
    assert column.sum() == pytest.approx(names["reflected"] + names["in_loads"])

    # The array's field is the sum of its embedded patterns, each times its drive.
    grid, drive = names["grid"], slotlib.steering(names["grid"], -17)
    embedded = slotlib.far_field(
        grid, slotlib.slot_voltages(names["Y"], np.eye(16), names["Y_s"]), -17
    )
    intensity = abs(drive @ embedded[0]) ** 2 / (2 * 376.7303)
    whole = names["four_gains"](-17)["the whole array"]
    assert whole == pytest.approx(4 * np.pi * intensity / (16 * names["offered"]), rel=1e-5)


@pytest.mark.parametrize("spacing, sides, lobes", [(0.45, 2, False), (1.0, 1, True)])
def test_the_scan_lesson_finds_grating_lobes_only_where_there_are_some(spacing, sides, lobes):
    done = run("scan", spacing=spacing, sides=sides, columns=4, rows=3, grid_sizes=[3, 2])
    assert any("a grating lobe appears" in label for label in done.labels) == lobes
    assert ("and 0.0% in grating lobes" in done.text) != lobes
    assert ("infinite: 1.00" in done.text) == lobes
    assert "centre of 3 × 3" in done.labels


def test_receiving_mirrors_sending():
    done = run("reception", until="voltages", spacing=0.31, length=0.43, arrivals_deg=[-52, 7])
    names = done.names
    assert 4 * np.pi * names["effective_area"] == pytest.approx(names["gain"])
    for angle in -52, 7:
        plain, coupled, cured = names["three_readings"](angle)
        assert [plain, cured] == pytest.approx([angle, angle]) and abs(coupled - angle) > 0.1
    formula, in_the_room = map(float, re.findall(r"(?:Y11|shorted): +(\S+)", done.text))
    assert in_the_room == pytest.approx(formula, abs=0.04) and formula > 0.3


def test_a_wide_direction_finder_is_called_ambiguous():
    assert "beyond ±30.0°" in run("reception", until="widest", spacing=1.0).text


@pytest.mark.parametrize(
    "name, values, works",
    [
        ("living_with_coupling", {"spacing": 0.2}, "from 0.246"),
        ("living_with_coupling", {"count": 1}, "from 2"),
        ("power", {"spacing": 0.4}, "from 0.471"),
        ("scan", {"row_spacing": 0.4}, "from 0.4701"),
        ("scan", {"sides": 3}, "from 1 to 2"),
        ("reception", {"arrivals_deg": [100]}, "from -90 to 90"),
    ],
)
def test_what_cannot_work_is_refused_by_name(name, values, works):
    assert refusal(name, **values).startswith(f"parameter {next(iter(values))} must be {works}")
