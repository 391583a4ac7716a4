"""How make sets up .venv. A checkout that was copied must not run the code in its old folder."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

from slotlib import catalogue
from slotlib.cli import main, runner

pytestmark = pytest.mark.skipif(os.name != "posix", reason="uses make, and scripts with a #! line")

# How a script starts its Python: pip's two ways, and uv's.
PLAIN = "#!{}\n"
QUOTED = "#!/bin/sh\n'''exec' \"{}\" \"$0\" \"$@\"\n' '''\n"
UV = "#!/bin/sh\n'''exec' '{}' \"$0\" \"$@\"\n' '''\n"

# This stands in for Python, so that nothing is installed. It leaves what pip would.
PYTHON = r"""#!/bin/sh
script() { printf '#!/bin/sh\n# "%s/.venv/bin/python"\n' "$PWD" > "$1"; chmod +x "$1"; }
if [ -n "$FAIL_ON" ] && echo "$*" | grep -q -e "$FAIL_ON"; then exit 1; fi
case "$*" in
-V) cat "${0%/*}/version" ;;
"-m venv .venv")
    mkdir -p .venv/bin; cp "$0" "${0%/*}/version" .venv/bin
    script .venv/bin/pip; echo "made a venv" ;;
*" -e "*)
    mkdir -p .venv/lib/python3/site-packages
    script .venv/bin/slotlib; printf %s "$PWD" > .venv/lib/python3/site-packages/_slotlib.pth ;;
esac
"""


def write(path, text):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(text)
    path.chmod(0o755)
    return path


@pytest.fixture
def make(program, tmp_path):
    python = write(tmp_path / "python", PYTHON)
    write(tmp_path / "version", "Python 3.12.1")

    def run(folder, *goals, fail_on="", succeeds=True):
        """Python fails at each command that holds the text `fail_on`."""
        line = [program("make"), "-C", folder, f"PYTHON='{python}'", *goals]
        env = os.environ | {"FAIL_ON": fail_on}
        result = subprocess.run(line, capture_output=True, text=True, env=env)
        assert (result.returncode == 0) == succeeds, result.stderr
        return result.stdout + result.stderr

    return run


@pytest.fixture
def old(root, tmp_path, make):
    """A checkout that is set up."""
    for name in "Makefile", "pyproject.toml", "requirements.lock", "tools/stale_venv.sh":
        write(tmp_path / "old one" / name, (root / name).read_text("utf-8"))
    assert "made a venv" in make(tmp_path / "old one")
    return tmp_path / "old one"


def contents(folder):
    return {p: (p.read_bytes(), p.stat().st_mtime_ns) for p in folder.rglob("*") if p.is_file()}


def copy_sharing_the_venv(old, new):
    shutil.copytree(old, new, ignore=shutil.ignore_patterns(".venv"))
    (new / ".venv").symlink_to(old / ".venv")


def copy_by_hard_links(old, new):
    shutil.copytree(old, new, copy_function=os.link)


@pytest.mark.parametrize(
    "carry", [shutil.copytree, shutil.move, copy_sharing_the_venv, copy_by_hard_links]
)
def test_make_sets_up_again_once_and_leaves_the_original(carry, old, make):
    carry(old, new := old.with_name("new one"))
    before = contents(old)
    assert make(new, "figures", ".venv/.has-site").count("made a venv") == 1
    assert str(new) in (new / ".venv/bin/slotlib").read_text() and contents(old) == before
    assert "Setting up" not in make(new, "figures", ".venv/.has-site")


@pytest.mark.parametrize("start", [PLAIN, QUOTED, UV], ids=["plain", "quoted", "uv"])
def test_a_venv_made_by_hand_is_replaced_only_in_a_copy(start, old, make):
    shutil.rmtree(old / ".venv")
    write(old / ".venv/bin/version", "Python 3.12.1")
    write(old / ".venv/bin/pip", start.format(write(old / ".venv/bin/python", PYTHON)))
    shutil.copytree(old, new := old.with_name("old"))
    assert "made a venv" in make(new) and "made a venv" not in make(old)


def test_another_name_for_the_same_folder_is_no_move(old, make):
    old.rename(new := old.with_name("new"))
    old.symlink_to(new)
    assert "Setting up" not in make(new) + make(old)


def test_make_sets_up_again_if_the_venvs_python_has_gone(old, make):
    (old / ".venv/bin/python").unlink()
    (old / ".venv/bin/python").symlink_to(old / "gone")
    assert "made a venv" in make(old)


def test_a_python_without_the_pinned_wheels_gets_others_and_is_told(old, make):
    shutil.rmtree(old / ".venv")
    assert "not as pinned" in make(old, fail_on="requirements.lock")
    assert (old / ".venv/bin/slotlib").exists() and "Setting up" not in make(old)


def test_a_failed_set_up_removes_only_a_venv_that_it_began(old, make):
    before = contents(old)
    make(old, ".venv/.has-site", fail_on="pip install", succeeds=False)
    assert contents(old) == before

    shutil.rmtree(old / ".venv")
    make(old, fail_on="pip install", succeeds=False)
    assert not (old / ".venv").exists() and "made a venv" in make(old)


def test_asking_for_another_python_is_not_ignored_in_silence(old, make, tmp_path):
    assert "3.12.1" not in make(old)
    write(tmp_path / "version", "Python 3.13.2")
    said = make(old)
    assert "3.12.1" in said and "3.13.2" in said and "made a venv" not in said


def test_a_conda_environment_is_never_deleted(old, make):
    write(old / ".venv/conda-meta/history", "")
    (old / ".venv/lib/python3.1").symlink_to("python3")
    assert "Setting up" not in make(old)

    shutil.copytree(old, new := old.with_name("new one"), symlinks=True)
    before = contents(new)
    assert "conda" in make(new, succeeds=False) and contents(new) == before


def test_a_venv_that_runs_another_checkout_is_kept_and_given_this_one(old, make, tmp_path):
    link = write(old / ".venv/lib/python3/site-packages/_slotlib.pth", str(tmp_path))
    assert "made a venv" not in make(old) and link.read_text() == str(old)


def test_a_clone_with_windows_line_ends_holds_the_same_bytes(root, program, tmp_path):
    names = "Makefile", "tools/stale_venv.sh", "figures/fig2.csv", "figures/fig2.pdf"
    for name in ".gitattributes", *names:
        write(tmp_path / "origin" / name, "").write_bytes((root / name).read_bytes())
    git = [program("git"), "-C", tmp_path / "origin", "-c", "core.autocrlf=true"]
    for step in ["init"], ["add", "."], ["checkout-index", "--all", "--prefix=../clone/"]:
        subprocess.run([*git, *step], check=True, capture_output=True)
    for name in names:
        assert (tmp_path / "clone" / name).read_bytes() == (root / name).read_bytes()


def test_the_script_in_a_copied_venv_refuses(tmp_path):
    original = Path(sysconfig.get_path("scripts"), "slotlib")
    copy = write(tmp_path / "copy/.venv/bin/slotlib", original.read_text("utf-8"))
    write(tmp_path / "copy/.venv/pyvenv.cfg", "")
    result = subprocess.run([copy, "reproduce"], cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 1 and not (tmp_path / "figures").exists()
    assert "is a copy" in result.stderr and "run make" in result.stderr

    (link := tmp_path / "copy/.venv/bin/link").symlink_to(original)  # as pipx does
    subprocess.run([sys.executable, link, "--help"], check=True, capture_output=True)


@pytest.mark.parametrize("line", [["reproduce", "1", "--out"], ["notebooks"]])
def test_in_another_checkout_slotlib_says_whose_notebooks_it_takes(
    line, root, tmp_path, monkeypatch, capsys
):
    monkeypatch.setattr(runner, "reproduce", lambda *args: [])
    other = write(tmp_path / "other/slotlib/catalogue.py", "").parents[1]
    for folder, warns in (other, 1), (other / "slotlib", 1), (tmp_path, 0), (root / "docs", 0):
        monkeypatch.chdir(folder)
        assert main([*line, str(tmp_path / "out")]) == 0
        assert capsys.readouterr().err.count(f"notebooks from {catalogue.FOLDER}") == warns
