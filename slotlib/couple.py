"""The command `slotlib couple`: a layout in, its matrix and a summary out."""

from argparse import Namespace
from pathlib import Path

import numpy as np
from tqdm import tqdm

from . import checks
from .arrays.matrix import admittance_matrix
from .arrays.slot_array import SlotArray
from .checks import Complex
from .coupling.blocks import PATIENCE
from .files import export, units
from .files.layout import Layout


def couple(args: Namespace) -> None:
    hertz = None if args.frequency is None else units.frequencies(args.frequency)
    checks.positive("--z0", args.z0)
    supplied = {"length": args.length, "width": args.width, "angle": args.angle}
    layout = Layout(
        args.layout, args.unit, args.angle_unit, supplied, args.columns, args.max_unknowns
    )
    sweep = [None] if hertz is None else hertz.ravel().tolist()
    ratios = [1.0] if hertz is None else hertz.ravel() / sweep[0]
    array = layout.at(sweep[0])
    if sweep[1:]:
        _check_sweep(layout, sweep, args.max_unknowns)
    _check_target(args.out, args.layout)
    export.check_format(args.out, len(array), hertz)

    options = {name: getattr(args, name) for name in ("method", "factor", "rtol", "sides", "max_unknowns")}
    with export.whole_file(args.out) as file:  # opened first, so that a bad path costs no work
        if sweep[1:]:
            y = np.empty((len(sweep), len(array), len(array)), complex)
            for i, ratio in enumerate(tqdm(ratios, "Sweeping", unit="frequency", delay=PATIENCE)):
                y[i] = admittance_matrix(array.scaled(ratio), **options)
        else:
            y = admittance_matrix(array, **options)[None]
        export.write(file, args.out.suffix, y, hertz, args.z0, args.sides)

    middle = len(sweep) // 2
    if hertz is not None:
        span = f", the middle of {len(sweep)} from {sweep[0] / 1e9:g} to {sweep[-1] / 1e9:g} GHz"
        print(f"Frequency  {sweep[middle] / 1e9:g} GHz{span if sweep[1:] else ''}")
    _summarise(array.scaled(ratios[middle]), y[middle], layout.table.rows, args)
    print(f"Wrote {args.out}")


def _check_sweep(layout: Layout, sweep: list[float], most: int) -> None:
    if "lambda" in layout.units.values():
        raise ValueError(
            f"{layout.path}: lengths in wavelengths hold at one frequency only; "
            "give one frequency, or a layout in a unit such as mm"
        )
    layout.at(sweep[-1])
    entries = len(sweep) * len(layout.table.rows) ** 2
    if entries > most**2:
        raise ValueError(
            f"this sweep would need {checks.memory(16 * entries)}, more than one matrix at the "
            f"limit of {most:,} unknowns; use fewer frequencies, or raise --max-unknowns"
        )


def _check_target(out: Path, layout: Path) -> None:
    if out.exists() and out.samefile(layout):
        raise ValueError(f"{out} is the layout itself; give --out another name")


def _summarise(array: SlotArray, y: Complex, rows: list[int], args: Namespace) -> None:
    detail = {"gauss": f", rtol {args.rtol:g}", "reference": "", "scheme": ""}
    print(f"Slots      {len(array):,}, of {array.length.min():.3g} to {array.length.max():.3g} wavelengths")
    print(f"Size       {np.ptp(array.x):.3g} x {np.ptp(array.y):.3g} wavelengths, centre to centre")
    print(f"Method     {args.method}{detail.get(args.method, f', factor {args.factor}')}")
    print(f"Radiation  {'one side' if args.sides == 1 else 'both sides'}")
    if len(array) > 1:
        print("Most strongly coupled pairs (slots count from 0):")
    for i, j in _strongest(y, 5):
        distance = np.hypot(array.x[i] - array.x[j], array.y[i] - array.y[j])
        print(
            f"  slots {i} and {j} (rows {rows[i]} and {rows[j]}): "
            f"|Y| = {abs(y[i, j]) * 1e3:.4g} mS at {distance:.3g} wavelengths"
        )


def _strongest(y: Complex, count: int) -> list[tuple[int, int]]:
    found = []
    for i in range(len(y) - 1):  # by rows, so as not to copy a large matrix
        size = abs(y[i, i + 1 :])
        best = np.argpartition(-size, min(count, size.size) - 1)[:count]
        found += [(-size[j], i, i + 1 + int(j)) for j in best]
    return [(i, j) for _, i, j in sorted(found)[:count]]
