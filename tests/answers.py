"""The numbers in the exercises' answers, by notebook, in the order in which they stand."""

import numpy as np

from slotlib import Pair, SlotArray, aperture, mutual_admittance, scheme_choice, self_admittance
from slotlib.fields import ETA
from slotlib.study import Errors, decibel_errors, orientations, percent_beyond


def y21(length, separation, azimuth=0, tilt=0, method="gauss", **options):
    pair = Pair(length=length, separation=separation, azimuth_deg=azimuth, tilt_deg=tilt)
    return mutual_admittance(pair, method, **options)


def grid(length, separation, **options):
    return Errors(orientations(length=length, separation=separation, **options))


def one(length, separation, azimuth=0, tilt=0):
    return Errors(Pair(length=length, separation=separation, azimuth_deg=azimuth, tilt_deg=tilt))


def section_1():
    yield [abs(y21(0.5, 4, psi) / y21(0.5, 8, psi)) for psi in (0, 90)]
    z = 1 / self_admittance(length=0.5, width=1e-6, sides=2)
    yield [z.real, -z.imag]
    yield [abs(y21(0.45, 1, 45, 90)) * 1e6, abs(y21(0.45, 1)) * 1e6]


def section_2():
    miss = [
        abs(y21(0.45, 1, method="reference", cells=n) - y21(0.45, 1, rtol=1e-10)) for n in (4, 8)
    ]
    yield [2**6, miss[0] / miss[1]]
    yield [
        100 * abs(y21(0.45, 1) / y21(0.45, 1, method="reference", width=w) - 1)
        for w in (0.045, 0.09)
    ]


def section_2_1():
    yield [aperture.gamma_r(0.5)]
    ratio = aperture.gamma_f(0.65, 1.0) / aperture.gamma_r(0.65)
    yield [ratio, 100 * (1 - 1 / ratio), one(0.65, 100, 90).percent("single", "r")]


def section_2_2():
    errors = one(0.3, 3, 45)
    yield [errors.percent(method, "r") for method in ("single", "double")]
    z = y21(0.5, 0.75, 90, method="double") * ETA**2 / 2
    yield [z.real, -z.imag]
    yield [100 * abs(-y21(0.45, 1, 30, 20, "double") / y21(0.45, 1, 30, 20) - 1)]


def section_2_3():
    yield [one(0.5, 0.85, 90).percent("point", sense=sense) for sense in ("magnitude", "complex")]
    yield [grid(0.45, r).worst("point", "f", "complex") for r in (1, 0.54)]


def section_3_1_1():
    errors = one(0.65, 5, 90)
    yield [errors.percent("single", "f", sense) for sense in ("magnitude", "complex")]
    yield [one(length, 5, 90).percent("single", "r") for length in (0.3, 0.45, 0.55)]


def section_3_1_2():
    errors = grid(0.4, 0.6)
    yield [1.2 * 0.4, errors.worst("double", "r"), errors.worst("double", "f")]
    errors = grid(0.65, 0.78)
    size, full = (errors.worst("double", "r", sense) for sense in ("magnitude", "complex"))
    yield [size, full, np.degrees(full / 100)]


def section_3_1_3():
    errors = grid(0.45, 1.25)
    yield [errors.worst("point"), errors.worst("point", sense="complex")]
    errors = grid(0.55, 1.4)
    yield [errors.worst("point", factor) for factor in "rf"]


def section_3_2():
    yield [100 * 10 ** (-44 / 20)]
    size, full = decibel_errors()
    yield [size[3, 5], size[3, 4], full[3, 5], full[3, 4]]


def section_4():
    choice = scheme_choice(Pair(length=0.45, separation=[0.5, 0.6, 0.7, 1]))
    assert list(choice.method) == ["reference", "double", "point", "point"]
    assert list(choice.factor) == ["", "r", "r", "f"]
    yield [1.2 * 0.45, 1.5 * 0.45, 0.85, choice.promised_error_percent[-1]]
    array = SlotArray.grid(10, 10, spacing_x=0.5, spacing_y=0.6, length=0.45, width=0.02)
    ratio = abs(y21(0.45, 0.5) / self_admittance(length=0.45, width=0.02))
    yield [100 - percent_beyond(array, 1.2 * 0.45), 100 * ratio]


ANSWERS = {
    name.removeprefix("section_").replace("_", "."): function
    for name, function in list(globals().items())
    if name.startswith("section_")
}
