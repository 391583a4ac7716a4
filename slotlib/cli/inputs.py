"""The files and modules that a notebook reads, and how its executed copy finds them again.

`slotlib reproduce` runs a notebook in the caller's folder, and JupyterLab in the notebook's own.
So an executed notebook holds paths from its own folder, and its metadata say which those are.
"""

import os
import re
from pathlib import Path
from typing import Any

from ..support.writing import real
from . import executed

LAYOUT = "layout"  # the one parameter of our notebooks that names a file
MODULES = "slotlib-modules"  # the tag of the cell that says where the modules are


def files_beside(notebook: Any, home: Path) -> dict[str, str]:
    """The parameters that name a file from the notebook's folder, as paths from the caller's."""
    recorded = executed.record(notebook).get("files", [])
    found = {}
    for name, text in _relative_paths(notebook).items():
        from_home = name in recorded or (name == LAYOUT and not os.path.exists(text))
        if from_home and os.path.exists(home / text):
            found[name] = _path_to(home / text, Path.cwd())
    return found


def module_folders(notebook: Any, home: Path) -> list[Path]:
    """Where to look for modules, besides the caller's folder."""
    earlier = executed.record(notebook).get("modules", [])
    return [real(home), *(real(home / folder) for folder in earlier)]


def point_from(out: Path, notebook: Any, home: Path, written: Path) -> None:
    """Let a notebook that ran here run in `out` too. The folder `written` holds its results."""
    files = {
        name: _path_to(Path(text), out)
        for name, text in _relative_paths(notebook).items()
        if _names_a_file(name, text) and not _is_result(text, written)
    }
    now = executed.texts(notebook)
    executed.set_values(notebook, {name: path for name, path in files.items() if path != now[name]})

    used = _imported_from(notebook, [real(Path.cwd()), *module_folders(notebook, home)])
    folders = [_path_to(folder, out) for folder in used if folder != real(out)]
    source = f"# Where this notebook's own modules are\nimport sys\n\nsys.path += {folders!r}"
    executed.set_own_cell(notebook, MODULES, "code", source if folders else "")

    executed.set_record(notebook, files=sorted(files), modules=folders)


def _relative_paths(notebook: Any) -> dict[str, str]:
    texts = executed.texts(notebook)
    return {name: text for name, text in texts.items() if text and not os.path.isabs(text)}


def _names_a_file(name: str, text: str) -> bool:
    """A bare word is only a word, even if a file happens to have that name."""
    if "/" in text or os.sep in text:
        return os.path.exists(text)
    return os.path.isfile(text) and (name == LAYOUT or "." in text)


def _is_result(text: str, written: Path) -> bool:
    path = real(written / text)
    return path.is_relative_to(real(written)) and path.exists()


def _imported_from(notebook: Any, folders: list[Path]) -> list[Path]:
    """Those of the folders that give the notebook a module."""
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    names = set(re.findall(r"^\s*from +(\w+)", code, re.MULTILINE))
    for listed in re.findall(r"^\s*import +([\w., ]+)", code, re.MULTILINE):
        names |= set(re.findall(r"(?:^|,) *(\w+)", listed))
    used = set()
    for name in names - {"slotlib"}:  # that one is installed, though a checkout holds it too
        holders = [
            f for f in folders if (f / f"{name}.py").is_file() or any(f.glob(f"{name}/*.py"))
        ]
        used.update(holders[:1])
    return sorted(used, key=folders.index)


def _path_to(target: Path, start: Path) -> str:
    target = real(target.parent) / target.name  # a link keeps its name, and so its extension
    try:
        return Path(os.path.relpath(target, real(start))).as_posix()
    except ValueError:  # on Windows, no relative path leads to another drive
        return target.as_posix()
