"""What `slotlib design` and `slotlib analyse` take, warn of and refuse."""

import re
import warnings
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
import skrf

from slotlib import SlotArray
from slotlib.fields import ETA
from slotlib.waveguide import Antenna, Guide
from slotlib.workshop import pdf
from slotlib.workshop.standards import STANDARD, standard_named

WR90 = "--guide WR-90 --frequency 9.375GHz"
QUICK = "--modes 1 --wings inf"
ONE_SLOT = "x_mm,y_mm,l_mm,w_mm,{}\n0,2,15,1.6,{}\n"


@pytest.mark.parametrize("body", ["", "--wings inf", "--wings 0.2in --faces 2"])
def test_our_layout_reads_back_with_only_the_frequency(run, body):
    designed = run(
        "design --guide 16x5mm --frequency 9.375 --modes 3 --wall 1 --permittivity 2.2 --slots 4 "
        f"--guides 3 --sidelobes 20 --pitch 18 --band 9.3:9.45:3 {body} --out d"
    )
    analysed = run("analyse d/layout.csv --frequency 9.375 --modes 3 --out a.s3p")
    assert (designed.status, analysed.err) == (0, "") and "under -60 dB" in analysed.out
    for title in "Guides", "Body", "Slots", "Directivity", "Left out":
        assert analysed.line(title) == designed.line(title)
    assert skrf.Network("a.s3p").s[0] == pytest.approx(skrf.Network("d/antenna.s3p").s[1], abs=2e-4)


def test_anyones_layout_lies_in_a_ground_plane_unless_they_say(run):
    line = "analyse six.csv --guide wr90 --width 1.5875 --frequency 9GHz:9.75GHz:3"
    result = run(f"{line} --short 123.04mm --out a.s1p")
    expected = [-0.1881 + 0.1502j, 0.0001 + 0.0052j, -0.3132 - 0.2944j]
    assert skrf.Network("a.s1p").s.ravel() == pytest.approx(expected, abs=2e-4)
    assert "square ends" in result.out and "rows 2 to 7" in result.out and result.err == ""
    assert re.search("ground plane.*--wings 0", result.line("Body"))
    result = run(f"{line} --modes 3 --out a.s2p")
    assert "matched loads" in result.out and skrf.Network("a.s2p").is_reciprocal()


@pytest.mark.parametrize(
    "flags, body, s11",
    [
        ("--wings 0", "bare tube, slotted on one face", -0.0069 - 0.0203j),
        ("--wings 3.2cm", "wings of 32 mm", -0.0021 - 0.0060j),
        ("--faces 2", "bare tube, slotted on two faces", -0.2325 - 0.3582j),
    ],
)
def test_a_body_gives_what_a_separate_implementation_found(run, flags, body, s11):
    result = run(f"analyse six.csv {WR90} --width 1.5875mm --short 123.04mm {flags} --out a.s1p")
    assert body in result.line("Body") and "--wings" in result.line("Body")
    assert skrf.Network("a.s1p").s.item() == pytest.approx(s11, abs=5e-4)


def test_a_face_too_wide_to_solve_is_designed_as_a_ground_plane(run):
    result = run(f"design {WR90} --slots 2 --modes 1 --wings 2m --out wide")
    assert result.status == 0 and re.search("too wide to solve.*--wings inf", result.err)
    run(f"design {WR90} --slots 2 {QUICK} --out plane")
    assert Path("wide/layout.csv").read_text() == Path("plane/layout.csv").read_text()


# In millimetres, where the library has inches: the inside, and then the outside width.
PUBLISHED = """
    WR-10 WG27 R900 2.54 1.27 4.57      WR-12 WG26 R740 3.10 1.55 5.13
    WR-15 WG25 R620 3.76 1.88 5.79      WR-19 WG24 R500 4.78 2.39 6.81
    WR-22 WG23 R400 5.69 2.84 7.72      WR-28 WG22 R320 7.11 3.56 9.14
    WR-34 WG21 R260 8.64 4.32 10.67     WR-42 WG20 R220 10.67 4.32 12.70
    WR-51 WG19 R180 12.95 6.48 14.99    WR-62 WG18 R140 15.80 7.90 17.83
    WR-75 WG17 R120 19.05 9.53 21.59    WR-90 WG16 R100 22.86 10.16 25.40
    WR-102 WR102 wr_102 25.91 12.95 29.16
    WR-112 WG15 R84 28.50 12.62 31.75   WR-137 WG14 R70 34.85 15.80 38.10
    WR-159 WG13 R58 40.39 20.19 43.64   WR-187 WG12 R48 47.55 22.15 50.80
    WR-229 WG11A R40 58.17 29.08 61.42  WR-284 WG10 R32 72.14 34.04 76.20
    WR-340 WG9A R26 86.36 43.18 90.42   WR-430 WG8 R22 109.22 54.61 113.28
    WR-510 WG7 R18 129.54 64.77 133.60  WR-650 WG6 R14 165.10 82.55 169.16
"""


def test_the_standard_guides_by_each_of_their_names():
    rows = np.reshape(PUBLISHED.split(), (-1, 6))
    assert list(STANDARD) == list(rows[:, 0])
    for name, british, iec, *sizes in rows:
        a, b, wall = STANDARD[name]
        assert [a, b, a + 2 * wall] == pytest.approx(np.array(sizes, float), abs=0.0051)
        others = british, iec, re.sub("^R", "bj ", iec), name.replace("-", "").lower()
        assert {standard_named(other) for other in others} == {name}
    assert [standard_named(name) for name in ("WG9", "WG11", "WR-2.8", "R1000")] == [None] * 4


@pytest.mark.parametrize(
    "flags, said",
    [
        ("--guide BJ100", "WR-90, 22.86 x 10.16 mm inside, wall 1.27 mm"),
        ("""--guide '0.9"x0.4"' --wall 1/16in""", "22.86 x 10.16 mm inside, wall 1.587 mm"),
        ("--guide '7/8 X 3/8 inch' --wall '⅛″'", "22.225 x 9.525 mm inside, wall 3.175 mm"),
        ("--guide '1 1/8inx1/2' --wall 40mil", "28.575 x 12.7 mm inside, wall 1.016 mm"),
        ("--guide 23×10 --wall 500um", "23 x 10 mm inside, wall 0.5 mm"),
    ],
)
def test_ordinary_spellings(run, flags, said):
    result = run(f"analyse six.csv {flags} --width 1.6mm --frequency 9:9.7GHz:8 {QUICK}")
    assert result.err == "" and result.line("Guide").startswith(said)
    assert result.figures("Frequency") == [9.4, 8, 9, 9.7]


def test_a_band_is_written_in_whole_hertz_and_a_level_may_have_its_unit(run):
    result = run(f"design {WR90} --slots 6 --sidelobes 25dB --band 8.2:9.4:4 {QUICK} --out d")
    assert result.figures("Sidelobes")[0] < -24
    lines = Path("d/antenna.s1p").read_text().splitlines()[2:]
    assert [float(line.split()[0]) for line in lines] == [82e8, 86e8, 90e8, 94e8]


def test_an_etched_design_with_its_own_tolerance(run):
    line = (
        "design --guide 1.6x0.127 --wall 0.018 --permittivity 3.0 --frequency 77 --slots 6 "
        "--ends square --modes 3 --out d"
    )
    assert re.search("too small for a mill.*--tolerance", run(line).err)
    result = run(f"{line} --tolerance 5um")
    assert (result.status, result.err) == (0, "") and result.figures("Milling")[0] == 0.005


def test_the_narrower_guide_that_a_refusal_suggests_gives_a_design(run):
    line = f"design --wall 0.6 --permittivity 9.8 --frequency 10.5 --slots 8 {QUICK} --out d"
    refusal = run(f"{line} --guide 8.5x3.5").err
    width = re.search(r"half a guide wavelength.*shorter than a resonant.* ([\d.]+) mm$", refusal)[
        1
    ]
    assert run(f"{line} --guide {width}x3.5").status == 0


@pytest.mark.parametrize(
    "line, cause",
    [
        ("design --guide WR-90 --frequency 6GHz --slots 4", "below cut-off.*6.557 to 13.11 GHz"),
        ("design --guide WR-90 --frequency 14GHz --slots 4", "second mode.*6.557 to 13.11 GHz"),
        (f"design {WR90} --slots 4 --band 5:9:3", "at 5 GHz .* below cut-off.*narrow --band"),
        ("design --guide WR-90 --frequency 10368 --slots 4", "megahertz, write 10368MHz"),
        ("design --guide WR-650 --frequency 1296 --slots 4 --band 1200:1400:3", "1296MHz"),
        (f"design {WR90} --slots 4 --band 9000:9700:3", "--band .* write 9000:9700MHz:3"),
        ("design --guide 0.9x0.4 --frequency 10.368 --slots 4", "inches, write 0.9x0.4in"),
        ("design --guide 2.3x1 --wall 1 --frequency 7 --slots 4", "write 2.3x1cm"),
        ("analyse six.csv --guide WR-90 --width 1.6 --frequency 9375", "write 9375MHz"),
        ("design --guide WR-91 --frequency 9GHz --slots 4", "unknown guide 'WR-91'.*WR-650"),
        ("design --guide 22x10 --frequency 9GHz --slots 4", "--wall"),
        ("design --guide 10x22 --wall 1 --frequency 9GHz --slots 4", "broad wall's width"),
        ("design --guide WR-90 --frequency 9:10:3 --slots 4", "one frequency"),
        (f"design {WR90} --slots 0", "--slots must be a whole number"),
        (f"design {WR90} --slots 4 --sidelobes nan", "--sidelobes: cannot read"),
        (f"design {WR90} --slots 4 --sidelobes 25mm", "--sidelobes must be"),
        (f"design {WR90} --slots 4 --width 9", "--width must be from"),
        (f"design {WR90} --slots 4 --wall 1/0", "--wall: cannot read"),
        (f"design {WR90} --slots 4 --tolerance 0", "--tolerance must be positive"),
        (f"design {WR90} --slots 4 --wings -1", "--wings must be 0 or more"),
        (f"design {WR90} --slots 4 --wings inf --faces 2", "give --wings 0, or --faces 1"),
        (f"design {WR90} --slots 4 --wings 2000 --faces 2", "4025 mm is too wide"),
        (f"design {WR90} --slots 50 --guides 50", "37,500 unknowns.*--max-unknowns"),
        ("design --guide WR-90 --frequency 12.4 --slots 2 --modes 3", "slot . .* too weak"),
        ("design --guide WR-28 --frequency 30 --slots 24 --sidelobes 50 --modes 3",
         "slot .* too small for a mill"),
        (f"design {WR90} --slots 24 --sidelobes 80 {QUICK}", r"0\.0\d+ mm, and under 0.04 mm"),
        (f"analyse six.csv {WR90} --width 1.6 --short 115", "row 7 reaches past the short"),
        (f"analyse six.csv {WR90} --width 1.6 --short 0", "every slot .* negate it"),
        (f"analyse six.csv {WR90} --width 1.6 --angle 5deg", "row 2 is tilted"),
        (f"analyse six.csv {WR90} --width 1.6 --axes 11.43", "row 3 is off its guide.*--axes"),
        (f"analyse six.csv {WR90} --width 1.6 --axes 0,10", "overlap"),
        (f"analyse six.csv {WR90} --width 1.6 --drive 1,1", "--drive has 2 values"),
        (f"analyse six.csv {WR90} --width 1.6 --wings 2000", "too wide.*--wings inf"),
        (f"analyse six.csv {WR90} --width 1.6", "end its name in .s2p"),
        (f"analyse six.csv {WR90} --width 1.6 --drive one", "--drive: cannot read"),
        ("analyse six.csv --frequency 9.375 --width 1.6", "give --guide"),
    ],
)  # fmt: skip
def test_refused_in_one_line_with_nothing_written(run, tmp_path, line, cause):
    status, _, err = run(f"{line} --out a.s1p")
    assert status == 1 and re.search(cause, err.splitlines()[-1]), err
    assert [p.name for p in tmp_path.iterdir()] == ["six.csv"]


@pytest.mark.parametrize(
    "flags, cause",
    [
        ("--guide WR-90 --frequency 7.5 --slots 8 --sidelobes 25", "more than a wavelength"),
        (f"{WR90} --slots 4 --guides 3 --pitch 33", "across .* smaller --pitch"),
        (
            "--guide 16x5 --wall 1 --permittivity 2.2 --frequency 9.4 --slots 6 --guides 6 "
            "--sidelobes 25 --taper taylor",
            "so few Taylor weights.*--taper chebyshev",
        ),
        (f"{WR90} --slots 6 --guides 3 --sidelobes 18", "across .* the horizon; use more --guides"),
        (f"{WR90} --slots 4 --pitch 30", "--pitch is not used"),
    ],
)
def test_a_warning_names_the_real_cause(run, flags, cause):
    result = run(f"design {flags} {QUICK} --out d")
    assert result.status == 0 and re.search(cause, result.err), result.err


INCHES = "x (in),y (in),length (in)\n0,0.12,0.6\n0.88,-0.12,0.6\n"


@pytest.mark.parametrize(
    "line, doubted",
    [
        ("design --guide 0.9x0.4in --wall 0.05 --slots 2 --out d", ["--wall"]),
        ("design --guide WR-90 --wall 0.05 --slots 2 --out d", ["--wall"]),
        ("design --guide WR-90 --width 0.0625 --slots 2 --out d", ["--width"]),
        ("design --guide WR-90 --wall 50mil --tolerance 0.002 --slots 2 --out d", ["--tolerance"]),
        ("design --guide WR-90 --wall 0.05mm --width 1.5 --slots 2 --out d", []),
        ("analyse in.csv --guide WR-90 --width 0.0625 --wall 1 --short 34", ["--wall", "--short"]),
        ("analyse in.csv --guide WR-90 --width 0.0625 --wall 0.05in --axes 0", []),
        ("analyse six.csv --guide WR-90 --width 0.0625 --wall 0.05in", ["--width"]),
    ],
)
def test_a_bare_size_that_may_be_in_inches_gets_a_warning(run, line, doubted):
    Path("in.csv").write_text(INCHES)
    result = run(f"{line} --frequency 9.375 {QUICK}")
    assert result.status == 0, result.err
    assert re.findall(r"(--\w+) [\d.]+ has no unit and is taken as millim", result.err) == doubted


def test_designing_again_loses_nothing_of_the_users(run, tmp_path, symlink):
    line = f"design {WR90} {QUICK} --out d --slots"
    assert run(f"{line} 2").err == run(f"{line} 3").err == "" and len([*tmp_path.glob("d/*")]) == 4
    edited = Path("d/layout.csv").read_text() + "# filed by 0.02 mm\n"
    Path("d/layout.csv").write_text(edited)
    Path("d/antenna.s1p").write_text("measured")
    Path("d/face.dxf").replace("shop.dxf")
    symlink("d/face.dxf", tmp_path / "shop.dxf")
    Path("shop.dxf").chmod(0o640)
    before = Path("shop.dxf").read_bytes()
    assert run(f"{line} 4").err.count("is kept as") == 2
    assert Path("d/layout.kept1.csv").read_text() == edited
    assert Path("d/antenna.kept1.s1p").read_text() == "measured"
    assert Path("d/face.dxf").is_symlink() and Path("shop.dxf").read_bytes() != before
    assert Path("shop.dxf").stat().st_mode & 0o777 == 0o640


def test_a_failure_in_the_last_file_leaves_the_earlier_design(run, tmp_path, monkeypatch):
    (tmp_path / "d").mkdir()
    (tmp_path / "d/layout.csv").write_text("earlier")
    monkeypatch.setattr(pdf, "_pattern", lambda *_: open("/no/such/folder"))  # noqa: SIM115
    assert run(f"design {WR90} --slots 3 {QUICK} --out d").status == 1
    assert {p.name: p.read_text() for p in (tmp_path / "d").iterdir()} == {"layout.csv": "earlier"}


@pytest.mark.parametrize(
    "text",
    [
        ONE_SLOT.format("Axis Mm,short (mm),Guide A [mm],guideB_mm", "1,38.1,22.86,10.16"),
        ONE_SLOT.format("axis_cm,short_in,guide_a_mm,guide_b", "0.1,1.5,22.86mm,0.4in"),
        "# unit: mm\nx,y,l,w,axis,short,guide a,guide b\n0,2,15,1.6,1,38.1,22.86,10.16\n",
        "x;y;l;w;axis;short;guide_a;guide_b\nmm;mm;mm;mm;mm;in;in;in\n0;2;15;1,6;1;1,5;0,9;0,4\n",
    ],
)
def test_guide_columns_are_spelt_as_the_others_may_be(run, text):
    Path("a.csv").write_text(text)
    Path("b.csv").write_text("x_mm,y_mm,l_mm,w_mm\n0,1,15,1.6\n")
    result = run("analyse a.csv --frequency 9.375 --modes 1 --out a.s1p")
    run(f"analyse b.csv {WR90} --short 38.1 --modes 1 --out b.s1p")
    assert result.err == "" and "Not used" not in result.out
    assert skrf.Network("a.s1p").s == pytest.approx(skrf.Network("b.s1p").s, abs=1e-9)


@pytest.mark.parametrize(
    "columns, cells, said",
    [
        ("short", "130", "'short' is not read"),
        ("short (furlong)", "130", "is not read"),
        ("distance to short (mm)", "130", "is not read"),
        (",short_mm", ",130", "'short_mm' is not read"),
        ("short_mm,short_mm", "130,140", "repeats an earlier one"),
        ("short_mm,Short (in)", "130,5", "repeats an earlier one"),
        ("short_mm", "5in", "write a size in mm"),
        ("inclination_deg", "20", "'inclination_deg' is not read"),
        ("eps_r", "2.2", "'eps_r' is not read"),
        ("guide width (mm)", "20", r"'guide width \(mm\)' is not read"),
        ("guide_a_mm,guide_b_mm", "20,5", "made for a guide of 20 x 5 mm"),
        ("ends", "oval", "write round or square"),
        ("faces", "3", "write 1 or 2"),
        ("wings_mm", "-3", "0 or more"),
        ("wings_mm,faces", "inf,2", "two faces cannot lie in a ground plane"),
        ("drive_imag", "1", "needs a drive_real"),
    ],
)
def test_what_a_layout_says_of_its_guides_is_used_or_spoken_of(run, columns, cells, said):
    Path("a.csv").write_text(ONE_SLOT.format(columns, cells))
    assert re.search(said, run(f"analyse a.csv {WR90} --modes 1").err)


@pytest.mark.parametrize(
    "label, cells, said",
    [
        ("side", "AB", "'side' is not read.*sign the offsets"),
        ("Seite", "LR", "'Seite' is not read.*sign the offsets"),
        ("s", ["+1", "-1"], "'s' is not read.*sign the offsets"),
        ("Face", "12", "'Face' is not read.*--faces"),
        ("where", ["front", "back"], "'where' is not read.*--faces"),
        ("phase_deg", ["0", "90"], "'phase_deg' is not read.*--drive"),
        ("Dk", ["2.2", "2.2"], "'Dk' is not read"),
        ("plunger_mm", ["40", "40"], "'plunger_mm' is not read"),
        ("guide", "12", "'guide' is not read"),
        ("Wendung", ["", "x"], "'Wendung' is not read"),
        ("position", "LR", "'position' is not read"),
        ("name", "AB", None),
        ("Slot No.", "12", None),
        ("tilt_error", "00", None),
        ("face", ["front", "front"], None),
    ],
)
def test_a_column_that_places_the_slots_is_spoken_of(run, label, cells, said):
    rows = f"0,2,15,1.6,{cells[0]}\n22.4,-2,15,1.6,{cells[1]}\n"
    Path("a.csv").write_text(f"x_mm,y_mm,l_mm,w_mm,{label}\n{rows}")
    result = run(f"analyse a.csv {WR90} --modes 1")
    assert result.status == 0 and (re.search(said, result.err) if said else result.err == "")


def test_one_warning_names_every_unread_column_that_may_matter(run):
    head = "id,x_mm,y_mm,l_mm,w_mm,row,metal,k,ring\n"
    Path("a.csv").write_text(f"{head}7,0,2,15,1.6,u,brass,2.2,1\n9,22.4,-2,15,1.6,v,brass,2.2,4\n")
    analyse = f"analyse a.csv {WR90} --modes 1"
    couple = "couple a.csv --frequency 9GHz --angle 0 --out y.npy"
    for line, named in (analyse, "'row', 'k', 'ring'"), (couple, "'row', 'ring'"):
        assert re.fullmatch(f"slotlib: warning: columns {named} are not read.*\n", run(line).err)
        assert run(f"{line} --columns skip,x,y,l,w,skip,skip,skip,skip").err == ""


@pytest.mark.parametrize(
    "halves, sides, warned",
    [
        ([1, 1, 1], "----", True),
        ([0.9, 0.85, 0.95], "++++", True),
        ([3, 3.1, 2.9], "++++", True),
        ([1, 5, 3], "----", True),
        ([2, 2.1, 4], "+-+-", True),
        ([2, 2, 2], "----", False),
        ([1, 3, 1.1], "+-+-", False),
        ([1, 2, 3], "+--+", False),
        ([1, 1, 1], "+--+", False),  # a difference pattern
    ],
)
def test_neighbours_driven_in_opposition_are_spoken_of(run, halves, sides, warned):
    """The steps are in half guide wavelengths. The guide at y = 30 has them, out of order."""
    x = 7 + 22.371 * np.cumsum([0, *halves])
    rows = "".join(f"{x[i]},{30 + int(f'{sides[i]}2')},15,1.6\n" for i in (2, 0, 3, 1))
    Path("a.csv").write_text(f"x_mm,y_mm,l_mm,w_mm\n0,2,15,1.6\n{rows}22,-3,15,1.6\n")
    result = run(f"analyse a.csv {WR90} --axes 0,30 --modes 1")
    assert result.status == 0 and ("radiate in opposition" in result.err) == warned


@pytest.mark.parametrize("short, drive", [(None, [1, 0.3 - 0.5j]), (None, [0, 2]), (70, [2j, 0])])
def test_the_power_that_is_not_radiated_is_given_with_the_gain(run, short, drive):
    x, y, length = [0, 21, 47, 5, 30], [1, -2.5, 1.5, 29, 24], [15, 14.2, 15.5, 15.3, 14.8]
    np.savetxt("a.txt", np.transpose([x, y, length]), header="x_mm y_mm l_mm")
    result = run(
        f"analyse a.txt {WR90} --width 1.5 --axes 0,26 --modes 3 --short {short} "
        f"--drive {drive[0]},{drive[1]}"
    )
    mm = 9.375 / 299.792458
    guide = Guide(a=22.86 * mm, b=10.16 * mm, wall=1.27 * mm)
    slots = SlotArray(x=x, y=y, length=length, width=1.5).scaled(mm)
    antenna = Antenna(guide=guide, slots=slots, axes=[0, 26 * mm], short=short and short * mm)
    s, fed = antenna.solve(3).s, np.linalg.norm(drive) ** 2
    returned, in_loads = (np.linalg.norm(part[:, :2] @ drive) ** 2 / fed for part in (s[:2], s[2:]))
    # What is radiated comes from the slots' voltages, and not from what is missing in S.
    with warnings.catch_warnings(action="ignore"):  # an undriven guide has no reflection
        v = replace(antenna, drive=drive).solve(3).voltages
    watts_a_wave = ETA * 2 * np.pi * guide.beta * guide.a**3 * guide.b / (4 * np.pi**2)
    radiated = np.vdot(v, antenna.outside_admittance(3) @ v).real / 2 / (fed * watts_a_wave)
    shares = [returned, radiated] if short else [in_loads, returned, radiated]
    gain = result.figures("Directivity")[0] + 10 * np.log10(radiated)
    assert result.figures("Power") == pytest.approx([*np.multiply(100, shares), gain], abs=0.06)
    assert ("ends in the load" in result.out) == (short is None)


@pytest.mark.parametrize("width, warned", [(7.5, False), (10, True), (11, True)])
def test_wide_slots_are_solved_with_one_warning_by_both_commands(run, width, warned):
    line = f"--guide 50x22 --wall 2 --frequency 4.4 {QUICK}"
    designed = run(f"design {line} --slots 5 --width {width} --out d")
    analysed = run(f"analyse d/layout.csv {line}")
    assert designed.status == 0 and "under -60 dB" in analysed.out and analysed.err == designed.err
    assert designed.err.count("wide for the model") == designed.err.count("\n") == warned
    if warned:
        widths = float(re.search(r"([\d.]+) widths long", designed.err)[1])
        assert widths == pytest.approx(designed.figures("Slots")[1] / width, abs=0.006)


GUIDE_TABLE = """x_mm,y_mm,l_mm,w_mm,axis_mm,short_mm,drive_real,drive_imag,ends,wall_mm,faces
0,2,15,1.6,0,{},1,0,round,1.1,1
23,-3,15.4,1.6,{},{},{}
4,29,15.2,1.6,26,{},0.4,-0.7,{}
25,24,15.6,1.6,26,{},{}
"""
FIRST, SECOND, ALL = "1,0", "0.4,-0.7", "round,1.1,1"


@pytest.mark.parametrize(
    "shorts, filled",
    [([40, "", "", ""], [40] * 4), ([40, "", 51, ""], [40, 40, 51, 51]),
     (["", 40, "", 51], [40, 40, 51, 51])],
)  # fmt: skip
def test_a_value_may_stand_once_for_its_guide_or_for_all(run, shorts, filled):
    a, b, c, d = shorts
    Path("once.csv").write_text(GUIDE_TABLE.format(a, 0, b, ",,,,", c, ",,", d, ",,,,"))
    a, b, c, d = filled
    full = GUIDE_TABLE.format(a, 0, b, f"{FIRST},{ALL}", c, ALL, d, f"{SECOND},{ALL}")
    Path("full.csv").write_text(full)
    for name in "once", "full":
        assert run(f"analyse {name}.csv {WR90} --modes 1 --out {name}.s2p").err == ""
    assert Path("once.s2p").read_bytes() == Path("full.s2p").read_bytes()


@pytest.mark.parametrize(
    "axis, shorts, cause",
    [
        ("", [40, "", "", ""], "row 3, column 'axis_mm': the cell is empty"),
        (0, ["", "", 51, ""], "row 2, column 'short_mm': the cell is empty"),
        (0, [40, "", 51, 52], "row 5, column 'short_mm': differs from row 4"),
    ],
)
def test_a_cell_that_would_have_to_be_guessed_is_refused(run, axis, shorts, cause):
    a, b, c, d = shorts
    Path("a.csv").write_text(GUIDE_TABLE.format(a, axis, b, ",,,,", c, ",,", d, ",,,,"))
    assert cause in run(f"analyse a.csv {WR90} --modes 1").err


def test_a_drive_may_be_written_with_i(run):
    Path("a.csv").write_text("x_mm,y_mm,l_mm,w_mm\n0,2,15,1.6\n6,27,15.4,1.6\n")
    line = f"analyse a.csv {WR90} --axes 0,30 --modes 1 --drive"
    with_j = run(f"{line} -2j,0.3+0.6j")
    assert with_j.status == 0 and with_j.out != run(f"{line} -2j,0.3-0.6j").out
    assert run(f"{line} -2i,0.3+0.6i") == run(f"{line} '-2I, 0.3 + 0.6 i'") == with_j


def test_slots_on_the_axis_are_refused(run):
    Path("a.csv").write_text("x_mm,y_mm,l_mm,w_mm\n0,0,15,1.6\n")
    assert "nothing radiates" in run(f"analyse a.csv {WR90} --modes 1").err


def test_couple_says_what_it_leaves_out_of_a_design(run):
    run(f"design {WR90} --slots 2 --modes 1 --out tube")
    run(f"design {WR90} --slots 2 {QUICK} --ends square --out plane")
    couple = "couple {}/layout.csv --frequency 9.375GHz --out y.npy"
    assert re.search("round ends are taken as square.*\n.*endless", run(couple.format("tube")).err)
    assert run(couple.format("plane")).err == ""
    first = ONE_SLOT.format("ends,faces,short_mm,short_mm", "square,1,9,9")
    Path("once.csv").write_text(first + "30,0,15,1.6,,,,\n")
    assert run("couple once.csv --angle 0 --frequency 9GHz --out y.npy").err == ""
