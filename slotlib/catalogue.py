"""The notebooks that ship with slotlib: finding them, and copying them out."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout has them beside it.
FOLDER = (
    _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"
)
EXAMPLE_LAYOUT = FOLDER / "beyond" / "example_layout.csv"  #: The path of the example layout.


def paper() -> dict[str, Path]:
    """By section number."""
    found = {path.stem.split("_")[0]: path for path in _notebooks(FOLDER, "[0-9]*")}
    return dict(sorted(found.items()))


def beyond() -> dict[str, Path]:
    return {path.stem: path for path in _notebooks(FOLDER / "beyond", "*")}


def _notebooks(folder: Path, pattern: str) -> list[Path]:
    return sorted(p for p in folder.glob(f"{pattern}.ipynb") if not p.stem.endswith(".executed"))


def find(name: str) -> Path:
    """A shipped notebook by its number or name, or the user's own by its path."""
    if name.endswith(".ipynb") and Path(name).is_file():
        return Path(name).resolve()
    known, wanted = paper() | beyond(), name.removesuffix(".ipynb").removeprefix("beyond/")
    for key, path in known.items():
        if wanted in (key, path.stem):
            return path
    raise ValueError(f"there is no notebook {name!r}; choose from {', '.join(known)}")


def copy_out(target: Path) -> tuple[int, list[Path]]:
    """Copy what `target` lacks. Returns the number copied and the files left as they were."""
    from .support.writing import whole_file

    copied, kept = 0, []
    for source in *paper().values(), *beyond().values(), EXAMPLE_LAYOUT:
        copy = target / source.relative_to(FOLDER)
        if copy.exists() or copy.is_symlink():
            kept.append(copy)
            continue
        with whole_file(copy) as file:
            file.write(source.read_bytes())
        copied += 1
    return copied, kept
