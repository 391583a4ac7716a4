"""The bounds of Tables 1 and 2 as claims, and how their errors settle on a finer grid."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from .. import printed
from ..support.checks import Real
from .errors import Errors, orientations
from .peaks import grid_angles
from .report import Table
from .survey import FINE_DEG, LONG, SHORT, Survey
from .verdicts import Claim, at_most

NAMES = {"double": "Table 1", "point": "Table 2"}
LENGTHS_PER_ROW = 21
SPACINGS_BETWEEN = 6
LENGTHS = SHORT + LONG  # for the claims about other separations


class Trial(NamedTuple):
    """The worst error at one length, and the row whose bound it should keep."""

    row: printed.Row
    length: float
    error: float

    @property
    def bound(self) -> float:
        return float(self.row.bound(self.length))


def row_trials(s: Survey, method: str, row: printed.Row) -> list[Trial]:
    """The row across its lengths, each at its spacing. A bound of 0 is for an exact form."""
    lengths = np.linspace(row.shortest, row.longest, LENGTHS_PER_ROW)
    errors = s.worst((method, row.factor), lengths, row.spacing(lengths))
    trials = [Trial(row, length, error) for length, error in zip(lengths, errors, strict=True)]
    return [trial for trial in trials if trial.bound > 0]


def table_claims(s: Survey, method: str) -> Iterator[Claim]:
    """One claim for each row, and the two that the text adds for other separations."""
    table, name = printed.TABLES[method], NAMES[method]
    for row in table:
        yield _claim(f"{name}, row {row.name}", row_trials(s, method, row))
    yield _stays_under(f"{name}, γ_r between two spacings", *_between_spacings(s, method))
    yield _stays_under(f"{name}, γ_f beyond its spacing", *_beyond_spacing(s, method))


def _between_spacings(s: Survey, method: str) -> tuple[Real, Real]:
    """For each length: the worst error with γ_r out to the spacing of γ_f, and what is allowed."""
    bounds, inside = [], []
    for length in LENGTHS:
        close, far = _row_for(method, "r", length), _row_for(method, "f", length)
        bounds.append(close.bound(length))
        inside.append(np.geomspace(close.spacing(length), far.spacing(length), SPACINGS_BETWEEN))
    errors = s.worst((method, "r"), np.repeat(LENGTHS, SPACINGS_BETWEEN), inside)
    errors = errors.reshape(len(LENGTHS), SPACINGS_BETWEEN)
    allowed_close = _allowed(bounds, errors[:, 0])
    _, allowed_far = _beyond_spacing(s, method)
    return errors[:, 1:].max(axis=1), np.maximum(allowed_close, allowed_far)


def _beyond_spacing(s: Survey, method: str) -> tuple[Real, Real]:
    """For each length: the worst error with γ_f beyond its row's spacing, and what is allowed."""
    worst, allowed = [], []
    for length in LENGTHS:
        row = _row_for(method, "f", length)
        at_spacing, *beyond = s.curve((method, "f"), length).between(row.spacing(length)).error
        worst.append(max(beyond))
        allowed.append(_allowed(row.bound(length), at_spacing))
    return np.array(worst), np.array(allowed)


def _allowed(bound: ArrayLike, at_spacing: ArrayLike) -> Real:
    """A row that misses its bound has a verdict of its own, so that miss is not counted again."""
    return np.maximum(bound, at_spacing)


def _stays_under(scope: str, errors: Real, allowed: Real) -> Claim:
    i = np.argmax(errors / allowed)
    text = f"{scope}: the error is no larger than the table allows (ratio)"
    return at_most(text, errors / allowed).meaning_that(
        f"{scope}: at 2l = {LENGTHS[i]}λ the error reaches {errors[i]:.2f}%, against "
        f"{allowed[i]:.2f}% (the printed bound, or our own error at a spacing if that is larger)."
    )


def _row_for(method: str, factor: str, length: float) -> printed.Row:
    rows = [row for row in printed.TABLES[method] if row.factor == factor]
    return next(row for row in rows if row.shortest <= length <= row.longest)


def settling(s: Survey) -> Table:
    """Each row at its hardest length: on two grids, by the search, and with negative tilts."""
    grids = [replace(s, step_deg=step, settled=False) for step in (s.step_deg, FINE_DEG)]
    rows = []
    for method, name in NAMES.items():
        for row in printed.TABLES[method]:
            trial = _hardest(row_trials(s, method, row))
            case = (method, row.factor), trial.length, row.spacing(trial.length)
            on_grids = [grid.worst(*case).item() for grid in grids]
            negative = s.worst(*case, tilt_sign=-1).item()
            place = [f"{name}, row {row.name}", trial.length, trial.bound]
            rows.append([*place, *on_grids, trial.error, negative])
    steps = [f"{grid.azimuths[1]:.3g}° grid" for grid in grids]
    return Table(["Row", "2l (λ)", "Bound", *steps, "Searched", "Negative tilts"], rows, decimals=3)


def rms_settling(s: Survey) -> Table:
    """The worst rms error that Section 3.2 quotes. As a mean, it has no peak to search for."""
    steps = sorted({s.step_deg, FINE_DEG, FINE_DEG / 2}, reverse=True)
    grids = [orientations(length=printed.LONGEST, separation=1.5, step_deg=step) for step in steps]
    found = [Errors(grid).rms("point", "f").max() for grid in grids]
    header = [f"{grid_angles(step)[1]:.3g}° grid" for step in steps]
    row = ["Point form with γ_f, 2l = 0.65λ, R = 1.5λ", printed.TEXT["point_rms"], *found]
    return Table(["Worst rms error", "Paper", *header], [row], decimals=3)


def _hardest(trials: Iterable[Trial]) -> Trial:
    return max(trials, key=lambda trial: trial.error / trial.bound)


def _claim(text: str, trials: list[Trial]) -> Claim:
    trial = _hardest(trials)
    excess = max(each.error - each.bound for each in trials)
    meaning = (
        f"{text}: at 2l = {trial.length:.3g}λ the error is {trial.error:.3f}%, against "
        f"{trial.bound:.3f}%. At the lengths tried, it is at most {excess:.2f} of a point over."
    )
    text = f"{text}; hardest at 2l = {trial.length:.3g}λ (%)"
    return Claim(text, "at most", trial.bound, trial.error, meaning)
