import errno
import os
import shutil
import signal
import subprocess
import sys
import time
import warnings
import weakref

import numpy as np
import pytest
import skrf

from slotlib import SlotArray, admittance_matrix, read_layout
from slotlib.catalogue import EXAMPLE_LAYOUT
from slotlib.cli import main
from slotlib.output import coupling_file, export
from slotlib.support import checks


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)

    def run(out, *more, layout=EXAMPLE_LAYOUT, frequency="8GHz"):
        band = ["--frequency", frequency] if frequency else []
        return main(["couple", str(layout), *band, "--out", out, *more]), *capsys.readouterr()

    return run


def expected(layout=EXAMPLE_LAYOUT, hertz=(7e9, 8e9, 9e9), **options):
    return np.array([admittance_matrix(read_layout(layout, f), **options) for f in hertz])


def test_npy_and_the_summary(run):
    status, out, err = run("y.npy")
    y = np.load("y.npy")
    assert (status, err) == (0, "") and np.array_equal(y, expected(hertz=[8e9])[0])
    i, j = np.unravel_index(abs(np.triu(y, 1)).argmax(), y.shape)
    assert (
        "Slots      36" in out
        and "gauss" in out
        and f"0):\n  slots {i} and {j} (rows {i + 3} " in out
    )
    run("y.npy", "--method", "point", "--factor", "r", frequency="7GHz:9GHz:3")
    assert np.load("y.npy") == pytest.approx(
        expected(method="point", factor="r"), rel=1e-9, abs=1e-15
    )


def test_csv(run):
    run("y.csv", frequency="7GHz:9GHz:3")
    table = np.genfromtxt("y.csv", delimiter=",", names=True)
    assert table.dtype.names == ("frequency_Hz", "i", "j", "real_Y_S", "imag_Y_S")
    assert table[36 * 36 + 38].tolist()[:3] == (8e9, 1, 2)
    assert table["real_Y_S"] + 1j * table["imag_Y_S"] == pytest.approx(
        expected().ravel(), abs=1e-12
    )


@pytest.mark.parametrize("ports", [1, 2, 3, 5, 156])
def test_touchstone_reads_back_to_the_same_y(run, ports):
    a = SlotArray.spiral(78, length=np.linspace(0.3, 0.45, 156), width=0.02)
    table = np.column_stack([40 * a.x, 40 * a.y, 40 * a.length, 40 * a.width, a.angle_deg])
    np.savetxt("slots.txt", table[:ports], header="x_mm y_mm l_mm w_mm ang_deg")
    status, *_ = run(
        f"s.s{ports}p", "--z0", "75", "--sides", "2", layout="slots.txt", frequency="7GHz:9GHz:3"
    )
    network = skrf.Network(f"s.s{ports}p")
    assert status == 0 and network.f.tolist() == [7e9, 8e9, 9e9] and np.all(network.z0 == 75)
    assert np.allclose(network.y, expected("slots.txt", sides=2), rtol=1e-8, atol=1e-12)


@pytest.mark.parametrize(
    "out, more, frequency, cause",
    [
        ("y.s2p", [], "8GHz", "end its name in .s36p"),
        ("y.txt", [], "8GHz", "unknown kind of file"),
        ("y.s36p", ["--z0", "-1"], "8GHz", "--z0 must be positive"),
        ("y.npy", [], None, "need a frequency"),
        ("y.npy", [], "8", "unit or frequency wrong"),
        ("y.npy", [], "8GHz:800GHz:3", "unit or frequency wrong"),
        ("y.s36p", ["--max-unknowns", "30"], "8GHz", "whole job would need 0.0415 MB"),
    ],
)
def test_refused_in_one_line_before_the_work(
    run, monkeypatch, tmp_path, out, more, frequency, cause
):
    monkeypatch.delattr(coupling_file, "admittance_matrix")
    status, _, err = run(out, *more, frequency=frequency)
    assert status == 1 and cause in err and err.count("\n") == 1
    assert not list(tmp_path.iterdir())


def test_wavelengths_need_no_frequency_and_allow_no_sweep(run, tmp_path):
    (tmp_path / "waves.csv").write_text("x_lambda,y_lambda\n0,0\n0.6,0\n")
    sizes = "--length", "0.45", "--width", "0.01", "--angle", "-90deg"
    assert run("y.npy", *sizes, layout="waves.csv", frequency=None)[0] == 0
    assert np.load("y.npy")[0, 1] * 1e6 == pytest.approx(-267.90444 - 186.91001j)
    assert (
        "one frequency only" in run("y.npy", *sizes, layout="waves.csv", frequency="1e9:2e9:2")[2]
    )
    assert "state a frequency" in run("y.s2p", *sizes, layout="waves.csv", frequency=None)[2]


def test_the_layout_is_never_overwritten(run, tmp_path, symlink):
    (tmp_path / "mine.csv").write_bytes(EXAMPLE_LAYOUT.read_bytes())
    symlink(tmp_path / "link.csv", "mine.csv")
    for name in "mine.csv", "./link.csv":
        assert "the layout itself" in run(name, layout="mine.csv")[2]
    assert (tmp_path / "mine.csv").read_bytes() == EXAMPLE_LAYOUT.read_bytes()


@pytest.mark.parametrize("trouble", [KeyboardInterrupt(), OSError(errno.ENOSPC, "No space left")])
def test_a_failed_write_leaves_the_earlier_file(run, monkeypatch, tmp_path, trouble):
    def write(file, *args):
        file.write(b"half")
        raise trouble

    (tmp_path / "y.npy").write_text("earlier")
    monkeypatch.setattr(export, "add_npy", write)
    status, _, err = run("y.npy")
    assert status and err.count("\n") == 1
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {"y.npy": "earlier"}


def test_the_summary_says_what_was_read(run, tmp_path):
    (tmp_path / "a.txt").write_text("x,y\n1,1\nid,x_cm,y_cm,L,gain\nA,0,0,15,1\nB,2,0,15,1\n")
    out = run("y.npy", "--unit", "mm", "--width", "1mm", "--angle", "90deg", layout="a.txt")[1]
    assert "a.txt, rows 4 to 5\n" in out and "column id; column gain; row 2\n" in out
    assert "x from x_cm in cm; y from y_cm in cm; length from L in mm; width from --width" in out


@pytest.mark.parametrize("out", ["y.npy", "y.csv", "y.s36p"])
def test_a_sweep_holds_one_matrix_and_is_limited_by_the_disk(run, monkeypatch, tmp_path, out):
    earlier = []

    def fill(*args, **options):
        assert not any(reference() is not None for reference in earlier)
        y = admittance_matrix(*args, **options)
        earlier.append(weakref.ref(y))
        return y

    monkeypatch.setattr(coupling_file, "admittance_matrix", fill)
    assert run(out, "--max-unknowns", "36", frequency="7GHz:9GHz:4")[0] == 0 and len(earlier) == 4
    size, usage = (tmp_path / out).stat().st_size, shutil.disk_usage(tmp_path)
    for free, status in (0.98 * size, 1), (1.25 * size, 0):
        monkeypatch.setattr(shutil, "disk_usage", lambda _, free=free: usage._replace(free=free))
        found, _, err = run(out, frequency="7GHz:9GHz:4")
        assert found == status and ("its disk has" in err) == status


def test_only_our_own_warnings_bear_our_name(run, monkeypatch):
    class Outdated(UserWarning, DeprecationWarning):
        """As pyparsing's are."""

    def fill(*args, **options):
        warnings.warn("an old name", Outdated, stacklevel=2)
        warnings.warn("a missing font", stacklevel=2)
        checks.warn("ours")
        return admittance_matrix(*args, **options)

    monkeypatch.setattr(coupling_file, "admittance_matrix", fill)
    with pytest.warns(UserWarning) as passed_on:
        status, _, err = run("y.npy")
    assert (status, err) == (0, "slotlib: warning: ours\n")
    assert [str(warning.message) for warning in passed_on] == ["an old name", "a missing font"]


def test_the_summary_of_a_sweep_is_that_of_its_middle(run):
    sweep, middle = (run("y.npy", frequency=f)[1] for f in ("6GHz:9GHz:4", "8GHz"))
    assert "8 GHz, the middle" in sweep and "|Y|" in middle
    assert sweep.partition("Slots")[2] == middle.partition("Slots")[2]


def process(folder, out, band="8GHz", **options):
    line = [sys.executable, "-m", "slotlib", "couple", EXAMPLE_LAYOUT, "--frequency", band]
    return subprocess.Popen([*line, "--out", out], cwd=folder, **options)


def test_a_written_result_is_a_success_whatever_the_terminal(tmp_path):
    reader, writer = os.pipe()
    os.close(reader)
    assert process(tmp_path, "y.npy", stdout=writer, stderr=writer).wait() == 0
    os.close(writer)
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    with process(tmp_path, "λ.npy", env=environment, stdout=subprocess.PIPE) as narrow:
        assert b"Wrote \\u03bb.npy" in narrow.stdout.read() and narrow.wait() == 0
    assert np.array_equal(np.load(tmp_path / "y.npy"), np.load(tmp_path / "λ.npy"))


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_a_hang_up_leaves_no_partial_file(tmp_path):
    heed = {"preexec_fn": lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL)}  # even under nohup
    with process(tmp_path, "y.npy", "7GHz:9GHz:10001", **heed) as sweep:
        while not any(p.stat().st_size for p in tmp_path.iterdir()) and sweep.poll() is None:
            time.sleep(0.05)
        sweep.send_signal(signal.SIGHUP)
    assert sweep.returncode == 130 and not list(tmp_path.iterdir())
