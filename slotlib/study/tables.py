"""Tables 1 to 3, computed, with the printed values beside ours."""

import re
from typing import NamedTuple

import numpy as np

from .. import printed
from ..coupling.methods import mutual_admittance
from ..geometry import Pair
from ..support import checks
from ..support.checks import Real
from .errors import Errors, orientations
from .report import Table, Typeset

FILE_HEADER = (
    "Row", "Factor", "L (λ)", "Spacing (λ)", "Worst L (λ)", "Printed bound there (%)",
    "Worst in magnitude (%)", "Worst complex (%)", "Bound exceeded (points)",
)  # fmt: skip
RULES_HEADER = "Row", "L (λ)", "Factor", "Spacing (λ)", "Bound on the error (%)"
CHECK_HEADER = (
    "Row", "Hardest L (λ)", "Bound there (%)", "Error there (%)", "Bound is",
    "Largest error (%)", "With the phase (%)",
)  # fmt: skip


class RowSweep(NamedTuple):
    """A row of Table 1 or 2, tried across its lengths, each at the row's spacing."""

    row: printed.Row
    lengths: Real
    bound: Real
    magnitude: Real  # the worst error at each length
    with_phase: Real

    @property
    def excess(self) -> Real:
        return self.magnitude - self.bound

    @property
    def is_exceeded(self) -> bool:
        return bool(self.excess.max() >= 0.005)  # any less would print as 0.00


class BoundsTable(Table):
    """Table 1 or 2. Its rows are the CSV file's, which are too wide to read.

    So it is shown as two narrower tables: the paper's `rules`, and our `check` of them.
    """

    def __init__(self, sweeps: list[RowSweep]) -> None:
        super().__init__(FILE_HEADER, map(_for_file, sweeps))
        self.rules = Table(RULES_HEADER, map(_rule, sweeps))
        self.check = Table(CHECK_HEADER, map(_check, sweeps))

    def __repr__(self) -> str:
        return (
            f"**The paper's rules,** for slots of length L:\n\n{self.rules}\n\n"
            "**Our check,** at the length that is hardest for each bound, and then over all of "
            f"them:\n\n{self.check}"
        )


def bounds_table(method: str, count: int = 21, step_deg: float = 5.0) -> Table:
    """Table 1 ("double") or 2 ("point"): `count` lengths a row, each at the row's spacing."""
    checks.one_of("method", method, list(printed.TABLES))
    return BoundsTable([sweep_row(method, row, count, step_deg) for row in printed.TABLES[method]])


def sweep_row(method: str, row: printed.Row, count: int, step_deg: float) -> RowSweep:
    lengths = np.linspace(row.shortest, row.longest, count)
    spacing, bound = (np.broadcast_to(f(lengths), count) for f in (row.spacing, row.bound))
    errors = Errors(orientations(length=lengths, separation=spacing, step_deg=step_deg))
    magnitude = errors.worst(method, row.factor, "magnitude")
    return RowSweep(row, lengths, bound, magnitude, errors.worst(method, row.factor, "complex"))


def _for_file(s: RowSweep) -> list[object]:
    worst, over = s.magnitude.argmax(), s.excess.argmax()
    exceeded = f"by {s.excess[over]:.2f} at L = {s.lengths[over]:.3f}" if s.is_exceeded else "no"
    rule = [s.row.name, f"γ_{s.row.factor}", _span(s.row), s.row.spacing_text]
    found = [f"{s.lengths[worst]:.3f}", s.bound[worst], s.magnitude[worst], s.with_phase.max()]
    return [*rule, *found, exceeded]


def _rule(s: RowSweep) -> list[object]:
    bound = s.row.bound_text or f"{s.bound[0]:g}"
    formulas = rf"\gamma_{s.row.factor}", s.row.spacing_text, bound
    return [s.row.name, _span(s.row), *map(_typeset, formulas)]


def _check(s: RowSweep) -> list[object]:
    if s.is_exceeded:
        at, verdict = s.excess.argmax(), f"over by {s.excess.max():.2f}"
    else:  # where a bound starts from 0 with no error, the closest call says nothing
        at, verdict = np.argmax(s.magnitude / np.where(s.bound > 0, s.bound, np.inf)), "kept"
    hardest = [f"{s.lengths[at]:.3f}", s.bound[at], s.magnitude[at], verdict]
    return [s.row.name, *hardest, s.magnitude.max(), s.with_phase.max()]


def _span(row: printed.Row) -> str:
    return f"{row.shortest} to {row.longest}"


def _typeset(formula: str) -> Typeset:
    """A printed formula, from plain text to TeX."""
    tex = re.sub(r"\^\((.*)\)$", r"^{\1}", formula)
    tex = re.sub(r"√\((.*?)\)", r"\\sqrt{\1}", tex)
    for plain, command in ("×", r"\times"), ("−", "-"), ("log", r"\log"):
        tex = tex.replace(plain, command)
    return Typeset(f"${tex}$")


def decibel_errors(length: float = printed.TABLE_3_LENGTH) -> tuple[Real, Real]:
    """The cells of Table 3, in magnitude and complex, against the paper's own reference."""
    y, z = np.array(list(printed.TABLE_3)).T
    pair = Pair(length=length, separation=np.hypot(y, z), azimuth_deg=np.degrees(np.arctan2(z, y)))
    exact = mutual_admittance(pair, "reference")[:, None]
    forms = np.array([mutual_admittance(pair, m, factor=f) for m, f in printed.TABLE_3_COLUMNS]).T
    size, full = (
        20 * np.log10(np.maximum(abs(miss / exact), 1e-8))  # the reference is good to 1e-8
        for miss in (abs(forms) - abs(exact), forms - exact)
    )
    return size, full


def decibel_table(length: float = printed.TABLE_3_LENGTH) -> Table:
    """Table 3, one cell a row. The printed columns are there only for the paper's length."""
    size, full = decibel_errors(length)
    header = ["y (λ)", "z (λ)", "Form", "Factor", "Magnitude (dB)", "Complex (dB)"]
    compare = length == printed.TABLE_3_LENGTH
    rows = []
    for i, (place, cells) in enumerate(printed.TABLE_3.items()):
        for j, (method, factor) in enumerate(printed.TABLE_3_COLUMNS):
            row = [*place, method, f"γ_{factor}", size[i, j], full[i, j]]
            if compare:
                row += [cells[j], size[i, j] - cells[j], printed.TABLE_3_QUOTED[place]]
            rows.append(row)
    if compare:
        header += ["Printed (dB)", "Magnitude − printed (dB)", "Quoted from [8] (dB)"]
    return Table(header, rows, decimals=1)
