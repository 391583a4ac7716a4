"""One style for all figures, sketches of slots, and saving."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
import numpy as np
from cycler import cycler
from IPython import get_ipython
from matplotlib.axes import Axes
from matplotlib.backends import backend_pdf
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator
from numpy.typing import ArrayLike

from .arrays.slot_array import SlotArray
from .geometry import Pair, frame_of
from .support.writing import whole_file

Point = tuple[float, float]

#: Okabe and Ito's palette, which survives colour blindness.
COLOURS = ("#0072B2", "#D55E00", "#009E73", "#000000", "#CC79A7", "#E69F00")
# Dashes and markers survive grey print.
DASHES = ("-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1)), (0, (7, 3)))
MARKERS = "os^Dv*"
#: The two senses of error, in words.
SENSES = {"magnitude": "error in magnitude", "complex": "complex error"}


def use_style() -> None:
    """Set Matplotlib up for the notebooks, whatever the user's own settings are."""
    shell: Any = get_ipython()
    if hasattr(shell, "kernel"):
        in_the_page = re.search("inline|ipympl|widget|nbagg|notebook", mpl.get_backend(), re.I)
        in_windows = getattr(shell, "active_eventloop", None)  # as after %matplotlib qt
        if not in_the_page and not in_windows:
            shell.run_line_magic("matplotlib", "inline")  # or the notebook would show no figures
    plt.close(plt.figure())  # wakes the backend, without which a bare Figure shows as text
    mpl.rcdefaults()
    mpl.rcParams.update({
        "figure.figsize": (6.4, 4.0), "figure.dpi": 100, "figure.constrained_layout.use": True,
        "axes.prop_cycle": cycler(color=COLOURS, linestyle=DASHES), "axes.grid": True,
        "font.size": 11, "axes.titlesize": 12,
        "axes.axisbelow": True, "grid.alpha": 0.25, "legend.fontsize": 10,
        "lines.markersize": 4.5, "pdf.fonttype": 42, "axes.formatter.min_exponent": 3,
    })  # fmt: skip


def curve(method: str, factor: str, letter: str = "", series: int | None = None) -> dict[str, Any]:
    """Options for `plot`. Colour and marker tell the form (or `series`), and dashes the factor."""
    n = ("single", "double", "point").index(method) if series is None else series % len(COLOURS)
    name = f"{method} dipole, $\\gamma_{factor}$"
    return {
        "color": COLOURS[n], "marker": MARKERS[n], "markevery": 0.12,
        "linestyle": "-" if factor == "f" else "--",
        "markerfacecolor": COLOURS[n] if factor == "f" else "white",
        "label": f"{letter}: {name}" if letter else name,
    }  # fmt: skip


def panels(titles: Sequence[str], xlabel: str, ylabel: str) -> tuple[Figure, list[Axes]]:
    """A figure with one lettered panel for each title. Up to three are stacked, to suit a phone."""
    columns = 1 if len(titles) <= 3 else 2
    rows = math.ceil(len(titles) / columns)
    figure = plt.figure(figsize=(max(4.6 * columns, 6.4), 3 * rows + 1), layout="constrained")
    grid = figure.add_gridspec(rows, columns, hspace=0.06)
    axes = [figure.add_subplot(grid[i]) for i in range(len(titles))]
    for i, ax in enumerate(axes):
        ax.set(title=f"({chr(ord('a') + i % 26)}) {titles[i]}", xlabel=xlabel, ylabel=ylabel)
    return figure, axes


def legend(figure: Figure, title: str = "") -> None:
    """One legend under all the panels, from the first, and a title above them."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    fewest_rows = math.ceil(len(labels) / int(figure.get_figwidth() / 1.6))
    for rows in range(fewest_rows, len(labels) + 1):  # long labels need more, or they are cut off
        box = figure.legend(
            handles,
            labels,
            loc="outside lower center",
            ncols=math.ceil(len(labels) / rows),
            handlelength=2.6,
            columnspacing=1.2,
        )
        if box.get_window_extent().width <= figure.bbox.width or rows == len(labels):
            break
        box.remove()
    if title:
        figure.suptitle(title)


def log_x(ax: Axes) -> None:
    """A logarithmic x axis, labelled at 1, 2 and 5, or only at 1 if it spans many decades."""
    ax.set_xscale("log")
    decades = np.ptp(np.log10(ax.get_xlim()))
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades < 3 else (1,)))
    ax.xaxis.set_major_formatter("{x:g}")
    ax.xaxis.set_minor_formatter("")


def arrow(
    ax: Axes, start: Point, end: Point, style: str = "->", colour: str = "k", **look: Any
) -> None:
    """An arrow for a sketch. The style "<->" marks a size. `look` goes to Matplotlib's arrow."""
    plain = {"arrowstyle": style, "color": colour, "shrinkA": 0, "shrinkB": 0}
    ax.annotate("", end, start, arrowprops=plain | look)


def label(ax: Axes, x: float, y: float, text: str, **look: Any) -> None:
    """Text for a sketch, centred on the point unless `look` says otherwise."""
    centred: dict[str, Any] = {"ha": "center", "va": "center"}
    ax.text(x, y, text, **centred | look)


def draw_pair(ax: Axes, pair: Pair) -> None:
    """Sketch one pair to scale, with y across and z up, as in Fig. 1."""
    l1, l2, y, z, sin, cos = (a.item() for a in frame_of(pair)[:6])
    bar: dict[str, Any] = {"linestyle": "-", "linewidth": 5, "solid_capstyle": "butt"}
    ax.plot([0, 0], [-l1, l1], color=COLOURS[0], **bar)
    ax.plot([y - l2 * sin, y + l2 * sin], [z - l2 * cos, z + l2 * cos], color=COLOURS[1], **bar)
    ax.plot([0, y], [0, z], color="0.3", linestyle=":", marker="o", markersize=3)
    box = {"color": "white", "alpha": 0.8, "pad": 1}
    for name, place, dy in ("slot 1", (0, -l1), -14), ("slot 2", (y, z + l2 * abs(cos)), 6):
        ax.annotate(name, place, xytext=(0, dy), textcoords="offset points", ha="center", bbox=box)
    ax.margins(0.2)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xlabel="y (λ)", ylabel="z (λ)")


def draw_array(
    ax: Axes, array: SlotArray, values: ArrayLike | None = None, **options: Any
) -> LineCollection:
    """Draw the slots, coloured by `values` if given. Options go to the LineCollection."""
    centre = array.x + 1j * array.y
    half = array.length / 2 * np.exp(1j * np.radians(array.angle_deg))
    ends = np.column_stack([centre - half, centre + half])
    look: dict[str, Any] = {"color": "0.15"} if values is None else {"array": values}
    look["linewidth"] = np.clip(30 / np.sqrt(len(array)), 0.9, 3)
    lines = LineCollection(list(np.stack([ends.real, ends.imag], axis=-1)), **look | options)
    ax.add_collection(lines)
    ax.autoscale_view()
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xlabel="x (λ)", ylabel="y (λ)")
    return lines


def save(figure: Figure, folder: str, name: str) -> None:
    """Write `name`.png and `name`.pdf, the same bytes each time; with no folder, do nothing."""
    if not folder:
        return
    # Centred text tends to fall just on a rounding edge, where the last bit decides. So we move
    # the page by about a millionth of an inch.
    page = figure.bbox_inches.translated(-(2**-20), -(2**-20))
    for kind, stamp in ("png", "Software"), ("pdf", "CreationDate"):
        with whole_file(Path(str(folder), f"{name}.{kind}")) as file, _portable_pdf():
            figure.savefig(file, format=kind, dpi=150, bbox_inches=page, metadata={stamp: None})
        figure.set_layout_engine("none")  # the layout is settled, and slow to find again


@contextmanager
def _portable_pdf() -> Iterator[None]:
    """Keep the processor and the system's zlib out of a PDF's bytes.

    Matplotlib places curves to six decimals, but markers and text to ten, and has no setting for
    that. Ten show the last bits of its own logarithms and matrix products, which vary by processor.
    """
    exact = backend_pdf.pdfRepr

    def rounded(item: Any) -> bytes:
        if isinstance(item, float):
            item = round(item, 6) + 0.0  # adding zero turns -0 into 0
        return exact(item)

    backend_pdf.pdfRepr = rounded
    try:
        with mpl.rc_context({"pdf.compression": 0}):
            yield
    finally:
        backend_pdf.pdfRepr = exact
