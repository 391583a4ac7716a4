import tracemalloc

import numpy as np
import pytest

import slotlib
from slotlib.study import typical_antenna
from slotlib.support import linear


@pytest.fixture(scope="module")
def y():
    matrix = slotlib.admittance_matrix(typical_antenna(600), rtol=1e-2, progress=False)
    matrix.flags.writeable = False
    return matrix


def residual(matrix, x, b):
    return np.linalg.norm(matrix @ x - b) / np.linalg.norm(b)


@pytest.mark.parametrize("scale", [1, 1e-30, 1e30])
def test_one_feed_is_iterated_without_a_second_matrix(y, scale, monkeypatch):
    monkeypatch.delattr(linear, "_factorise")
    currents = scale * np.exp(1j * np.arange(len(y)))
    slotlib.slot_voltages(y, 0)  # loads GMRES, which is not the solve's memory
    tracemalloc.start()
    v = slotlib.slot_voltages(y, currents, 1e-3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert residual(y + 1e-3 * np.eye(len(y)), v, currents) < 1e-10 and peak < y.nbytes / 4


@pytest.mark.parametrize("diagonal", [0, 0.01])
def test_what_does_not_converge_is_solved_directly(diagonal):
    rng = np.random.default_rng(0)
    matrix, b = rng.normal(size=(1000, 1000, 2)) @ [1, 1j], rng.normal(size=1000)
    np.fill_diagonal(matrix, diagonal)
    assert residual(matrix, slotlib.slot_voltages(matrix, b), b) < 1e-10


@pytest.mark.parametrize(
    "layout", [np.array, np.asfortranarray, lambda a: np.repeat(a, 2, 1)[:, ::2]]
)
def test_any_matrix_is_solved_and_left_untouched(layout):
    rng = np.random.default_rng(1)
    original, b = rng.normal(size=(6, 6, 2)) @ [1, 1j], rng.normal(size=(2, 6))
    matrix, one = layout(original), np.eye(6)
    assert slotlib.slot_voltages(matrix, b, 2) @ (original + 2 * one).T == pytest.approx(b)
    assert slotlib.s_parameters(matrix, 3) @ (one + 3 * original) == pytest.approx(
        one - 3 * original
    )
    assert slotlib.active_admittance(matrix, b) == pytest.approx(b @ original.T / b)
    assert np.array_equal(matrix, original) and matrix.flags.writeable
