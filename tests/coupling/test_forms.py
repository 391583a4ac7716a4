"""The paper's three forms: against integration, at their breakdowns, and their symmetries."""

import independent
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pairs import as_pair

from slotlib import Pair, aperture, mutual_admittance

FORMS = "single", "double", "point"
END_ON_LINE = np.degrees(np.arccos(0.2 * np.sin(np.radians(50)) / 0.9))
BREAKDOWNS = {  # R, Ψ, θ, for slots of 0.625λ and 0.4λ
    "parallel": (0.9, 30, 0),
    "antiparallel": (0.9, 30, 180),
    "side by side": (0.1, 0, 0),
    "collinear": (0.9, 90, 0),
    "collinear, reversed": (0.6, -90, 180),
    "centre on the axis": (0.9, 90, 35),
    "pointing at the centre": (0.9, 55, 35),
    "an end on the axis": (0.9, END_ON_LINE, 50),
    "pointing at an end": (0.9, np.degrees(np.arcsin(0.3125 / 0.9)), 90),
    "k_z = π/2l": (0.9, np.degrees(np.arcsin(0.8)), 10),
    "T": (0.9, 0, 90),
    "T, the other way": (0.9, 90, 90),
}


def without_factors(row, method):
    factors = aperture.gamma_r(row[0]) * (aperture.gamma_r(row[1]) if method == "double" else 1)
    return mutual_admittance(as_pair(row), method, factor="r") / factors


@pytest.mark.parametrize(
    "method, second", [("double", independent.sinusoid), ("single", independent.COSINE)]
)
def test_against_numerical_integration(method, second):
    seeded = independent.seeded_pairs(150, (0.003, 3), 3)
    seeded = seeded[(seeded[:, :2] <= 0.65).all(axis=1)]
    tiny_tilts = [
        (0.45, 0.3, 0.8, psi, 10.0**-n) for psi in (0, 40, 90) for n in (2, 5, 8, 12, 300)
    ]
    for row in [*seeded, *tiny_tilts, *((0.625, 0.4, *case) for case in BREAKDOWNS.values())]:
        exact = independent.eq4(*row, independent.sinusoid, second)
        assert without_factors(row, method) == pytest.approx(exact, rel=1e-8, abs=1e-17), row


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="no extended precision here")
@pytest.mark.parametrize("r", [0.2, 0.3, 1, 3, 10])
def test_eq_14_keeps_its_digits_for_the_shortest_slots(r):
    for psi, theta in (0, 0), (90, 0), (90, 1e-7), (90, 45), (30, 60), (80, 3), (-35, 110):
        row = 0.01, 0.01, r, psi, theta
        exact = independent.eq4(*row, independent.sinusoid, independent.sinusoid)
        assert without_factors(row, "double") == pytest.approx(exact, rel=1e-7, abs=0)


@pytest.mark.parametrize("case", BREAKDOWNS)
@pytest.mark.parametrize("factor", "rf")
@pytest.mark.parametrize("method", FORMS)
def test_breakdowns_are_finite_and_continuous(method, factor, case):
    r, psi, theta = BREAKDOWNS[case]
    steps = np.array([0, 1e-13, -1e-11, 1e-9, -1e-7, 1e-6])
    pairs = Pair(
        length=0.625,
        length2=0.4,
        separation=r,
        azimuth_deg=psi + steps[:, None],
        tilt_deg=theta + steps,
    )
    y = mutual_admittance(pairs, method, factor=factor)
    assert abs(y - y[0, 0]).max() < 1e-6 * max(abs(y[0, 0]), 1e-5)
    assert (abs(y[0, 0]) < 1e-17) == case.startswith("T")


lengths, angles = st.floats(0.05, 0.65), st.floats(-360, 360) | st.sampled_from([0, 90, -90, 180])


@given(lengths, lengths, st.floats(0.7, 20), angles, angles, st.sampled_from("rf"))
def test_reciprocity_and_mirror_symmetry(a, b, r, psi, theta, factor):
    for method in (*FORMS, "reference", "gauss", "scheme"):
        rows = [(a, b, r, psi, theta), (a, b, r, 180 - psi, -theta), (a, b, r, -psi, -theta),
                (a, b, r, psi, theta + 180), (b, a, r, 180 + psi + theta, -theta)]  # fmt: skip
        y, *images, turned, swapped = mutual_admittance(
            as_pair(rows), method, factor=factor, rtol=1e-9
        )
        same = [*images, -turned] + [swapped] * (method != "single")
        assert same == pytest.approx([y] * len(same), rel=1e-7, abs=2e-15), method


def test_each_slot_has_its_own_far_field_factor():
    pair = Pair(length=0.3, length2=0.62, separation=3000, azimuth_deg=20, tilt_deg=35)
    for method in FORMS:
        assert mutual_admittance(pair, method) == pytest.approx(
            mutual_admittance(pair), rel=1e-4, abs=0
        )


@pytest.mark.parametrize("method", FORMS)
def test_outside_the_papers_lengths_warns_and_a_singular_factor_refuses(method):
    for length in 0.005, 0.7:
        with pytest.warns(UserWarning, match="outside the paper's") as caught:
            mutual_admittance(Pair(length=length, separation=3), method)
        assert [w.filename for w in caught] == [__file__]
    for length, factor in (2, "r"), (1, "f"):
        with pytest.warns(UserWarning), pytest.raises(ValueError, match="singular"):
            mutual_admittance(
                Pair(length=length, separation=3, azimuth_deg=90), method, factor=factor
            )
