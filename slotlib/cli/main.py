"""The `slotlib` command."""

import argparse
import re
import signal
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .. import catalogue
from ..arrays.matrix import MAX_UNKNOWNS
from ..coupling.methods import METHODS


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -45deg is a value

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="slotlib", description="Mutual coupling between slots in a ground plane.")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    command = commands.add_parser("reproduce", help="run notebooks, and write their figures")
    command.set_defaults(run=_reproduce)
    add = command.add_argument
    names = ", ".join(catalogue.paper() | catalogue.beyond())
    add(
        "notebooks",
        nargs="*",
        metavar="NOTEBOOK",
        help=f"{names}, or a path (default: the paper's)",
    )
    add(
        "--out",
        type=Path,
        metavar="DIR",
        help="default: figures for the paper as it stands, else results",
    )
    add(
        "-p",
        nargs=2,
        action="append",
        default=[],
        metavar=("NAME", "VALUE"),
        help="set a parameter",
    )

    command = commands.add_parser("notebooks", help="copy the notebooks out, overwriting nothing")
    command.set_defaults(run=_notebooks)
    command.add_argument("folder", type=Path, metavar="DIR")

    command = commands.add_parser("couple", help="compute the coupling matrix of a layout file")
    command.set_defaults(run=_couple)
    add = command.add_argument
    add("layout", type=Path, metavar="LAYOUT", help="text or .xlsx: x, y, length, width, angle")
    add("--frequency", help="8GHz, 8e9, or a sweep such as 7GHz:9GHz:21")
    add("--out", type=Path, required=True, metavar="FILE", help=".npy or .csv for Y; .sNp for S")
    add("--unit", help="of lengths, where the file does not say: mm, in, lambda, ...")
    add("--angle-unit", help="deg or rad, where the file does not say")
    for name, example in ("length", "14mm"), ("width", "1mm"), ("angle", "90deg"):
        add(f"--{name}", help=f"for a file without that column, such as {example}")
    add("--columns", help="for a file without a header, such as name,x,y,length,width,angle")
    add("--method", choices=METHODS, default="gauss", help="default: gauss")
    add("--factor", choices=("r", "f"), default="f", help="for the dipole forms (default: f)")
    add("--rtol", type=float, default=1e-6, help="for gauss (default: 1e-6)")
    add(
        "--sides",
        type=int,
        choices=(1, 2),
        default=1,
        help="that the slots radiate on (default: 1)",
    )
    add(
        "--z0", type=float, default=50.0, help="reference impedance for .sNp, in ohms (default: 50)"
    )
    add(
        "--max-unknowns",
        type=int,
        default=MAX_UNKNOWNS,
        metavar="N",
        help=f"default: {MAX_UNKNOWNS}",
    )
    return parser


def _reproduce(args: argparse.Namespace) -> None:
    from . import runner  # papermill is slow to import

    paper = list(catalogue.paper().values())
    paths = list(dict.fromkeys(map(catalogue.find, args.notebooks))) or paper
    as_printed = not args.p and set(paths) <= set(paper)
    out = args.out or Path("figures" if as_printed else "results")
    keep = not as_printed or out.resolve() != Path("figures").resolve()
    try:
        names = runner.reproduce(paths, out, dict(args.p), keep)
    except runner.NotebookFailed as error:
        raise ValueError(f"{error} (nothing in {out} was changed)") from None
    print(f"Wrote {len(names)} files into {out}")


def _notebooks(args: argparse.Namespace) -> None:
    copied, kept = catalogue.copy_out(args.folder)
    for path in kept:
        print(f"Kept {path}, which was there already")
    print(f"Copied {copied} files into {args.folder}")


def _couple(args: argparse.Namespace) -> None:
    from .couple import couple

    couple(args)


def _say(message: object) -> None:
    text = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in str(message))
    print(f"slotlib: {text}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    args = _parser().parse_args(argv)
    # A plain kill then tidies up as Ctrl-C does.
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    said: set[str] = set()

    def show(message: Warning | str, *where: object, **more: object) -> None:
        kind = re.sub(
            r"(?<!row )\b\d[\d.e+-]*", "", str(message)
        )  # a sweep repeats it with other numbers
        if kind not in said:
            said.add(kind)
            _say(f"warning: {message}")

    try:
        with warnings.catch_warnings(action="always", category=UserWarning):
            warnings.showwarning = show
            args.run(args)
    except ValueError as error:
        _say(error)
    except OSError as error:
        _say(f"{error}; check the path and the free space. Earlier results are as they were")
    except MemoryError:
        _say("out of memory; use fewer slots or frequencies")
    except KeyboardInterrupt:
        _say("interrupted")
        return 130
    else:
        return 0
    finally:
        signal.signal(signal.SIGTERM, before)
    return 1
