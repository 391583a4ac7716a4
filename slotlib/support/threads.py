"""Cutting work into parts, and sharing them among the cores."""

import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from threadpoolctl import threadpool_limits

PATIENCE = 2.0  # seconds before a progress bar appears


_one_fill = threading.Lock()  # the limit on BLAS is global


Job = TypeVar("Job")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def slices(total: int, size: int) -> list[slice]:
    """Nearly equal slices of range(total), none longer than `size`."""
    count = -(-total // max(size, 1))
    return [slice(i * total // count, (i + 1) * total // count) for i in range(count)]


def pairs_per_job() -> int:
    """Enough that threads seldom wait for the interpreter; about 200 MB for all of them."""
    return min(1 << 18, max(1 << 14, (1 << 19) // cores()))


def on_all_cores(work: Callable[[Job], None], jobs: Sequence[Job], progress: bool = True) -> None:
    """Run the jobs in threads, which NumPy lets overlap."""
    if len(jobs) == 1:
        return work(jobs[0])
    # Freeing one large array teaches glibc to keep freed memory. Otherwise every temporary
    # goes back to the system and is faulted in again, which costs a third of the time.
    np.empty(31 << 20, np.uint8)
    with _one_fill, threadpool_limits(1, "blas"):  # BLAS's own threads would fight with ours
        start, bar, pool = time.monotonic(), None, ThreadPoolExecutor(cores())
        try:
            for done, _ in enumerate(pool.map(work, jobs), 1):
                if bar is not None:
                    bar.update()
                elif progress and done < len(jobs) and time.monotonic() - start > PATIENCE:
                    from tqdm import tqdm  # as text, it works in a terminal and a notebook alike

                    bar = tqdm(desc="Filling", total=len(jobs), initial=done, unit="block")
        finally:
            pool.shutdown(cancel_futures=True)
            if bar is not None:
                bar.close()
