"""Putting results in place: all of them or none, and never at the cost of a user's own file."""

import itertools
import os
import shutil
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ..support.checks import SlotlibUserWarning, memory
from ..support.writing import Partials, hidden_in, not_in_use, real, settle, whole_file
from . import known


class KeptAside(SlotlibUserWarning):
    """A result took the name of a user's own file, which lives on under another."""


@contextmanager
def result_file(path: Path) -> Iterator[BinaryIO]:
    """A `whole_file` that keeps a user's own file of that name."""
    check_file(path)
    with whole_file(path, finish=_put_in_place) as file:
        yield file


@contextmanager
def result_folder(folder: Path, names: Iterable[str] = ()) -> Iterator[Path]:
    """A scratch folder whose files move into `folder` at the end: all of them, or none.

    Give the `names` that are known beforehand, so that what is in their way is refused at once.
    """
    check_folder(folder, names)
    # Not a TemporaryDirectory: on Windows, its files would stay private to their owner.
    staging = hidden_in(real(folder), "partial")
    partials: Partials = {}
    try:
        staging.mkdir(parents=True)
        yield staging
        written = sorted(str(p.relative_to(staging)) for p in staging.rglob("*") if p.is_file())
        check_folder(folder, written)
        for name in written:  # a link may lead to another disk, so the slow moves come first
            target = real(folder / name)
            target.parent.mkdir(parents=True, exist_ok=True)
            partials[target] = hidden_in(target.parent, "partial")
            shutil.move(staging / name, partials[target], copy_function=shutil.copyfile)
        _put_in_place(partials)
    finally:
        for partial in partials.values():
            partial.unlink(missing_ok=True)
        shutil.rmtree(staging, ignore_errors=True)


def check_file(path: Path) -> None:
    """Refuse a name that a result cannot take."""
    target = real(path)
    _check_writable(target.parent)
    if not os.path.lexists(target):
        return
    if target.is_dir():
        raise ValueError(f"{path} is a folder; move it, or give another --out")
    if not target.is_file():
        raise ValueError(f"{path} is not a file that can be replaced; give another --out")
    # The system lets root write to anything, so the mode is asked too.
    if not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
        raise ValueError(f"{path} is read-only; make it writable, or give another --out")


def check_folder(folder: Path, names: Iterable[str] = ()) -> None:
    """Refuse a folder that cannot take results of these names."""
    _check_writable(real(folder))
    seen: dict[Path, str] = {}
    for name in names:
        check_file(folder / name)
        first = seen.setdefault(real(folder / name), name)
        if first != name:
            raise ValueError(
                f"{folder / first} and {folder / name} are one file, which cannot hold two "
                "results; remove the link, or give another --out"
            )


def check_room(path: Path, size: float) -> None:
    """An earlier file makes no room, since it stays until the new one is whole."""
    free = shutil.disk_usage(_nearest(real(path).parent)).free
    if size > free:
        raise ValueError(
            f"{path} would take about {memory(size)}, but its disk has {memory(free)} free; "
            "use fewer frequencies, or write to another disk"
        )


def _put_in_place(partials: Partials) -> None:
    """Give each target's name to the whole file that waits beside it."""
    earlier = [target for target in partials if target.exists()]
    digests = {target: known.digest_of(partial) for target, partial in partials.items()}
    users_own = [target for target in earlier if not _can_go(target, digests[target])]
    for target, partial in partials.items():
        settle(partial, target)
        known.remember(digests[target])

    kept = {target: _free_name(target, taken=partials) for target in users_own}
    spent = {target: hidden_in(target.parent, "old") for target in earlier if target not in kept}
    _swap(partials, aside=kept | spent)
    try:  # the warnings come first, since a large file is slow to delete
        for target, name in kept.items():
            cause = f"{target} was edited, or was not written by slotlib"
            warnings.warn(f"{cause}; it is kept as {name.name}", KeptAside, stacklevel=1)
    finally:
        for old in spent.values():
            with suppress(OSError):  # the results are in place, so this is no failure
                old.unlink()


def _can_go(target: Path, new_digest: str) -> bool:
    """Whether the file is the same as the new one, or stands as slotlib wrote it."""
    try:
        digest = known.digest_of(target)
        return digest == new_digest or known.is_remembered(digest) or known.is_as_committed(target)
    except OSError:
        return False


def _swap(partials: Partials, aside: dict[Path, Path]) -> None:
    """Rename each earlier file to its name in `aside`, and each partial file to its target.

    An earlier file is only ever renamed, so it survives even if the undoing is cut short.
    """
    try:
        for target, partial in partials.items():
            with not_in_use(target):
                if target in aside:
                    target.replace(aside[target])
                partial.replace(target)
    except BaseException:
        for target, partial in partials.items():
            if target in aside:
                if aside[target].exists():
                    aside[target].replace(target)
            elif not partial.exists():  # it took a name that was free
                target.unlink(missing_ok=True)
        raise


def _free_name(path: Path, taken: Collection[Path]) -> Path:
    names = (path.with_stem(f"{path.stem}.kept{n}") for n in itertools.count(1))
    return next(name for name in names if name not in taken and not os.path.lexists(name))


def _check_writable(folder: Path) -> None:
    nearest = _nearest(folder)
    if not nearest.is_dir():
        raise ValueError(f"{nearest} is a file, and not a folder; move it, or give another --out")
    if not os.access(nearest, os.W_OK):
        raise ValueError(f"{nearest} cannot be written to; give another --out")


def _nearest(path: Path) -> Path:
    """The path, or else the nearest of its parents that exists."""
    for candidate in path, *path.parents:
        if os.path.lexists(candidate):
            return candidate
    raise ValueError(f"there is no drive {path.anchor}; connect it, or give another --out")
