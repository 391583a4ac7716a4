"""The paper's claims about accuracy, each reduced to one number and judged by one rule."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from .. import printed
from ..checks import Real
from ..coupling.methods import mutual_admittance
from ..geometry import Pair
from ..printed import TEXT
from .antenna import percent_beyond, typical_antenna
from .errors import Errors, orientations
from .report import Table
from .survey import LONG, MEDIUM, SHORT, Survey
from .tables import decibel_errors, sweep_row

RULE = (
    "A claim **holds** if our figure meets it, is **close** if ours misses it by at most a tenth "
    "of the paper's figure, and otherwise **differs**. “About” allows 2% either way. Errors are "
    "in magnitude, and the worst over 0 ≤ Ψ, θ ≤ 90° unless the claim says otherwise. A claim made "
    "in words is turned into the ratio or the limit that its row names."
)


class Claim(NamedTuple):
    section: str
    text: str
    relation: str  # "at most", "at least" or "about"
    paper: float
    ours: float

    @property
    def verdict(self) -> str:
        excess = (self.ours - self.paper) / self.paper
        miss = {"at most": excess, "at least": -excess, "about": abs(excess)}[self.relation]
        allowed = 0.02 if self.relation == "about" else 1e-9
        return "holds" if miss <= allowed else "close" if miss <= 0.1 else "differs"


def scorecard(step_deg: float = 5.0) -> Table:
    """Every claim with its section, the paper's figure, ours, and the verdict."""
    survey = Survey(step_deg)
    parts = _general, _single, _double, _point, _discussion
    claims = sorted((c for part in parts for c in part(survey)), key=lambda c: (c.section != "Abstract", c.section))
    rows = [(c.section, c.text, f"{c.relation} {c.paper:g}", float(c.ours), c.verdict) for c in claims]
    return Table(["Section", "Claim", "Paper", "Ours", "Verdict"], rows, decimals=3)


def _most(section: str, text: str, key: str | None, ours: float | Real) -> Claim:
    """A bound. Without a key, it is a ratio that the paper's words put at 1 or less."""
    return Claim(section, text, "at most", TEXT[key] if key else 1, float(np.max(ours)))


def _about(section: str, text: str, key: str | None, ours: float | Real) -> Claim:
    return Claim(section, text, "about", TEXT[key] if key else 1, float(np.max(ours)))


def _general(s: Survey) -> Iterator[Claim]:
    both = max(s.worst(m, "f", SHORT, 0.85).max() for m in ("double", "point"))
    yield _most("Abstract", "Both closed forms with γ_f, 2l ≤ 0.5λ, R ≥ 0.85λ (%)", "headline", both)
    medium = np.array(MEDIUM)
    close = s.at(medium, TEXT["useful_separation"] * medium).worst("double", "r")
    yield _most("Abstract", "Useful from R = 1.2 × 2l: double form with γ_r, 0.3λ ≤ 2l ≤ 0.5λ (%)", "double_best_factor", close)
    yield _most("1", "Single form, 2l < 0.5λ, R ≥ 1λ: error with γ_f over that with γ_r", None, s.ratio(("single", "f"), ("single", "r"), SHORT, 1))

    pairs = orientations(length=0.45, separation=[0.6, 1, 3], step_deg=30)
    thin, wide = Errors(pairs).exact, mutual_admittance(pairs, "reference", width=0.45 / TEXT["narrow"])
    miss = 100 * abs(thin - wide) / np.maximum(abs(wide), 1e-15)
    text = "Width is negligible (we read: 1%) at 2l/w = 10: Eq. 4 against Eq. 3, complex, 2l = 0.45λ"
    yield _most("2", f"{text}, R ≥ 0.6λ (%)", None, miss)

    doubling = np.concatenate([s.ratio(("double", f), ("single", f), SHORT + LONG, 0) for f in "rf"])
    yield _about("2.2", "The error doubles from the single to the double form: median ratio", "error_doubles", np.median(doubling))


def _single(s: Survey) -> Iterator[Claim]:
    psi, r = np.arange(0, 91, s.step_deg), np.array([1, 2, 3, 5, 10])
    parallel = Errors(Pair(length=[[[0.3]], [[0.65]]], separation=r[:, None], azimuth_deg=psi))
    with_r, with_f = (parallel.percent("single", factor) for factor in "rf")
    rising = (with_r[:, -1] > with_r[:, 0]).all(axis=0)
    yield _most("3.1.1", "Parallel slots, γ_r: error is larger at 10λ than at 1λ for all Ψ above (°)", "single_r_grows_above_deg", psi[~rising].max())
    yield Claim("3.1.1", "Collinear slots, γ_r, 2l = 0.65λ: error at 10λ (%)", "at least", TEXT["single_r_collinear"], with_r[1, -1, -1])
    yield _most("3.1.1", "Parallel slots, γ_f: error falls with R at every Ψ (10λ over 1λ)", None, with_f[:, -1] / with_f[:, 0])
    yield _most("3.1.1", "Parallel slots, R ≥ 1λ: worst error with γ_f over that with γ_r", None, with_f.max(-1) / with_r.max(-1))
    yield _most("3.1.1", "Single form with γ_f, R ≥ 2λ, parallel slots (%)", "single_f_beyond_2", with_f[:, 1:])
    yield _most("3.1.1", "Single form with γ_f, R ≥ 2λ, if read for all tilts (%)", "single_f_beyond_2", s.worst("single", "f", SHORT + LONG, 2))
    yield _about("3.1.1", "At Ψ = 0 the two factors give one curve (ratio of errors)", None, with_f[..., 0] / with_r[..., 0])


def _double(s: Survey) -> Iterator[Claim]:
    at = "3.1.2"
    yield _most(at, "Single form beats double at every R in Fig. 3 (largest ratio of errors)", None, max(s.ratio(("single", f), ("double", f), (0.3, 0.65), 0).max() for f in "rf"))
    yield _most(at, "Double form, 2l < 0.5λ: γ_f beats γ_r beyond (λ)", "double_crossover_short", s.crossover("double", SHORT))
    yield _most(at, "Double form, 2l > 0.5λ: γ_f beats γ_r beyond (λ)", "double_crossover_long", s.crossover("double", LONG))
    switch = TEXT["double_crossover_short"]
    best = max(s.worst("double", "r", MEDIUM, 0, switch).max(), s.worst("double", "f", MEDIUM, switch).max())
    yield _most(at, "Double form, γ_r to 0.8λ and then γ_f, 0.3λ ≤ 2l ≤ 0.5λ, R ≥ 1.2 × 2l (%)", "double_best_factor", best)
    yield _about(at, "Double form with γ_r, 2l = 0.65λ, R = 1.2 × 2l (%)", "double_r_long_close", s.at(0.65, 0.78).worst("double", "r"))
    yield _about(at, "Double form with γ_r, 2l = 0.65λ, R = 0.9λ (%)", "double_r_long_crossover", s.at(0.65, 0.9).worst("double", "r"))
    yield _about(at, "Double form with γ_r, 2l = 0.65λ, collinear: flattens at (%, at 10λ)", "double_r_plateau", s.at(0.65, 10).percent("double", "r")[-1, 0])
    yield from _falling(s, at, "double", TEXT["double_crossover_long"])
    yield from _table(s, at, "double", 1)


def _point(s: Survey) -> Iterator[Claim]:
    at, medium = "3.1.3", np.array(MEDIUM)
    yield _about(at, "Point form with γ_r, 0.3λ ≤ 2l ≤ 0.5λ, R = 1.5 × 2l (%)", "point_short_close", s.at(medium, 1.5 * medium).worst("point", "r"))
    yield _about(at, "Point form with γ_r, 2l = 0.65λ, R = 1.7 × 2l (%)", "point_long_close", s.at(0.65, 1.7 * 0.65).worst("point", "r"))
    yield _most(at, "Point form, 2l < 0.5λ: γ_f beats γ_r beyond (λ)", "point_crossover_short", s.crossover("point", SHORT))
    yield _most(at, "Point form, 2l > 0.5λ: γ_f beats γ_r beyond (λ)", "point_crossover_long", s.crossover("point", LONG))
    shown = s.at([0.3, 0.65], [1, 1.5])
    ratios = [shown.worst(m, "f") / shown.worst(m, "r") for m in ("double", "point")]
    yield _most(at, "Figs. 4 and 5: error with γ_f over that with γ_r", None, np.array(ratios))
    cases = (("point", 0.45), ("double", 0.65))
    rms = np.array([[s.at(L, [1, 5, 10]).rms(m, f).max(-1) for f in "fr"] for m, L in cases])
    yield _most(at, "Fig. 6: worst rms error with γ_f falls (10λ over 1λ)", None, rms[:, 0, 2] / rms[:, 0, 0])
    yield _about(at, "Fig. 6: worst rms error with γ_r levels off (10λ over 5λ)", None, rms[:, 1, 2] / rms[:, 1, 1])
    yield from _table(s, at, "point", 2)


def _falling(s: Survey, section: str, method: str, start: float) -> Iterator[Claim]:
    curves = s.curves(method, "f", start)
    text = f"{method.title()} form with γ_f falls with R beyond {start}λ"
    yield _most(section, f"{text}, as a trend (10λ over {start}λ)", None, curves[:, -1] / curves[:, 0])
    yield _most(section, f"{text}, at every step (largest ratio)", None, curves[:, 1:] / curves[:, :-1])


def _table(s: Survey, section: str, method: str, number: int) -> Iterator[Claim]:
    def bounded(where: str, error: Real, bound: Real) -> Claim:
        # Some bounds fall to zero, where a large ratio is a small miss: so give both.
        excess = np.max(error - bound)
        miss = f" (over by {excess:.2f} points at most)" if excess >= 0.005 else ""
        text = f"Table {number}, {where}: largest ratio of error to bound{miss}"
        return _most(section, text, None, error[bound > 0] / bound[bound > 0])

    table = printed.TABLES[method]
    for row in table:
        _, _, bound, errors = sweep_row(row, 21, s.step_deg)
        yield bounded(f"row {row.name}", errors.worst(method, row.factor), bound)
    between, beyond = [], []
    for length in SHORT + LONG:
        rows = [row for row in table if row.shortest <= length <= row.longest]
        close, far = (next(row for row in rows if row.factor == factor) for factor in "rf")
        inside = s.at(length, np.geomspace(close.spacing(length), far.spacing(length), 8))
        outside = s.worst(method, "f", [length], far.spacing(length))
        between.append((inside.worst(method, "r").max(), max(close.bound(length), far.bound(length))))
        beyond.append((outside.max(), far.bound(length)))
    yield bounded("γ_r between two spacings", *np.transpose(between))
    yield bounded("γ_f beyond its spacing", *np.transpose(beyond))


def _discussion(s: Survey) -> Iterator[Claim]:
    at, shown = "3.2", s.at([0.3, 0.65], [1, 1.5])
    others = np.min([shown.worst(m, f) for m in ("double", "point") for f in "rf"], axis=0)
    yield _most(at, "Single form with γ_f is the best in Fig. 4 (over the next best)", None, shown.worst("single", "f") / others)
    yield _about(at, "2l < 0.5λ, R ≥ 1λ: double with γ_f rivals single with γ_r (median ratio)", None, np.median(s.ratio(("double", "f"), ("single", "r"), SHORT, 1)))
    yield _most(at, "2l < 0.5λ, R ≥ 1λ, γ_f: double beats point (median ratio)", None, np.median(s.ratio(("double", "f"), ("point", "f"), SHORT, 1)))
    yield _about(at, "2l = 0.65λ, R = 1.5λ: point with γ_f over single with γ_r", None, shown.worst("point", "f")[1] / shown.worst("single", "r")[1])
    wide = s.at(MEDIUM + LONG, 1.5)
    yield _about(at, "Point form with γ_f, 0.3λ ≤ 2l ≤ 0.65λ, R = 1.5λ: maximum (%)", "point_max", wide.worst("point", "f"))
    yield _about(at, "The same: worst rms over Ψ (%)", "point_rms", wide.rms("point", "f"))
    yield from _falling(s, at, "point", TEXT["point_falls_beyond"])
    growth = s.at([[0.3], [0.65]], [TEXT["point_falls_beyond"], 10]).worst("single", "r")
    yield _most(at, "Single form with γ_r grows beyond 0.9λ (0.9λ over 10λ)", None, growth[:, 0] / growth[:, 1])
    yield _most(at, "Point form with γ_f, 2l ≤ 0.5λ, R ≥ 1λ (%)", "point_beyond_1", s.worst("point", "f", SHORT, 1))
    yield _most(at, "Point form with γ_f, 2l ≤ 0.5λ, R ≥ 1.25λ (%)", "point_beyond_1.25", s.worst("point", "f", SHORT, 1.25))
    antenna = typical_antenna(int(TEXT["rlsa_slots"]) // 2)
    yield _about(at, "Pairs over 1λ apart among 1,866 slots, on our layout (%)", "rlsa_beyond_1", percent_beyond(antenna, 1))
    ours = decibel_errors()[0]
    yield _most(at, "Table 3: largest difference from the print (dB; we allow 1)", None, abs(ours - list(printed.TABLE_3.values())))
    better = ours[:, ::2] < np.array(list(printed.TABLE_3_QUOTED.values()))[:, None]
    yield Claim(at, "Table 3: γ_f generally beats the quoted [8] (share of cells; we read: half)", "at least", 0.5, better.mean())
