"""Run notebooks, and write their figures and tables into a folder."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import catalogue
from .notebooks import warn_in_another_checkout
from .terminal import files


def add_arguments(parser: ArgumentParser) -> None:
    names = ", ".join(catalogue.paper() | catalogue.beyond())
    parser.add_argument(
        "notebooks",
        nargs="*",
        metavar="NOTEBOOK",
        help="a section of the paper, the name of a further notebook, or the path of your own "
        f".ipynb file (default: all sections of the paper). Ours are: {names}",
    )
    parser.add_argument(
        "--out",
        type=Path,
        metavar="DIR",
        help="the folder for the results and the executed notebooks (default: results; or "
        "figures, which gets no notebooks, for the paper's sections with no -p)",
    )
    parser.add_argument(
        "-p",
        nargs=2,
        action="append",
        metavar=("NAME", "VALUE"),
        help="set a parameter, as named in a notebook's first code cell. Give -p once for each, "
        "and put a list in quotes",
    )
    parser.epilog = 'For example: slotlib reproduce 3.1.1 -p lengths "[0.4, 0.5]" --out mine'


def run(args: Namespace) -> None:
    from . import runner  # papermill is slow to import

    warn_in_another_checkout()
    paper = list(catalogue.paper().values())
    paths = paper
    if args.notebooks:
        paths = list(dict.fromkeys(map(catalogue.find, args.notebooks)))  # each only once
    as_printed = not args.p and set(paths) <= set(paper)
    out = args.out or Path("figures" if as_printed else "results")
    # figures/ holds what the paper prints, and no executed notebooks.
    keep = not as_printed or out.resolve() != Path("figures").resolve()
    try:
        names = runner.reproduce(paths, out, dict(args.p or ()), keep)
    except ValueError as error:
        raise ValueError(f"{error} (nothing in {out} was changed)") from None
    print(f"Wrote {files(len(names))} into {out}")
