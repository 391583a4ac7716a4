"""Compute the coupling matrix of a layout file."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..coupling.methods import METHODS
from ..layout import units
from ..output import export
from ..output.coupling_file import Fill, write_coupling
from ..support import checks
from ..workshop.columns import warn_that_only_slots_are_coupled
from . import layout_flags
from .terminal import print_summary


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--frequency",
        help="the frequency, such as 8GHz or 8e9, or a sweep with its number of points, such as "
        "7GHz:9GHz:21. A layout in wavelengths needs none",
    )
    add(
        "--out",
        type=Path,
        required=True,
        metavar="FILE",
        help="the file to write. A name that ends in .npy or .csv gets the admittance matrix Y, "
        "and one in .sNp, such as .s4p for four slots, gets the scattering matrix S",
    )
    add(
        "--method",
        choices=METHODS,
        default="gauss",
        help="how to compute each coupling. The default, gauss, meets --rtol. The next four are "
        "the paper's, and scheme chooses among them by our reading of its tables",
    )
    add(
        "--factor",
        choices=("r", "f"),
        default="f",
        help="the correction of the methods single, double and point: r gives the sinusoid the "
        "cosine's area, and f its far field (default: f)",
    )
    add(
        "--rtol",
        type=float,
        default=1e-6,
        help="the relative error that the method gauss may make in a coupling (default: 1e-6)",
    )
    add(
        "--sides",
        type=int,
        choices=(1, 2),
        default=1,
        help="into how many sides of the metal the slots radiate: 1 if they are closed behind, "
        "and 2 for a sheet in free space (default: 1)",
    )
    add(
        "--z0",
        type=float,
        default=50.0,
        help="the impedance of every port's feed in ohms, for a .sNp file (default: 50)",
    )
    layout_flags.add_layout_arguments(parser)


def run(args: Namespace) -> None:
    hertz = None if args.frequency is None else units.frequencies(args.frequency)
    checks.positive("--z0", args.z0)
    matrices = 2 if export.kind_of(args.out) == "touchstone" else 1  # S is made beside Y
    layout = layout_flags.read(args, matrices)
    layout_flags.check_sweep(layout, hertz)
    warn_that_only_slots_are_coupled(layout)
    fill = Fill(args.method, args.factor, args.rtol, args.sides, args.max_unknowns)
    figures, strongest = write_coupling(args.out, layout, hertz, fill, args.z0)

    lines = layout.summary()
    if hertz is not None:
        lines.append(layout_flags.frequency_line(hertz))
    print_summary(lines + figures)
    if strongest:
        print("Most strongly coupled pairs (slots count from 0):")
        for pair in strongest:
            print(f"  {pair}")
    print(f"Wrote {args.out}")
