import importlib.metadata
import math
import os
import platform
import shutil
import subprocess
import sys
from pathlib import Path

import matplotlib
import pytest
from hypothesis import settings
from threadpoolctl import threadpool_limits

from slotlib.support import threads

matplotlib.use("agg")
settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session", autouse=True)
def own_cache(tmp_path_factory):
    """No test reads or fills the user's own record of what slotlib wrote."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("SLOTLIB_CACHE", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(autouse=True)
def no_progress_bars(monkeypatch):
    """On a busy machine one would appear, in output that a test compares."""
    monkeypatch.setattr(threads, "PATIENCE", math.inf)


@pytest.fixture
def threaded_blas(monkeypatch):
    """For tests of BLAS's threads, of which a parallel run leaves each worker only one."""
    monkeypatch.delenv("OPENBLAS_NUM_THREADS", raising=False)
    with threadpool_limits(2, "blas"):
        yield


@pytest.fixture(scope="session")
def root():
    return Path(__file__).parents[1]


@pytest.fixture(scope="session")
def pinned(root):
    """Whether this is the platform, and these the packages, that the committed bytes are for."""
    lock = (root / "requirements.lock").read_text().split()
    drawing = "matplotlib", "fonttools", "pillow"
    same = all(f"{name}=={importlib.metadata.version(name)}" in lock for name in drawing)
    return same and (sys.platform, platform.machine()) == ("linux", "x86_64")


@pytest.fixture(scope="session")
def program():
    """Finds the first of these programs. Without one the test skips, or under .ci/run fails."""

    def find(*names):
        if path := next(filter(None, map(shutil.which, names)), None):
            return path
        stop = pytest.fail if os.environ.get("SLOTLIB_REQUIRE_PROGRAMS") else pytest.skip
        stop(f"{names[0]} is not installed")

    return find


@pytest.fixture(scope="session")
def command():
    """Runs `slotlib` in a process of its own."""

    def run(*args, **options):
        line = [sys.executable, "-m", "slotlib", *map(str, args)]
        return subprocess.run(line, capture_output=True, text=True, timeout=900, **options)

    return run


@pytest.fixture(scope="session")
def symlink():
    """Makes a symbolic link. Where that takes a right, as on Windows, the test skips without it."""

    def make(link, target):
        try:
            Path(link).symlink_to(target)
        except OSError as error:
            if isinstance(error, FileExistsError | FileNotFoundError):
                raise
            pytest.skip(f"symbolic links cannot be made here: {error}")

    return make
