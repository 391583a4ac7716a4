"""The `slotlib` command: its subcommands, and how errors, warnings and signals reach the user."""

import argparse
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from .. import __version__
from ..output.safely import KeptAside
from ..support.checks import SlotlibUserWarning
from . import analyse, couple, design, notebooks, reproduce
from .terminal import forgiving_output, say, signals_interrupt

COMMANDS = reproduce, notebooks, couple, design, analyse


class _Parser(argparse.ArgumentParser):
    def __init__(self, **options: Any) -> None:
        super().__init__(allow_abbrev=False, **options)
        self._negative_number_matcher = re.compile(r"-\.?\d")  # so that -45deg is a value

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}; see {self.prog} --help\n")


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(
        prog="slotlib",
        description="Mutual coupling between slots in a ground plane, after Kakatkar and Ray "
        "(2009): their paper as notebooks, and tools for slots of your own.",
        epilog="To begin, `slotlib reproduce` writes the paper's figures into the folder figures. "
        "`slotlib COMMAND --help` explains a command.",
    )
    parser.add_argument("--version", action="version", version=f"slotlib {__version__}")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for module in COMMANDS:
        about = str(module.__doc__).splitlines()[0]
        name = module.__name__.rpartition(".")[2]
        command = commands.add_parser(name, help=about, description=about)
        command.set_defaults(run=module.run)
        module.add_arguments(command)
    return parser


def main(argv: Sequence[str] | None = None) -> int:
    # A script names its Python by a full path, so one in a copied .venv starts the original's.
    venv = Path(sys.argv[0]).resolve().parent.parent
    if argv is None and (venv / "pyvenv.cfg").is_file() and not venv.samefile(sys.prefix):
        say(f"{venv} is a copy, and would run the code of {sys.prefix}; run make to set it up anew")
        return 1
    with forgiving_output(), signals_interrupt():
        args = _parser().parse_args(argv)
        try:
            _run(args)
        except ValueError as error:
            say(error)
        except OSError as error:
            say(f"{error}; check the path and the free space. Earlier results are as they were")
        except MemoryError:
            say("out of memory; use fewer slots")
        except KeyboardInterrupt:
            say("interrupted")
            return 130
        else:
            return 0
    return 1


def _run(args: argparse.Namespace) -> None:
    said: set[str] = set()
    show_as_usual = warnings.showwarning

    def show(message: Warning | str, *where: Any, **more: Any) -> None:
        if not isinstance(message, SlotlibUserWarning):
            show_as_usual(message, *where, **more)
            return
        # A sweep repeats a warning with other numbers. But each file that is kept must be named.
        kind = re.sub(r"(?<!row )\b\d[\d.e+-]*", "", str(message))
        if kind not in said or isinstance(message, KeptAside):
            said.add(kind)
            say(f"warning: {message}")

    with warnings.catch_warnings(action="always", category=SlotlibUserWarning):
        warnings.showwarning = show
        args.run(args)
