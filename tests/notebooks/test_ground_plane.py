"""The topic of the real ground plane, with other values."""

import pytest
from running import refusal, run


def test_the_ground_planes_limits_are_the_models():
    on_face = run("ground_plane", "on_face", slot_length=0.699).names["on_face"]
    for h in 0.3972, 14.29:
        on_face(h, x=[0, 0.7])
    for h, why in (0.397, "wings must be 0 or more"), (14.3, "too wide"):
        with pytest.raises(ValueError, match=why):
            on_face(h)


@pytest.mark.parametrize("name, value", [("slot_length", 0.7), ("wide_face", 0.3)])
def test_a_value_that_cannot_work_is_refused_by_name(name, value):
    assert refusal("ground_plane", **{name: value}).startswith(f"parameter {name} must be ")
