"""The bounds of Tables 1 and 2 as claims, and how their errors settle on a finer grid."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .. import printed
from .errors import Errors, orientations
from .peaks import grid_angles
from .report import Table
from .survey import FINE_DEG, LONG, SHORT, Survey
from .verdicts import Claim

NAMES = {"double": "Table 1", "point": "Table 2"}
LENGTHS_PER_ROW = 21
SPACINGS_BETWEEN = 6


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
    between, beyond = _between_spacings(s, method), _beyond_spacing(s, method)
    yield _claim(f"{name}, γ_r between two spacings keeps the larger bound", between)
    yield _claim(f"{name}, γ_f beyond its spacing keeps its bound", beyond)


def _between_spacings(s: Survey, method: str) -> list[Trial]:
    """With γ_r, from the spacing of its own row out to that of the row with γ_f."""
    lengths, larger, inside = SHORT + LONG, [], []
    for length in lengths:
        close, far = _row_for(method, "r", length), _row_for(method, "f", length)
        larger.append(close if close.bound(length) > far.bound(length) else far)
        inside.append(np.geomspace(close.spacing(length), far.spacing(length), SPACINGS_BETWEEN))
    errors = s.worst((method, "r"), np.repeat(lengths, SPACINGS_BETWEEN), inside)
    worst = errors.reshape(len(lengths), SPACINGS_BETWEEN).max(axis=1)
    return [Trial(*each) for each in zip(larger, lengths, worst, strict=True)]


def _beyond_spacing(s: Survey, method: str) -> list[Trial]:
    """With γ_f, from the spacing of its row outwards."""
    trials = []
    for length in SHORT + LONG:
        row = _row_for(method, "f", length)
        error = s.curve((method, "f"), length).peak(row.spacing(length))
        trials.append(Trial(row, length, float(error)))
    return trials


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
