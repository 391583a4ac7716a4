"""The flags of the commands that read a layout file."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from ..arrays.matrix import MAX_UNKNOWNS
from ..layout.options import Options
from ..layout.reader import Layout
from ..support.checks import Real
from ..workshop.columns import warn_of_unread


def add_layout_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("the layout").add_argument
    add(
        "layout",
        type=Path,
        metavar="LAYOUT",
        help="a text or .xlsx file with a row for each slot: its x, y, length, width and angle",
    )
    add("--unit", help="the unit of the file's lengths, if it does not say: mm, in, lambda, ...")
    add("--angle-unit", help="the unit of its angles, if it does not say: deg or rad")
    for name, example in ("length", "14mm"), ("width", "1mm"), ("angle", "90deg"):
        add(f"--{name}", help=f"the {name} of every slot, such as {example}, if no column gives it")
    add(
        "--columns",
        help="the columns' names in order, if the file has no header or a misleading one. "
        "The name skip passes a column over, as in skip,x,y,length,width,angle",
    )
    add("--sheet", help="the workbook's sheet to read, if more than one could be the layout")
    add(
        "--rows",
        metavar="FIRST:LAST",
        help="the first and last rows that hold slots, if the file does not make that plain",
    )
    add_size_limit(parser)


def add_size_limit(parser: ArgumentParser) -> None:
    about = (
        "a guard on memory: refuse a job with more unknowns than this. A slot has one unknown for "
        f"each shape of its voltage (default: {MAX_UNKNOWNS})"
    )
    parser.add_argument("--max-unknowns", type=int, default=MAX_UNKNOWNS, metavar="N", help=about)


def read(args: Namespace, matrices: float, usual_angle: str = "") -> Layout:
    """The layout, checked against --out."""
    flags = {name: getattr(args, name) for name in Options._fields if name != "usual_angle"}
    layout = Layout(args.layout, Options(**flags, usual_angle=usual_angle), matrices)
    if args.out and args.out.exists() and args.out.samefile(args.layout):
        raise ValueError(f"{args.out} is the layout itself; give --out another name")
    warn_of_unread(layout, in_guides=bool(usual_angle))
    return layout


def check_sweep(layout: Layout, hertz: Real | None) -> None:
    if hertz is None or not hertz.ndim:
        return
    if "lambda" in layout.all_units:
        raise ValueError(
            f"{layout.path}: lengths in wavelengths hold at one frequency only; "
            "give one frequency, or a layout in a unit such as mm"
        )
    layout.at(hertz[-1])  # so that slots too long at the top of the sweep are refused now


def frequency_line(hertz: Real) -> tuple[str, str]:
    ghz = hertz.ravel() / 1e9
    text = f"{ghz[len(ghz) // 2]:g} GHz"
    if hertz.ndim:
        text += f", the middle of {len(ghz)} from {ghz[0]:g} to {ghz[-1]:g} GHz"
    return "Frequency", text
