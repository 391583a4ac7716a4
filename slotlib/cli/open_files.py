"""How many kernels can run at once, within the system's limit on open files."""

import os
import sys
from contextlib import suppress

PER_KERNEL = 48  # about 29 on Linux and 41 on macOS, and a few more while one starts
SPARE = 16  # for imports, and for the notebooks that are being read


def room_for(kernels: int) -> int:
    """That many, or as many as fit once the limit is raised as far as it may be. At least one."""
    if sys.platform == "win32":  # it has no such limit
        return kernels
    import resource

    taken = SPARE
    with suppress(OSError):
        taken += len(os.listdir("/dev/fd"))
    needed = taken + kernels * PER_KERNEL
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= needed:
        return kernels
    raised = needed if hard == resource.RLIM_INFINITY else min(needed, hard)
    with suppress(ValueError, OSError):  # macOS has a further limit of its own
        resource.setrlimit(resource.RLIMIT_NOFILE, (raised, hard))
        soft = raised
    return max(1, (soft - taken) // PER_KERNEL)
