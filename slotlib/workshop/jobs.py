"""The work of `slotlib design` and of `slotlib analyse`. Each returns its summary."""

from pathlib import Path
from typing import BinaryIO

import numpy as np

from ..output import export
from ..output.safely import check_file, check_folder, check_room, result_file, result_folder
from ..support import checks
from ..support.checks import Real
from .beam import beam
from .dxf import write_dxf
from .layout_file import write_layout
from .match import FIRST_STEPS, Match
from .order import Order, Settings, designed
from .summary import Line, summary, trimming_marks
from .tapers import warn_of_high_sidelobes
from .workpiece import Workpiece


def file_names(guides: int) -> tuple[str, str, str, str]:
    return "layout.csv", "face.dxf", "report.pdf", f"antenna.s{guides}p"


def write_design(order: Order, settings: Settings, hertz: Real | None, out: Path) -> list[Line]:
    """`hertz` is the Touchstone file's sweep; None chooses one around the match."""
    from .pdf import write_report  # Matplotlib is slow to import

    layout, dxf, report, touchstone = names = file_names(order.guides)
    check_folder(out, names)
    piece = designed(order, settings)
    match = Match(piece.antenna, settings)
    pattern = beam(piece.antenna, match.voltages(), settings.max_unknowns)
    if hertz is None:
        hertz = _around_the_match(piece, match)
    lines = [("Frequency", f"{piece.hertz / 1e9:g} GHz"), *summary(piece, match, pattern, hertz)]
    plotted = hertz if hertz.size > 20 else np.union1d(hertz, _around_the_match(piece, match))

    with result_folder(out, names) as folder:
        write_layout(folder / layout, piece)
        write_dxf(folder / dxf, piece)
        with (folder / touchstone).open("wb") as file:
            _write_s(file, piece, match, hertz)
        reflections = match.reflections(plotted / piece.hertz)
        write_report(folder / report, piece, lines, plotted, reflections, pattern)
    for other in sorted(set(out.glob("antenna.s*p")) - {out / touchstone}):
        checks.warn(f"{other} is not of this design, and is left as it was")
    warn_of_high_sidelobes(piece, order.taper, pattern.sidelobes)
    return lines


def analyse(piece: Workpiece, settings: Settings, hertz: Real, out: Path | None) -> list[Line]:
    settings.check_size(len(piece.antenna.slots), np.bincount(piece.guide_of_slot).max())
    if out:
        if piece.shorts.size:
            ports, which = piece.axes.size, "an input each"
        else:
            ports, which = 2 * piece.axes.size, "an input and, with no short, an output each"
        export.check_ports(out, ports, f"the guides have {ports}: {which}")
        check_file(out)
        check_room(out, export.BYTES_PER_ENTRY["touchstone"] * hertz.size * ports**2)
    match = Match(piece.antenna, settings)
    voltages = match.voltages()
    if abs(piece.offsets[piece.antenna.drive[piece.guide_of_slot] != 0]).max(initial=0) < 1e-9:
        raise ValueError(
            "nothing radiates, as no driven guide has a slot off its axis; give the slots their "
            "offsets in y, and check --axes and --drive"
        )
    lines = summary(piece, match, beam(piece.antenna, voltages, settings.max_unknowns), hertz)
    if out:
        with result_file(out) as file:
            _write_s(file, piece, match, hertz)
    # Last, as the solves of this search would change the file's last digits.
    return [*lines, *trimming_marks(piece, match, hertz)]


def _around_the_match(piece: Workpiece, match: Match) -> Real:
    """Hertz, out to half as far again as the match holds."""
    band = match.band()
    assert band, "a design is matched at its own frequency"
    steps = max(FIRST_STEPS, np.ceil(1.5 * max(1 - band.low, band.high - 1) / match.step))
    ratios = 1 + match.step / 4 * np.arange(-4 * steps, 4 * steps + 1)
    return np.round(piece.hertz * ratios[(match.lowest < ratios) & (ratios < match.highest)])


def _write_s(file: BinaryIO, piece: Workpiece, match: Match, hertz: Real) -> None:
    ports = "the guides' inputs" if piece.shorts.size else "the guides' inputs, then their outputs"
    comment = f"{ports}, at x = 0; S is for TE10 waves, and R is only nominal"
    export.begin_touchstone(file, 50.0, comment)
    for s, frequency in zip(match.sweep.s(hertz.ravel() / piece.hertz), hertz.flat, strict=True):
        export.add_touchstone(file, s, frequency)
