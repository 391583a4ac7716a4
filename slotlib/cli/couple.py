"""The command `slotlib couple`: a layout in, its matrix and a summary out."""

from argparse import Namespace

import numpy as np
from tqdm import tqdm

from ..arrays.matrix import admittance_matrix
from ..arrays.slot_array import SlotArray
from ..files import export, units
from ..files.layout import Layout
from ..support import checks
from ..support.checks import Complex, Real
from ..support.threads import PATIENCE
from ..support.writing import whole_file

MATRIX_OPTIONS = ("method", "factor", "rtol", "sides", "max_unknowns")


def couple(args: Namespace) -> None:
    hertz = None if args.frequency is None else units.frequencies(args.frequency)
    checks.positive("--z0", args.z0)
    supplied = {"length": args.length, "width": args.width, "angle": args.angle}
    layout = Layout(
        args.layout, args.unit, args.angle_unit, supplied, args.columns, args.max_unknowns
    )
    array = layout.at(None if hertz is None else hertz.flat[0])
    ratios = np.ones(1) if hertz is None else hertz.ravel() / hertz.flat[0]
    if hertz is not None and hertz.ndim:
        _check_sweep(layout, hertz, args.max_unknowns)
    if args.out.exists() and args.out.samefile(args.layout):
        raise ValueError(f"{args.out} is the layout itself; give --out another name")
    export.check_format(args.out, len(array), hertz)

    with whole_file(args.out) as file:  # opened first, so that a bad path costs no work
        y = _sweep(array, ratios, {name: getattr(args, name) for name in MATRIX_OPTIONS})
        export.write(file, args.out.suffix, y, hertz, args.z0, args.sides)

    middle = len(ratios) // 2
    if hertz is not None:
        ghz = hertz.ravel() / 1e9
        span = f", the middle of {len(ghz)} from {ghz[0]:g} to {ghz[-1]:g} GHz"
        print(f"Frequency  {ghz[middle]:g} GHz{span if hertz.ndim else ''}")
    _summarise(array.scaled(ratios[middle]), y[middle], layout.table.rows, args)
    print(f"Wrote {args.out}")


def _check_sweep(layout: Layout, hertz: Real, most: int) -> None:
    if "lambda" in layout.units.values():
        raise ValueError(
            f"{layout.path}: lengths in wavelengths hold at one frequency only; "
            "give one frequency, or a layout in a unit such as mm"
        )
    layout.at(hertz[-1])
    entries = len(hertz) * len(layout.table.rows) ** 2
    if entries > most**2:
        raise ValueError(
            f"this sweep would need {checks.memory(16 * entries)}, more than one matrix at the "
            f"limit of {most:,} unknowns; use fewer frequencies, or raise --max-unknowns"
        )


def _sweep(array: SlotArray, ratios: Real, options: dict) -> Complex:
    if len(ratios) == 1:  # without a copy, which a large matrix could not afford
        return admittance_matrix(array, **options)[None]
    y = np.empty((len(ratios), len(array), len(array)), complex)
    for i, ratio in enumerate(tqdm(ratios, "Sweeping", unit="frequency", delay=PATIENCE)):
        y[i] = admittance_matrix(array.scaled(ratio), **options)
    return y


def _summarise(array: SlotArray, y: Complex, rows: list[int], args: Namespace) -> None:
    detail = {"gauss": f", rtol {args.rtol:g}", "reference": "", "scheme": ""}
    shortest, longest = array.length.min(), array.length.max()
    print(f"Slots      {len(array)}, of {shortest:.3g} to {longest:.3g} wavelengths")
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
