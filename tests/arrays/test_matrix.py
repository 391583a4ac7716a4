import copy
import pickle
import tracemalloc

import numpy as np
import pytest

from slotlib import (
    Pair,
    SlotArray,
    WallSlot,
    admittance_matrix,
    directivity,
    far_field,
    mutual_admittance,
    self_admittance,
)
from slotlib.arrays import matrix
from slotlib.coupling.methods import METHODS
from slotlib.support import threads

SPIRAL = SlotArray.spiral(15, length=np.linspace(0.3, 0.45, 30), width=0.02)


@pytest.fixture
def small_tiles(monkeypatch):
    monkeypatch.setattr(matrix, "pairs_per_job", lambda: 50)


@pytest.mark.parametrize("method", METHODS)
def test_entries_are_the_pairs(method, small_tiles):
    a, (i, j) = SPIRAL, np.triu_indices(len(SPIRAL), 1)
    offset = a.x[j] - a.x[i] + 1j * (a.y[j] - a.y[i])
    pairs = Pair(
        length=a.length[i], length2=a.length[j], separation=abs(offset),
        azimuth_deg=np.angle(offset, deg=True) - a.angle_deg[i] + 90,
        tilt_deg=a.angle_deg[i] - a.angle_deg[j],
    )  # fmt: skip
    y = admittance_matrix(a, method, rtol=1e-9)
    assert np.array_equal(y, y.T)
    assert y[i, j] == pytest.approx(
        mutual_admittance(pairs, method, rtol=1e-9), rel=1e-8, abs=1e-15
    )
    assert y.diagonal() == pytest.approx(self_admittance(length=a.length, width=a.width), rel=1e-10)


def test_modes_are_ordered_slot_by_slot(small_tiles):
    one, three = (admittance_matrix(SPIRAL, modes=m, rtol=1e-9) for m in (1, 3))
    assert three == pytest.approx(three.T, rel=1e-12, abs=0)
    assert three[::3, ::3] == pytest.approx(one, rel=1e-8, abs=1e-15)
    assert np.array_equal(admittance_matrix(SPIRAL, sides=2), 2 * admittance_matrix(SPIRAL))


@pytest.mark.parametrize("modes", [1, 4])
def test_conductance_is_positive_semidefinite_even_when_crowded(modes):
    crowded = SlotArray.line(25, spacing=0.03, length=0.45, width=0.02)
    values = np.linalg.eigvalsh(admittance_matrix(crowded, rtol=1e-10, modes=modes).real)
    assert values[0] > -1e-10 * values[-1]


def test_constructors():
    grid = SlotArray.grid(3, 2, spacing_x=0.5, spacing_y=0.8, length=0.4, width=0.01)
    assert grid.x.tolist() == [-0.5, 0, 0.5] * 2 and grid.y.tolist() == [-0.4] * 3 + [0.4] * 3
    line = SlotArray.line(2, spacing=0.6, length=0.45, width=0.01)
    assert admittance_matrix(line)[0, 1] * 1e6 == pytest.approx(-267.90444 - 186.91001j)
    assert line.scaled(2).length.tolist() == [0.9, 0.9]
    with pytest.raises(ValueError, match="ratio must be one number"):
        line.scaled([1, 2])


def test_the_spiral_radiates_a_circularly_polarised_beam():
    array = SlotArray.spiral(200, length=0.4, width=0.02, pitch=0.9)
    voltages = np.tile([1, -1], 200) * np.exp(-2j * np.pi * np.hypot(array.x, array.y) / 0.9)
    e_theta, e_phi = far_field(array, voltages, 0)
    assert abs((e_phi / e_theta).imag) == pytest.approx(1, abs=0.05)
    assert directivity(array, voltages) > 0.7 * 4 * np.pi * (200 * 0.9 * 0.6)


@pytest.mark.parametrize(
    "changes, cause",
    [
        ({"x": [0, 5, 0.1], "angle_deg": [90, 90, 0]}, "touch or cross: 0 and 2 "),
        ({"x": [0, 1, 1]}, "touch or cross: 1 and 2 "),
        ({"x": [0, 0.005]}, "touch or cross: 0 and 1 "),  # only their widths overlap
        ({"x": [0, 0.7], "length": [0.05, 1.5], "angle_deg": [90, 0]}, "0 and 1 "),
        ({"x": np.zeros(20_000)}, "and more"),
        ({"x": []}, "empty"),
        ({"x": [0, np.nan]}, "x must be finite, got nan at index 1"),
        ({"width": 0}, "width must be positive"),
    ],
)
def test_bad_arrays(changes, cause):
    with pytest.raises(ValueError, match=cause):
        SlotArray(**{"x": 0, "y": 0, "length": 0.4, "width": 0.01, "angle_deg": 90} | changes)


def test_the_limit_counts_modes_and_gives_the_memory():
    with pytest.raises(ValueError, match="30,000 unknowns.*25,000.*14.4 GB.*max_unknowns"):
        admittance_matrix(SPIRAL, modes=1000)
    with pytest.raises(ValueError, match="limit of 29"):
        admittance_matrix(SPIRAL, max_unknowns=29)
    with pytest.raises(ValueError, match="only the cosine"):
        admittance_matrix(SPIRAL, "point", modes=2)


def test_only_a_long_fill_shows_progress(small_tiles, monkeypatch, capsys):
    monkeypatch.setattr(threads, "PATIENCE", np.inf)
    admittance_matrix(SPIRAL)
    monkeypatch.setattr(threads, "PATIENCE", -1)
    admittance_matrix(SPIRAL, progress=False)
    assert capsys.readouterr().err == ""
    admittance_matrix(SPIRAL)
    assert "Filling: 100%" in capsys.readouterr().err


def test_a_grid_takes_one_size_a_slot():
    lengths, sizes = np.linspace(0.3, 0.45, 6), {"spacing_x": 0.5, "spacing_y": 0.8}
    grid = SlotArray.grid(3, 2, **sizes, length=lengths, width=lengths / 20, angle_deg=range(6))
    assert grid.length.tolist() == lengths.tolist() and grid.angle_deg.tolist() == [*range(6)]
    assert grid.width.tolist() == (lengths / 20).tolist() and grid.x.tolist() == [-0.5, 0, 0.5] * 2
    by_column = SlotArray.grid(3, 2, **sizes, length=lengths[:3], width=0.01)
    assert by_column.length.tolist() == lengths[:3].tolist() * 2


@pytest.mark.parametrize(
    "clone", [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x))]
)
def test_a_copy_stays_read_only(clone):
    wall = WallSlot(center=[0, 0, 0], direction=[1, 0, 0], normal=[0, 0, 1], length=[0.4])
    for original in SPIRAL, Pair(length=0.4, separation=[1, 2]), wall:
        copied = clone(original)
        assert np.array_equal(copied.length, original.length)
        with pytest.raises(ValueError, match="read-only"):
            copied.length[0] = -1


def peak_megabytes(work):
    tracemalloc.start()
    try:
        return work(), tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


def test_many_modes_and_cells_go_in_blocks():
    close = SlotArray.line(2, spacing=0.03, length=0.45, width=0.02)
    y, peak = peak_megabytes(lambda: admittance_matrix(close, modes=120))
    few = np.r_[0:3, 120:123]
    assert y[np.ix_(few, few)] == pytest.approx(admittance_matrix(close, modes=3), abs=1e-8)
    assert peak < 100
    pair = Pair(length=0.45, separation=0.6)
    y, peak = peak_megabytes(lambda: mutual_admittance(pair, "reference", cells=1000))
    assert y * 1e6 == pytest.approx(-267.90444 - 186.91001j) and peak < 100
    with pytest.raises(ValueError, match="too long; use at most 100,000"):
        mutual_admittance(pair, "reference", cells=10**6)
    with pytest.raises(ValueError, match="too long; use at most 2,000"):
        admittance_matrix(close, modes=5000)
