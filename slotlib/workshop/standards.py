"""The standard guides, by each of their names. docs/waveguides.md gives the sources."""

import re
from typing import NamedTuple


class Standard(NamedTuple):
    """The inside width and height, and the usual wall, in millimetres."""

    a: float
    b: float
    wall: float


# By the EIA's name: the inside width and height and the usual wall, in inches; the British WG
# number; and the IEC's R number, which is also the Chinese BJ number.
_TABLE = {
    "WR-10": (0.100, 0.050, 0.040, "27", "900"),
    "WR-12": (0.122, 0.061, 0.040, "26", "740"),
    "WR-15": (0.148, 0.074, 0.040, "25", "620"),
    "WR-19": (0.188, 0.094, 0.040, "24", "500"),
    "WR-22": (0.224, 0.112, 0.040, "23", "400"),
    "WR-28": (0.280, 0.140, 0.040, "22", "320"),
    "WR-34": (0.340, 0.170, 0.040, "21", "260"),
    "WR-42": (0.420, 0.170, 0.040, "20", "220"),
    "WR-51": (0.510, 0.255, 0.040, "19", "180"),
    "WR-62": (0.622, 0.311, 0.040, "18", "140"),
    "WR-75": (0.750, 0.375, 0.050, "17", "120"),
    "WR-90": (0.900, 0.400, 0.050, "16", "100"),
    "WR-102": (1.020, 0.510, 0.064, None, None),
    "WR-112": (1.122, 0.497, 0.064, "15", "84"),
    "WR-137": (1.372, 0.622, 0.064, "14", "70"),
    "WR-159": (1.590, 0.795, 0.064, "13", "58"),
    "WR-187": (1.872, 0.872, 0.064, "12", "48"),
    "WR-229": (2.290, 1.145, 0.064, "11A", "40"),
    "WR-284": (2.840, 1.340, 0.080, "10", "32"),
    "WR-340": (3.400, 1.700, 0.080, "9A", "26"),
    "WR-430": (4.300, 2.150, 0.080, "8", "22"),
    "WR-510": (5.100, 2.550, 0.080, "7", "18"),
    "WR-650": (6.500, 3.250, 0.080, "6", "14"),
}
STANDARD = {
    name: Standard(round(25.4 * a, 6), round(25.4 * b, 6), round(25.4 * wall, 6))
    for name, (a, b, wall, _, _) in _TABLE.items()
}


def standard_named(text: str) -> str | None:
    """The EIA's name for a guide that is called WR-90, WG16, R100 or BJ100, however spaced."""
    parts = re.fullmatch(r"(WR|WG|R|BJ)0*(\d+A?)", re.sub(r"[\W_](?<!\.)", "", text.upper()))
    if not parts:
        return None
    for name, (*_, british, iec) in _TABLE.items():
        numbers = {"WR": name.removeprefix("WR-"), "WG": british, "R": iec, "BJ": iec}
        if numbers[parts[1]] == parts[2]:
            return name
    return None


def standard_sized(a: float, b: float) -> str | None:
    """The name of the guide with this inside, in millimetres."""
    for name, standard in STANDARD.items():
        if abs(a / standard.a - 1) < 1e-6 and abs(b / standard.b - 1) < 1e-6:
            return name
    return None
