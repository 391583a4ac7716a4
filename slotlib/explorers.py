"""Three explorers for notebooks: a function that draws each, and sliders that call it."""

import html
import io
from collections.abc import Callable
from typing import Any

import ipywidgets as widgets
import numpy as np
from matplotlib.figure import Figure

from . import printed
from .arrays.matrix import admittance_matrix
from .arrays.ports import active_reflection, slot_voltages
from .arrays.radiation import far_field, steering
from .arrays.slot_array import SlotArray
from .coupling.scheme import scheme_choice
from .geometry import Pair
from .plotting import COLOURS, draw_pair
from .study import Errors, orientations


def _figure() -> Figure:
    # Margins are fixed, because finding them would take longer than the drawing.
    return Figure(figsize=(9, 3.8), constrained_layout=False)


def pair_figure(
    length: float = 0.45, separation: float = 1.0, azimuth_deg: float = 30, tilt_deg: float = 20
) -> Figure:
    """The sketch, every method's value and error, and the scheme's choice."""
    pair = Pair(length=length, separation=separation, azimuth_deg=azimuth_deg, tilt_deg=tilt_deg)
    choice = scheme_choice(pair)
    rows = Errors(pair).table("reference", "single", "double", "point", "scheme").rows
    rows[0][0] = "gauss (Eq. 4)"
    header = [["", "", "magnitude", "complex"], ["method", "Y21 (µS)", "error (%)", "error (%)"]]
    lines = [f"{a:<14}{b:>22}{c:>10}{d:>11}" for a, b, c, d in header + rows]
    lines += ["", "The scheme takes the reference: the tables allow no form."]
    if choice.factor:
        promise = f"and promises {choice.promised_error_percent:.1f}% in magnitude"
        lines[-1] = f"The scheme takes the {choice.method} form with γ_{choice.factor},\n{promise}."
    figure = _figure()
    ax = figure.add_axes((0.1, 0.14, 0.32, 0.8))
    draw_pair(ax, pair)
    ax.update_datalim(ax.dataLim.expanded(1, 1.25).corners())  # room for the slots' names
    figure.text(0.44, 0.96, "\n".join(lines), family="monospace", size=10, va="top")
    return figure


def error_map_figure(
    length: float = 0.45, separation: float = 1.0, method: str = "point", factor: str = "f"
) -> Figure:
    """One form's error over azimuth and tilt, in both senses. Crosses mark the nulls."""
    if separation <= length:
        raise ValueError(
            "the slots touch or cross at some angles; make the separation exceed the length"
        )
    errors = Errors(orientations(length=length, separation=separation))
    psi, theta = errors.pair.azimuth_deg, errors.pair.tilt_deg
    top = max(float(errors.worst(method, factor, "complex")), 0.01)
    figure = _figure()
    for left, sense in (0.07, "magnitude"), (0.5, "complex"):
        ax, error = figure.add_axes((left, 0.14, 0.35, 0.7)), errors.percent(method, factor, sense)
        mesh = ax.pcolormesh(psi, theta, error, vmin=0, vmax=top, cmap="viridis")
        ax.plot(psi[error.mask], theta[error.mask], "kx")
        ax.set(xlabel="azimuth Ψ (°)", ylabel="tilt θ (°)", xticks=[0, 45, 90], yticks=[0, 45, 90])
        ax.set_title(f"{sense}: worst {error.max():.2f}%", y=1)
        ax.grid(False)
    figure.colorbar(mesh, figure.add_axes((0.88, 0.14, 0.02, 0.7)), label="error (%)")
    figure.suptitle(f"{method} dipole with γ_{factor}, 2l = {length:g}λ, R = {separation:g}λ")
    return figure


def scan_figure(
    count: int = 12, spacing: float = 0.55, scan_deg: float = 30, coupling: bool = True
) -> Figure:
    """A scanned line of side-by-side slots, each fed by a source that matches it alone."""
    array = SlotArray.line(count, spacing=spacing, length=0.47, width=0.02)
    y, drive = admittance_matrix(array), steering(array, scan_deg)
    own, theta = y[0, 0], np.linspace(-90, 90, 361)
    y = y if coupling else own * np.eye(count)
    field = far_field(array, slot_voltages(y, drive, own.conjugate()), theta)[0]
    ideal = far_field(array, 1 / (2 * own.real), 0)[0]
    reflection = abs(active_reflection(y, drive, 1 / own.conjugate()))

    figure = _figure()
    left, right = (figure.add_axes((x, 0.14, 0.4, 0.7)) for x in (0.08, 0.58))
    left.plot(theta, 20 * np.log10(np.maximum(abs(field / ideal), 1e-3)))
    left.set(xlabel="θ (°)", ylabel="field (dB, 0 = uncoupled beam)", xlim=(-90, 90), ylim=(-35, 3))
    left.set_xticks([-90, -45, 0, 45, 90])
    right.plot(np.arange(count), reflection, "o-", color=COLOURS[1])
    right.set(xlabel="slot", ylabel="active reflection |Γ|", ylim=(-0.03, max(1, reflection.max())))
    right.locator_params(axis="x", integer=True, nbins=5)
    state = "on" if coupling else "off"
    figure.suptitle(f"{count} slots {spacing:g}λ apart, scanned to {scan_deg:g}°, coupling {state}")
    return figure


def pair_explorer() -> widgets.VBox:
    """Sliders for `pair_figure`."""
    return _explorer(
        pair_figure, **_size_sliders(),
        azimuth_deg=_slider("azimuth Ψ (°)", 30, -90, 90, 5),
        tilt_deg=_slider("tilt θ (°)", 20, -90, 90, 5),
    )  # fmt: skip


def error_map_explorer() -> widgets.VBox:
    """Sliders for `error_map_figure`."""
    return _explorer(
        error_map_figure, **_size_sliders(),
        method=widgets.Dropdown(options=["point", "double", "single"], description="form"),
        factor=widgets.Dropdown(options=["f", "r"], description="factor γ"),
    )  # fmt: skip


def scan_explorer() -> widgets.VBox:
    """Sliders for `scan_figure`."""
    return _explorer(
        scan_figure,
        count=widgets.IntSlider(12, min=2, max=40, description="slots", continuous_update=False),
        spacing=_slider("spacing (λ)", 0.55, 0.05, 1.2, 0.01),
        scan_deg=_slider("scan (°)", 30, -90, 90, 1),
        coupling=widgets.Checkbox(True, description="coupling"),
    )


def _size_sliders() -> dict[str, widgets.FloatSlider]:
    return {
        "length": _slider("length 2l (λ)", 0.45, printed.SHORTEST, printed.LONGEST, 0.01),
        "separation": _slider("separation (λ)", 1.0, 0.05, 3, 0.05),
    }


def _slider(name: str, value: float, low: float, high: float, step: float) -> widgets.FloatSlider:
    return widgets.FloatSlider(
        value, min=low, max=high, step=step, description=name, continuous_update=False,
        style={"description_width": "8em"},
    )  # fmt: skip


def _explorer(draw: Callable[..., Figure], **controls: widgets.Widget) -> widgets.VBox:
    message = widgets.HTML()  # which wraps, where a Label would cut a long message off
    picture = widgets.Image(format="png", layout={"max_width": "900px"})

    def redraw(change: Any = None) -> None:
        try:
            figure = draw(**{name: control.value for name, control in controls.items()})
        except ValueError as error:
            message.value = html.escape(f"No result: {error}")
            picture.layout.visibility = "hidden"
            return
        png = io.BytesIO()
        figure.savefig(png, format="png", dpi=100, pil_kwargs={"compress_level": 1})
        message.value, picture.value, picture.layout.visibility = "", png.getvalue(), "visible"

    for control in controls.values():
        control.observe(redraw, "value")
    redraw()
    panel = widgets.HBox(list(controls.values()), layout={"flex_flow": "row wrap"})
    return widgets.VBox([panel, message, picture])
