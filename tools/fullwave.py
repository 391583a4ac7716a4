"""Builds an Antenna in openEMS, a full-wave solver, and finds its S11.

    python tools/fullwave.py            # every case, into slotlib/study/fullwave.csv
    python tools/fullwave.py one bare   # only these, keeping the rest

It needs Debian's python3-openems, and about half an hour of two cores. If openEMS belongs to
another Python than /usr/bin/python3, name that in OPENEMS_PYTHON. Sizes here are millimetres.
"""

import json
import os
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path

import numpy as np

from slotlib.study import fullwave
from slotlib.support.threads import cores
from slotlib.support.writing import whole_file

PYTHON = os.environ.get("OPENEMS_PYTHON", "/usr/bin/python3")
MM, LIGHT = fullwave.WAVELENGTH_MM, 299_792_458e3
GROWTH = 0.25  # of a cell's size, for each unit of distance from a slot's edge
ABSORBER = 9  # cells beyond each open side, for openEMS's eight absorbing ones
PERIODS = 45  # to simulate: the pulse takes 14, and by the end the ringing has died away


def mesh(edges, others, fine, coarse):
    """A line on every one of `edges` and `others`, with cells that grow away from the edges."""
    fixed, lines = np.unique(np.round([*edges, *others], 6)), []
    for start, stop in pairwise(fixed):
        u = np.linspace(start, stop, 1001)
        size = np.minimum(fine + GROWTH * abs(u[:, None] - edges).min(axis=1), coarse)
        cells = np.r_[0, np.cumsum(np.diff(u) * 2 / (size[1:] + size[:-1]))]
        lines += list(np.interp(np.linspace(0, cells[-1], max(round(cells[-1]), 1) + 1), cells, u))
    return np.unique(np.round(lines, 6))


def padded(lines, below, above):
    low, high = lines[1] - lines[0], lines[-1] - lines[-2]
    steps = np.arange(1, ABSORBER + 1)
    return np.r_[(lines[0] - low * steps)[::-1][: below * ABSORBER], lines,
                 (lines[-1] + high * steps)[: above * ABSORBER]]  # fmt: skip


def plate_with_holes(x, y, z, holes):
    """Boxes that fill the ranges x, y and z, but for the holes (x from, x to, y from, y to)."""
    for x0, x1 in pairwise(sorted({*x, *holes[:, :2].ravel()})):
        here = holes[(holes[:, 0] <= x0) & (x1 <= holes[:, 1])]
        sides = [y[0], *np.sort(here[:, 2:].ravel()), y[1]]
        for y0, y1 in zip(sides[::2], sides[1::2], strict=True):
            yield [[x0, y0, z[0]], [x1, y1, z[1]]]


def model(antenna, cell, ground_plane=True):
    """The outer face is z = 0, and the wave enters the first guide. `cell` is the finest."""
    guide, slots, axes = antenna.guide, antenna.slots, MM * antenna.axes
    a, b, wall, coarse = (
        MM * guide.a,
        MM * guide.b,
        MM * guide.wall,
        MM / 50 / guide.permittivity**0.5,
    )
    holes = MM * np.column_stack([
        slots.x - slots.length / 2, slots.x + slots.length / 2,
        slots.y - slots.width / 2, slots.y + slots.width / 2,
    ])  # fmt: skip
    holes = holes.round(6)  # as the mesh lines are, so that the metal ends exactly on them
    floor, ceiling = round(-wall - b, 6), round(-wall, 6)
    sides = np.round(np.sort([*(axes - a / 2), *(axes + a / 2)]), 6)
    outer = np.round([sides[0] - wall, sides[-1] + wall, floor - wall], 6)
    shorts = [] if antenna.short is None else (MM * antenna.short + 0 * axes).round(6)

    # Two probes a quarter of a guide wavelength apart tell the two waves from each other.
    planes = (holes.min(axis=0)[0] - 0.6 * MM - MM * np.pi / 2 / guide.beta * np.arange(3)).round(6)
    end, room = max([holes.max(axis=0)[1], *shorts]), 0.45 * MM
    x = mesh(holes[:, :2].ravel(), [planes[2] - 2, *planes, *shorts, end + room], cell, coarse)
    y_marks = [outer[0] - room, *sides, axes[0], outer[1] + room, *outer[: 2 * (not ground_plane)]]
    y = mesh(holes[:, 2:].ravel(), y_marks, cell, 2 * coarse)
    z_marks = [floor, room] if ground_plane else [outer[2] - room, outer[2], floor, room]
    z = mesh(np.array([ceiling, 0]), z_marks, cell, 2 * coarse)
    lines = padded(x, 1, 1), padded(y, 1, 1), padded(z, not ground_plane, 1)

    far = 1e4
    left, right = (-far, far) if ground_plane else outer[:2]
    metal = list(plate_with_holes((-far, far), (left, right), (ceiling, 0), holes))
    between = [left, *sides, right]
    for y0, y1 in zip(between[::2], between[1::2], strict=True):
        metal.append([[-far, y0, floor], [far, y1, ceiling]])
    metal.append([[-far, left, outer[2]], [far, right, floor]])
    for axis, short in zip(axes, shorts, strict=False):
        metal.append([[short, axis - a / 2, floor], [far, axis + a / 2, ceiling]])

    time_step = 0.98 / LIGHT / np.sqrt(sum(np.diff(v).min() ** -2.0 for v in lines))
    return {
        "lines": [v.tolist() for v in lines], "metal": metal, "permittivity": guide.permittivity,
        "filling": [[[-far, sides[0], floor], [far, sides[-1], ceiling]]],
        "boundaries": [*["PML_8"] * 4, "PEC" if ground_plane else "PML_8", "PML_8"],
        "source": [[planes[2], axes[0] - a / 2, floor], [planes[2], axes[0] + a / 2, ceiling]],
        "source_shape": f"cos({np.pi / a}*(y-({axes[0]})))",
        "probes": [[[p, axes[0], floor], [p, axes[0], ceiling]] for p in planes[:2]],
        "pulse": [LIGHT / MM, 0.2 * LIGHT / MM], "time_step": time_step,
        "steps": int(PERIODS * MM / LIGHT / time_step), "threads": cores(),
    }  # fmt: skip


def run(description, log=sys.stderr):
    """Each probe's times and voltages."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "model.json").write_text(json.dumps(description))
        solver = Path(__file__).with_name("openems_solver.py")
        subprocess.run([PYTHON, solver, folder], check=True, stdout=log, stderr=log)
        return [np.loadtxt(Path(folder, f"probe{i}"), comments="%").T for i in range(2)]


def s11(antenna, ratios, cell, ground_plane=True):
    """At x = 0. openEMS's own ports split the waves poorly, so fit them to the two voltages."""
    description = model(antenna, cell, ground_plane)
    omega = 2 * np.pi * LIGHT / MM * ratios
    volts = np.array([np.exp(-1j * np.outer(omega, t)) @ v for t, v in run(description)]).T
    beta = np.array([antenna.guide.scaled(r).beta * r / MM for r in ratios])
    forward = np.exp(-1j * np.outer(beta, [probe[0][0] for probe in description["probes"]]))
    waves = np.linalg.solve(np.stack([forward, 1 / forward], axis=-1), volts[..., None])[..., 0]
    return waves[:, 1] / waves[:, 0]


if __name__ == "__main__":
    for name in sys.argv[1:] or fullwave.CASES:
        case = fullwave.CASES[name]
        found = s11(case.antenna, fullwave.RATIOS, case.cell_mm, case.ground_plane)
        rows = fullwave.DATA.read_text().splitlines()[1:] if fullwave.DATA.exists() else []
        rows = [row for row in rows if not row.startswith(f"{name},")]
        for ratio, value in zip(fullwave.RATIOS, found, strict=True):
            rows.append(f"{name},{ratio:.3f},{value.real:.5f},{value.imag:.5f}")
        with whole_file(fullwave.DATA) as file:
            file.write("\n".join(["case,frequency_ratio,real_s11,imag_s11", *rows, ""]).encode())
