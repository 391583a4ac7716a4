"""Copy the notebooks out, overwriting nothing."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from .. import catalogue
from ..support.writing import whole_file


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="DIR")


def run(args: Namespace) -> None:
    copied = 0
    for source in catalogue.files():
        copy = args.folder / source.relative_to(catalogue.FOLDER)
        if copy.exists() or copy.is_symlink():
            print(f"Kept {copy}, which was there already")
            continue
        with whole_file(copy) as file:
            file.write(source.read_bytes())
        copied += 1
    print(f"Copied {copied} files into {args.folder}")
