"""papermill misses errors in callbacks, so these call the drawing functions and sliders."""

import matplotlib as mpl
import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg

from slotlib import explorers, plotting


def test_the_pair_shows_every_method_and_the_schemes_choice():
    text = explorers.pair_figure().texts[0].get_text()
    assert "−16.039 + j112.235" in text and "−15.808 + j111.591" in text
    assert all(name in text for name in ("gauss", "reference", "single, γ_r", "double, γ_f"))
    assert "point form with γ_f" in text and "1.6%" in text
    assert "null" in explorers.pair_figure(azimuth_deg=0, tilt_deg=90).texts[0].get_text()
    assert "takes the reference" in explorers.pair_figure(separation=0.5).texts[0].get_text()


def test_the_map_shows_both_errors_and_the_nulls():
    left, right, _ = explorers.error_map_figure(length=0.5, separation=0.85).axes
    assert (left.get_title(), right.get_title()) == (
        "magnitude: worst 1.55%",
        "complex: worst 2.81%",
    )
    assert left.lines[0].get_xydata().tolist() == [[0, 90], [90, 90]]


def test_the_scan_is_matched_only_without_coupling():
    (beam, off), (_, on) = (explorers.scan_figure(coupling=c).axes for c in (False, True))
    theta, level = beam.lines[0].get_data()
    assert theta[level.argmax()] == 30 and level.max() == pytest.approx(0, abs=1e-9)
    assert np.max(off.lines[0].get_ydata()) < 1e-12 and np.max(on.lines[0].get_ydata()) > 0.1


@pytest.mark.parametrize(
    "make", [explorers.pair_explorer, explorers.error_map_explorer, explorers.scan_explorer]
)
def test_every_control_redraws_or_says_why_not(make):
    panel, message, picture = make().children
    messages = []
    for control in panel.children:
        start = control.value
        ends = (
            (control.min, control.max)
            if hasattr(control, "min")
            else getattr(control, "options", [False])
        )
        for value in set(ends) - {start}:
            before = bytes(picture.value)
            control.value = value
            assert message.value or bytes(picture.value) != before
            messages.append(message.value)
            control.value = start
            assert not message.value
    if make is explorers.scan_explorer:
        assert not any(messages)
    else:
        assert any("touch or cross" in text for text in messages)
        assert not any("length2" in text for text in messages)
    assert all("touch or cross" in text for text in messages if text)


@pytest.mark.parametrize(
    "draw, values",
    [
        (explorers.pair_figure, {"separation": 0.5}),
        (explorers.pair_figure, {"length": 0.01, "separation": 0.05, "azimuth_deg": -90}),
        (explorers.error_map_figure, {"length": 0.5, "method": "double"}),
        (explorers.scan_figure, {"count": 40, "spacing": 1.2, "scan_deg": -90}),
    ],
)
def test_nothing_is_cut_off_the_sliders_picture(draw, values):
    """A notebook widens a still picture to fit its text, but a slider's picture is as drawn."""
    with mpl.rc_context():
        plotting.use_style()
        figure = draw(**values)
        FigureCanvasAgg(figure).draw()
        drawn = figure.get_tightbbox()
    assert all(figure.bbox_inches.contains(*corner) for corner in drawn.corners())
