"""Writing files whole or not at all."""

import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from .checks import memory


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once all of it is on the disk."""
    path = path.resolve()  # write through a link, and leave the link
    if path.exists() and not (path.is_file() and os.access(path, os.W_OK)):
        raise ValueError(f"{path} is not a file that can be replaced; choose another name")
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".slotlib-{uuid.uuid4().hex}.partial")
    try:
        with partial.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, partial)
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


@contextmanager
def whole_folder(folder: Path) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` at the end: all of them, or none."""
    check_folder(folder)
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(prefix=".slotlib-", dir=folder) as scratch:
        new, old = Path(scratch, "new").resolve(), Path(scratch, "old")
        new.mkdir()
        old.mkdir()
        yield new
        names = sorted(file.name for file in new.iterdir())
        if taken := [name for name in names if (folder / name).is_dir()]:
            raise ValueError(f"{folder / taken[0]} is a folder; move it, or give another --out")
        try:
            for name in names:
                if os.path.lexists(folder / name):
                    (folder / name).replace(old / name)
                (new / name).replace(folder / name)
        except BaseException:
            for name in names:
                if not os.path.lexists(new / name):
                    (folder / name).replace(new / name)
                if os.path.lexists(old / name):
                    (old / name).replace(folder / name)
            raise


def check_folder(folder: Path) -> None:
    if not (nearest := _nearest(folder)).is_dir():
        raise ValueError(f"{nearest} is a file; give --out a folder")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"{nearest} cannot be written to; give --out another folder")


def check_room(path: Path, size: float) -> None:
    """An earlier file makes no room, since it stays until the new one is whole."""
    free = shutil.disk_usage(_nearest(path.resolve().parent)).free
    if size > free:
        raise ValueError(
            f"{path} would take about {memory(size)}, but its disk has {memory(free)} free; "
            "use fewer frequencies, or write to another disk"
        )


def _nearest(path: Path) -> Path:
    return next(p for p in (path, *path.resolve().parents) if p.exists())
