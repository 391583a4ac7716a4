"""A slotted-guide antenna as a layout file: the usual columns, and some for the guides."""

import math
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..layout.reader import Layout
from ..support import checks
from ..waveguide.antenna import Antenna
from ..waveguide.obstacles import TooWide
from ..waveguide.placement import MisplacedSlots, OffGuide, PastShort
from .columns import Guides
from .order import check_faces
from .workpiece import Tube, Workpiece, end_allowance, warn_of_wide_slots, wavelength_mm

# Where neither the layout nor the user says: one guide, on y = 0, with a matched load.
USUAL = Guides(axes=np.zeros(1), short=np.zeros(0), drive=np.ones(1), ends="square", faces=1)


def write_layout(path: Path, piece: Workpiece) -> None:
    cuts, tube, rows = piece.cuts, piece.tube, []
    for i, g in enumerate(piece.guide_of_slot):
        drive = piece.antenna.drive[g]
        rows.append({
            "slot": f"{i}", "x_mm": f"{cuts.x[i]:z.4f}", "y_mm": f"{cuts.y[i]:z.4f}",
            "length_mm": f"{cuts.length[i]:.4f}", "width_mm": f"{cuts.width[i]:.4f}",
            "angle_deg": "0", "axis_mm": f"{piece.axes[g]:z.4f}",
            "short_mm": f"{piece.shorts[g]:.4f}", "drive_real": f"{drive.real:z.6f}",
            "drive_imag": f"{drive.imag:z.6f}", "ends": piece.ends, "wall_mm": f"{tube.wall:.9g}",
            "permittivity": f"{tube.permittivity:.9g}", "guide_a_mm": f"{tube.a:.9g}",
            "guide_b_mm": f"{tube.b:.9g}", "wings_mm": f"{piece.wings:.9g}",
            "faces": f"{piece.antenna.faces}",
        })  # fmt: skip
    title = f"# slotlib design for {piece.hertz / 1e9:.9g} GHz"
    lines = [title, ",".join(rows[0]), *(",".join(row.values()) for row in rows), ""]
    path.write_bytes("\n".join(lines).encode())


def overruled(recorded: Guides, typed: Guides) -> Guides:
    """The layout's guides, with what the user says in place of its own."""
    if typed.axes is not None and recorded.axes is not None:
        if typed.axes.size != recorded.axes.size:
            raise ValueError(f"the layout records {recorded.axes.size} guides; give --axes as many")
        if (np.diff(typed.axes) < 0).any():  # or the guides would get each other's drives
            raise ValueError(
                "the layout's guides count from the lowest y; give --axes in that order"
            )
    guides = typed.before(recorded).before(USUAL)
    if guides.wings is None:  # two faces cannot lie in a ground plane
        guides = guides._replace(wings=math.inf if guides.faces == 1 else 0.0)
    check_faces(guides.wings, guides.faces)
    for flag, values in ("--short", guides.short), ("--drive", guides.drive):
        if values.size not in (0, 1, guides.axes.size):
            raise ValueError(
                f"{flag} has {values.size} values, but --axes or the layout places "
                f"{guides.axes.size} guide(s); give one value, or one for each guide"
            )
    return guides


def workpiece(layout: Layout, guides: Guides, tube: Tube, hertz: float) -> Workpiece:
    """`guides` is complete, as from `overruled`."""
    if guides.a and guides.b and not np.allclose([guides.a, guides.b], [tube.a, tube.b], rtol=1e-3):
        checks.warn(
            f"the layout was made for a guide of {guides.a:g} x {guides.b:g} mm, and not for "
            f"{tube}; check --guide and --wall"
        )
    assert guides.ends and guides.faces and guides.wings is not None
    cuts, wavelength = layout.at(hertz), wavelength_mm(hertz)
    try:
        as_cut = Antenna(
            guide=tube.at(hertz), slots=cuts, axes=guides.axes / wavelength, drive=guides.drive,
            short=guides.short / wavelength if guides.short.size else None,
            wings=guides.wings / wavelength, faces=guides.faces,
        )  # fmt: skip
    except MisplacedSlots as error:
        raise ValueError(f"{layout.path}: {_misplaced(error, layout, guides)}") from None
    except TooWide as error:
        cause = error.cause(wavelength, "mm")
        raise ValueError(f"{cause}; use --wings inf, with one face") from None
    square = replace(cuts, length=cuts.length - end_allowance(cuts.width, guides.ends))
    piece = Workpiece(replace(as_cut, slots=square), tube, hertz, guides.ends)
    warn_of_wide_slots(piece)
    _warn_of_opposition(piece)
    return piece


def _misplaced(error: MisplacedSlots, layout: Layout, guides: Guides) -> str:
    rows = layout.table.rows
    if isinstance(error, PastShort) and len(error.indices) == len(rows) > 1:
        return (
            f"every slot reaches past the short at x = {guides.short.max():g} mm; x must run from "
            "the feed to the short, so if yours counts from the short, negate it; or check --short"
        )
    text = f"the slot in row {rows[error.indices[0]]} {error.cause}"
    if isinstance(error, OffGuide):
        axes = ", ".join(f"{y:g}" for y in guides.axes[:8])
        text += f" (the guides run along x at y = {axes} mm; --axes moves them)"
    return text


def _warn_of_opposition(piece: Workpiece) -> None:
    """A slot's drive reverses with each half of a guide wavelength, and with its side."""
    x, beta, offsets = piece.antenna.slots.x, piece.antenna.guide.beta, piece.offsets
    for g in range(piece.axes.size):
        own = np.flatnonzero((piece.guide_of_slot == g) & (abs(offsets) > 1e-9))
        own = own[np.argsort(x[own])]
        turns = np.diff(beta * x[own] + np.pi * (offsets[own] < 0))
        turns = turns[beta * np.diff(x[own]) > 0.03]  # slots on two faces may be listed twice
        if turns.size and np.median(abs(turns % (2 * np.pi) - np.pi)) < 0.3 * np.pi:
            checks.warn(
                "neighbours in a guide radiate in opposition: slots an odd number of half guide "
                f"wavelengths ({piece.wavelength * np.pi / beta:.4g} mm) apart belong on opposite "
                "sides, and an even number on one side; sign the offsets in y, and check --axes"
            )
            return
