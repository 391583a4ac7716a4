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
    parser.epilog = guide_flags.UNITS
    add = parser.add_argument
    add("--frequency", required=True, help="the frequency to design for, as in 9.375GHz")
    add(
        "--out",
        type=Path,
        required=True,
        metavar="DIR",
        help="the folder for the layout, the DXF drawing, the PDF report and the S parameters",
    )
    add(
        "--band",
        help="the first and last frequency of the S parameters, and their count, as in "
        "9GHz:9.75GHz:31 (default: a sweep around the match)",
    )
    guide_flags.add_settings(parser)
    guide_flags.add_guide_arguments(parser, from_layout=False)
    _add_array_arguments(parser)
    layout_flags.add_size_limit(parser)


def _add_array_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the array").add_argument
    add("--slots", type=int, required=True, metavar="N", help="how many slots each guide has")
    add(
        "--guides",
        type=int,
        default=1,
        metavar="N",
        help="how many guides lie side by side (default: 1)",
    )
    add("--pitch", help="the distance between the guides' axes (default: they share a wall)")
    add(
        "--sidelobes",
        metavar="DB",
        help="how many dB below the beam the sidelobes should be, from 10 to 80 (default: all the "
        "slots radiate equally)",
    )
    add(
        "--taper",
        type=str.lower,
        choices=KINDS,
        help="the kind of weights that give --sidelobes (default: chebyshev)",
    )
    add("--width", help="the slots' width (default: a twentieth of the wavelength in the filling)")
    add(
        "--ends",
        type=str.lower,
        choices=ENDS,
        default="round",
        help="the shape of the slots' ends (default: round, as a mill cuts them)",
    )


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
