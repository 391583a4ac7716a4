"""Copy the notebooks into a folder, to work in or to hand out."""

import os
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from .. import __version__, catalogue
from ..support.checks import warn
from ..support.writing import real, whole_file
from . import links
from .terminal import files

ANSWER = "<details>\n<summary>Answer"  # it ends the cell of its exercise


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        type=Path,
        metavar="DIR",
        help="the folder for the copies. It is made if need be, and no file in it is overwritten",
    )
    parser.add_argument(
        "--no-answers",
        action="store_true",
        help="make exercise sheets, with an empty code cell in place of each answer",
    )


def run(args: Namespace) -> None:
    warn_in_another_checkout()
    copied = different = 0
    for source in catalogue.files():
        copy = args.folder / source.relative_to(catalogue.FOLDER)
        content = hand_out(source, args.no_answers)
        if not os.path.lexists(copy):
            with whole_file(copy) as file:
                file.write(content)
            copied += 1
        elif _holds(copy, content):
            print(f"Kept {copy}, which was there already")
        else:
            as_sheet = args.no_answers and source.suffix == ".ipynb"
            caution = " and may hold the answers" if as_sheet else ""
            print(f"Kept {copy}, which differs from a fresh copy{caution}")
            different += 1
    print(f"Copied {files(copied)} into {args.folder}")
    if different:
        print(f"For a fresh copy from slotlib {__version__}, move yours away or name a new folder")


def _holds(path: Path, content: bytes) -> bool:
    try:
        return path.is_file() and path.read_bytes() == content
    except OSError:
        return False


def hand_out(source: Path, no_answers: bool = False, alone: bool = False) -> bytes:
    """One of our files, as it leaves the checkout: with all the others, or `alone`."""
    if source.suffix != ".ipynb":
        return source.read_bytes()
    import nbformat  # slow to import

    notebook = nbformat.read(source, 4)
    if no_answers:
        notebook.cells = _without_answers(notebook.cells)
    companions = set() if alone else set(map(real, catalogue.files()))
    links.detach(notebook, source.parent, lambda link: real(source.parent / link) in companions)
    return f"{nbformat.writes(notebook)}\n".encode()


def warn_in_another_checkout() -> None:
    """Whoever stands in a checkout expects its notebooks, with any edits."""
    folders = Path.cwd(), *Path.cwd().parents
    here = next((f for f in folders if (f / "slotlib/catalogue.py").is_file()), None)
    if here and not (here / "slotlib").samefile(Path(catalogue.__file__).parent):
        mend = "for those, run make there and use its .venv/bin/slotlib"
        warn(f"this slotlib takes its notebooks from {catalogue.FOLDER}, not from {here}; {mend}")


def _without_answers(cells: list[Any]) -> list[Any]:
    from nbformat.v4 import new_code_cell

    sheet = []
    for cell in cells:
        sheet.append(cell)
        if ANSWER in cell.source:
            cell.source = cell.source.partition(ANSWER)[0].rstrip()
            sheet.append(new_code_cell(id=f"{cell.id}-answer"))
    return sheet
