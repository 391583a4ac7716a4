"""The paper's claims about accuracy, section by section, each with our own figure."""

from collections.abc import Iterator

import numpy as np

from .. import printed
from ..coupling.methods import mutual_admittance
from ..geometry import Pair
from ..printed import TEXT
from ..support.checks import Real
from .errors import Errors, orientations
from .report import Table
from .spiral import percent_beyond, typical_antenna
from .survey import LONG, MEDIUM, SHORT, Survey
from .tables import decibel_errors, sweep_row
from .verdicts import Claim, about, at_most

Claims = Iterator[Claim]
FIG_4 = [0.3, 0.65], [1, 1.5]  # its lengths and separations


def scorecard(step_deg: float = 5.0) -> Table:
    """Every claim with its section, the paper's figure, ours, and the verdict."""
    survey = Survey(step_deg)
    claims = [(section, c) for section, find in SECTIONS.items() for c in find(survey)]
    rows = [(s, c.text, f"{c.relation} {c.paper:g}", float(c.ours), c.verdict) for s, c in claims]
    card = Table(["Section", "Claim", "Paper", "Ours", "Verdict"], rows, decimals=3)
    differing = (f"- Section {s}. {c.in_words}" for s, c in claims if c.verdict == "differs")
    card.notes = ["**The claims that differ, in words:**", "\n".join(differing)]
    return card


def _abstract(s: Survey) -> Claims:
    both = [s.worst(method, "f", SHORT, 0.85) for method in ("double", "point")]
    yield at_most("Both closed forms with γ_f, 2l ≤ 0.5λ, R ≥ 0.85λ (%)", both, "headline")
    close = s.at(MEDIUM, TEXT["useful_separation"] * np.array(MEDIUM)).worst("double", "r")
    text = "Useful from R = 1.2 × 2l: double form with γ_r, 0.3λ ≤ 2l ≤ 0.5λ (%)"
    yield at_most(text, close, "double_best_factor")


def _introduction(s: Survey) -> Claims:
    ratio = s.ratio(("single", "f"), ("single", "r"), SHORT, 1)
    yield at_most("Single form, 2l < 0.5λ, R ≥ 1λ: error with γ_f over that with γ_r", ratio)


def _narrow(s: Survey) -> Claims:
    pairs = orientations(length=0.45, separation=[0.6, 1, 3], step_deg=30)
    wide = mutual_admittance(pairs, "reference", width=0.45 / TEXT["narrow"])
    miss = 100 * abs(Errors(pairs).exact - wide) / np.maximum(abs(wide), 1e-15)
    text = "Width is negligible at 2l/w = 10 (we read: 1%): Eq. 4 against Eq. 3"
    yield at_most(f"{text}, complex, 2l = 0.45λ, R ≥ 0.6λ (%)", miss)


def _doubling(s: Survey) -> Claims:
    ratios = [s.ratio(("double", f), ("single", f), SHORT + LONG, 0) for f in "rf"]
    text = "The error doubles from the single to the double form (median ratio)"
    yield about(text, np.median(ratios), "error_doubles").meaning_that(
        "Replacing the second cosine doubles the error of distant parallel slots, as the paper "
        "says. Over all orientations the worst error grows less, typically {ours:.2f} times."
    )


def _single(s: Survey) -> Claims:
    psi, r = np.linspace(0, 90, 19), np.array([1, 2, 3, 5, 10])
    parallel = Errors(Pair(length=[[[0.3]], [[0.65]]], separation=r[:, None], azimuth_deg=psi))
    with_r, with_f = (parallel.percent("single", factor) for factor in "rf")
    rising = (with_r[:, -1] > with_r[:, 0]).all(axis=0)
    text = "Parallel slots, γ_r: the error is larger at 10λ than at 1λ for all Ψ above (°)"
    yield at_most(text, psi[~rising], "single_r_grows_above_deg")
    text = "Collinear slots, γ_r, 2l = 0.65λ: error at 10λ (%)"
    yield Claim(text, "at least", TEXT["single_r_collinear"], with_r[1, -1, -1])
    text = "Parallel slots, γ_f: the error falls with R at every Ψ (10λ over 1λ)"
    yield at_most(text, with_f[:, -1] / with_f[:, 0])
    text = "Parallel slots, R ≥ 1λ: worst error with γ_f over that with γ_r"
    yield at_most(text, with_f.max(-1) / with_r.max(-1))
    text, tilted = "Single form with γ_f, R ≥ 2λ", s.worst("single", "f", SHORT + LONG, 2)
    yield at_most(f"{text}, parallel slots (%)", with_f[:, 1:], "single_f_beyond_2")
    yield at_most(f"{text}, if read for all tilts (%)", tilted, "single_f_beyond_2").meaning_that(
        "The single form's {paper:g}% beyond 2λ holds for parallel slots. For tilted ones the "
        "error reaches {ours:.1f}%."
    )
    yield about("At Ψ = 0 both factors give one curve (ratio)", with_f[..., 0] / with_r[..., 0])


def _double(s: Survey) -> Claims:
    ratios = [s.ratio(("single", f), ("double", f), (0.3, 0.65), 0) for f in "rf"]
    yield at_most(
        "Single form beats double at every R in Fig. 3 (largest ratio)", ratios
    ).meaning_that(
        "The single form does not beat the double form everywhere: at some close spacings its "
        "error is up to {ours:.1f} times the double form's."
    )
    yield from _crossovers(s, "double")
    switch = TEXT["double_crossover_short"]
    best = [*s.worst("double", "r", MEDIUM, 0, switch), *s.worst("double", "f", MEDIUM, switch)]
    text = "Double form, γ_r to 0.8λ and then γ_f, 0.3λ ≤ 2l ≤ 0.5λ, R ≥ 1.2 × 2l (%)"
    yield at_most(text, best, "double_best_factor")
    text, long = "Double form with γ_r, 2l = 0.65λ", s.at(0.65, [0.78, 0.9, 10])
    close, crossover, _ = long.worst("double", "r")
    yield about(f"{text}, R = 1.2 × 2l (%)", close, "double_r_long_close")
    yield about(f"{text}, R = 0.9λ (%)", crossover, "double_r_long_crossover").meaning_that(
        "For slots of 0.65λ at 0.9λ, the double form with γ_r is better than the paper says: "
        "{ours:.1f}%, and not about {paper:g}%."
    )
    collinear = long.percent("double", "r")[-1, -1, 0]
    yield about(f"{text}, collinear: flattens near (%, at 10λ)", collinear, "double_r_plateau")
    yield from _falling(s, "double", TEXT["double_crossover_long"])
    yield from _table(s, "double", 1)


def _point(s: Survey) -> Claims:
    short = s.at(MEDIUM, 1.5 * np.array(MEDIUM)).worst("point", "r")
    long, text = s.at(0.65, 1.7 * 0.65).worst("point", "r"), "Point form with γ_r"
    yield about(f"{text}, 0.3λ ≤ 2l ≤ 0.5λ, R = 1.5 × 2l (%)", short, "point_short_close")
    yield about(f"{text}, 2l = 0.65λ, R = 1.7 × 2l (%)", long, "point_long_close")
    yield from _crossovers(s, "point")
    shown = s.at(*FIG_4)
    ratios = [shown.worst(m, "f") / shown.worst(m, "r") for m in ("double", "point")]
    yield at_most("Fig. 4: error with γ_f over that with γ_r", ratios)
    panels = {"point": s.at(0.45, [1, 5, 10]), "double": s.at(0.65, [1, 5, 10])}
    f = np.transpose([errors.rms(method, "f").max(-1) for method, errors in panels.items()])
    r = np.transpose([errors.rms(method, "r").max(-1) for method, errors in panels.items()])
    yield at_most("Fig. 6: worst rms error with γ_f falls (10λ over 1λ)", f[2] / f[0])
    yield about("Fig. 6: worst rms error with γ_r levels off (10λ over 5λ)", r[2] / r[1])
    yield from _table(s, "point", 2)


def _discussion(s: Survey) -> Claims:
    shown = s.at(*FIG_4)
    others = np.min([shown.worst(m, f) for m in ("double", "point") for f in "rf"], axis=0)
    text = "Single form with γ_f is the best in Fig. 4 (over the next best)"
    yield at_most(text, shown.worst("single", "f") / others)
    text = "2l < 0.5λ, R ≥ 1λ: double with γ_f"
    rivals = ("single", "r"), ("point", "f")
    single, point = (np.median(s.ratio(("double", "f"), rival, SHORT, 1)) for rival in rivals)
    yield about(f"{text} is like single with γ_r (median ratio)", single)
    yield at_most(f"{text} beats point with γ_f (median ratio)", point)
    ratio = shown.worst("point", "f")[1] / shown.worst("single", "r")[1]
    yield about("2l = 0.65λ, R = 1.5λ: point with γ_f is like single with γ_r (ratio)", ratio)

    text, wide = "Point form with γ_f, 0.3λ ≤ 2l ≤ 0.65λ, R = 1.5λ", s.at(MEDIUM + LONG, 1.5)
    yield about(f"{text}: maximum (%)", wide.worst("point", "f"), "point_max")
    yield about(f"{text}: worst rms over Ψ (%)", wide.rms("point", "f"), "point_rms")
    yield from _falling(s, "point", TEXT["point_falls_beyond"])
    near, far = s.at([0.3, 0.65], np.c_[[TEXT["point_falls_beyond"], 10]]).worst("single", "r")
    yield at_most("Single form with γ_r grows beyond 0.9λ (0.9λ over 10λ)", near / far)
    for r in 1, 1.25:
        text = f"Point form with γ_f, 2l ≤ 0.5λ, R ≥ {r}λ (%)"
        yield at_most(text, s.worst("point", "f", SHORT, r), f"point_beyond_{r}")

    share = percent_beyond(typical_antenna(int(TEXT["rlsa_slots"]) // 2), 1)
    yield about("Pairs over 1λ apart among 1,866 slots, on our layout (%)", share, "rlsa_beyond_1")
    ours = decibel_errors()[0]
    miss = abs(ours - list(printed.TABLE_3.values()))
    yield at_most("Table 3: largest difference from the print (dB; we allow 1)", miss)
    better = list(printed.TABLE_3_QUOTED.values()) > ours[:, ::2].T
    text = "Table 3: γ_f generally beats the quoted [8] (share of cells; we read: half)"
    yield Claim(text, "at least", 0.5, better.mean())


def _crossovers(s: Survey, method: str) -> Claims:
    for name, sign, lengths in ("short", "<", SHORT), ("long", ">", LONG):
        text = f"{method.title()} form, 2l {sign} 0.5λ: γ_f beats γ_r beyond (λ)"
        yield at_most(
            text, s.crossover(method, lengths), f"{method}_crossover_{name}"
        ).meaning_that(
            f"For {name} slots in the {method} form, the paper has γ_f as the better factor beyond "
            "{paper:g}λ. For some lengths γ_r stays the better one out to {ours:.1f}λ."
        )


def _falling(s: Survey, method: str, start: float) -> Claims:
    curves = s.curves(method, "f", start)
    text = f"{method.title()} form with γ_f falls with R beyond {start}λ"
    yield at_most(f"{text}, as a trend (10λ over {start}λ)", curves[:, -1] / curves[:, 0])
    yield at_most(
        f"{text}, at every step (largest ratio)", curves[:, 1:] / curves[:, :-1]
    ).meaning_that(
        f"The error of the {method} form with γ_f does not fall steadily with distance. It levels "
        "off, and from one sampled separation to the next it can grow {ours:.2f} times."
    )


def _table(s: Survey, method: str, number: int) -> Claims:
    def bounded(where: str, lengths: Real, error: Real, bound: Real) -> Claim:
        # Some bounds fall to zero, where a large ratio is a small miss: so give both its parts.
        ratio = error / np.where(bound > 0, bound, np.inf)
        at = ratio.argmax()
        both = f"{error[at]:.3g}% against {bound[at]:.3g}%, at 2l = {lengths[at]:.3g}λ"
        return at_most(
            f"Table {number}, {where}: error over bound, at worst {both}", ratio
        ).meaning_that(
            f"Table {number}, {where}: the error exceeds its bound where both are small: {both}. "
            f"Nowhere is it more than {np.max(error - bound):.2f} of a percentage point over."
        )

    table = printed.TABLES[method]
    for row in table:
        sweep = sweep_row(method, row, 21, s.step_deg)
        yield bounded(f"row {row.name}", sweep.lengths, sweep.magnitude, sweep.bound)
    between, beyond = [], []
    for length in SHORT + LONG:
        rows = [row for row in table if row.shortest <= length <= row.longest]
        close, far = (next(row for row in rows if row.factor == factor) for factor in "rf")
        inside = s.at(length, np.geomspace(close.spacing(length), far.spacing(length), 8))
        larger = max(close.bound(length), far.bound(length))
        between.append((length, inside.worst(method, "r").max(), larger))
        outside = s.worst(method, "f", [length], far.spacing(length))
        beyond.append((length, outside.max(), far.bound(length)))
    yield bounded("γ_r between two spacings", *np.transpose(between))
    yield bounded("γ_f beyond its spacing", *np.transpose(beyond))


SECTIONS = {
    "Abstract": _abstract,
    "1": _introduction,
    "2": _narrow,
    "2.2": _doubling,
    "3.1.1": _single,
    "3.1.2": _double,
    "3.1.3": _point,
    "3.2": _discussion,
}
