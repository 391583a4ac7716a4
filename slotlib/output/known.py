"""Telling the files that slotlib wrote from all others, by their SHA-256.

Each digest is remembered as an empty file of that name, in the user's cache. Without the cache,
every file passes for the user's own, which is the safe mistake. The files of a fresh clone's
figures/ were written on another machine, so their digests come with the package.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

import platformdirs

CACHE = "SLOTLIB_CACHE"
NO_CACHE = OSError, RuntimeError  # the second is for a user without a home folder
COMMITTED = Path(__file__).with_name("committed.sha256")  # as sha256sum lists figures/


def digest_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def remember(digest: str) -> None:
    with suppress(*NO_CACHE):
        _folder().mkdir(parents=True, exist_ok=True)
        (_folder() / digest).touch()


def is_remembered(digest: str) -> bool:
    try:
        return (_folder() / digest).is_file()
    except NO_CACHE:
        return False


def is_as_committed(path: Path) -> bool:
    """Whether this is one of the committed figures or tables, perhaps with Windows' line ends."""
    lines = map(str.split, COMMITTED.read_text("ascii").splitlines())
    digests = {name: digest for digest, name in lines}
    if path.name not in digests:
        return False
    content = path.read_bytes()
    if path.suffix in (".csv", ".md"):
        content = content.replace(b"\r\n", b"\n")
    return hashlib.sha256(content).hexdigest() == digests[path.name]


def _folder() -> Path:
    cache = os.environ.get(CACHE) or platformdirs.user_cache_dir("slotlib", appauthor=False)
    return Path(cache, "written")
