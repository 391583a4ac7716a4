"""The search for a worst error, against brute force."""

import numpy as np
import pytest

from slotlib import Pair, mutual_admittance
from slotlib.study.peaks import Peaks
from slotlib.study.survey import Curve, crossover


def worst_by_brute_force(length, separation, method, factor, tilt_sign):
    angles = np.linspace(0, 89.99, 241)  # stops just short of the nulls
    pair = Pair(
        length=length,
        separation=separation,
        azimuth_deg=angles[:, None],
        tilt_deg=tilt_sign * angles[:-1],
    )
    ratio = mutual_admittance(pair, method, factor=factor) / mutual_admittance(pair, rtol=1e-8)
    return 100 * abs(abs(ratio) - 1).max()


@pytest.mark.parametrize(
    "length, separation, method, factor, tilt_sign",
    [
        (0.3, 0.45, "point", "r", 1),  # a narrow peak, which a 5° grid misses by 6%
        (0.61, 1.37, "point", "f", 1),
        (0.37, 0.83, "double", "f", -1),
    ],
)
def test_the_search_finds_what_a_fine_grid_finds(length, separation, method, factor, tilt_sign):
    peaks = Peaks(np.array([length]), np.array([separation]), 5, tilt_sign)
    expected = worst_by_brute_force(length, separation, method, factor, tilt_sign)
    assert peaks.searched(method, factor) == pytest.approx([expected], rel=0.005)


def test_a_crossover_is_the_last_place_where_the_curves_cross():
    r = np.linspace(0.5, 3, 501)
    with_r, with_f = Curve(r, np.ones(r.size)), Curve(r, 1 - (r - 0.8) * (r - 1.73) / 4)
    assert crossover(with_r, with_f) == pytest.approx(1.73, abs=0.006)
