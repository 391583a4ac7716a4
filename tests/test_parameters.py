"""The checks that a notebook makes of its parameters."""

import re
import warnings
from fractions import Fraction

import numpy as np
import pytest

from slotlib import Pair, aperture, mutual_admittance
from slotlib.parameters import (
    BELOW_POLE,
    GRID_STEP,
    above,
    at_least,
    at_most,
    before_rounding,
    below,
    choice,
    fits_in_memory,
    memory,
    note_paper_range,
    number,
    number_list,
    whole_number,
)
from slotlib.study import Errors, orientations


@pytest.mark.parametrize("value", [2, 2.0, np.float32(2), np.int8(2), np.array(2.0), Fraction(2)])
def test_every_kind_of_real_number_serves(value):
    number("n", value, above(1.9), below(2.1), at_least(2), at_most(2))
    assert repr(whole_number("n", value)) == "2"


@pytest.mark.parametrize("check", [number, whole_number, lambda *given: choice(*given, (1, 2))])
@pytest.mark.parametrize(
    "value", [[1], (1, 5), "1", None, True, 1j, np.ones(1), {1}, np.nan, -np.inf, 10**400]
)
def test_anything_else_is_refused_by_name(check, value):
    with pytest.raises(ValueError, match="^parameter size must be (one|a finite) number"):
        check("size", value)


def test_a_decimal_comma_is_explained():
    with pytest.raises(ValueError, match="decimal point"):
        number("separation", (1, 5))


def test_a_fraction_is_no_count():
    with pytest.raises(ValueError, match="^parameter slots must be a whole number, got 5.5"):
        whole_number("slots", 5.5)
    with pytest.raises(ValueError, match="^parameter sizes must be a whole number, got 2.5"):
        number_list("sizes", [3, 2.5], whole=True)


@pytest.mark.parametrize("value, said", [(0, "above 0 (too low)"), (1, "below 1 (too high)")])
def test_a_refusal_gives_the_reason_of_the_limit_that_is_broken(value, said):
    with pytest.raises(ValueError, match=re.escape(f"parameter x must be {said}, got {value}")):
        number_list("x", [0.5, value], above(0, "too low"), below(1, "too high"))


@pytest.mark.parametrize("limit", [1 / 3, 2 / 3])
@pytest.mark.parametrize("kind, outside", [(at_least, 0.1), (at_most, 0.9)])
def test_the_limit_that_a_refusal_shows_works(kind, outside, limit):
    with pytest.raises(ValueError) as refusal:
        number("x", outside, kind(limit))
    shown = float(re.search(r"0\.\d+", str(refusal.value))[0])
    assert len(number_list("x", [shown, limit], kind(limit))) == 2


@pytest.mark.parametrize("typed", [(0, 45), [0.3, 0, 65], "[0,45]"])
def test_a_decimal_comma_in_a_list_is_pointed_out(typed):
    with pytest.raises(ValueError, match="^parameter lengths .*decimal point"):
        number_list("lengths", typed, above(0))


@pytest.mark.parametrize("typed", [[0, 0.45], [0.45, 0]])
def test_a_true_zero_is_not_taken_for_a_decimal_comma(typed):
    with pytest.raises(ValueError, match="got 0$"):
        number_list("lengths", typed, above(0))


def test_a_list_may_be_text_or_one_number_but_not_endless():
    assert number_list("x", "[1, 2.5]").tolist() == [1, 2.5]
    assert number_list("x", 3.0, whole=True).dtype.kind == "i"
    with pytest.raises(ValueError, match="^parameter x must hold at most 3 numbers"):
        number_list("x", [1, 2, 3, 4], longest=3)


@pytest.mark.parametrize("value", ["x", ["theta"], np.array(["theta", "phi"]), 1])
def test_a_choice_lists_its_options(value):
    with pytest.raises(ValueError, match="^parameter way must be one of 'theta', 'phi'"):
        choice("way", value, ("theta", "phi"))


def test_a_containers_share_of_memory_counts(tmp_path, monkeypatch):
    (tmp_path / "new").write_text("max\n")
    (tmp_path / "old").write_text("2000000\n")
    monkeypatch.setattr(memory, "CONTAINER_LIMITS", [tmp_path / n for n in ("new", "old", "none")])
    fits_in_memory("pairs", 1e6)
    with pytest.raises(ValueError, match="^parameter pairs must be smaller: it needs about 3 MB"):
        fits_in_memory("pairs", 3e6)


def test_memory_that_the_system_will_not_grant_is_refused(monkeypatch):
    monkeypatch.setattr(memory, "_installed", lambda: np.inf)
    with pytest.raises(ValueError, match="^parameter pairs must be smaller"):
        fits_in_memory("pairs", 1e30)


def test_the_papers_range_is_told_once_in_place_of_warnings(capsys):
    with warnings.catch_warnings():
        note_paper_range(0.3, 0.65)
        assert capsys.readouterr().out == ""
        note_paper_range(0.3, 0.8)
        mutual_admittance(Pair(length=0.8, separation=2), "point")  # a warning would fail the test
    assert "0.65λ" in capsys.readouterr().out


@pytest.mark.parametrize("length", [0.013, 0.62, 0.999, 1.0, 1.07, 2.5, 3.3])
def test_the_lengths_refused_are_those_with_a_pole(length):
    sin_psi = np.linspace(0, 1, 20001)
    cosine, sinusoid = (
        abs(pattern(length, sin_psi))
        for pattern in (aperture.cosine_pattern, aperture.sinusoid_pattern)
    )
    assert BELOW_POLE.allows(length) == (cosine < 1000 * sinusoid).all()


@pytest.mark.parametrize("step", [37, 60, 60.1, 90])
def test_a_grid_is_too_coarse_when_a_tilt_has_only_nulls(step):
    error = Errors(orientations(length=0.41, separation=1.3, step_deg=step)).percent("point")
    assert all(limit.allows(step) for limit in GRID_STEP) == error.count(axis=0).all()


def test_a_grid_is_too_fine_only_for_the_library_or_the_memory(monkeypatch):
    monkeypatch.setattr(memory, "_installed", lambda: 2e9)
    number("step", 0.45, *GRID_STEP)
    with pytest.raises(ValueError, match="^parameter step must be larger .*memory"):
        number("step", 0.2, *GRID_STEP)
    with pytest.raises(ValueError, match="^parameter step must be at least 0.1 "):
        number("step", 0, *GRID_STEP)


@pytest.mark.parametrize("method", ["single", "double", "point"])
@pytest.mark.parametrize("length, psi, theta", [(0.013, 90, 0), (0.43, 90, 37), (0.011, 89.9, 0)])
def test_rounding_sets_in_near_its_limit(method, length, psi, theta):
    def scatter(separation):
        """Of the error between separations so alike that only rounding can tell them apart."""
        alike = separation * (1 + 1e-5 * np.sqrt(np.arange(12)))
        pairs = Pair(length=length, separation=alike, azimuth_deg=psi, tilt_deg=theta)
        return np.ptp(Errors(pairs).percent(method, "r", "complex"))

    limit = before_rounding(length, method, psi, theta)
    farthest = max(filter(limit.allows, np.geomspace(1, 1e9, 200)))
    assert scatter(farthest / 10) < 0.005
    assert scatter(farthest * 20) > 0.05


@pytest.mark.parametrize("method", ["single", "double", "point"])
def test_a_pair_with_a_far_field_keeps_its_digits_much_farther(method):
    assert before_rounding(0.43, method, 27, 19).allows(1e8)
    pairs = Pair(length=0.43, separation=[1e4, 1e8], azimuth_deg=27, tilt_deg=19)
    nearer, farther = Errors(pairs).percent(method, "r")
    assert farther == pytest.approx(nearer, abs=1e-3)
