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


@pytest.mark.parametrize(
    "name, values, said",
    [
        ("ground_plane", {"slot_length": 0.7}, "slot_length must be from 0.051 to 0.699"),
        ("ground_plane", {"wide_face": 0.3}, "wide_face must be from 0.3972 to 14.29"),
    ],
)
def test_a_refusal_names_the_parameter_and_its_range(name, values, said):
    assert said in refusal(name, **values)
