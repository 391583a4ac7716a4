"""The notebooks that ship with slotlib. Only those named here are run, copied or packed."""

from pathlib import Path

_PACKAGE = Path(__file__).parent
# A wheel carries them inside the package; a checkout has them beside it.
FOLDER = (
    _PACKAGE / "notebooks" if (_PACKAGE / "notebooks").is_dir() else _PACKAGE.parent / "notebooks"
)
EXAMPLE_LAYOUT = FOLDER / "beyond" / "example_layout.csv"  #: The path of the example layout.

# Each in the order of study.
PAPER = (
    "1_introduction", "2_formulation", "2.1_single_dipole", "2.2_double_dipole",
    "2.3_point_dipole", "3.1.1_single_dipole_error", "3.1.2_double_dipole_error",
    "3.1.3_point_dipole_error", "3.2_comparison", "4_conclusion",
)  # fmt: skip
LESSONS = (
    "living_with_coupling", "yagi", "power", "scan", "reception",
    "waveguide_slot", "waveguide_design", "building",
)  # fmt: skip
TOPICS = (
    "explorers", "your_layout", "better_rule", "modes", "ground_plane", "rlsa", "shielding",
    "walls",
)  # fmt: skip
BEYOND = LESSONS + TOPICS
# The paper's route is PAPER. The student's leaves it after Section 2. Both are keys for `find`.
STUDENT_ROUTE = ("1", "2", *LESSONS)


def paper() -> dict[str, Path]:
    """By section number."""
    return {name.split("_")[0]: FOLDER / f"{name}.ipynb" for name in PAPER}


def beyond() -> dict[str, Path]:
    return {name: FOLDER / "beyond" / f"{name}.ipynb" for name in BEYOND}


def files() -> list[Path]:
    return [*paper().values(), *beyond().values(), EXAMPLE_LAYOUT]


def find(name: str) -> Path:
    """A shipped notebook by its number or name, or the user's own by its path."""
    if name.endswith(".ipynb") and Path(name).is_file():
        return Path(name).resolve()
    known, wanted = paper() | beyond(), name.removesuffix(".ipynb").removeprefix("beyond/")
    for key, path in known.items():
        if wanted in (key, path.stem):
            return path
    raise ValueError(f"there is no notebook {name!r}; choose from {', '.join(known)}")
