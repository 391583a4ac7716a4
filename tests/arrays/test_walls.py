import independent
import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from slotlib import (
    Pair,
    WallSlot,
    mutual_admittance,
    s_parameters,
    self_admittance,
    wall_admittance,
)


def slot(center, direction, normal, length=0.45, turn=Rotation.identity()):  # noqa: B008
    center, direction, normal = turn.apply(np.array([center, direction, normal], float))
    return WallSlot(center=center, direction=direction, normal=normal, length=length)


@pytest.mark.parametrize("method", ["gauss", "point"])
def test_friis(method):
    y21 = wall_admittance(
        slot([0, 0, 0], [1, 0, 0], [0, 0, 1], 0.5),
        slot([0, 0, 100], [1, 0, 0], [0, 0, -1], 0.5),
        method,
    )
    own = self_admittance(length=0.5, width=0.01)
    s = s_parameters([[own, y21], [y21, own]], 1 / own.conj())
    assert abs(s[1, 0]) == pytest.approx(2.612e-3, abs=5e-7)


@pytest.mark.parametrize("method", ["gauss", "reference", "point"])
def test_one_wall_has_no_factor_of_two(method):
    turn, theta = Rotation.from_rotvec([0.3, -1, 2]), np.radians(20)
    first = slot([0, 0, 0], [0, 0, 1], [1, 0, 0], turn=turn)
    second = slot([0, 0.75**0.5, 0.5], [0, np.sin(theta), np.cos(theta)], [1, 0, 0], turn=turn)
    flat = mutual_admittance(Pair(length=0.45, separation=1, azimuth_deg=30, tilt_deg=20), method)
    assert wall_admittance(first, second, method) == pytest.approx(flat, rel=1e-9, abs=0)


@pytest.mark.parametrize("seed", range(20))
def test_a_corner_is_the_slot_and_its_image(seed):
    """Slot 1 lies in the wall x = 0 at a height h over the floor y = 0, which holds slot 2."""
    rng = np.random.default_rng(seed)
    (a, b), angle = rng.uniform(0.05, 0.5, 2), rng.uniform(0, 2 * np.pi)
    h, gap = 10 ** rng.uniform(-2.5, 0.7, 2)
    u = np.array([np.sin(angle), 0, np.cos(angle)])
    center = np.array([gap + b / 2 * abs(u[0]), 0, rng.normal(scale=0.3)])
    exact = sum(independent.in_space(a / 2, b / 2, center - [0, y, 0], u) for y in (h, -h))

    turn = Rotation.from_rotvec(rng.normal(size=3))
    slots = slot([0, h, 0], [0, 0, 1], [1, 0, 0], a, turn), slot(center, u, [0, 1, 0], b, turn)
    for method in "gauss", "reference":
        assert wall_admittance(*slots, method) == pytest.approx(exact, rel=1e-6, abs=0)
        assert wall_admittance(*slots[::-1], method) == pytest.approx(exact, rel=1e-6, abs=0)
    if np.hypot(h, center[0]) > 1:
        assert wall_admittance(*slots, "point") == pytest.approx(exact, rel=0.03, abs=0)


@pytest.mark.parametrize(
    "center, direction, normal",
    [
        ([1, 0, -1], [0, 1, 0], [1, 0, 0]),  # round an outer corner
        ([1, 0, 0], [0, 1, 0], [0, 0, -1]),  # the other face of one wall
        ([1, 0, 1], [0, 1, 0], [0, 0, 1]),  # a step
        ([1, 0, 0.1], [0, 0, 1], [-1, 0, 0]),  # partly under the floor
    ],
)
def test_hidden_slots_are_refused(center, direction, normal):
    with pytest.raises(ValueError, match="cannot see each other.*diffraction"):
        wall_admittance(slot([0, 0, 0], [0, 1, 0], [0, 0, 1]), slot(center, direction, normal))


def test_other_guards():
    floor = slot([0, 0, 0], [0, 1, 0], [0, 0, 1])
    with pytest.raises(ValueError, match="must lie in its wall"):
        slot([0, 0, 0], [0, 1, 1], [0, 0, 1])
    with pytest.raises(ValueError, match="touch or cross"):
        wall_admittance(floor, slot([0.1, 0, 0], [1, 0, 0], [0, 0, 1]))
    with pytest.warns(UserWarning, match="wider than 120°"):
        wall_admittance(floor, slot([2, 0, 0.1], [0, 1, 0], [-0.1, 0, 1]))
