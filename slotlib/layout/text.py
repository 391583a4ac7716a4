"""A text file or a workbook as numbered lines, and a line as cells."""

import codecs
import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from .units import NUMBER, UNIT_NAMES, fold

MOST_BYTES = 10_000_000  # a workbook may unpack to five times this
MOST_COLUMNS = 256
LONGEST_LINE = 10_000
BLANKS = " "
DELIMITERS = (";", "\t", "|", ",", BLANKS)  # the least likely to stand inside a cell first

# A spreadsheet's error values begin with #, but they are cells gone wrong and not comments.
_ERROR_VALUE = (
    r'\s*"?#(?:N/?[ABDV]|[¡¿]?[^\Wa-z\d][^\sa-z,;]+[!?]|##+)"?'  # such as #N/A, #REF! or ####,
    r"(?:[;,\t|]| +[-+.]?[\d#][\w./!]*(?: +[-+.\d#]|$))"  # with further cells and not prose
)
_COMMENT = re.compile(rf'(?!{_ERROR_VALUE})\s*("?)[#%!]+ *')
_EMPTY_OR_RULED = re.compile(r'[\s,;|"]*|[\s|+:]*[-=_]{3}[-=_+:|\s]*')
REMARK = re.compile(r"\s[#%!]|(?<=\d)#")  # where one may begin, further along a line
_MARKS = str.maketrans(",\uff0e\u2212\uff0d", "..--")  # with the typographic and full-width ones


class Line(NamedTuple):
    row: int  # from 1, as an editor or a spreadsheet counts
    text: str  # without a comment's mark
    comment: bool


class Sheet(NamedTuple):
    """A text file is one sheet, without a name."""

    name: str
    lines: list[Line]  # those that are not empty
    hidden: bool = False
    hidden_rows: frozenset[int] = frozenset()


def read_sheets(path: Path) -> list[Sheet]:
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        place = "" if path.is_absolute() else f" from the folder {Path.cwd()}"
        raise ValueError(f"cannot be read{place} ({error.strerror}); check the path") from None
    if len(data) > MOST_BYTES:
        raise ValueError(f"larger than the limit of {MOST_BYTES / 1e6:g} MB; is it a layout?")
    if data.startswith(b"PK\3\4"):  # a zip file
        return _workbook(data)
    return [Sheet("", _lines(_decode(data)))]


def _decode(data: bytes) -> list[str]:
    if data.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encoding = "utf-32"
    elif data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encoding = "utf-16"
    elif data.count(0) > len(data) / 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    else:
        encoding = "utf-8"
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        # Numbers read alike in every code page, so only a unit's sign tells them apart.
        # One that stays garbled is refused later.
        guesses = (data.decode(f"cp{page}", errors="replace") for page in (936, 932, 949, 950))
        text = next((t for t in guesses if "°" in t), data.decode("cp1252", errors="replace"))
    text = re.sub("[\ufeff\u200b]", "", text).rstrip("\x1a")
    if "\0" in text:
        raise ValueError("is not a text or .xlsx file; save the layout as CSV or .xlsx")
    text = re.sub(r'("[\w ]+)\r?\n([\w ()\[\]°]+")', r"\1 \2", text)  # a wrapped header cell
    return re.split(r"\r\n|\r|\n", text)


def _workbook(data: bytes) -> list[Sheet]:
    import openpyxl

    with _as_a_workbook():
        unpacked = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
    room = 5 * MOST_BYTES
    if unpacked > room:
        raise ValueError(f"unpacks to more than the limit of {room / 1e6:g} MB; save it as CSV")
    with _as_a_workbook():
        values = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
        formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=False)
        pairs = zip(values.worksheets, formulas.worksheets, strict=True)
        found = [(sheet, _shown_rows(sheet, twin), _hidden_rows(sheet)) for sheet, twin in pairs]
    return [
        Sheet(sheet.title, _lines(_as_text(rows)), sheet.sheet_state != "visible", hidden_rows)
        for sheet, rows, hidden_rows in found
    ]


@contextmanager
def _as_a_workbook() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            yield
    except Exception:  # a damaged workbook can fail in any layer of openpyxl
        raise ValueError("is not a readable .xlsx workbook; save it again, or as CSV") from None


def _shown_rows(values: Any, formulas: Any) -> list[list[object]]:
    """From one sheet that is opened twice. Both forget their stored size, which is often wrong."""
    values.reset_dimensions()
    formulas.reset_dimensions()
    rows = islice(zip(values.rows, formulas.values, strict=True), (1 << 20) + 1)
    return [list(map(_shown, cells[:MOST_COLUMNS], texts)) for cells, texts in rows]


def _shown(cell: Any, formula: object) -> object:
    """The stored value, even empty text. Without one, the formula, so that it is reported."""
    if isinstance(cell.value, int | float):  # its format may show a unit after it: 0.0" mm"
        unit = re.sub(r'^[^"\\°]*|["\\ ]', "", cell.number_format.split(";")[0])
        return f"{cell.value} {unit}" if fold(unit) in UNIT_NAMES else cell.value
    return formula if cell.value is None and cell.data_type != "str" else cell.value


def _hidden_rows(sheet: Any) -> frozenset[int]:
    with sheet._get_source() as source:  # a read-only sheet has no other way to say
        tags = re.findall(rb'<(?:\w+:)?row\s[^<>]*hidden="(?:1|true)"[^<>]*', source.read())
    return frozenset(int(row) for tag in tags for row in re.findall(rb'\sr="(\d+)"', tag))


def _as_text(rows: list[list[object]]) -> list[str]:
    """Each row with tabs between its cells, and padded to the longest."""
    longest = max(map(len, rows), default=0)
    texts = []
    for row in rows:
        cells = ["" if cell is None else " ".join(str(cell).split()) for cell in row]
        padding = [""] * (longest - len(cells))
        texts.append("\t".join(cells + padding) if cells else "")
    return texts


def _lines(texts: list[str]) -> list[Line]:
    lines = []
    for row, text in enumerate(texts, 1):
        if len(text) > LONGEST_LINE:
            raise ValueError(f"row {row} is over the limit of {LONGEST_LINE:,} characters")
        if _EMPTY_OR_RULED.fullmatch(text):
            continue
        mark = _COMMENT.match(text)
        if mark:
            text = mark[1] + text[mark.end() :]  # an opening quote stays
        lines.append(Line(row, text, comment=bool(mark)))
    return lines


def split(text: str, delimiter: str) -> list[str]:
    if delimiter == BLANKS:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', text)]
    cells = next(csv.reader([text], delimiter=delimiter, skipinitialspace=True), [])
    return [cell.strip() for cell in cells]


def number(cell: str) -> tuple[float, str] | None:
    """The cell's number, and its unit if it has one; None if it holds anything else."""
    text = re.sub(r"(?<=[\d.])[dD](?=[-+]\d)", "e", cell.translate(_MARKS))  # as Fortran writes
    match = re.fullmatch(rf"({NUMBER})\s*(\D\S*)?", text)
    if not match or cell.endswith(","):
        return None
    if not match[2]:
        return float(match[1]), ""
    unit = UNIT_NAMES.get(fold(match[2]))
    return (float(match[1]), unit) if unit else None


def count_numbers(cells: list[str]) -> int:
    return sum(number(cell) is not None for cell in cells)


def is_figure(cell: str) -> bool:
    """Whether the cell was meant as a number, even if it has gone wrong."""
    return bool(re.match(r"(?i)[-+\u2212]?[.,]?\d|[-+]?(nan|inf)$|[#=]", cell)) and cell != "="


def listed(rows: list[int]) -> str:
    first_ten = ", ".join(map(str, rows[:10]))
    return f"{first_ten} and {len(rows) - 10} more" if len(rows) > 10 else first_ten
