"""Runs the full-wave program nec2c on the wires that complement slotlib.study.wires' slots.

These two commands make the stored results again:

    python tools/wires.py > slotlib/study/wires.csv
    python tools/wires.py fed > slotlib/study/wires_fed.csv
"""

import argparse
import re
import subprocess
import tempfile
from pathlib import Path

import numpy as np

from slotlib import SlotArray
from slotlib.fields import ETA
from slotlib.study.wires import CASES, FED_PAIR, RATIOS
from slotlib.support.checks import Complex
from slotlib.support.trig import sin_cos

SEGMENTS = 31
CENTRE = SEGMENTS // 2


def wire_currents(array: SlotArray, source: str) -> Complex:
    """The current on each segment of each wire. `source` is NEC's EX card."""
    uy, ux = sin_cos(array.angle_deg)
    dx, dy = ux * array.length / 2, uy * array.length / 2
    radius = array.width * np.exp(-1.5)  # the wire equivalent to a field uniform across the slot
    z = np.zeros(len(array))
    wires = np.column_stack([array.x - dx, array.y - dy, z, array.x + dx, array.y + dy, z, radius])
    cards = [
        f"GW {i + 1} {SEGMENTS} " + " ".join(f"{v:.7f}" for v in w) for i, w in enumerate(wires)
    ]
    # NEC takes the speed of light as 299.8e6 m/s, so at this frequency a metre is a wavelength.
    deck = ["CE", *cards, "GE 0", "FR 0 1 0 0 299.8 0", source, "XQ", "EN", ""]
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "in.nec").write_text("\n".join(deck))
        subprocess.run(["nec2c", "-iin.nec", "-oout.txt"], cwd=folder, check=True, timeout=60)
        listing = Path(folder, "out.txt").read_text().split("CURRENTS AND LOCATION")[1]
    rows = [line.split() for line in listing.splitlines() if re.match(r"\s*\d+\s+\d+\s", line)]
    currents = [complex(float(row[6]), float(row[7])) for row in rows]
    return np.reshape(currents, (len(array), SEGMENTS))


def wire_area(array: SlotArray) -> float:
    """Run nec2c for normal incidence with H along y, which is E along y on the wires.

    The slots' transmission area is half the wires' extinction area, η Re ∫ E·I* ds.
    """
    currents = wire_currents(array, "EX 1 1 1 0 0 90 0")
    uy, _ = sin_cos(array.angle_deg)
    return float(ETA / 2 * (uy * array.length) @ currents.real.mean(axis=1))


def fed_currents(array: SlotArray, wire: int) -> Complex:
    """The currents with 1 V across the centre segment of this wire, counted from 0."""
    return wire_currents(array, f"EX 0 {wire + 1} {CENTRE + 1} 0 1 0")


def wire_impedances(array: SlotArray) -> Complex:
    """The matrix Z between the wires' centres, in ohms."""
    admittances = [fed_currents(array, wire)[:, CENTRE] for wire in range(len(array))]
    return np.linalg.inv(np.transpose(admittances))


def print_areas() -> None:
    print("case,frequency_ratio,area_lambda2")
    for name, slots in CASES.items():
        for ratio in RATIOS:
            print(f"{name},{ratio:.2f},{wire_area(slots.scaled(ratio)):.5f}")


def print_impedances() -> None:
    print("row,column,resistance_ohm,reactance_ohm")
    for (row, column), z in np.ndenumerate(wire_impedances(FED_PAIR)):
        print(f"{row + 1},{column + 1},{z.real:.2f},{z.imag:.2f}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description="Print nec2c's results as CSV.")
    parser.add_argument("results", nargs="?", choices=["areas", "fed"], default="areas")
    if parser.parse_args().results == "fed":
        print_impedances()
    else:
        print_areas()
