"""Our own harder questions. The paper makes no such claims, so they get no verdict."""

from collections.abc import Iterator

import numpy as np

from .. import printed
from .claims import DOUBLE_F, DRAWN, POINT_F, SINGLE_F
from .survey import BELOW_HALF, LONG, SHORT, Curve, Survey, crossover


def probes(s: Survey) -> Iterator[tuple[str, float]]:
    """Each question in words, and its answer."""
    headline = s.peaks(SHORT, 0.85).grid.worst(*POINT_F, "complex")
    yield "The headline's case with the phase counted, on the grid (%)", headline.max()
    tilted = s.peak(SINGLE_F, SHORT + LONG, 2)
    yield "Single form with γ_f, R ≥ 2λ, for tilted slots too (%)", tilted.max()

    text = "Single form, parallel slots, each Ψ by itself: γ_r last beats γ_f at (λ)"
    yield text, max(_farthest_crossover(s, length) for length in DRAWN)

    ratios = {factor: _double_over_single(s, factor) for factor in "rf"}
    text = "Fig. 3, the double form's worst error over the single form's"
    yield f"{text}: the least at any separation", min(ratios["r"] + ratios["f"])
    yield f"{text}: the median with γ_f", float(np.median(ratios["f"]))

    for form in DOUBLE_F, POINT_F:
        curves = [s.curve(form, length).between(0.9).error for length in BELOW_HALF + LONG]
        steps = [step for error in curves for step in zip(error[:-1], error[1:], strict=True)]
        before, after = max(steps, key=lambda step: step[1] / step[0])
        text = f"{form[0].title()} form with γ_f, R ≥ 0.9λ: the steepest rise from one separation"
        yield f"{text} to the next, from {before:.3f}% to {after:.3f}% (ratio)", after / before

    added = [
        _added_by_negative_tilts(s, method, factor) for method in printed.TABLES for factor in "rf"
    ]
    yield "Tables 1 and 2: the most that negative tilts add to a worst error (points)", max(added)


def _farthest_crossover(s: Survey, length: float) -> float:
    with_r, with_f = s.parallel("r", length), s.parallel("f", length)
    azimuths = zip(with_r.error.T, with_f.error.T, strict=True)
    return max(crossover(Curve(with_r.r, r), Curve(with_f.r, f)) for r, f in azimuths)


def _added_by_negative_tilts(s: Survey, method: str, factor: str) -> float:
    """The most, over six lengths of each row that has this factor."""
    lengths, spacings = [], []
    for row in printed.TABLES[method]:
        if row.factor == factor:
            for length in np.linspace(row.shortest, row.longest, 6):
                lengths.append(length)
                spacings.append(float(row.spacing(length)))
    cases = (method, factor), lengths, spacings
    return float(np.max(s.worst(*cases, tilt_sign=-1) - s.worst(*cases)))


def _double_over_single(s: Survey, factor: str) -> list[float]:
    ratios: list[float] = []
    for length in DRAWN:
        double, single = (s.curve((method, factor), length) for method in ("double", "single"))
        ratios.extend(double.error / single.error)
    return ratios
