"""`slotlib reproduce`, and the committed figures that it must give."""

import csv
import json
import os
import re
import signal
import subprocess
import sys
import tempfile
import time

import nbformat
import pytest
from own import own_notebook

from slotlib import __version__, catalogue
from slotlib.cli import main, runner


@pytest.fixture
def reproduce(tmp_path, monkeypatch, capsys):
    """Runs the command in this process, which has papermill loaded. Gives its status and stderr."""
    monkeypatch.chdir(tmp_path)
    return lambda *args: (main(["reproduce", *map(str, args)]), capsys.readouterr().err)


@pytest.mark.usefixtures("threaded_blas")
def test_the_committed_figures_are_what_the_equations_give(command, root, tmp_path, pinned):
    result = command("reproduce", cwd=tmp_path)
    assert result.returncode == 0 and "10/10" in result.stderr, result.stderr
    fresh, committed = tmp_path / "figures", root / "figures"
    names = {f"fig{n}.{kind}" for n in range(1, 7) for kind in ("png", "pdf", "csv")} - {"fig1.csv"}
    names |= {f"table{n}.{kind}" for n in (1, 2, 3) for kind in ("csv", "md")} | {"claims.md"}
    assert {p.name for p in fresh.iterdir()} == names <= {p.name for p in committed.iterdir()}
    assert set(runner.expected_files(catalogue.paper().values(), keep=False)) == names
    for name in names:
        if name.endswith((".csv", ".md")):
            ours, theirs = (
                re.split(r"(-?\d+\.\d+)", (f / name).read_text("utf-8")) for f in (fresh, committed)
            )
            assert ours[::2] == theirs[::2], name
            assert list(map(float, ours[1::2])) == pytest.approx(
                list(map(float, theirs[1::2])), abs=2e-5
            ), name
    if pinned:
        assert [n for n in names if (fresh / n).read_bytes() != (committed / n).read_bytes()] == []


def test_a_variant_follows_its_values_and_a_rerun_repeats_it(reproduce, tmp_path, monkeypatch):
    # A python3 kernel of the user's own must not be the one that runs.
    (kernel := tmp_path / "jupyter/kernels/python3").mkdir(parents=True)
    (kernel / "kernel.json").write_text(json.dumps({"argv": ["false"], "language": "python"}))
    monkeypatch.setenv("JUPYTER_PATH", str(tmp_path / "jupyter"))
    name = "3.1.1_single_dipole_error.executed.ipynb"
    for line in ["3.1.1", "-p", "lengths", "[0.4, 0.5]"], [f"results/{name}", "--out=my {braces}"]:
        status, said = reproduce(*line)
        assert status == 0, said
    assert not (tmp_path / "figures").exists()
    first, second = (
        {p.name: p.read_bytes() for p in (tmp_path / f).iterdir()}
        for f in ("results", "my {braces}")
    )
    assert first == second
    assert {row["length_lambda"] for row in csv.DictReader(first["fig2.csv"].decode().split())} == {
        "0.40000",
        "0.50000",
    }
    kept = first[name].decode()
    assert "lengths = [0.4, 0.5]" in kept and str(tmp_path) not in kept
    assert json.loads(kept)["metadata"]["slotlib"] == {"version": __version__}


@pytest.mark.parametrize(
    "args, cause",
    [
        (
            "3.1.1 -p length 0.4",
            "no parameter 'length'; the parameters are: azimuths_deg, farthest, lengths",
        ),
        ("3.1.1 -p lengths True", "must be a list of numbers"),
        ("3.1.1 -p lengths []", "must be a list of numbers"),
        ("3.1.1 -p lengths ['a']", "must be a list of numbers"),
        ("3.1.1 -p farthest True", "must be a number"),
        ("3.1.1 -p farthest 1e999", "must be a number"),
        ("3.1.1 -p output_dir x", "no parameter"),
        ("rlsa -p pairs 2.5", "must be a whole number"),
        ("3.9", "no notebook '3.9'; choose from 1, 2, 2.1"),
    ],
)
def test_refused_before_anything_runs(args, cause, monkeypatch, capsys, tmp_path):
    monkeypatch.delattr(runner, "execute")
    monkeypatch.chdir(tmp_path)
    assert main(["reproduce", *args.split()]) == 1
    assert cause in capsys.readouterr().err and not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["table3.md", "3.2_comparison.executed.ipynb"])
def test_a_folder_in_the_way_is_refused_before_anything_runs(name, monkeypatch, capsys, tmp_path):
    monkeypatch.delattr(runner, "execute")
    (tmp_path / name).mkdir()
    assert main(["reproduce", "3.2", "--out", str(tmp_path)]) == 1
    assert f"{name} is a folder" in capsys.readouterr().err


def test_a_users_file_is_kept_beside_a_notebooks(reproduce, tmp_path):
    (tmp_path / "result.txt").write_text("mine")
    notebook = own_notebook(
        tmp_path / "n.ipynb", "Path(output_dir, 'result.txt').write_text('new')"
    )
    assert "kept as result.kept1.txt" in reproduce(notebook, "--out", tmp_path)[1]
    found = {p.name: p.read_text() for p in tmp_path.glob("*.txt")}
    assert found == {"result.txt": "new", "result.kept1.txt": "mine"}


def test_a_failing_cell_leaves_earlier_results(reproduce, tmp_path):
    (out := tmp_path / "out").mkdir()
    (out / "result.txt").write_text("earlier")
    notebook = own_notebook(
        tmp_path / "n.ipynb", "Path(output_dir, 'result.txt').write_text('new')\n1 / 0"
    )
    status, said = reproduce(notebook, "--out", out)
    assert status == 1 and "Traceback" not in said
    assert "n.ipynb failed in cell 2" in said and "ZeroDivisionError" in said
    assert {p.name: p.read_text() for p in out.iterdir()} == {"result.txt": "earlier"}


def test_a_notebooks_warning_reaches_the_terminal(reproduce, tmp_path):
    notebook = own_notebook(tmp_path / "n.ipynb", "import warnings\nwarnings.warn('row 3 is odd')")
    assert "slotlib: warning: n: row 3 is odd" in reproduce(notebook)[1]


def test_a_parameter_stays_text(reproduce, tmp_path):
    text = "a\"; raise SystemExit #\\ {x} $y$ é\n'''\noutput_dir"
    notebook = own_notebook(
        tmp_path / "n.ipynb", "Path(output_dir, 'echo').write_bytes(label.encode())"
    )
    assert reproduce(notebook, "-p", "label", text, "--out", tmp_path)[0] == 0
    assert (tmp_path / "echo").read_bytes().decode() == text


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_an_interrupt_stops_the_kernel_and_tidies_up(tmp_path):
    source = "import os, time\nPath('pid').write_text(str(os.getpid()))\n"
    source += "Path('up').touch()\ntime.sleep(600)"
    line = [
        sys.executable,
        "-m",
        "slotlib",
        "reproduce",
        own_notebook(tmp_path / "n.ipynb", source),
    ]
    with subprocess.Popen(line, cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while not (tmp_path / "up").exists() and process.poll() is None:
            time.sleep(0.1)
        process.send_signal(signal.SIGTERM)
        err = process.communicate(timeout=120)[1]
    assert process.returncode == 130 and "Traceback" not in err
    assert not list((tmp_path / "results").iterdir())
    with pytest.raises(ProcessLookupError):
        os.kill(int((tmp_path / "pid").read_text()), 0)


def test_plain_papermill_with_a_list_as_text(root, tmp_path):
    notebook = root / "notebooks/3.1.1_single_dipole_error.ipynb"
    line = [notebook, "out.ipynb", "-p", "lengths", "[0.4]", "-p", "output_dir", "mine"]
    environment = os.environ | {"JUPYTER_PREFER_ENV_PATH": "1"}
    subprocess.run(
        [sys.executable, "-m", "papermill", *line],
        cwd=tmp_path,
        env=environment,
        check=True,
        capture_output=True,
    )
    assert (tmp_path / "mine/fig2.csv").read_text().splitlines()[1].startswith("0.40000,0.48000")


def test_a_parameters_cell_may_hold_more_than_literals(reproduce, tmp_path):
    defaults = "%matplotlib inline\na = 9 / 20\nb: float = 1\nc = str(2)\nd, e = 1, None\n!true"
    notebook = own_notebook(
        tmp_path / "n.ipynb", "Path('echo').write_text(repr([a, b, c, d, e]))", defaults
    )
    given = "-p a 0.4 -p b 2.5 -p c two -p e [3]"
    assert reproduce(notebook, *given.split())[0] == 0
    assert (tmp_path / "echo").read_text() == "[0.4, 2.5, 'two', 1, [3]]"
    with pytest.raises(ValueError, match="a must be a number"):
        runner.checked_parameters([notebook], {"a": "wide"})
    with pytest.raises(ValueError, match="line 1 of its parameters cell is not Python"):
        runner.checked_parameters([own_notebook(notebook, "", "a = = 1")], {})


def test_a_notebook_that_exits_has_failed(reproduce, tmp_path):
    notebook = own_notebook(tmp_path / "n.ipynb", "import sys\nsys.exit()")
    status, said = reproduce(notebook)
    assert status == 1 and "called sys.exit() in cell 2" in said
    assert not list((tmp_path / "results").iterdir())


def test_the_users_backend_and_a_long_temporary_folder_do_no_harm(reproduce, tmp_path, monkeypatch):
    (scratch := tmp_path / ("t" * 100)).mkdir()
    monkeypatch.setenv("MPLBACKEND", "Agg")
    monkeypatch.setenv("TMPDIR", str(scratch))
    monkeypatch.setattr(tempfile, "tempdir", None)  # so that it reads TMPDIR again
    notebook = own_notebook(tmp_path / "n.ipynb", "import matplotlib.pyplot as plt\nplt.plot(1)")
    assert reproduce(notebook)[0] == 0
    assert "image/png" in (tmp_path / "results/n.executed.ipynb").read_text()


def test_the_command_gives_its_version(capsys):
    with pytest.raises(SystemExit) as stop:
        main(["--version"])
    assert stop.value.code == 0 and capsys.readouterr().out.split() == ["slotlib", __version__]


def test_a_copy_that_lost_its_tags_is_told_which_one_it_needs(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    notebook = nbformat.read(path := own_notebook(tmp_path / "n.ipynb", ""), 4)
    del notebook.cells[0].metadata["tags"]
    nbformat.write(notebook, path)
    assert main(["reproduce", "n.ipynb", "-p", "label", "b"]) == 1
    assert "`parameters`" in capsys.readouterr().err
    assert main(["reproduce", "n.ipynb"]) == 0
    out, err = capsys.readouterr()
    assert "`parameters`" in err and " 1 file " in out


# A default, what -p gives, and what must arrive.
TYPED = [
    ("50 + 2j", "75-1.5j", 75 - 1.5j),
    ("1j", "3", 3 + 0j),
    ("{'a': 1}", "{1: (2j, 'x'), 'b': None}", {1: (2j, "x"), "b": None}),
    ("[(0, 1.5)]", "[(1, 2), (3.5, 4)]", [(1, 2), (3.5, 4)]),
    ("[(0, 1.5)]", "(1, 2)", [(1, 2)]),
    ("(1, 2)", "[3, 4.0]", (3, 4)),
    ("{1}", "{2}", {2}),
    ("complex(1, 2)", "2+3j", 2 + 3j),
    ("['a']", "[]", []),
    ("5", "7.0", 7),
    ("10", "9.375", 9.375),
    ("10", "None", None),
    ("1.0", "-1e999", -float("inf")),
    ("True", "0", False),
]


def test_a_value_arrives_with_its_type(reproduce, tmp_path):
    defaults = "\n".join(f"v{n} = {case[0]}" for n, case in enumerate(TYPED))
    names = ", ".join(f"v{n}" for n in range(len(TYPED)))
    source = f"Path('echo').write_text(repr([{names}]))"
    flags = [word for n, case in enumerate(TYPED) for word in ("-p", f"v{n}", case[1])]
    status, said = reproduce(own_notebook(tmp_path / "n.ipynb", source, defaults), *flags)
    assert status == 0, said
    assert (tmp_path / "echo").read_text() == repr([case[2] for case in TYPED])


@pytest.mark.parametrize(
    "default, text", [("1.0", "1,5"), ("1j", "1+2i"), ("{}", "[1]"), ("True", "false"), ("[]", "a")]
)
def test_a_value_of_another_kind_is_refused(default, text, tmp_path):
    notebook = own_notebook(tmp_path / "n.ipynb", "", f"v = {default}")
    with pytest.raises(ValueError, match="^parameter v must be"):
        runner.checked_parameters([notebook], {"v": text})


@pytest.mark.parametrize(
    "name, parameter, text, value",
    [
        ("power", "slots_per_side", "5.0", 5),
        ("scan", "grid_sizes", "[3.0, 7]", [3, 7]),
        ("scan", "grid_sizes", "3e0", [3]),
        ("3.1.1", "lengths", "0.4, 1", [0.4, 1]),
        ("3.1.1", "lengths", "[[0.4], [0.5]]", [[0.4], [0.5]]),
    ],
)
def test_what_may_be_typed_in_the_cell_may_be_given(name, parameter, text, value):
    path = catalogue.find(name)
    assert repr(runner.checked_parameters([path], {parameter: text})[path][parameter]) == repr(
        value
    )


MANY_CORES = """
import resource, sys
from slotlib.cli import main, runner
resource.setrlimit(resource.RLIMIT_NOFILE, (182, 182))
runner.cores = lambda: 8
sys.exit(main(["reproduce", *sys.argv[1:]]))
"""
SOFT_LIMIT = """
import os, resource
from slotlib.cli.open_files import room_for
resource.setrlimit(resource.RLIMIT_NOFILE, (182, 1000))
assert room_for(8) == 8
files = [open(os.devnull) for _ in range(8 * 41)]  # what eight kernels take on macOS
"""


@pytest.mark.skipif(os.name != "posix", reason="sets a POSIX limit")
def test_a_soft_limit_on_open_files_is_raised():
    subprocess.run([sys.executable, "-c", SOFT_LIMIT], check=True)


@pytest.mark.skipif(os.name != "posix", reason="sets a POSIX limit")
def test_many_cores_and_few_open_files(tmp_path):
    notebooks = [own_notebook(tmp_path / f"{n}.ipynb", "") for n in range(8)]
    line = [sys.executable, "-c", MANY_CORES, *notebooks]
    result = subprocess.run(line, cwd=tmp_path, capture_output=True, text=True, timeout=900)
    assert result.returncode == 0, result.stderr
    assert len(list((tmp_path / "results").iterdir())) == 8
