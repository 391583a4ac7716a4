"""The dip and the band's middle that `analyse` prints, against a search by direct solves."""

from pathlib import Path

import numpy as np
import pytest
from antennas import LIGHT
from scipy.optimize import brentq, minimize_scalar

from slotlib import SlotArray
from slotlib.waveguide import Antenna, Guide

ANALYSE = "analyse six.csv --guide WR-90 --width 1.5875 --modes 3"


def reflection(mhz, short):
    x, y, length = np.loadtxt("six.csv", delimiter=",", skiprows=1).T
    mm = mhz / 1e3 / LIGHT
    guide = Guide(a=22.86 * mm, b=10.16 * mm, wall=1.27 * mm)
    slots = SlotArray(x=x, y=y, length=length, width=1.5875).scaled(mm)
    return abs(Antenna(guide=guide, slots=slots, short=short * mm).solve(3).reflection[0])


def dip_of(short, low, high):
    found = minimize_scalar(reflection, bounds=(low, high), args=(short,), options={"xatol": 0.01})
    return found.x, 20 * np.log10(found.fun)


def test_the_marks_do_not_depend_on_the_sweep(run):
    dip, depth = dip_of(124.2, 9100, 9600)
    low, high = (brentq(lambda f: reflection(f, 124.2) - 0.2, dip, end) for end in (8800, 9800))
    inside = f"{high - 30:.0f}"
    # Coarse; with a middle that is not matched; past the dip on either side; one frequency.
    for sweep in "8500:10300MHz:2", "9000:11000MHz:3", f"{inside}:9900MHz:5", f"{inside}MHz":
        result = run(f"{ANALYSE} --short 124.2 --frequency {sweep}")
        assert result.figures("Dip")[0] == pytest.approx(dip, abs=0.3)
        assert result.figures("Dip")[1] == pytest.approx(depth, abs=0.06)
        assert result.figures("Band middle")[0] == pytest.approx((low + high) / 2, abs=0.1)
    assert abs(dip - (low + high) / 2) > 5


def test_a_dip_that_is_not_matched_has_no_band(run):
    result = run(f"{ANALYSE} --short 131 --frequency 8.5:9.6:2")
    dip, depth = dip_of(131, 8500, 9600)
    assert depth > -14
    assert result.figures("Dip") == pytest.approx([dip, depth, 8500, 9600], abs=0.3)
    assert result.line("Band middle").startswith("none")


@pytest.mark.parametrize("sweep", ["9.7:9.9:5", "8.7:8.9:5", "9.8"])
def test_the_end_of_a_sweep_is_not_called_a_dip(run, sweep):
    result = run(f"{ANALYSE} --short 123.04 --frequency {sweep}")
    assert result.line("Dip").startswith("not") and "Band middle" not in result.out


def test_a_band_with_an_open_end_has_no_middle(run):
    # Two weak slots before a load: matched everywhere, and best where about λg/4 apart.
    Path("a.csv").write_text("x_mm,y_mm\n0,1\n11.2,-1\n")
    result = run("analyse a.csv --guide WR-90 --length 10 --width 1 --modes 1 --frequency 9:10:3")
    assert 9000 < result.figures("Dip")[0] < 10_000
    assert result.line("Bandwidth").startswith("at least")
    assert result.line("Band middle").startswith("not")
