"""No command loses a file that slotlib did not write, or that the user has edited since."""

import errno
import hashlib
import os
import tracemalloc
from pathlib import Path

import platformdirs
import pytest

from slotlib.catalogue import EXAMPLE_LAYOUT
from slotlib.cli import main
from slotlib.output import known, safely
from slotlib.output.safely import KeptAside, result_file, result_folder
from slotlib.support.writing import whole_file
from slotlib.workshop import pdf

posix = pytest.mark.skipif(os.name != "posix", reason="needs links and modes")


@pytest.fixture(autouse=True)
def cache(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setenv("SLOTLIB_CACHE", str(folder))
    return folder


def as_file(path, text):
    with result_file(path) as file:
        file.write(text.encode())


def in_folder(path, text):
    with result_folder(path.parent) as staging:
        (staging / path.name).write_text(text)


@pytest.fixture(params=[as_file, in_folder])
def write(request):
    return request.param


def contents(folder):
    """Hidden files and folders too, so that anything left behind shows."""
    return {p.name: p.read_text() if p.is_file() else None for p in folder.iterdir()}


def test_an_untouched_result_is_replaced_in_silence(write, tmp_path, cache):
    for text in "first", "second":
        write(tmp_path / "a.csv", text)
    assert contents(tmp_path) == {"a.csv": "second"}
    digests = {hashlib.sha256(text).hexdigest(): "" for text in (b"first", b"second")}
    assert contents(cache / "written") == digests


def test_the_package_knows_the_committed_figures(root):
    files = [path for path in (root / "figures").iterdir() if ".kept" not in path.name]
    results = {path.name for path in files if path.suffix in (".png", ".pdf", ".csv", ".md")}
    assert results == set(known.COMMITTED.read_text().split()[1::2])
    changed = [name for name in results if not known.is_as_committed(root / "figures" / name)]
    assert not changed, "if the change is meant, run: make digests"


@pytest.mark.parametrize("name", ["fig3.png", "fig6.pdf", "fig4.csv", "table3.md"])
def test_a_committed_result_is_replaced_in_silence_unless_edited(name, write, root, tmp_path):
    content = (root / "figures" / name).read_bytes()
    if name.endswith((".csv", ".md")):
        content = content.replace(b"\n", b"\r\n")  # as Git for Windows may check it out
    (tmp_path / name).write_bytes(content)
    write(tmp_path / name, "from another Matplotlib")
    assert contents(tmp_path) == {name: "from another Matplotlib"}

    (tmp_path / name).write_bytes(content + b"1")
    with pytest.warns(KeptAside):
        write(tmp_path / name, "again")
    assert next(tmp_path.glob("*.kept1.*")).read_bytes() == content + b"1"


def test_a_measured_file_and_an_edited_result_are_kept(write, tmp_path):
    path = tmp_path / "antenna.s1p"
    for number, text in (1, "measured"), (2, "result, edited"):
        path.write_text(text)
        with pytest.warns(KeptAside, match=rf"antenna\.s1p .* antenna\.kept{number}\.s1p") as said:
            write(path, "result")
        assert len(said) == 1
    assert contents(tmp_path) == {
        "antenna.s1p": "result",
        "antenna.kept1.s1p": "measured",
        "antenna.kept2.s1p": "result, edited",
    }


def test_a_kept_file_avoids_the_name_of_another_result(tmp_path):
    (tmp_path / "a.txt").write_text("mine")
    with pytest.warns(KeptAside), result_folder(tmp_path) as staging:
        (staging / "a.txt").write_text("one")
        (staging / "a.kept1.txt").write_text("two")
    assert contents(tmp_path) == {"a.txt": "one", "a.kept1.txt": "two", "a.kept2.txt": "mine"}


def test_without_a_cache_only_files_that_differ_are_kept(write, tmp_path, cache, monkeypatch):
    (cache / "file").touch()
    monkeypatch.setenv("SLOTLIB_CACHE", str(cache / "file"))
    write(tmp_path / "a.csv", "first")
    write(tmp_path / "a.csv", "first")
    with pytest.warns(KeptAside):
        write(tmp_path / "a.csv", "second")
    assert contents(tmp_path) == {"a.csv": "second", "a.kept1.csv": "first"}


def test_the_cache_is_the_users_by_default(tmp_path, cache, monkeypatch):
    monkeypatch.delenv("SLOTLIB_CACHE")
    monkeypatch.setattr(platformdirs, "user_cache_dir", lambda name, **_: str(cache / name))
    as_file(tmp_path / "a", "text")
    assert (cache / "slotlib/written" / hashlib.sha256(b"text").hexdigest()).exists()


def test_a_large_file_is_hashed_in_a_stream(tmp_path):
    tracemalloc.start()
    for size in 30_000_000, 31_000_000:
        with result_file(tmp_path / "y.npy") as file:
            file.truncate(size)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 3e6 and (tmp_path / "y.npy").stat().st_size == 31_000_000


@posix
def test_a_link_is_written_through_even_to_another_disk(write, tmp_path, monkeypatch):
    def rename(source, target, rename=os.rename):
        if ("mill" in Path(source).parts) != ("mill" in Path(target).parts):
            raise OSError(errno.EXDEV, "Invalid cross-device link")
        rename(source, target)

    monkeypatch.setattr(os, "rename", rename)
    monkeypatch.setattr(os, "replace", rename)
    link, target = tmp_path / "face.dxf", tmp_path / "mill/job.dxf"
    link.symlink_to(target)
    write(link, "first")  # the link dangles, and even its folder is missing
    target.chmod(0o640)
    write(link, "second")
    assert contents(target.parent) == {"job.dxf": "second"}
    target.write_text("edited")
    with pytest.warns(KeptAside, match="job.kept1.dxf"):
        write(link, "third")
    assert contents(target.parent) == {"job.dxf": "third", "job.kept1.dxf": "edited"}
    assert link.is_symlink() and target.stat().st_mode & 0o777 == 0o640
    assert contents(tmp_path) == {"face.dxf": "third", "mill": None}


@posix
def test_two_symbolic_links_to_one_file_are_refused(tmp_path):
    (tmp_path / "a").write_text("mine")
    (tmp_path / "b").symlink_to("a")
    with pytest.raises(ValueError, match="are one file"), result_folder(tmp_path) as staging:
        (staging / "a").write_text("one")
        (staging / "b").write_text("two")
    assert contents(tmp_path) == {"a": "mine", "b": "mine"}


@posix
def test_two_hard_links_to_one_file_each_get_their_result(tmp_path):
    (tmp_path / "a").write_text("mine")
    (tmp_path / "b").hardlink_to(tmp_path / "a")
    with pytest.warns(KeptAside), result_folder(tmp_path) as staging:
        (staging / "a").write_text("one")
        (staging / "b").write_text("two")
    assert contents(tmp_path) == {"a": "one", "b": "two", "a.kept1": "mine", "b.kept1": "mine"}


@posix
@pytest.mark.parametrize(
    "obstacle, cause",
    [
        (lambda path: path.touch(0o444), "is read-only"),
        (Path.mkdir, "is a folder"),
        (lambda path: path.symlink_to(path), "not a file that can be replaced"),
    ],
)
def test_what_is_in_the_way_is_refused_before_the_work(obstacle, cause, tmp_path):
    obstacle(tmp_path / "a")
    before = contents(tmp_path)
    for result in result_file(tmp_path / "a"), result_folder(tmp_path, ["a"]):
        with pytest.raises(ValueError, match=cause), result:
            pytest.fail("the work began")
    with pytest.raises(ValueError, match=cause):
        in_folder(tmp_path / "a", "a name that was not known beforehand")
    assert contents(tmp_path) == before


def plainly(path, text):
    with whole_file(path) as file:
        file.write(text.encode())


@pytest.mark.parametrize("write", [as_file, in_folder, plainly])
@pytest.mark.parametrize("code", [errno.EPERM, errno.ENOTSUP])
def test_a_disk_that_allows_no_change_of_mode(write, code, tmp_path, monkeypatch):
    def chmod(path, *_, **__):
        raise OSError(code, os.strerror(code), path)

    monkeypatch.setattr(os, "chmod", chmod)
    for text in "first", "second":
        write(tmp_path / "a", text)
    assert contents(tmp_path) == {"a": "second"}


@pytest.mark.parametrize("code", [errno.EACCES, errno.EBUSY])  # Windows' own, and a shared disk's
def test_a_result_that_is_open_elsewhere_is_named(code, tmp_path, monkeypatch):
    def replace(source, target, replace=os.replace):
        if "b.pdf" in (Path(source).name, Path(target).name):
            raise OSError(code, "being used by another process", source, None, target)
        replace(source, target)

    for name in "a.csv", "b.pdf":
        as_file(tmp_path / name, "earlier")
    monkeypatch.setattr(os, "replace", replace)
    advice = r"b\.pdf .* open in another program; close it"
    with pytest.raises(ValueError, match=advice), result_folder(tmp_path) as staging:
        for name in "a.csv", "b.pdf", "c.dxf":
            (staging / name).write_text("new")
    for write in as_file, plainly:
        with pytest.raises(ValueError, match=advice):
            write(tmp_path / "b.pdf", "new")
    assert contents(tmp_path) == {"a.csv": "earlier", "b.pdf": "earlier"}


def test_a_file_is_no_folder(write, tmp_path):
    (tmp_path / "out").write_text("mine")
    with pytest.raises(ValueError, match="out is a file"):
        write(tmp_path / "out/a", "result")
    assert contents(tmp_path) == {"out": "mine"}


def test_a_drive_that_does_not_exist_is_named(write, tmp_path, monkeypatch):
    monkeypatch.setattr(os.path, "lexists", lambda path: False)
    with pytest.raises(ValueError, match="there is no drive"):
        write(tmp_path / "a", "result")
    with pytest.raises(ValueError, match="there is no drive"):
        safely.check_room(tmp_path / "a", 1)


@posix
def test_the_staging_folder_is_not_private(tmp_path):
    (tmp_path / "ordinary").mkdir()
    with result_folder(tmp_path) as staging:
        assert staging.stat().st_mode == (tmp_path / "ordinary").stat().st_mode


def test_a_subfolder_joins_the_one_that_is_there(tmp_path):
    (tmp_path / "plots").mkdir()
    (tmp_path / "plots/notes").write_text("mine")
    with result_folder(tmp_path) as staging:
        (staging / "plots").mkdir()
        (staging / "plots/a").write_text("new")
    assert contents(tmp_path / "plots") == {"notes": "mine", "a": "new"}


def interrupted(folder, monkeypatch, stops, after_the_move):
    """Write a, b and c over a user's a and slotlib's c. Ctrl-C comes at these of the moves."""
    (folder / "a").write_text("mine")
    as_file(folder / "c", "earlier")
    moves, replace = iter(range(1, 99)), Path.replace

    def move(source, target):
        stop = next(moves) in stops
        if after_the_move or not stop:
            replace(source, target)
        if stop:
            raise KeyboardInterrupt

    monkeypatch.setattr(Path, "replace", move)
    with pytest.raises(KeyboardInterrupt), result_folder(folder) as staging:
        for name in "abc":
            (staging / name).write_text("new")
    return contents(folder)


@pytest.mark.parametrize("after_the_move", [False, True])
@pytest.mark.parametrize("stop", [1, 2, 3, 4, 5])
def test_a_folder_changes_whole_or_not_at_all(tmp_path, monkeypatch, stop, after_the_move):
    found = interrupted(tmp_path, monkeypatch, {stop}, after_the_move)
    assert found == {"a": "mine", "c": "earlier"}


@pytest.mark.parametrize("stop", [2, 3, 4, 5])
def test_a_users_file_survives_an_undoing_that_is_cut_short(tmp_path, monkeypatch, stop):
    assert interrupted(tmp_path, monkeypatch, {stop, stop + 1}, False)["a.kept1"] == "mine"


def test_the_commands_keep_a_users_files(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pdf, "write_report", lambda path, *_: path.write_text("slow to draw"))
    guide = "--guide", "WR90", "--frequency", "10.368", "--modes", "1", "--wings", "inf"
    commands = [
        ["design", *guide, "--slots", "4", "--out", "."],
        ["analyse", "layout.csv", *guide, "--out", "1.s1p"],
        ["couple", str(EXAMPLE_LAYOUT), "--frequency", "8GHz", "--out", "y.csv"],
    ]
    names = ["antenna.s1p", "layout.csv", "face.dxf", "report.pdf", "1.s1p", "y.csv"]
    kept = {name.replace(".", ".kept1."): f"my {name}" for name in names}
    for name in names:
        Path(name).write_text(f"my {name}")
    for warnings in len(names), 0:  # the second time, every file is slotlib's own
        assert [main(line) for line in commands] == [0, 0, 0]
        assert capsys.readouterr().err.count("it is kept as") == warnings
        assert set(os.listdir()) == {*names, *kept}
        assert {name: Path(name).read_text() for name in kept} == kept
