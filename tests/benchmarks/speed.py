"""Speed and memory, as ratios within one run. docs/performance.md keeps the results."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import numpy as np
from scipy.linalg import lu_factor

from slotlib import SlotArray, admittance_matrix, explorers
from slotlib.study import Table, typical_antenna
from slotlib.support.threads import cores


def best(rounds, **jobs):
    """Each job's least time, taken in turns so that all meet the same machine."""
    times = dict.fromkeys(jobs, np.inf)
    for _ in range(rounds):
        for name, job in jobs.items():
            time.sleep(0.2)  # BLAS's threads spin for a while after their work
            start = time.perf_counter()
            job()
            times[name] = min(times[name], time.perf_counter() - start)
    return times


def fill(array, method="gauss", **options):
    return lambda: admittance_matrix(array, method, progress=False, **options)


def ratio(name, above, below, goal=""):
    return [name, f"{above:.3g} s / {below:.3g} s", f"{above / below:.3g}", goal]


def fills():
    small, large = typical_antenna(933), typical_antenna(2950)
    y = fill(small)()
    t = best(
        5, lu=lambda: lu_factor(y), fine=fill(small), coarse=fill(small, rtol=1e-3),
        point=fill(small, "point"), double=fill(small, "double"), large=fill(large),
    )  # fmt: skip
    yield ratio("1,866 slots, rtol 1e-6, over LU", t["fine"], t["lu"], "at most 3, aim 1")
    yield ratio("rtol 1e-3 over point", t["coarse"], t["point"], "at most 1.5, aim under 1")
    yield ratio("double over rtol 1e-6", t["double"], t["fine"], "at least 3, aim 10")
    yield ratio("5,900 slots over 1,866", t["large"], t["fine"], "at most 12")


def memory():
    if not Path("/proc/self/status").exists():
        return
    code = (
        "import slotlib.study as s, slotlib; "
        "slotlib.admittance_matrix(s.typical_antenna(2950), progress=False); "
        "print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0])"
    )
    peak = 1024 * int(subprocess.check_output([sys.executable, "-c", code])) / 1e6
    allowed = 1.25 * 16 * 5900**2 / 1e6 + 300
    name = "Peak memory for 5,900 slots over (1.25 × matrix + 300 MB)"
    yield [name, f"{peak:.0f} MB / {allowed:.0f} MB", f"{peak / allowed:.2f}", "at most 1"]


def wire_solver():
    try:
        from PyNEC import nec_context
    except ImportError:
        print('For the wire solver\'s rows: .venv/bin/pip install -e ".[wire]"')
        return

    def solve_wires(array):
        nec = nec_context()
        for tag, (x, y) in enumerate(zip(array.x, array.y, strict=True), 1):
            nec.get_geometry().wire(tag, 7, x, y - 0.25, 0, x, y + 0.25, 0, 0.002, 1, 1)
        nec.geometry_complete(0)
        nec.fr_card(0, 1, 299.8, 0)
        nec.ex_card(0, 1, 4, 0, 1, 0, 0, 0, 0, 0)
        nec.xq_card(0)

    for n in 10, 20:
        a = SlotArray.grid(n, n, spacing_x=0.6, spacing_y=0.7, length=0.5, width=0.01)
        t = best(2, wires=lambda a=a: solve_wires(a), slots=lambda a=a: lu_factor(fill(a)()))
        yield ratio(f"PyNEC over fill and LU, {n * n} half-wave elements", t["wires"], t["slots"])


def notebooks():
    source = "import slotlib, matplotlib.pyplot as plt\nplt.subplots();"
    kernel = {"name": "python3", "language": "python", "display_name": "Python 3"}
    empty = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(source)], metadata={"kernelspec": kernel}
    )
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{n}.ipynb") for n in range(10)]
        for path in paths:
            nbformat.write(empty, path)
        line = [sys.executable, "-m", "slotlib", "reproduce"]
        options = {"cwd": folder, "check": True, "capture_output": True}
        t = best(
            2,
            paper=lambda: subprocess.run(line, **options),
            empty=lambda: subprocess.run([*line, *paths], **options),
        )
    yield ratio("The paper's notebooks over ten empty ones", t["paper"], t["empty"], "at most 3")


def redraws():
    for make in explorers.pair_explorer, explorers.error_map_explorer, explorers.scan_explorer:
        slider = make().children[0].children[1]
        t = best(5, move=lambda s=slider: setattr(s, "value", s.value + s.step))
        yield ratio(
            f"One redraw of {make.__name__} over a third of a second",
            t["move"],
            1 / 3,
            "about 1 or less",
        )


if __name__ == "__main__":
    rows = [row for part in (fills, memory, wire_solver, notebooks, redraws) for row in part()]
    print(f"On {cores()} cores:\n\n{Table(['Work', 'Measured', 'Ratio', 'Goal'], rows)}\n")
