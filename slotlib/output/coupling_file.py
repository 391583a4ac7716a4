"""A layout's coupling matrix as a file, and its summary: the work of `slotlib couple`."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from ..arrays.matrix import admittance_matrix
from ..arrays.ports import s_parameters
from ..arrays.slot_array import SlotArray
from ..layout.reader import Layout
from ..support.checks import Complex, Real
from ..support.threads import with_progress
from . import export
from .safely import check_room, result_file

PAIRS_SHOWN = 5


class Fill(NamedTuple):
    """The options of `admittance_matrix`."""

    method: str
    factor: str
    rtol: float
    sides: int
    max_unknowns: int


class Coupling(NamedTuple):
    """What the summary says, for the frequency in the middle of a sweep."""

    lines: list[tuple[str, str]]  # titles and texts
    strongest: list[str]  # one for each of the most strongly coupled pairs


def write_coupling(
    path: Path, layout: Layout, hertz: Real | None, fill: Fill, z0: float
) -> Coupling:
    """Write Y, or S for `z0`. `hertz` is None, one frequency as a 0-d array, or a sweep."""
    if hertz is None:
        array, ratios = layout.at(None), np.ones(1)
    else:
        array, ratios = layout.at(hertz.flat[0]), hertz.ravel() / hertz.flat[0]
    kind, slots = export.kind_of(path), len(array)
    export.check_format(path, slots, hertz)
    check_room(path, export.BYTES_PER_ENTRY[kind] * ratios.size * slots**2)

    with result_file(path) as file:
        if kind == "touchstone":
            comment = f"ports in the layout's order, radiating on {fill.sides} side(s)"
            export.begin_touchstone(file, z0, comment)
        elif kind == ".csv":
            export.begin_csv(file, with_frequency=hertz is not None)
        else:
            sweep_shape = () if hertz is None else hertz.shape
            export.begin_npy(file, (*sweep_shape, slots, slots))

        for i in with_progress(range(ratios.size), "Sweeping", ratios.size, "frequency"):
            scaled = array.scaled(ratios[i])
            y = admittance_matrix(scaled, **fill._asdict())
            if i == ratios.size // 2:
                summary = Coupling(_lines(scaled, fill), _strongest(y, scaled, layout.table.rows))
            frequency = None if hertz is None else float(hertz.flat[i])
            if kind == "touchstone":
                assert frequency is not None  # check_format has seen to that
                export.add_touchstone(file, s_parameters(y, z0), frequency)
            elif kind == ".csv":
                export.add_csv(file, y, frequency)
            else:
                export.add_npy(file, y)
            del y  # before the next is filled, so that a sweep needs no more memory than one
    return summary


def _lines(array: SlotArray, fill: Fill) -> list[tuple[str, str]]:
    if fill.method == "gauss":
        method = f"gauss, rtol {fill.rtol:g}"
    elif fill.method in ("reference", "scheme"):
        method = fill.method
    else:
        method = f"{fill.method}, factor {fill.factor}"
    shortest, longest = array.length.min(), array.length.max()
    return [
        ("Slots", f"{len(array)}, of {shortest:.3g} to {longest:.3g} wavelengths"),
        ("Size", f"{np.ptp(array.x):.3g} x {np.ptp(array.y):.3g} wavelengths, centre to centre"),
        ("Method", method),
        ("Radiation", "one side" if fill.sides == 1 else "both sides"),
    ]


def _strongest(y: Complex, array: SlotArray, rows: list[int]) -> list[str]:
    candidates = []
    for i in range(len(y) - 1):  # by rows, so as not to copy a large matrix
        size = abs(y[i, i + 1 :])
        largest = np.argpartition(-size, min(PAIRS_SHOWN, size.size) - 1)[:PAIRS_SHOWN]
        candidates += [(size[k], i, i + 1 + int(k)) for k in largest]
    candidates.sort(key=lambda pair: (-pair[0], pair[1], pair[2]))

    texts = []
    for size, i, j in candidates[:PAIRS_SHOWN]:
        distance = np.hypot(array.x[i] - array.x[j], array.y[i] - array.y[j])
        texts.append(
            f"slots {i} and {j} (rows {rows[i]} and {rows[j]}): "
            f"|Y| = {size * 1e3:.4g} mS at {distance:.3g} wavelengths"
        )
    return texts
