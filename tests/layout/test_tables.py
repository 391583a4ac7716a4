"""Finding the slots among other things, and never choosing in silence."""

import zipfile

import numpy as np
import openpyxl
import pytest

from slotlib import read_layout

NAMES = ["x_mm", "y_mm", "length_mm", "width_mm", "angle_deg"]
SLOTS = [[3, 0, 15, 1, 90], [30, -4, 16, 1.5, 45], [-20, 40, 14, 1, 0]]
HEADER = ",".join(NAMES) + "\n"
BARE = "x,y,length,width,angle_deg\n"
MM = {"unit": "mm", "angle_unit": "deg"}
COLUMNS = {"columns": "x,y,l,w,ang", **MM}


def rows(template="{},{},{},{},{}", scale=1):
    return "".join(
        template.format(*row, i=i) + "\n" for i, row in enumerate(np.multiply(SLOTS, scale))
    )


BODY, IN_CM = rows(), rows(scale=[0.1, 0.1, 1, 1, 1])
TABLE, OTHER = [NAMES, *SLOTS], [NAMES, [0, 0, 12, 1, 0]]


@pytest.fixture
def read(tmp_path):
    """Text, or a workbook as sheets by name. A sheet whose name ends in * is hidden."""

    def read(content, edit=None, **options):
        path = tmp_path / ("layout.txt" if isinstance(content, str) else "layout.xlsx")
        if isinstance(content, str):
            path.write_text(content, "utf-8")
        else:
            book = openpyxl.Workbook()
            book.remove(book.active)
            for name, cells in content.items():
                sheet = book.create_sheet(name.rstrip("*"))
                sheet.sheet_state = "hidden" if name.endswith("*") else "visible"
                for row in cells:
                    sheet.append(row)
            book.save(path)
        if edit:
            with zipfile.ZipFile(path) as old:
                parts = {name: old.read(name) for name in old.namelist()}
            with zipfile.ZipFile(path, "w") as new:
                for name, data in parts.items():
                    new.writestr(name, data.replace(*edit) if "worksheets" in name else data)
        a, mm = read_layout(path, 8e9, **options), 299.792458 / 8
        return np.column_stack([a.x * mm, a.y * mm, a.length * mm, a.width * mm, a.angle_deg])

    return read


EULER = "# unit: mm\nx,y,l,w,Phi,Theta,Gamma\n" + rows("{},{},{},{},{},0,0")
FORMULAS = {"A": [*TABLE, *[['=IF(1,"",1)'] * 5] * 2]}
CLEAN = {
    "units in cells": ("x,y,l,w,angle\n" + rows("{}mm,{} mm,{}mm,{}MM,{}°"), {}),
    "units between blanks": ("x y l w angle\n" + rows("{} mm {} mm {} mm {} mm {} deg"), {}),
    "several units in a column": (
        "x,y,l,w,ang\n3mm,0,1.5cm,1mm,90deg\n3cm,-4mm,16mm,1500um,45°\n-0.02m,4cm,14mm,1mm,0\n",
        {},
    ),
    "units in cells, no header": (
        rows("{}mm;{}mm;{}mm;{}mm;{}deg").replace(".", ","),
        {"columns": "x,y,l,w,ang"},
    ),
    "a count": ("3\n" + rows("{} {} {} {} {}"), COLUMNS),
    "a count under the header": (HEADER + "3,,,,\n" + BODY, {}),
    "an index": (" ".join(NAMES) + "\n" + rows("{i} {} {} {} {} {}"), {}),
    "a quoted index": ("\t".join(NAMES) + "\n" + rows('"1{i}"\t{}\t{}\t{}\t{}\t{}'), {}),
    "rounding in z": (f"z_m,{HEADER}" + rows("{i}e-17,{},{},{},{},{}"), {}),
    "another plane": ("z_mm,x_mm,l_mm,w_mm,a_deg\n" + BODY, {"columns": "x,y,l,w,angle"}),
    "sections": (
        "probes: 1\nx y radius depth volts\n0 0 2 1 1\nslots: 3\nx y l w ang\n"
        + rows("{} {} {} {} {}")
        + "pins: 2\nx y\n5 5\n6 6\nEND\n",
        MM,
    ),
    "sections in comments": (
        "# x y\n5 5\n# x y l w ang\n" + rows("{} {} {} {} {}") + "# x y d\n1 2 3\n",
        MM,
    ),
    "a section of other things": (HEADER + BODY + "\nport,R,X\n1,50,0\n2,50,0\n", {}),
    "constants above": (
        "a,b,t,f,eps\n22.86,10.16,1.27,8,1\npitch,20\ngap = 3\n" + HEADER + BODY,
        {},
    ),
    "constants below": (HEADER + BODY + "\npitch,20\nDrawn in May\n", {}),
    "prose among the rows": (f"# {HEADER}" + BODY.replace("\n30", "\n# x, y corrected\n30"), {}),
    "--rows, over a repeated header": (
        HEADER + BODY.replace("\n30", f"\n{HEADER}30"),
        {"rows": "1:5"},
    ),
    "fewer names than columns": (
        "x_cm,y_cm,l_mm,w_mm,a_deg,note\n" + IN_CM,
        {"columns": "x,y,l,w,ang"},
    ),
    "a short row of units": (BARE + "cm,cm,mm,mm\n" + IN_CM, {}),
    "units in a comment": ("# x y l w ang\n# cm cm mm mm deg\n" + IN_CM.replace(",", " "), {}),
    "Fortran": (HEADER + rows("{:.4E},{},{},{},{}").replace("E", "D"), {}),
    "a constant beside the header": (
        {"A": [["pitch", 9, None, *NAMES], *([None] * 3 + s for s in SLOTS)]},
        {},
    ),
    "notes beside": (
        HEADER + BODY.replace("90.0\n", "90.0,moved in x, y\n") + ",,,,,,pitch,20\n",
        {},
    ),
    "notes in a workbook": (
        {
            "A": [
                [*NAMES, None, "f (GHz)", 8],
                [*SLOTS[0], None, "pitch", 20],
                [*SLOTS[1], "check"],
                SLOTS[2],
                [None] * 6 + ["gap", 3],
            ]
        },
        {},
    ),
    "a table beside": (
        {
            "A": [
                ["x_mm", "y_mm", None, *NAMES],
                *([i, 9, None, *s] for i, s in enumerate(SLOTS)),
                [7, 7],
            ]
        },
        {},
    ),
    "a second sheet": (
        {"Holes": [["x_mm", "y_mm", "d_mm"], [9, 9, 3]], "A": TABLE, "B": [["May"]]},
        {},
    ),
    "a hidden sheet": ({"A": SLOTS, "Old*": OTHER}, COLUMNS),
    "a hidden rival": ({"Old*": OTHER, "A": TABLE}, {}),
    "--sheet": ({"A": OTHER, "B": TABLE}, {"sheet": "b"}),
    "--sheet, hidden": ({"A": OTHER, "B*": TABLE}, {"sheet": "B"}),
    "--rows": (HEADER + "0,0,12,1,0\n" + HEADER + BODY + "Total,1,2,3,4\n", {"rows": "4:6"}),
    "empty formulas": (FORMULAS, {"edit": (b'"><f>', b'" t="str"><f>')}),
    "a unit for each part": ("# centres in cm; length and width in mm\n" + BARE + IN_CM, {}),
    "a remark on other columns": (
        "# centres in cm\nx_cm,y_cm,l,w,ang_deg\n" + IN_CM,
        {"unit": "mm"},
    ),
    "a drawing's note": (
        "# All dimensions in mm unless otherwise stated, not to scale\n" + BARE + BODY,
        {},
    ),
    "a constant's unit": ("guide width (in): 0.9\n" + BARE + BODY, {"unit": "mm"}),
    "a column of units": ("x,y,l,w,ang_deg,unit\n" + rows("{},{},{},{},{},mm"), {}),
    "one of three rotations": (
        EULER,
        {"columns": "x,y,l,w,angle,theta,gamma", "angle_unit": "deg"},
    ),
    "a gap in the header": ("x_mm,y_mm,,l_mm,w_mm,ang_deg,gain\n" + rows("{},{},,{},{},{},1"), {}),
    "theta alone": (HEADER.replace("angle", "theta") + BODY, {}),
}


@pytest.mark.parametrize("name", CLEAN)
def test_what_is_unambiguous_is_read_without_a_word(read, name):
    content, options = CLEAN[name]
    assert read(content, **options) == pytest.approx(np.array(SLOTS))


DOUBTFUL = [
    ("# unit: mm\n# x, y normalised to the guide\n" + BARE + BODY, {}, "row 2 may change the unit"),
    (HEADER + BODY + "\nport,R,X,L,C\n1,50,0,2,3\n", {}, "may be a slot: row 7"),
    (HEADER + BODY.replace("\n30", f"\n# {HEADER}30"), {}, "row 3 repeats the header"),
    ("x_mm,y_mm,l_mm,w_mm\n0,0,9,1\n" + HEADER + BODY, {}, "row 2 lacks only one column"),
    ("unit: mm\nx,y,d\n1,1,3\n" + BARE + BODY, {}, "row 1 is taken to give"),
    ("x_mm,y_mm,l_mm,w_mm,theta_deg,r_mm\n" + rows("{},{},{},{},{},7"), {}, "'theta_deg' is read"),
    ("x_mm,y_mm,l_mm,w_mm,theta_deg,phi\n" + rows("{},{},{},{},{},7"), {}, "beside 'phi'"),
    ("# width in mm\n" + BARE + BODY, {}, "confirm that with --unit"),
    ("# dimensions in mm as measured on the foil\n" + BARE + BODY, {}, "confirm that with --unit"),
    ({"A": TABLE}, {"edit": (b'<row r="3"', b'<row r="3" hidden="1"')}, "read as a slot: row 3"),
    ({"Notes": [["May"]], "A*": TABLE}, {}, "hidden sheet 'A'"),
    ({"B": OTHER[1:], "A": TABLE}, COLUMNS, "sheet 'B', row 1 would fit too"),
    (HEADER + BODY + "tbd,tbd,tbd,tbd,tbd\n", {}, "may be a slot: row 5"),
    (f"name,{HEADER}" + rows("S{i},{},{},{},{},{}") + "S3,,,,,\n", {}, "may be a slot: row 5"),
    (HEADER + rows("{i},{},{},{},{},{}"), {}, "unnamed index"),
    ("pitch,20\n" + BODY, COLUMNS, "row 1 is read as a title"),
    ({"A": [[*NAMES, None, "width"], *SLOTS]}, {}, "'width' stands apart"),
]


@pytest.mark.parametrize("content, options, doubt", DOUBTFUL, ids=[case[2] for case in DOUBTFUL])
def test_what_is_doubtful_is_read_with_a_warning(read, content, options, doubt):
    with pytest.warns(UserWarning, match=doubt):
        assert read(content, **options) == pytest.approx(np.array(SLOTS))


def test_angles_in_the_wrong_unit_get_a_warning(read):
    with pytest.warns(UserWarning, match="90 rad is more than a full turn"):
        read(HEADER.replace("deg", "rad") + BODY)
    with pytest.warns(UserWarning, match="is it in radians"):
        read(HEADER + rows(scale=[1, 1, 1, 1, np.pi / 180]))


def test_one_angle_overrules_a_doubtful_theta(read):
    assert read(EULER, angle="90deg")[:, 4].tolist() == [90] * 3


REFUSED = [
    *(
        (HEADER + BODY.replace("\n30", f"\n{row}\n30"), {}, "row 4 looks like a slot; row 3 ends")
        for row in ("NA,NA,NA,NA,NA", "-,-,-,-,-", "dx,dy,L1,W1,a1")
    ),
    (HEADER + BODY + "# x_cm,y_cm,l_mm,w_mm,ang_deg\n9,9,15,1,0\n", {}, "rows 2 to 4 or in row 6"),
    (HEADER + BODY + "x_cm,y_cm,l_mm,w_mm,ang_deg\n9,9,15,1,0\n", {"rows": "2:6"}, "other columns"),
    (f"x_in,y_in,{HEADER}" + rows("0,0,{},{},{},{},{}"), {}, "--columns x,y,skip,skip,length"),
    ("# units: mm\n# x and y are centimetres\n" + BARE + IN_CM, {}, "row 2 says cm"),
    (BARE + "λg,λg,mm,mm,deg\n" + BODY, {"unit": "mm"}, "unknown unit 'λg'"),
    (f"pos_unit,{BARE}" + rows("cm,{},{},{},{},{}"), {"unit": "mm"}, "says cm but --unit"),
    (
        EULER,
        {"angle_unit": "deg"},
        "'Theta', 'Phi', 'Gamma'.*--columns x,y,length,width,angle,skip,skip",
    ),
    ({"A": TABLE, "B": OTHER}, {}, "sheet 'A', rows 2 to 4 or in sheet 'B', row 2.*--sheet 'A'"),
    ({"A": TABLE}, {"sheet": "C"}, "no sheet 'C'; give --sheet one of 'A'"),
    (HEADER + BODY, {"sheet": "C"}, "no sheets"),
    (HEADER + BODY + HEADER + "0,0,12,1,0\n", {}, "rows 2 to 4 or in row 6.*--rows 2:4"),
    ({"A": [[*NAMES, None, *NAMES], [*SLOTS[0], None, *SLOTS[1]]]}, {}, "side by side.*--columns"),
    (HEADER + BODY + "Ring 2\n0,90,12,1,0\n", {}, "row 6 looks like a slot; row 5 ends the table"),
    (HEADER + BODY + "50,50\n", {}, "row 5, column 'length_mm': the row ends early"),
    ("4\n" + BODY, COLUMNS, "neither a slot nor the number of rows that follow, 3"),
    (" ".join(NAMES) + "\n" + rows("{} {} {} {} {} 1"), {}, "more cells"),
    (
        "z_mm,x_mm,l_mm,w_mm\n0,2,15,1\n",
        {},
        "'z_mm', 'x_mm'.* but no y.*--columns x,y,length,width",
    ),
    (f"z_m,{HEADER}" + rows("{i}e-5,{},{},{},{},{}"), {}, "one plane"),
    (FORMULAS, {}, "row 5, .*has no stored value"),
    (HEADER + BODY.replace("30.0", "3cm"), {}, "header says mm but row 3, column 'x_mm' says cm"),
    (BARE + rows("{}deg,{},{},{},{}"), {"unit": "mm"}, "row 2, column 'x': unknown unit 'deg'"),
    (
        "# centres in cm\n" + BARE + IN_CM,
        {"unit": "mm"},
        "says cm but --unit says mm.*'centres in cm'",
    ),
    ("# positions [cm]\n# length and width in mm\n" + BARE + IN_CM, {}, "disagree.*'positions"),
    ("# units: cm for x and y, mm for the slots\n" + BARE + IN_CM, {}, "disagree"),
    ("# x and y in cm, the rest in mm\n" + BARE + IN_CM, {}, "disagree"),
    ("# centres in dm; length in mm\n" + BARE + BODY, {}, "not understood whole.*centres in dm"),
    ("# all in mm except x\n" + BARE + BODY, {}, "not understood whole"),
    ("# unit: lambda/2\n" + BARE + BODY, {}, "not understood whole"),
    (BARE + IN_CM.replace("90.0\n", "90.0,,x and y in cm\n"), {"unit": "mm"}, "row 2 says cm"),
    (HEADER + BODY, {"rows": "two"}, "--rows: cannot read"),
    (HEADER + BODY, {"rows": "8:9"}, "holds no slots"),
]


@pytest.mark.parametrize("content, options, cause", REFUSED, ids=[case[2] for case in REFUSED])
def test_rivals_are_named_with_the_option_that_settles_it(read, content, options, cause):
    with pytest.raises(ValueError, match=cause):
        read(content, **options)


def test_no_damaged_row_is_dropped_in_silence(read):
    rng, damage = np.random.default_rng(0), ["", "?", "n/a", "#REF!", "1.2.3", "x", "=A1", "5 m 2"]
    for _ in range(300):
        cells = [list(map(str, row)) for row in SLOTS]
        row, delimiter = cells[rng.integers(3)], rng.choice([",", ";", "\t", " "])
        for i in rng.choice(5, rng.integers(1, 4), replace=False):
            row[i] = rng.choice(damage)
        content = "".join(delimiter.join(row) + "\n" for row in [NAMES, *cells])
        with pytest.raises((ValueError, UserWarning)):  # pyproject.toml makes warnings errors
            print(content, read(content))


def test_a_unit_in_a_cells_format_is_read(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["x", *NAMES[1:]])
    book.active.append([2, 0, 15, 1, 0])
    book.active["A2"].number_format = '0.0" cm"'
    book.save(tmp_path / "a.xlsx")
    assert read_layout(tmp_path / "a.xlsx", 299_792_458 / 0.04).x == pytest.approx([0.5])
