"""The last three lessons: other parameters, refusals, and their numbers by another way."""

import os
import re

import nbformat
import numpy as np
import papermill
import pytest
import running

from slotlib import SlotArray, catalogue, waveguide


@pytest.mark.parametrize(
    "notebook, name, value, others",
    [
        ("waveguide_slot", "offset_mm", -10.0, {"width_mm": 4.0}),
        ("waveguide_slot", "offsets_mm", [2.0, 11.0], {}),
        ("waveguide_slot", "width_mm", 8.0, {}),
        ("waveguide_design", "slots", 0, {}),
        ("waveguide_design", "guides", 2.5, {}),
        ("waveguide_design", "slots_each", 100, {"guides": 100}),
        ("building", "tolerance_mm", 2.0, {}),
    ],
)
def test_a_value_that_cannot_work_is_refused_by_name(notebook, name, value, others):
    message = running.refusal(notebook, **{name: value}, **others)
    assert message.startswith(f"parameter {name} must be ")


def test_the_line_model_holds_for_another_slot():
    run = running.run("waveguide_slot", "ratio", offset_mm=-3.7, width_mm=0.9, offsets_mm=[-3.7])
    lesson = run.names
    slant = np.sqrt(1 - (299.792458 / 9.375 / 2 / 22.86) ** 2)  # λ/λg
    published = 2.09 * 22.86 / 10.16 / slant * np.cos(np.pi * slant / 2) ** 2
    published *= np.sin(np.pi * 3.7 / 22.86) ** 2
    assert lesson["stevenson"](lesson["our_offset"]) == pytest.approx(published, rel=1e-3)

    # The lesson's circuit against the full model, which assumes none.
    S, by_hand = lesson["S"], lesson["by_hand"]
    assert S[1, 0] == pytest.approx(1 + S[0, 0], abs=0.005)
    load = by_hand**2 * lesson["Re_Y11"] / lesson["Y0"]
    assert S[0, 0] == pytest.approx(-load / (2 + load), rel=0.05)
    # The model's wave has Hx = 1 at y = a/2, where the lesson's has Hx = -j. And the model looks
    # at the slot from outside, which swaps its terminals.
    assert -lesson["voltages"][0] / (1j * lesson["U"]) == pytest.approx(-1j * by_hand, rel=0.04)


def test_a_design_of_few_slots_says_only_what_is_true():
    run = running.run("waveguide_design", "horizon", slots=3, guides=1, slots_each=1)
    assert "One guide, N = 3" in run.labels and "A planar array, 1 × 1" in run.labels
    assert run.text.count("no sidelobes") == 2  # one slot is level across its guide
    good, naive, mm = (run.names[name] for name in ("good", "naive", "mm"))
    added = good.slots.length - naive.slots.length
    assert added.min() > 0.05 * mm
    assert run.names["longer"] == pytest.approx(added, abs=0.03 * mm)


def blocks_to_paste():
    """The code in the last lesson's prose: design, install, overlay and analyse."""
    cells = nbformat.read(catalogue.find("building"), 4).cells
    prose = "\n".join(cell.source for cell in cells if "<summary>" not in cell.source)
    return re.findall("```i?python\n(.*?)```", prose, re.S)


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    """The last lesson's variables, and a folder in which its blocks were pasted into a notebook."""
    folder = tmp_path_factory.mktemp("my workshop")
    design, install, overlay, analyse = blocks_to_paste()
    measure = "import shutil; shutil.copy('antenna/antenna.s1p', 'measured.s1p')"
    cells = map(nbformat.v4.new_code_cell, [design, measure, install, overlay, analyse])
    pasted = nbformat.v4.new_notebook(cells=list(cells))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", os.defpath)  # like a login shell's, it has no slotlib on it
        patch.setenv("PIP_NO_INDEX", "1")
        patch.delenv("MPLBACKEND", raising=False)
        pasted = papermill.execute_notebook(
            pasted, None, kernel_name="python3", language="python", cwd=folder, progress_bar=False
        )
    return running.run("building", "trimming").names, folder, pasted.cells


def printed(cell):
    return "".join(output.get("text", "") for output in cell.outputs)


def layout_in(folder):
    return np.genfromtxt(folder / "antenna/layout.csv", delimiter=",", skip_header=1, names=True)


def test_the_lesson_cuts_what_its_command_draws(built):
    lesson, folder, _ = built
    drawn = layout_in(folder)[["slot", "x_mm", "y_mm", "length_mm"]].tolist()
    assert np.array(lesson["cuts"].rows, float) == pytest.approx(np.array(drawn), abs=0.0051)


def test_the_overlay_of_a_measurement_runs(built):
    _, _, install, overlay, _ = built[2]
    assert "already satisfied: scikit-rf" in printed(install)
    assert "image/png" in overlay.outputs[-1].data


def test_the_command_that_trims_agrees_with_the_lessons_table(built):
    lesson, _, cells = built
    dip, middle = printed(cells[-1]).strip().splitlines()[-2:]
    _, dip_moves, middle_moves = lesson["trimming"].rows[0]
    expected = {dip: 9375 + int(dip_moves), middle: lesson["middle"] + int(middle_moves)}
    for line, mhz in expected.items():
        assert any(abs(float(n) - mhz) <= 1.5 for n in re.findall(r"9\d{3}", line)), line


def reflection(layout, mhz, short=0, length=0, offset=0, wall=0, a=0):
    """One plain solve of the drawing, with these sizes larger by so many millimetres."""
    mm = mhz / 299792.458
    square = layout["length_mm"] + length - 1.6 * (1 - np.pi / 4)
    y = np.copysign(abs(layout["y_mm"]) + offset, layout["y_mm"])
    antenna = waveguide.Antenna(
        guide=waveguide.Guide(a=(22.86 + a) * mm, b=10.16 * mm, wall=(1.27 + wall) * mm),
        slots=SlotArray(x=layout["x_mm"] * mm, y=y * mm, length=square * mm, width=1.6 * mm),
        short=(layout["short_mm"][0] + short) * mm,
        wings=0,
    )
    return abs(antenna.solve().reflection[0])


def test_the_trimming_table_against_plain_solves_of_the_drawing(built):
    lesson, folder, _ = built
    layout = layout_in(folder)
    changes = ("short", 0.5), ("short", -0.5), ("length", 0.05), ("offset", 0.05)
    changes += ("wall", 0.1), ("a", 0.05)
    for (_, dip, middle), (size, by) in zip(lesson["trimming"].rows, changes, strict=True):
        around = 9375 + int(dip) + np.array([-1.5, 0, 1.5])
        below, at, above = (reflection(layout, f, **{size: by}) for f in around)
        assert at < min(below, above), size

        edges = []
        for side in -1, 1:
            near = lesson["middle"] + int(middle) + side * lesson["band"] / 2 + np.array([-5, 5])
            line = np.polyfit([reflection(layout, f, **{size: by}) for f in near], near, 1)
            edges.append(np.polyval(line, 0.2))
        assert np.mean(edges) - lesson["middle"] == pytest.approx(int(middle), abs=0.7), size
