"""Design a slotted waveguide antenna, with drawings for a workshop."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..layout import units
from ..support import checks
from ..workshop.jobs import file_names, write_design
from ..workshop.order import Order
from ..workshop.tapers import KINDS, Taper
from ..workshop.workpiece import ENDS, wavelength_mm
from . import guide_flags, layout_flags
from .guide_flags import INCH, Frequencies, Sizes
from .terminal import print_summary


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    guide_flags.add_guide_arguments(parser, needs_guide=True, usual_wings="0")
    add("--frequency", required=True, help="such as 9.375GHz")
    add("--slots", type=int, required=True, metavar="N", help="in each guide")
    add("--guides", type=int, default=1, metavar="N", help="side by side (default: 1)")
    add("--sidelobes", metavar="DB", help="below the beam (default: a uniform array)")
    add("--taper", type=str.lower, choices=KINDS, help="for --sidelobes (default: chebyshev)")
    add("--width", help="of the slots in mm (default: about a twentieth of a wavelength)")
    add("--ends", type=str.lower, choices=ENDS, default="round", help="default: round, as milled")
    add("--pitch", help="from guide to guide in mm (default: they share a wall)")
    add("--band", help="to write S for, as in 9GHz:9.75GHz:31 (default: around the match)")
    add("--out", type=Path, required=True, metavar="DIR", help="the folder for the four files")
    layout_flags.add_size_limit(parser)


def run(args: Namespace) -> None:
    frequency, sizes = Frequencies(args.frequency, "--frequency"), Sizes()
    if frequency.hertz.ndim:
        raise ValueError("--frequency: a design is for one frequency; give a sweep as --band")
    width, pitch = sizes.optional(args.width, "--width"), sizes.optional(args.pitch, "--pitch")
    typed, settings = guide_flags.typed_guides(args, sizes), guide_flags.settings(args, sizes)
    tube = guide_flags.tube(args.guide, typed, sizes, frequency)
    if width and INCH * width < wavelength_mm(frequency.middle) / 8:
        sizes.doubt("--width", "though that is a very narrow slot")
    band = None
    if args.band is not None:
        swept = Frequencies(args.band, "--band")
        guide_flags.check_band(tube, swept, sizes)
        band = swept.hertz.ravel()

    order = Order(
        tube=tube,
        hertz=frequency.middle,
        slots=checks.count("--slots", args.slots),
        guides=checks.count("--guides", args.guides),
        taper=_taper(args.sidelobes, args.taper),
        width=width,
        pitch=pitch,
        ends=args.ends,
        wings=typed.wings or 0.0,
        faces=typed.faces or 1,
    )
    print_summary(write_design(order, settings, band, args.out))
    print(f"Wrote {', '.join(file_names(order.guides))} into {args.out}")


def _taper(sidelobes: str | None, kind: str | None) -> Taper:
    if sidelobes is None:
        if kind:
            raise ValueError(f"--taper {kind} needs a level, as in --sidelobes 25")
        return Taper()
    level, unit = units.quantity(sidelobes, "--sidelobes", "25 or 25dB")
    if unit not in ("", "db") or not 10 <= abs(level) <= 80:
        raise ValueError(f"--sidelobes must be from 10 to 80 dB, got {sidelobes!r}")
    return Taper(abs(level), kind or "chebyshev")
