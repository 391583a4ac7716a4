"""Writing a matrix as .npy, .csv or Touchstone, whole or not at all."""

import re
from pathlib import Path
from typing import BinaryIO

import numpy as np
from tqdm import tqdm

from ..arrays.ports import s_parameters
from ..support.checks import Complex, Real
from ..support.threads import PATIENCE


def check_format(path: Path, slots: int, hertz: Real | None) -> None:
    ports = re.fullmatch(r"\.s(\d+)p", path.suffix.lower())
    if not ports and path.suffix.lower() not in (".npy", ".csv"):
        raise ValueError(f"{path}: unknown kind of file; end its name in .npy, .csv or .s{slots}p")
    if ports and int(ports[1]) != slots:
        raise ValueError(
            f"{path} would hold {int(ports[1])} ports, but the layout has {slots} slots; "
            f"end its name in .s{slots}p"
        )
    if ports and hertz is None:
        raise ValueError(f"{path}: a Touchstone file must state a frequency; give --frequency")


def write(
    file: BinaryIO, suffix: str, y: Complex, hertz: Real | None, z0: float, sides: int
) -> None:
    """`y` is (frequency, N, N). Only a sweep keeps that first axis in a .npy file."""
    if suffix.lower() == ".npy":
        np.save(file, y if hertz is not None and hertz.ndim else y[0])
    elif suffix.lower() == ".csv":
        _csv(file, y, hertz)
    else:
        _touchstone(file, y, np.ravel(np.asarray(hertz)), z0, sides)


def _csv(file: BinaryIO, y: Complex, hertz: Real | None) -> None:
    starts = [""] if hertz is None else [f"{f!r}," for f in hertz.ravel().tolist()]
    file.write(b"frequency_Hz," * (hertz is not None) + b"i,j,real_Y_S,imag_Y_S\n")
    rows = np.ndindex(y.shape[:2])
    for f, i in tqdm(rows, "Writing", y[..., 0].size, unit="row", delay=PATIENCE):
        lines = (
            f"{starts[f]}{i},{j},{v.real!r},{v.imag!r}\n" for j, v in enumerate(y[f, i].tolist())
        )
        file.write("".join(lines).encode())


def _touchstone(file: BinaryIO, y: Complex, hertz: Real, z0: float, sides: int) -> None:
    import skrf

    file.write(f"! slotlib: ports in the layout's order, radiating on {sides} side(s)\n".encode())
    # S and not Y: readers disagree about how a Touchstone Y file is normalised.
    # One frequency at a time keeps the text small; only the first keeps its option line.
    for i in tqdm(range(len(hertz)), "Writing", unit="frequency", delay=PATIENCE):
        band = skrf.Frequency.from_f(hertz[i : i + 1], unit="Hz")
        network = skrf.Network(
            frequency=band, s=s_parameters(y[i : i + 1], z0), z0=z0, name="slots"
        )
        lines = network.write_touchstone(return_string=True, form="ri").splitlines(keepends=True)
        file.writelines(line.encode() for line in lines if line[0] not in ("!#" if i else "!"))
