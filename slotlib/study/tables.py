"""Tables 1 to 3, computed, with the printed values beside ours."""

from typing import NamedTuple

import numpy as np

from .. import printed
from ..coupling.methods import mutual_admittance
from ..geometry import Pair
from ..support import checks
from ..support.checks import Real
from .errors import Errors, orientations
from .report import Table


class RowSweep(NamedTuple):
    lengths: Real
    bound: Real
    errors: Errors


def sweep_row(row: printed.Row, count: int, step_deg: float) -> RowSweep:
    lengths = np.linspace(row.shortest, row.longest, count)
    spacing, bound = (np.broadcast_to(f(lengths), count) for f in (row.spacing, row.bound))
    pairs = orientations(length=lengths, separation=spacing, step_deg=step_deg)
    return RowSweep(lengths, bound, Errors(pairs))


def bounds_table(method: str, count: int = 21, step_deg: float = 5.0) -> Table:
    """Table 1 ("double") or 2 ("point"): `count` lengths a row, each at the row's spacing."""
    checks.one_of("method", method, list(printed.TABLES))
    rows = []
    for row in printed.TABLES[method]:
        lengths, bound, errors = sweep_row(row, count, step_deg)
        size, full = (errors.worst(method, row.factor, s) for s in ("magnitude", "complex"))
        worst, over = size.argmax(), (size - bound).argmax()
        excess = size[over] - bound[over]
        rows.append([
            row.name, f"γ_{row.factor}", f"{row.shortest} to {row.longest}",
            row.spacing_text, f"{lengths[worst]:.3f}", bound[worst], size[worst], full.max(),
            f"by {excess:.2f} at L = {lengths[over]:.3f}" if excess >= 0.005 else "no",
        ])  # fmt: skip
    header = [
        "Row", "Factor", "L (λ)", "Spacing (λ)", "Worst L (λ)", "Printed bound there (%)",
        "Worst in magnitude (%)", "Worst complex (%)", "Bound exceeded (points)",
    ]  # fmt: skip
    return Table(header, rows)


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
            beside = [cells[j], size[i, j] - cells[j], printed.TABLE_3_QUOTED[place]]
            rows.append([*place, method, f"γ_{factor}", size[i, j], full[i, j], *beside * compare])
    header += ["Printed (dB)", "Magnitude − printed (dB)", "Quoted from [8] (dB)"] * compare
    return Table(header, rows, decimals=1)
