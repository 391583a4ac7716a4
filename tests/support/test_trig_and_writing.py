from pathlib import Path

import numpy as np
import pytest

from slotlib.support.trig import rational_tangent
from slotlib.support.writing import whole_folder


def test_the_rational_tangent_has_the_angle_to_rounding():
    rng = np.random.default_rng(0)
    x = np.r_[
        rng.normal(size=5000) * 10 ** rng.uniform(-9, 6, 5000), np.arange(-40, 41) * np.pi / 4
    ]
    miss = np.angle(np.exp(2j * np.arctan(rational_tangent(x))) / np.exp(2j * x)) / 2
    assert np.all(abs(miss) <= 3e-15 * abs(x))


@pytest.mark.parametrize("failing_move", [1, 2, 3, 4, 5])
def test_a_folder_changes_whole_or_not_at_all(tmp_path, monkeypatch, failing_move):
    for name in "ac":
        (tmp_path / name).write_text("earlier")
    moves, replace = iter(range(1, 99)), Path.replace

    def move(source, target):
        if next(moves) == failing_move:
            raise KeyboardInterrupt
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", move)
    with pytest.raises(KeyboardInterrupt), whole_folder(tmp_path) as folder:
        for name in "abc":
            (folder / name).write_text("new")
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"a": "earlier", "c": "earlier"}
