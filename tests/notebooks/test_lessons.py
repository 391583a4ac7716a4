"""The lessons on arrays with other values, and their physics against independent results."""

import re

import nbformat
import numpy as np
import pytest
from running import refusal, run
from scipy.optimize import minimize

import slotlib
from slotlib import catalogue


def numbers_in(text):
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", text)]


def answer(name, number, names):
    """The numbers that an exercise's answer prints, after the notebook has set these names."""
    cells = nbformat.read(catalogue.find(name), 4).cells
    source = [cell.source for cell in cells if "<summary>Answer" in cell.source][number - 1]
    lines = []
    exec(source.split("```python")[1].split("```")[0], names | {"print": lines.append})
    return numbers_in(" ".join(lines))


def test_a_pattern_with_no_sidelobe_gives_no_level():
    values = {"count": 2, "line_spacing": 0.3, "scan_deg": 0.0}
    names = run("living_with_coupling", until="second_lobe", **values).names
    assert numbers_in(names["second_lobe"](names["wanted"])) == []


def test_a_long_line_with_a_deep_taper_finds_its_sidelobes():
    values = {"count": 600, "sidelobes_db": 120.0, "scan_deg": 3.07}
    names = run("living_with_coupling", until="second_lobe", **values).names
    assert numbers_in(names["second_lobe"](names["wanted"])) == [-120]


def test_the_sidelobes_survive_because_the_voltages_errors_are_smooth():
    names = run("living_with_coupling", until="rest").names
    wanted, pattern = names["wanted"], names["pattern"]
    error = names["found"][20] / names["common"] - wanted
    sidelobes = pattern(wanted) < -39.9
    turns = np.exp(2j * np.pi * np.random.default_rng(1).random((15, len(error))))
    rough = np.median([pattern(wanted + error * turn)[sidelobes].max() for turn in turns])
    assert pattern(wanted + error)[sidelobes].max() < rough - 5


@pytest.fixture(scope="module")
def odd_line():
    values = {"count": 5, "sidelobes_db": -27.0, "scan_deg": -12.0, "length": 0.41}
    return run("living_with_coupling", until="change", **values).names


def test_the_corrected_drive_restores_an_odd_line(odd_line):
    names = odd_line
    assert numbers_in(names["second_lobe"](names["v"])) == [-27]
    by_waves = slotlib.active_reflection(names["Y"], names["corrected"], 1 / names["matched"])
    assert names["reflection"] == pytest.approx(abs(by_waves))


def test_feeds_that_suit_the_active_admittances_cure_the_match_too(odd_line):
    Y, wanted, feeds = odd_line["Y"], odd_line["wanted"], odd_line["active"].conj()
    sources = (Y + np.diag(feeds)) @ wanted
    offered = np.sum(abs(sources) ** 2 / (8 * feeds.real))
    assert np.vdot(wanted, Y @ wanted).real / 2 == pytest.approx(offered)
    assert odd_line["reflection"].max() > 0.2


def test_the_colleague_steers_back_from_the_readers_own_angle(odd_line):
    stale, uncorrected = answer("living_with_coupling", 1, odd_line)
    Y, taper = odd_line["Y"], abs(odd_line["wanted"])
    broadside = slotlib.slot_voltages(Y, taper, odd_line["matched"])
    assert [uncorrected] == numbers_in(odd_line["second_lobe"](broadside)) != [stale]


@pytest.fixture(scope="module")
def odd_grid():
    values = {"slots_per_side": 4.0, "spacing": 0.83, "length": 0.55, "scan_deg": -17.0}
    return run("power", **values).names


def test_the_power_is_all_accounted_for(odd_grid):
    names = odd_grid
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
    whole = 10 ** (names["four_gains"](-17)["the whole array"] / 10)
    assert whole == pytest.approx(4 * np.pi * intensity / (16 * names["offered"]), rel=1e-5)


def test_the_sum_over_the_sky_keeps_up_with_a_wide_grid():
    names = run("power", until="radiated", slots_per_side=2, spacing=57.3).names
    assert names["reflected"] + names["in_loads"] + names["radiated"] == pytest.approx(1, abs=1e-4)


def test_the_squeezed_grid_is_the_readers_own(odd_grid):
    dense = slotlib.SlotArray.grid(4, 4, spacing_x=0.83 / 3, spacing_y=0.83, **odd_grid["size"])
    S = slotlib.s_parameters(slotlib.admittance_matrix(dense), 1 / odd_grid["Y_s"])
    efficiency = 100 * (1 - np.sum(abs(S[:, odd_grid["centre"]]) ** 2))
    assert answer("power", 1, odd_grid)[1] == pytest.approx(efficiency, abs=0.51)


def test_three_close_slots_beat_their_area_at_a_price(odd_grid):
    _, area, best, spoiled, _, efficiency = odd_grid["three_slots"](0.13).values()
    slots = slotlib.SlotArray.line(3, spacing=0.13, length=0.47, width=0.02)
    Y = slotlib.admittance_matrix(slots)

    def voltages(p):
        return np.array([1, complex(*p[:2]), complex(*p[2:])])

    search = minimize(lambda p: -slotlib.directivity(slots, voltages(p), y=Y), [-1, 0.1, 1, 0.1])
    assert best == pytest.approx(-search.fun, rel=1e-6) and best > spoiled > 3 * area
    feed = Y[0, 0].conj()
    waves = (Y + feed * np.eye(3)) @ voltages(search.x)
    back = slotlib.s_parameters(Y, 1 / feed) @ waves
    returned = np.sum(abs(back) ** 2) / np.sum(abs(waves) ** 2)
    assert efficiency == pytest.approx(100 * (1 - returned), rel=1e-2) and efficiency < 10


def test_a_single_row_beats_its_area_and_a_grid_at_such_a_spacing_does_not():
    def best_over_area(rows, area):
        slots = slotlib.SlotArray.grid(
            3, rows, spacing_x=0.57, spacing_y=0.61, length=0.47, width=0.02
        )
        voltages = np.linalg.solve(slotlib.admittance_matrix(slots).real, np.ones(len(slots)))
        return slotlib.directivity(slots, voltages) / (4 * np.pi * area)

    assert best_over_area(1, 3 * 0.57 * 0.47) > 1.25
    assert best_over_area(3, 9 * 0.57 * 0.61) < 1


def test_rows_far_apart_blind_a_scan_across_the_slots():
    """So the lesson's rule is for both spacings. It gives no blind angle for this one along x."""
    names = run("scan", until="square_grid", spacing=0.5, row_spacing=1.2, grid_sizes=[1]).names
    blind = np.degrees(np.arccos(1 / 1.2))
    assert names["infinite_reflection"](blind) > 0.99
    assert names["infinite_reflection"](blind, spacing_y=0.5) < 0.3
    assert answer("scan", 2, names) == []  # at this spacing, the slanting scan meets no lobe


@pytest.mark.parametrize("spacing, sides, lobes", [(0.45, 2, False), (1.0, 1, True)])
def test_the_scan_lesson_finds_grating_lobes_only_where_there_are_some(spacing, sides, lobes):
    done = run("scan", spacing=spacing, sides=sides, columns=4, rows=3, grid_sizes=[3, 2])
    assert any("a grating lobe appears" in label for label in done.labels) == lobes
    assert ("and 0.0% in grating lobes" in done.text) != lobes
    assert ("infinite: 1.00" in done.text) == lobes
    assert "centre of 3 × 3" in done.labels


@pytest.fixture(scope="module")
def odd_pair():
    return run("reception", spacing=0.31, length=0.43, arrivals_deg=[-52, 7])


def test_receiving_mirrors_sending(odd_pair):
    done, names = odd_pair, odd_pair.names
    assert 4 * np.pi * names["effective_area"] == pytest.approx(names["gain"])
    for angle in -52, 7:
        plain, coupled, cured = names["three_readings"](angle)
        assert [plain, cured] == pytest.approx([angle, angle]) and abs(coupled - angle) > 0.1
    formula, in_the_room = map(float, re.findall(r"(?:Y11|shorted): +(\S+)", done.text))
    assert in_the_room == pytest.approx(formula, abs=0.04) and formula > 0.3


def test_the_envelope_correlation_from_s_is_that_of_the_patterns_and_of_the_room(odd_pair):
    names = odd_pair.names
    slots = slotlib.SlotArray(
        x=[0, 0.12], y=[0, 0.05], length=[0.43, 0.5], width=0.02, angle_deg=[90, 75]
    )
    Y = slotlib.admittance_matrix(slots)
    shorted, from_s, from_patterns = names["three_overlaps"](slots, Y)
    assert from_patterns / from_patterns[0, 0] == pytest.approx(from_s / from_s[0, 0], abs=1e-3)
    v = slotlib.slot_voltages(Y, names["in_a_room"](slots), names["Y_s"])
    in_the_room = abs(np.corrcoef(v.T)[0, 1]) ** 2
    assert names["envelope"](from_s) == pytest.approx(in_the_room, abs=0.03)
    assert names["envelope"](shorted) > in_the_room + 0.2


def test_heat_makes_the_envelope_correlation_from_s_look_too_good(odd_pair):
    names = odd_pair.names
    slots, Y = names["pair_at"](0.1)
    lossy = Y + Y[0, 0].real / 2 * np.eye(2)
    _, from_s, from_patterns = map(names["envelope"], names["three_overlaps"](slots, lossy))
    assert from_s < from_patterns / 5


def test_a_wide_direction_finder_is_called_ambiguous():
    assert "beyond ±30.0°" in run("reception", until="widest", spacing=1.0).text


@pytest.mark.parametrize(
    "name, parameter, value, limit",
    [
        ("living_with_coupling", "spacing", 0.2, 0.245),
        ("living_with_coupling", "count", 1, 2),
        ("living_with_coupling", "sidelobes_db", -7000, 6000),
        ("power", "spacing", 0.4, 0.47),
        ("power", "slots_per_side", 1000, 158),
        ("power", "scan_deg", 90, 90),
        ("scan", "row_spacing", 0.4, 0.47),
        ("scan", "rows", 2000, 1190),
        ("scan", "sides", 3, 2),
        ("reception", "width", 0.1, 0.1),
        ("reception", "arrivals_deg", [100], 90),
    ],
)
def test_what_cannot_work_is_refused_by_name_with_its_limit(name, parameter, value, limit):
    message = refusal(name, **{parameter: value})
    assert message.startswith(f"parameter {parameter} ") and numbers_in(message)[0] == limit


@pytest.mark.parametrize(
    "name, parameter, value", [("power", "slots_per_side", 5.5), ("scan", "grid_sizes", [3, 5.5])]
)
def test_a_fraction_of_a_slot_is_refused_by_name(name, parameter, value):
    assert refusal(name, **{parameter: value}).startswith(f"parameter {parameter} ")
