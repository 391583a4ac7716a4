"""What `import slotlib` loads, and the two names that load later."""

import subprocess
import sys

import pytest

import slotlib

CORE = {"support", "geometry", "fields", "aperture", "printed", "coupling", "tuned", "arrays"}


def loaded_by(code):
    """The modules in a fresh Python that has run the code."""
    line = [sys.executable, "-c", f"{code}\nimport sys\nprint()\nprint(*sys.modules)"]
    return set(subprocess.check_output(line, text=True).splitlines()[-1].split())


def parts(modules):
    return {name.split(".")[1] for name in modules if name.startswith("slotlib.")}


def test_importing_loads_the_core_with_numpy_and_scipy():
    ours, theirs = loaded_by("import slotlib"), loaded_by("import scipy.linalg, scipy.special")
    assert parts(ours) == CORE
    outside = {name.split(".")[0] for name in ours - theirs} - sys.stdlib_module_names
    assert outside <= {"slotlib", "numpy", "scipy"} and "threadpoolctl" not in ours


@pytest.mark.parametrize(
    "code, more",
    [
        ("import slotlib; assert {'waveguide', 'read_layout'} <= set(dir(slotlib))", set()),
        ("import slotlib; slotlib.waveguide.Guide", {"waveguide"}),
        ("from slotlib import waveguide; waveguide.Guide", {"waveguide"}),
        ("from slotlib import read_layout; assert callable(read_layout)", {"layout"}),
        ("from slotlib import *; waveguide.Guide, read_layout", {"waveguide", "layout"}),
    ],
)
def test_the_other_names_load_on_first_use(code, more):
    assert parts(loaded_by(code)) == CORE | more


def test_a_misspelt_name_is_an_error():
    with pytest.raises(AttributeError, match="'slotlib' has no attribute 'read_layuot'"):
        _ = slotlib.read_layuot


def test_a_type_checker_knows_the_names_that_load_later(root, tmp_path):
    (script := tmp_path / "script.py").write_text(
        "import slotlib\n"
        "from typing import assert_type\n"
        "assert_type(slotlib.read_layout('a.csv'), slotlib.SlotArray)\n"
        "def check(a: slotlib.waveguide.Antenna) -> None: assert_type(a.slots, slotlib.SlotArray)\n"
        "slotlib.read_layuot\n"
    )
    line = [sys.executable, "-m", "mypy", script]  # with no flag, it shares the lint's cache
    report = subprocess.run(line, cwd=root, capture_output=True, text=True).stdout
    errors = [text for text in report.splitlines() if ": error:" in text]
    assert len(errors) == 1 and 'no attribute "read_layuot"' in errors[0], report
