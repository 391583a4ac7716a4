import independent
import numpy as np
import pytest

from slotlib import Pair, printed
from slotlib.study import (
    Errors,
    Table,
    decibel_errors,
    evaluations,
    is_exact,
    orientations,
    percent_beyond,
    superposed_admittance,
    typical_antenna,
)
from slotlib.study.verdicts import Claim


@pytest.mark.parametrize(
    "method, factor, length, r, magnitude, full",
    [
        ("double", "r", 0.3, 0.36, 2.45, 3.59),
        ("double", "r", 0.65, 0.78, 4.12, 13.33),
        ("double", "f", 0.65, 0.9, 5.92, 12.00),
        ("point", "f", 0.5, 0.85, 1.55, 2.81),
    ],
)
def test_worst_errors_match_a_separate_implementation(method, factor, length, r, magnitude, full):
    errors = Errors(orientations(length=length, separation=r))
    found = [errors.worst(method, factor, sense) for sense in ("magnitude", "complex")]
    assert found == pytest.approx([magnitude, full], abs=0.005)


def test_rms_leaves_out_just_the_two_nulls():
    errors = Errors(orientations(length=0.65, separation=1.5))
    assert errors.rms("point").max() == pytest.approx(2.74, abs=0.005)
    assert np.argwhere(errors.percent("point").mask).tolist() == [[0, 18], [18, 18]]


def test_all_of_table_3_is_within_1_db_in_magnitude_and_not_as_complex():
    size, full = (abs(ours - list(printed.TABLE_3.values())) for ours in decibel_errors())
    assert size.shape == (6, 6) and size.max() < 1 and full.max() > 20


@pytest.mark.parametrize(
    "relation, verdicts",
    [
        ("at most", "holds holds holds close close differs"),
        ("at least", "differs close holds holds holds holds"),
        ("about", "differs close holds holds close differs"),
    ],
)
def test_the_rule(relation, verdicts):
    found = [Claim("", relation, 2, ours).verdict for ours in (1.7, 1.9, 2, 2.02, 2.15, 2.3)]
    assert found == verdicts.split()


def test_superposition_converges_to_the_mode():
    pair = Pair(length=0.4, length2=0.55, separation=0.9, azimuth_deg=20, tilt_deg=50)
    exact = independent.eq4(0.4, 0.55, 0.9, 20, 50, independent.mode(2), independent.mode(3))
    coarse, fine = (
        abs(superposed_admittance(pair, mode1=2, mode2=3, pieces=n) / exact - 1) for n in (31, 63)
    )
    assert fine < 3e-3 and coarse / fine == pytest.approx(4, rel=0.05)


def test_distant_pairs_and_loose_tolerances_cost_less():
    pairs = Pair(length=0.45, separation=[0.001, 1, 100], azimuth_deg=10)
    tight, loose = (evaluations(pairs, "gauss", rtol) for rtol in (1e-8, 1e-3))
    assert tight.mask.tolist() == [True, False, False]
    assert tight[1] > tight[2] > loose[2] >= 4


def test_percent_beyond():
    a = typical_antenna(40)
    distance = np.hypot(a.x - a.x[:, None], a.y - a.y[:, None])[np.triu_indices(80, 1)]
    assert percent_beyond(a, 1) == pytest.approx(100 * np.mean(distance > 1))


def test_tables_round_cleanly_and_keep_text_as_text():
    table = Table(["a|b", "c"], [[-1e-9, "<img> *x*"], [-1 - 2j, "γ_f < 2"]])
    assert repr(table).splitlines() == [
        r"| a\|b | c |",
        "| --- | --- |",
        r"| 0.00 | \<img> \*x\* |",
        "| −1.00 − j2.00 | γ_f < 2 |",
    ]


@pytest.mark.parametrize("length", [0.49, 0.5])
@pytest.mark.parametrize("method", ["single", "double", "point"])
def test_a_form_is_called_exact_only_where_it_is(method, length):
    errors = Errors(Pair(length=length, separation=0.9, azimuth_deg=37, tilt_deg=-21))
    assert is_exact(method, length) == (errors.percent(method, sense="complex") < 1e-6)
