"""Analyse a layout of slots in waveguides."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

import numpy as np

from ..layout import units
from ..layout.reader import Layout
from ..support.checks import Complex, Real
from ..workshop.columns import guide_columns, recorded_guides
from ..workshop.jobs import analyse
from ..workshop.layout_file import overruled, workpiece
from ..workshop.workpiece import ENDS
from . import guide_flags, layout_flags
from .guide_flags import Frequencies, Sizes
from .terminal import print_summary


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = f"{guide_flags.UNITS} But a bare --length or --width is in the layout's unit."
    add = parser.add_argument
    add(
        "--frequency",
        required=True,
        help="one frequency, as in 9.375GHz; or a sweep's first, last and count, as in "
        "9GHz:9.75GHz:31",
    )
    add(
        "--out",
        type=Path,
        metavar="FILE",
        help="write the S parameters to this Touchstone file, as in a.s1p for one port (default: "
        "only print the summary)",
    )
    guide_flags.add_settings(parser)
    guide_flags.add_guide_arguments(parser, from_layout=True)
    _add_feed_arguments(parser)
    layout_flags.add_layout_arguments(parser)


def _add_feed_arguments(parser: ArgumentParser) -> None:
    about = "These too overrule what the layout records."
    add = parser.add_argument_group("the feed and the slots", about).add_argument
    add(
        "--short",
        help="the x of the plate that closes the guides: one value, one for each guide, or none "
        "for matched loads (default: none)",
    )
    add("--axes", help="the y of each guide's centre line, as in 0,24.13 (default: one, at 0)")
    add(
        "--drive",
        help="the complex amplitude of the wave into each guide, as in 1,0.8-0.1j (default: all 1)",
    )
    add(
        "--ends",
        type=str.lower,
        choices=ENDS,
        help="the shape of the slots' ends; lengths are from tip to tip (default: square)",
    )


def run(args: Namespace) -> None:
    frequencies, sizes = Frequencies(args.frequency, "--frequency"), Sizes()
    settings = guide_flags.settings(args, sizes)
    typed = guide_flags.typed_guides(args, sizes)._replace(
        axes=_list(args.axes, "--axes", sizes), short=_shorts(args.short, sizes),
        drive=_waves(args.drive), ends=args.ends,
    )  # fmt: skip
    layout = layout_flags.read(args, matrices=2 * args.modes**2, usual_angle="0deg")
    _note_units(layout, args, sizes)
    guides = overruled(recorded_guides(layout), typed)
    tube = guide_flags.tube(args.guide, guides, sizes, frequencies)
    layout_flags.check_sweep(layout, frequencies.hertz)

    piece = workpiece(layout, guides, tube, frequencies.middle)
    lines = analyse(piece, settings, frequencies.hertz, args.out)
    used = [column.label for column in guide_columns(layout).values()]
    print_summary([*layout.summary(used), layout_flags.frequency_line(frequencies.hertz), *lines])
    if args.out:
        print(f"Wrote {args.out}")


def _note_units(layout: Layout, args: Namespace, sizes: Sizes) -> None:
    """A bare --length or --width takes the layout's unit, and every other bare size millimetres."""
    for field in "x", "y", "length", "width":
        label = layout.table.columns[field].label
        for unit in set(layout.units[field]):
            sizes.note(unit, label if label.startswith("--") else "the layout")
        if label.startswith("--") and layout.units[field][0] == "mm":
            number, typed = units.quantity(getattr(args, field), label, "2mm")
            if not typed:
                sizes.bare[label] = number
    for column in guide_columns(layout).values():
        if column.unit in units.METRES:
            sizes.note(column.unit, f"the layout's column {column.label!r}")


def _list(text: str | None, flag: str, sizes: Sizes) -> Real | None:
    if text is None:
        return None
    return np.array([sizes.read(part, flag) for part in text.split(",")])


def _shorts(text: str | None, sizes: Sizes) -> Real | None:
    if text is not None and text.strip().lower() == "none":
        return np.zeros(0)
    return _list(text, "--short", sizes)


def _waves(text: str | None) -> Complex | None:
    if text is None:
        return None
    try:
        parts = text.lower().replace(" ", "").replace("i", "j").split(",")
        return np.array([complex(part) for part in parts])
    except ValueError:
        raise ValueError(f"--drive: cannot read {text!r}; write it like 1,0.8-0.1j") from None
