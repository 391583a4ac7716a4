import independent
import numpy as np
import pytest

from slotlib import Pair
from slotlib.geometry import Frame
from slotlib.support.trig import sin_cos


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"length": 0}, "length must be positive"),
        ({"length2": -1}, "length2 must be positive"),
        ({"separation": [1, np.nan]}, "separation must be finite, got nan at index 1"),
        ({"separation": np.inf}, "separation must be finite"),
        ({"separation": 1e200}, "separation must be within"),
        ({"tilt_deg": np.nan}, "tilt_deg must be finite"),
        ({"length": "0.4"}, "length must be a real number"),
        ({"length": 0.4j}, "length must be a real number"),
        ({"length": [0.3, 0.4], "separation": [1, 2, 3]}, "do not broadcast"),
        ({"separation": 0.26, "azimuth_deg": 40, "tilt_deg": 90}, "touch or cross"),
        ({"separation": 0.42, "azimuth_deg": 90}, "touch or cross"),
        ({"separation": 0.1, "azimuth_deg": -90, "tilt_deg": 180}, "touch or cross"),
        ({"separation": [1, 0.21], "tilt_deg": 90}, "touch or cross at index 1"),
    ],
)
def test_bad_pairs_name_the_cause(changes, cause):
    with pytest.raises(ValueError, match=cause):
        Pair(**{"length": 0.42, "separation": 1} | changes)


def test_a_pair_cannot_change_after_it_is_checked():
    separation = np.array([1.0, 2.0])
    pair = Pair(length=0.4, separation=separation)
    separation[0] = -1
    assert pair.separation[0] == 1
    with pytest.raises(ValueError, match="read-only"):
        pair.separation[0] = -1


def test_clearance_brackets_the_true_gap():
    rng = np.random.default_rng(1)
    (a, b, r), (psi, theta) = rng.uniform(0.01, 1, (3, 5000)), rng.uniform(-180, 180, (2, 5000))
    sin, cos = sin_cos(psi)
    clearance = Frame(a / 2, b / 2, r * cos, r * sin, *sin_cos(theta)).clearance()
    gap = independent.gap(a, b, r, psi, theta)
    assert 100 < np.sum(gap == 0) < 4900
    assert np.all((gap / 1.5 <= clearance) & (clearance <= gap + 1e-12))
