"""The claims of the paper's text, each with our own figure.

A claim that the paper only repeats stands once, under the section that gives its scope.
"""

from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np

from .. import printed
from ..arrays.matrix import admittance_matrix
from ..arrays.slot_array import SlotArray
from ..coupling.methods import FORMS, mutual_admittance
from ..geometry import Pair
from ..printed import TEXT
from ..support.checks import Real
from .errors import Errors, orientations
from .pieces import superposed_admittance
from .survey import (
    BELOW_HALF,
    CASE_LENGTH,
    CASE_R,
    LONG,
    MEDIUM,
    SHORT,
    Curve,
    Form,
    Survey,
    crossover,
)
from .table_claims import table_claims
from .tables import decibel_errors
from .verdicts import Claim, Unchecked, about, at_most, comparable, mostly

Claims = Iterator[Claim | Unchecked]
SINGLE_R, SINGLE_F = ("single", "r"), ("single", "f")
DOUBLE_R, DOUBLE_F = ("double", "r"), ("double", "f")
POINT_R, POINT_F = ("point", "r"), ("point", "f")
DRAWN = 0.3, 0.65  # the lengths of Figs. 2 to 5
FIG_4 = DRAWN, (1, 1.5)  # with the separations of Figs. 4 and 5
NO_FORMULAS = "That needs the other papers' formulas, which this one does not give"


def _abstract(s: Survey) -> Claims:
    both = [s.peak(form, SHORT, 0.85) for form in (DOUBLE_F, POINT_F)]
    yield at_most("Both closed forms with γ_f, 2l ≤ 0.5λ, R ≥ 0.85λ (%)", both, "headline")
    switch = TEXT["double_crossover_short"]
    by_rule = s.peak(DOUBLE_R, MEDIUM, 0, switch), s.peak(DOUBLE_F, MEDIUM, switch)
    text = "Useful from R = 1.2 × 2l, as Section 3.1.2 spells out: double form, γ_r to 0.8λ"
    yield at_most(f"{text} and then γ_f, 0.3λ ≤ 2l ≤ 0.5λ (%)", by_rule, "double_best_factor")


def _introduction(s: Survey) -> Claims:
    found = [s.crossover("single", length) for length in BELOW_HALF]
    text = "Single form, 2l < 0.5λ: γ_r last beats γ_f at (λ)"
    yield at_most(text, found, "single_crossover")
    ratio = s.peak(SINGLE_F, BELOW_HALF, 10) / s.peak(SINGLE_R, BELOW_HALF, 10)
    yield at_most("Single form, 2l < 0.5λ: γ_f settles below γ_r (ratio at 10λ)", ratio)


def _narrow(s: Survey) -> Claims:
    miss = _without_width()
    text = "The width is negligible at 2l/w = 10 (we read: within the headline's bound)"
    yield at_most(f"{text}. Eq. 4 against Eq. 3 at Fig. 4's sizes, complex (%)", miss, "headline")


def _doubling(s: Survey) -> Claims:
    errors = s.by_tilt(*FIG_4)
    ratios = [errors.percent("double", f) / errors.percent("single", f) for f in "rf"]
    text = "The double form's error is in general twice the single form's"
    median = np.ma.median(np.ma.array(ratios))
    yield about(f"{text} (median ratio over Fig. 4's pairs)", median, "error_doubles")


def _point_form(s: Survey) -> Claims:
    yield Unchecked(
        "The point form also serves for slots that are not in one plane",
        "The paper gives no formula or figure for them, and Eq. 4 holds only in a plane",
    )
    yield Unchecked("The point form is more accurate than earlier point dipoles", NO_FORMULAS)


def _single(s: Survey) -> Claims:
    with_r = [s.parallel("r", length) for length in DRAWN]
    with_f = [s.parallel("f", length) for length in DRAWN]
    wide = s.azimuths > TEXT["single_r_grows_above_deg"]
    growth = [1 / curve.far_over_near(1)[wide] for curve in with_r]
    yield at_most("Parallel slots, Ψ > 20°: with γ_r the error grows (near over far)", growth)
    ends = [f.peak(10)[wide] / r.peak(10)[wide] for r, f in zip(with_r, with_f, strict=True)]
    yield at_most("Parallel slots, Ψ > 20°: γ_f settles below γ_r (ratio at 10λ)", ends)
    text = "Collinear slots, γ_r, 2l = 0.65λ: the error at 10λ (%)"
    yield Claim(text, "at least", TEXT["single_r_collinear"], with_r[-1].error[-1, -1])
    fall = [curve.far_over_near(1) for curve in with_f]
    yield at_most("Parallel slots, every Ψ: with γ_f the error falls (far over near)", fall)
    found = [
        crossover(Curve(r.r, r.error.max(axis=1)), Curve(f.r, f.error.max(axis=1)))
        for r, f in zip(with_r, with_f, strict=True)
    ]
    text = "Parallel slots (we read: by the worst Ψ): γ_r last beats γ_f at (λ)"
    yield at_most(text, found, "single_crossover")
    beyond = [curve.peak(2) for curve in with_f]
    yield at_most("Parallel slots, γ_f, R ≥ 2λ (%)", beyond, "single_f_beyond_2")
    same = [f.error[:, 0] / r.error[:, 0] for r, f in zip(with_r, with_f, strict=True)]
    yield about("Parallel slots, Ψ = 0: both factors give one curve (ratio)", np.hstack(same))


def _double(s: Survey) -> Claims:
    ratios = [s.peak(("single", f), DRAWN) / s.peak(("double", f), DRAWN) for f in "rf"]
    yield at_most("Fig. 3: the single form beats the double form (ratio)", ratios)
    yield from _crossovers(s, "double")
    ratios = []
    for name, lengths in ("short", BELOW_HALF), ("long", LONG):
        stop = TEXT[f"double_crossover_{name}"]
        ratios += list(s.peak(DOUBLE_R, lengths, 0, stop) / s.peak(DOUBLE_F, lengths, 0, stop))
    yield at_most("Double form: closer than those separations, γ_r beats γ_f (ratio)", ratios)

    text, r = "Double form with γ_r, 2l = 0.65λ", [TEXT["useful_separation"] * 0.65, 0.9]
    close, at_crossover = s.worst(DOUBLE_R, 0.65, r)
    yield about(f"{text}, R = 1.2 × 2l (%)", close, "double_r_long_close")
    yield about(f"{text}, R = 0.9λ (%)", at_crossover, "double_r_long_crossover").meaning_that(
        "For slots of 0.65λ at 0.9λ, the double form with γ_r is better than the paper says: "
        "{ours:.1f}%, and not about {paper:g}%."
    )
    collinear = Errors(Pair(length=0.65, separation=10, azimuth_deg=90)).percent(*DOUBLE_R)
    yield about(f"{text}, collinear: levels off at (%, at 10λ)", collinear, "double_r_plateau")
    fall = _far_over_near(s, DOUBLE_F, DRAWN, TEXT["double_crossover_long"])
    yield at_most("Fig. 3: the double form's error with γ_f falls (far over near)", fall)
    growth = 1 / _far_over_near(s, DOUBLE_R, DRAWN, TEXT["double_crossover_long"])
    yield at_most("Fig. 3: the double form's error with γ_r grows (near over far)", growth)
    yield from table_claims(s, "double")
    text = "Fig. 3: the worst error is often on a pair that couples less than the median pair"
    yield mostly(text, _worst_pair_is_weak(s))
    yield _better_factor(s, "double")


def _point(s: Survey) -> Claims:
    short = s.worst(POINT_R, MEDIUM, 1.5 * np.array(MEDIUM)).max()
    long, text = s.worst(POINT_R, 0.65, 1.7 * 0.65), "Point form with γ_r"
    scope = "2l ≤ 0.5λ (we read: from 0.3λ, as in Table 2)"
    yield about(f"{text}, {scope}, R = 1.5 × 2l (%)", short, "point_short_close")
    yield about(f"{text}, 2l = 0.65λ, R = 1.7 × 2l (%)", long, "point_long_close")
    yield from _crossovers(s, "point")
    yield _better_factor(s, "point")
    point, double = (
        _figs_4_and_5(s, forms) for forms in ([POINT_R, POINT_F], [DOUBLE_R, DOUBLE_F])
    )
    yield comparable("Figs. 4 and 5: the point form is comparable to the double", point / double)

    r = np.array([1, 2, 5, 10])
    panels = {"point": s.by_tilt(0.45, r), "double": s.by_tilt(0.65, r)}
    with_f = [Curve(r, errors.rms(form, "f").max(axis=1)) for form, errors in panels.items()]
    with_r = [Curve(r, errors.rms(form, "r").max(axis=1)) for form, errors in panels.items()]
    fall = [curve.far_over_near(1) for curve in with_f]
    yield at_most("Fig. 6: with γ_f the worst rms error falls (far over near)", fall)
    growth = [1 / curve.far_over_near(2) for curve in with_r]
    text = "Fig. 6: with γ_r it grows after some separation (we read: from 2λ; near over far)"
    yield at_most(text, growth)
    level = [curve.error[-1] / curve.error[-2] for curve in with_r]
    yield about("Fig. 6: with γ_r it levels off (10λ over 5λ)", level)
    ends = [f.peak(10) / r.peak(10) for r, f in zip(with_r, with_f, strict=True)]
    yield at_most("Fig. 6: γ_f settles below γ_r (ratio at 10λ)", ends)
    yield from table_claims(s, "point")


def _discussion(s: Survey) -> Claims:
    best, *others = _figs_4_and_5(s, [SINGLE_F, DOUBLE_R, DOUBLE_F, POINT_R, POINT_F])
    yield at_most("Figs. 4 and 5: the single form with γ_f beats the rest (ratio)", best / others)
    text = "2l < 0.5λ (we read: from 0.85λ, where the paper offers γ_f): double with γ_f"
    double = s.peak(DOUBLE_F, BELOW_HALF, 0.85)
    single, point = (s.peak(form, BELOW_HALF, 0.85) for form in (SINGLE_R, POINT_F))
    yield comparable(f"{text} is comparable to single with γ_r", double / single)
    yield at_most(f"{text} beats point with γ_f (ratio)", double / point)
    rise = {
        factor: np.ptp([s.peak((method, factor), LONG, 1.5, 1.5) for method in FORMS], axis=1)
        for factor in "rf"
    }
    text = "2l > 0.5λ, R = 1.5λ: the error rises with the length more slowly with γ_f than with γ_r"
    yield at_most(f"{text} (ratio)", rise["f"] / rise["r"])

    text, lengths = "Point form with γ_f, 0.3λ ≤ 2l ≤ 0.65λ, R = 1.5λ", MEDIUM + LONG
    maximum = {form: s.peak(form, lengths, 1.5, 1.5).max() for form in (POINT_F, SINGLE_R)}
    errors = s.by_tilt(lengths, 1.5)
    rms = {form: errors.rms(*form).max() for form in maximum}
    for name, found, key in ("maximum", maximum, "point_max"), ("worst rms", rms, "point_rms"):
        yield about(f"{text}: the {name} (%)", found[POINT_F], key)
        ratio = found[POINT_F] / found[SINGLE_R]
        yield about(f"That {name} is almost that of the single form with γ_r (ratio)", ratio)
    text, start = "0.3λ ≤ 2l ≤ 0.65λ, R ≥ 0.9λ", TEXT["point_falls_beyond"]
    fall = _far_over_near(s, POINT_F, lengths, start)
    yield at_most(f"{text}: the point form's error with γ_f falls (far over near)", fall)
    growth = 1 / _far_over_near(s, SINGLE_R, [L for L in lengths if L != 0.5], start)
    yield at_most(f"{text}: the single form's error with γ_r grows (near over far)", growth)
    for r in 1, 1.25:
        text = f"Point form with γ_f, 2l ≤ 0.5λ, R ≥ {r}λ (%)"
        yield at_most(text, s.peak(POINT_F, SHORT, r), f"point_beyond_{r}")
    yield from _other_work()


def _other_work() -> Claims:
    yield Unchecked(
        f"About {TEXT['rlsa_beyond_1']}% of the pairs in an antenna of {TEXT['rlsa_slots']:,} "
        "slots are over 1λ apart",
        "The paper does not give the layout",
    )
    yield Unchecked(
        f"Reference 3's formula needs {TEXT['reference_3_needs']}λ for an error of 1%", NO_FORMULAS
    )
    ours = decibel_errors()[0]
    miss = abs(ours - list(printed.TABLE_3.values()))
    yield at_most("Table 3: its 36 errors (largest difference in dB; we allow 1)", miss)
    with_f = ours[:, [factor == "f" for _, factor in printed.TABLE_3_COLUMNS]].T
    single_r = ours[:, printed.TABLE_3_COLUMNS.index(SINGLE_R)]
    text = "Table 3: the forms with γ_f are generally better than"
    # Side by side the two factors tie, to rounding, and that is no win.
    yield mostly(f"{text} reference 7's, the single form with γ_r", with_f < single_r - 0.01)
    quoted = np.array(list(printed.TABLE_3_QUOTED.values()))
    yield mostly(f"{text} reference 8's, by the errors that the paper quotes", with_f < quoted)
    yield Unchecked("The forms are more accurate than those of references 9 to 11", NO_FORMULAS)
    text = "Higher modes follow by superposition (we read: within the headline's bound)"
    case = "Modes 1 and 2 of one pair, from 31 sinusoids a slot, complex (%)"
    yield at_most(f"{text}. {case}", _superposed(), "headline")


def _conclusion(s: Survey) -> Claims:
    r, fall = np.array([0.9, 1.8, 5, 10]), []
    for length in DRAWN:
        errors = s.by_tilt(length, r)
        for form in DOUBLE_F, POINT_F:
            fall.append(Curve(r, errors.worst(*form, over="azimuth")).far_over_near(r[0]))
    text = "Both closed forms with γ_f, at each tilt: the worst error over Ψ falls (far over near)"
    yield at_most(text, fall)
    ratio = s.peak(DOUBLE_F, LONG, 0.9) / s.peak(POINT_F, LONG, 0.9)
    yield at_most("2l > 0.5λ, R ≥ 0.9λ: double with γ_f beats point with γ_f too (ratio)", ratio)
    yield Unchecked("The forms are efficient for large arrays", "The paper gives no time or cost")


def _crossovers(s: Survey, method: str) -> Claims:
    for name, sign, lengths in ("short", "<", BELOW_HALF), ("long", ">", LONG):
        found = [s.crossover(method, length) for length in lengths]
        text = f"{method.title()} form, 2l {sign} 0.5λ: γ_r last beats γ_f at (λ)"
        yield at_most(text, found, f"{method}_crossover_{name}").meaning_that(
            f"For {name} slots in the {method} form, the paper has γ_f as the better factor beyond "
            f"{{paper:g}}λ. We find {min(found):.1f}λ for slots of {lengths[np.argmin(found)]}λ, "
            f"but {max(found):.1f}λ for slots of {lengths[np.argmax(found)]}λ."
        )


def _far_over_near(s: Survey, form: Form, lengths: Sequence[float], start: float) -> Real:
    return np.array([s.curve(form, length).far_over_near(start) for length in lengths])


def _figs_4_and_5(s: Survey, forms: list[Form]) -> Real:
    """The peaks of these forms' curves, as (form, figure, panel)."""
    errors = s.by_tilt(*FIG_4)
    return np.array([[s.worst(form, *FIG_4), errors.rms(*form).max(axis=1)] for form in forms])


def _better_factor(s: Survey, method: str) -> Claim:
    with_r, with_f = _figs_4_and_5(s, [(method, "r"), (method, "f")])
    return at_most(f"Figs. 4 and 5, {method} form: γ_f beats γ_r (ratio)", with_f / with_r)


def _worst_pair_is_weak(s: Survey) -> list[bool]:
    """For each point of each curve of Fig. 3, on the grid."""
    grid, drawn = s.peaks(CASE_LENGTH, CASE_R).grid, np.isin(CASE_LENGTH, DRAWN)
    couplings, weak = abs(grid.exact[drawn]), []
    for form in SINGLE_R, SINGLE_F, DOUBLE_R, DOUBLE_F:
        for error, coupling in zip(grid.percent(*form)[drawn], couplings, strict=True):
            weak.append(coupling.flat[error.argmax()] < np.median(coupling))
    return weak


@cache
def _without_width() -> Real:
    """The error of Eq. 4 against Eq. 3, in percent. That is slow, and needs no fine grid."""
    pairs = orientations(length=FIG_4[0], separation=FIG_4[1], step_deg=45)
    wide = mutual_admittance(pairs, "reference", width=pairs.length / TEXT["narrow"])
    return 100 * abs(Errors(pairs).exact - wide) / np.maximum(abs(wide), 1e-15)


@cache
def _superposed() -> Real:
    """The error of 31 sinusoids a slot, in percent, between the first two modes."""
    pair = Pair(length=0.45, separation=1, azimuth_deg=30, tilt_deg=20)
    # The same pair as an array, whose x is the pair's y. Slot 1 points along the array's y.
    centre = np.exp(1j * np.radians(30))
    slots = SlotArray(
        x=[0, centre.real], y=[0, centre.imag], length=0.45, width=0.01, angle_deg=[90, 70]
    )
    direct = admittance_matrix(slots, modes=2)[:2, 2:]
    modes = 1, 2
    built = [
        [superposed_admittance(pair, mode1=m, mode2=n, pieces=31) for n in modes] for m in modes
    ]
    return np.asarray(100 * abs(built / direct - 1))


SECTIONS = {
    "Abstract": _abstract,
    "1": _introduction,
    "2": _narrow,
    "2.2": _doubling,
    "2.3": _point_form,
    "3.1.1": _single,
    "3.1.2": _double,
    "3.1.3": _point,
    "3.2": _discussion,
    "4": _conclusion,
}
