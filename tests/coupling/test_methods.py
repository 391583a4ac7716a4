import numpy as np
import pytest

from slotlib import Pair, mutual_admittance, scheme_choice, self_admittance
from slotlib.coupling.methods import METHODS
from slotlib.study import Errors, orientations


@pytest.mark.parametrize("method", METHODS)
def test_broadcasting(method):
    pairs = Pair(length=[[0.3], [0.45]], separation=[0.25, 0.6, 4], tilt_deg=15)
    y = mutual_admittance(pairs, method)
    alone = mutual_admittance(Pair(length=0.45, separation=0.6, tilt_deg=15), method)
    assert y.shape == (2, 3) and isinstance(alone, complex)
    assert y[1, 1] == pytest.approx(alone, rel=1e-12, abs=0)
    assert mutual_admittance(Pair(length=0.4, separation=[]), method).shape == (0,)


@pytest.mark.parametrize(
    "options, cause",
    [
        ({"method": "dipole"}, "unknown method 'dipole'; choose from 'gauss'"),
        ({"factor": "x"}, "unknown factor"),
        ({"rtol": 1e-11}, "rtol must be"),
        ({"rtol": 0.1}, "rtol must be"),
        ({"rtol": np.nan}, "rtol must be finite"),
        ({"width": 0.01}, "need method='reference'"),
        ({"method": "reference", "cells": 0}, "cells must be a whole number"),
        ({"method": "reference", "width": -1}, "width must be positive"),
        ({"method": "reference", "width": 0.2}, "touch or overlap"),
    ],
)
def test_bad_options(options, cause):
    with pytest.raises(ValueError, match=cause):
        mutual_admittance(Pair(length=0.45, separation=0.15), **options)


def test_bad_sizes():
    with pytest.raises(ValueError, match="is the unit right"):
        mutual_admittance(Pair(length=140, separation=300))
    with pytest.raises(ValueError, match="swapped"):
        self_admittance(length=0.01, width=0.5)


@pytest.mark.parametrize(
    "length, length2, r, method, factor, promise",
    [
        (0.45, 0.45, 0.5, "reference", "", 0),
        (0.45, 0.45, 0.54, "double", "r", 2.5),
        (0.45, 0.45, 0.675, "point", "r", 2.5),
        (0.45, 0.45, 0.85, "point", "f", 1.6),
        (0.5, 0.5, 0.85, "point", "f", 1.6),
        (0.1, 0.1, 0.15, "reference", "", 0),
        (0.1, 0.1, 0.17, "double", "r", 2.5),
        (0.65, 0.65, 0.8, "double", "r", 6),
        (0.65, 0.65, 1.0, "double", "f", 6),
        (0.65, 0.65, 1.2, "point", "r", 6.4),
        (0.65, 0.65, 1.3, "point", "f", 1.85**3),
        (0.3, 0.65, 1.0, "double", "f", 6),
        (0.4, 0.8, 5, "reference", "", 0),
    ],
)
def test_the_scheme_follows_tables_1_and_2(length, length2, r, method, factor, promise):
    pair = Pair(length=length, length2=length2, separation=r, azimuth_deg=25, tilt_deg=40)
    assert scheme_choice(pair) == (method, factor, pytest.approx(promise))
    assert mutual_admittance(pair, "scheme") == mutual_admittance(
        pair, method, factor=factor or "f"
    )


def test_the_scheme_keeps_its_promise_to_a_fifth_of_a_point():
    lengths = np.array([[0.02], [0.2], [0.35], [0.5], [0.56], [0.65]])
    pairs = orientations(length=lengths, separation=lengths * np.geomspace(1.2, 8, 15), step_deg=15)
    excess = Errors(pairs).percent("scheme") - scheme_choice(pairs).promised_error_percent
    assert excess.max() < 0.2
