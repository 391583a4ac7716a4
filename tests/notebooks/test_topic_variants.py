"""The further topics, rerun with other parameters: what they print must still be true."""

import re

import numpy as np
import pytest
from running import refusal, row, run

from slotlib import admittance_matrix, directivity, slot_voltages

HEADER = "x_lambda,y_lambda,length_lambda,width_lambda,angle_deg\n"
ETA = 376.7303


def number(text, before):
    return float(re.search(rf"{re.escape(before)} (-?[\d.]+)", text)[1])


@pytest.mark.parametrize(
    "name, values, said",
    [
        ("explorers", {"length": 1.0}, "length must be below 1"),
        ("explorers", {"separation": 0.4}, "separation must be above 0.45"),
        ("your_layout", {"slot": 36}, "slot must be below 36"),
        ("your_layout", {"frequency": ""}, 'frequency = "8GHz"'),
        ("your_layout", {"length": (14, 5)}, "decimal point"),
        ("better_rule", {"separations": [1, 0.45]}, "separations must be above 0.45"),
        ("better_rule", {"length": 0.01, "separations": 1e4}, "rounding spoils"),
        ("rlsa", {"pairs": 0}, "pairs must be at least 1"),
        ("shielding", {"pitch_mm": 2}, "pitch_mm must be above 2"),
        ("shielding", {"theta_deg": -90}, "theta_deg must not be 90"),
        ("shielding", {"highest_ghz": 100}, "highest_ghz must be at most 85.6"),
        ("shielding", {"polarization": "x"}, "polarization must be one of"),
        ("walls", {"distance": 0}, "distance must be above 0"),
    ],
)
def test_a_refusal_names_the_parameter_and_its_limit(name, values, said):
    assert said in refusal(name, **values)


def test_a_spiral_whose_slots_touch_names_the_parameters_that_part_them():
    with pytest.raises(ValueError, match="touch.*pitch or spacing"):
        run("rlsa", "array", pairs=30, outer_length=0.8)


def test_a_layout_of_long_slots_has_no_formula(tmp_path):
    (tmp_path / "long.csv").write_text(HEADER + "0,0,0.7,0.02,90\n2,0.3,0.7,0.02,80\n")
    text = run("your_layout", layout=str(tmp_path / "long.csv")).text
    assert row(text, "complex") == ["no formula", "no formula"]


def test_a_layout_is_found_at_home_and_a_missing_one_names_the_folder(tmp_path, monkeypatch):
    (tmp_path / "two.csv").write_text(HEADER + "0.1,0,0.5,0.001,90\n0.6,0,0.5,0.001,90\n")
    for home in "HOME", "USERPROFILE":
        monkeypatch.setenv(home, str(tmp_path))
    assert len(run("your_layout", cells=2, layout="~/two.csv").names["array"]) == 2
    monkeypatch.chdir(tmp_path)
    message = refusal("your_layout", layout="my--unit.csv")
    assert "my--unit.csv" in message and str(tmp_path) in message


@pytest.mark.parametrize("column, cells", [("face", "top bottom"), ("ends", "round round")])
def test_a_layout_gets_the_warnings_of_the_command(tmp_path, column, cells):
    first, second = cells.split()
    slots = f"0,0,0.45,0.02,90,{first}\n0.7,0.1,0.45,0.02,90,{second}\n"
    (tmp_path / "tube.csv").write_text(f"{HEADER.strip()},{column}\n{slots}")
    with pytest.warns(UserWarning, match=f"'{column}' is not read") as warned:
        run("your_layout", cells=2, layout=str(tmp_path / "tube.csv"))
    assert "--columns" not in str(warned[0].message)


def test_the_explorers_follow_the_parameters():
    """Far away, half-wave slots couple as the product of the two patterns, over R."""
    text = run("explorers", "Y21", length=0.5, separation=1000.25).text
    psi1, psi2 = np.radians([30, 50])  # at which each slot sees the other
    patterns = np.prod([np.cos(np.pi / 2 * np.sin(a)) / np.cos(a) for a in (psi1, psi2)])
    expected = 1e6 * patterns / (np.pi**2 * ETA * 1000.25)  # j exp(-jkR) is 1 here
    assert complex(re.search(r"gives (\S+) µS", text)[1]) == pytest.approx(expected, rel=2e-3)


def test_a_layout_that_is_one_t_is_called_a_null(tmp_path):
    (tmp_path / "t.csv").write_text(HEADER + "0,0,0.45,0.02,90\n0.7,0,0.45,0.02,0\n")
    text = run("your_layout", layout=str(tmp_path / "t.csv")).text
    assert "2 slots of 0.450λ\n" in text and "every coupling is a null" in text
    assert "strongest" not in text and row(text, "complex") == ["null", "null"]


def test_a_layout_of_two_half_wave_slots_has_the_textbooks_coupling(tmp_path):
    (tmp_path / "two.csv").write_text(HEADER + "0.1,0,0.5,0.001,90\n0.6,0,0.5,0.001,90\n")
    text = run("your_layout", layout=str(tmp_path / "two.csv"), slot=1).text
    dipoles = 20 * np.log10(abs((-12.5 - 29.9j) / (73.1 + 42.5j)))
    assert number(text, "of slot 1 is") == pytest.approx(dipoles, abs=0.1)
    assert "nulls: 0 of 1" in text


def test_the_rule_calls_half_wave_forms_exact_and_prints_no_rounding_error():
    text = run("better_rule", length=0.5, separations=2).text
    assert row(text, "double, γ_f")[1:] == row(text, "single, γ_f")[1:] == ["exact"]
    assert float(row(text, "point, γ_f")[1]) > 1e-3
    short = run("better_rule", "rows", length=0.1, separations=[1, 3, 10, 30]).text
    assert row(short, "rule, n = 5") == ["25", *["under 1e-09"] * 4]


def test_a_small_spiral_gets_the_far_factors_from_one_matrix():
    shape = {"pitch": 1.1, "spacing": 0.83, "inner_length": 0.6, "outer_length": 0.22}
    result = run("rlsa", pairs=23, **shape)
    array, currents, own = (result.names[name] for name in ("array", "currents", "own"))
    for method in "point", "double", "single":
        plain = slot_voltages(admittance_matrix(array, method, factor="f"), currents, own.conj())
        assert result.names["voltages"][f"{method}, γ_f"] == pytest.approx(plain, rel=1e-9)
    assert "1,035 couplings" in result.text and "46 slots" in result.labels
    dbi = 10 * np.log10(directivity(array, result.names["coupled"]))
    assert number(result.text, "full coupling:") == pytest.approx(dbi, abs=0.005)


def test_a_spiral_of_half_wave_slots_prints_no_rounding_error():
    text = run("rlsa", "rows", pairs=7, inner_length=0.5, outer_length=0.5).text
    assert row(text, "double, γ_f") == ["0.00", "0.00", "under -100", "0.00"]
    assert row(text, "point, γ_r") == row(text, "point, γ_f")


def test_a_wave_polarised_along_the_grille_is_called_a_null():
    result = run("shielding", cells=8, count=2, polarization="phi", modes=1)
    grille, seams = result.text.split("Grille:")[1].split("Seams")
    assert "a null" in grille and "dB" not in grille and "a null" not in seams
    assert "a null: the wave drives no slot" in result.labels
    assert "above 2.1 GHz the longest slot needs more modes" in seams  # 70 mm is then λ/2


def test_one_slot_in_a_small_panel_leaks_as_a_resonant_antenna():
    values = {"count": 1, "width_mm": 0.05, "panel_mm": 100, "highest_ghz": 3.2, "modes": 1}
    result = run("shielding", cells=8, **values)
    area = 3.28 * (50 / 0.485) ** 2 / (4 * np.pi)  # a thin slot resonates near 0.485λ
    assert number(result.text, "lowest") == pytest.approx(10 * np.log10(100**2 / area), abs=0.2)
    assert "a tie" in result.text
    assert "Seams, a fixed example, in 200 mm × 200 mm" in result.labels


@pytest.mark.parametrize("turn_deg", [90, -270])
def test_an_upright_slot_across_the_corner_is_called_a_null(turn_deg):
    result = run("walls", turn_deg=turn_deg)
    assert "a null" in result.text and "%" not in result.text
    assert abs(result.names["direct"]).max() < 1e-15


def test_half_wave_slots_across_the_corner_tie():
    text = run("walls", length=0.5, turn_deg=-60, distance=1.3).text
    with_r, with_f = re.findall(r"γ_.: (.*)", text)
    assert with_r == with_f and "a tie" in text
