import numpy as np
import pytest
from scipy.special import erfc

from slotlib import Pair, infinite_array_admittance, mutual_admittance, self_admittance

CELL = {"length": 0.47, "width": 0.02, "spacing_x": 0.55, "spacing_y": 0.6}


def test_values_from_a_separate_implementation():
    found = infinite_array_admittance(**CELL, theta_deg=[0, 30, 30], phi_deg=[0, 0, 90])
    expected = [0.7201 - 0.4409j, 0.8313 - 0.1813j, 0.5621 - 0.3960j]
    assert found * 1e3 == pytest.approx(expected, abs=1.5e-4)


@pytest.mark.parametrize("length, dx, dy", [(0.47, 0.55, 0.6), (0.3, 0.2, 0.35), (0.5, 0.4, 0.65)])
def test_against_a_sum_of_pair_couplings(length, dx, dy):
    x, y = (
        a.ravel() for a in np.meshgrid(*(d * np.r_[-(30 // d) : 30 // d + 1] for d in (dx, dy)))
    )
    x, y = x[np.hypot(x, y) > 0], y[np.hypot(x, y) > 0]
    r, azimuth = np.hypot(x, y), np.degrees(np.arctan2(y, x))
    mutual = mutual_admittance(Pair(length=length, separation=r, azimuth_deg=azimuth))
    mutual *= erfc((r - 15) / 4) / 2  # a smooth edge, so that it scatters nothing
    for theta, phi in (0, 0), (25, 0), (15, 90), (20, 40):
        u, v = np.sin(np.radians(theta)) * np.array(
            [np.cos(np.radians(phi)), np.sin(np.radians(phi))]
        )
        summed = mutual @ np.exp(-2j * np.pi * (u * x + v * y))
        summed += self_admittance(length=length, width=0.002)
        sizes = {"length": length, "width": 0.002, "spacing_x": dx, "spacing_y": dy}
        found = infinite_array_admittance(**sizes, theta_deg=theta, phi_deg=phi)
        assert found == pytest.approx(summed, rel=2e-4)


def test_blind_across_the_slots_and_not_along_them():
    sizes = CELL | {"spacing_x": 0.6}
    grazing = np.degrees(np.arcsin(1 / 0.6 - 1))
    across, along = abs(
        infinite_array_admittance(**sizes, theta_deg=grazing - 1e-6, phi_deg=[0, 90])
    )
    assert across > 1 and along < 1e-3
    with pytest.warns(UserWarning, match="grazes the plane at index 1"):
        y = infinite_array_admittance(**CELL, theta_deg=90, phi_deg=[90, 0])
    assert np.isfinite(y[0]) and y[1] == np.inf


@pytest.mark.parametrize(
    "change, cause",
    [({"spacing_y": 0.47}, "touch"), ({"spacing_x": 0.01}, "touch"), ({"width": 1e-9}, "at least"),
     ({"spacing_x": 300}, "or less"), ({"theta_deg": np.nan}, "finite")],
)  # fmt: skip
def test_bad_input(change, cause):
    with pytest.raises(ValueError, match=cause):
        infinite_array_admittance(**CELL | change)
