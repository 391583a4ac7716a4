"""Whether a notebook's largest arrays would fit in this machine."""

import contextlib
import os
from pathlib import Path

import numpy as np

from ..support.checks import memory

# Where Linux tells a container its share, in the new way and the old.
CONTAINER_LIMITS = "/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"


def fits_in_memory(name: str, size: float) -> None:
    """Refuse the parameter `name` if the `size` bytes that it asks for cannot be had here."""
    if size > _installed() or not _granted(size):
        raise ValueError(
            f"parameter {name} must be smaller: it needs about {memory(size)} of memory, "
            "and this machine cannot give that"
        )


def _installed() -> float:
    """The memory of this machine or container, as far as the system tells."""
    sizes = [np.inf]
    with contextlib.suppress(AttributeError, ValueError, OSError):  # Windows has no sysconf
        sizes.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    for path in CONTAINER_LIMITS:
        with contextlib.suppress(ValueError, OSError):
            sizes.append(int(Path(path).read_text()))
    return min(sizes)


def _granted(size: float) -> bool:
    """Ask for the memory and give it back. That costs nothing, since it is never written to."""
    try:
        np.empty(int(size), np.uint8)
    except (MemoryError, ValueError):
        return False
    return True
