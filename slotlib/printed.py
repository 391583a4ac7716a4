"""The paper's numbers AS PRINTED. Nothing here is computed, and no result is fitted to it.

The scheme chooses its forms by Tables 1 and 2. Everything else only compares against them.
Lengths and spacings are in wavelengths, L is the paper's 2l, and errors are in percent.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

SHORTEST = 0.01  #: The shortest slot that the paper covers.
LONGEST = 0.65  #: The longest.


class Row(NamedTuple):
    """One line of Table 1 or 2: at this spacing, the error is within this bound."""

    name: str
    factor: str
    shortest: float
    longest: float
    spacing: Callable[[Any], Any]
    bound: Callable[[Any], Any]
    spacing_text: str
    bound_text: str = ""  # if it is no constant


TABLE_1 = (
    Row("1a", "r", 0.3, 0.5, lambda L: 1.2 * L, lambda L: 2.5, "1.2 L"),
    Row("1b", "r", 0.1, 0.3, lambda L: 0.8 ** ((L + 0.05) / 0.15) * 2 * L, lambda L: 2.5,
        "2 L × 0.8^((L + 0.05)/0.15)"),
    Row("1c", "r", 0.01, 0.1,
        lambda L: np.sqrt(0.064 / L) * 1.1 ** (2 * np.log10(0.1 / L)) * 2 * L, lambda L: 2.5,
        "2 L √(0.064/L) × 1.1^(2 log(0.1/L))"),
    Row("2", "f", 0.01, 0.5, lambda L: 0.8, lambda L: 1.0, "0.8"),
    Row("3", "r", 0.5, 0.65, lambda L: 1.2 * L, lambda L: 4.2 * ((L - 0.5) / 0.15) ** 1.5, "1.2 L",
        "4.2 ((L − 0.5)/0.15)^(1.5)"),
    Row("4", "f", 0.5, 0.65, lambda L: 0.9, lambda L: 6 * ((L - 0.5) / 0.15) ** 1.5, "0.9",
        "6 ((L − 0.5)/0.15)^(1.5)"),
)  # fmt: skip

TABLE_2 = (
    Row("1a", "r", 0.3, 0.5, lambda L: 1.5 * L, lambda L: 2.5, "1.5 L"),
    Row("1b", "r", 0.075, 0.3, lambda L: 1.5 * L * 1.23 ** ((0.3 - L) / 0.2), lambda L: 2.5,
        "1.5 L × 1.23^((0.3 − L)/0.2)"),
    Row("1c", "r", 0.01, 0.075, lambda L: 1.9 * L * 2 ** (2 * np.log10(0.075 / L)), lambda L: 2.5,
        "1.9 L × 2^(2 log(0.075/L))"),
    Row("2", "f", 0.01, 0.5, lambda L: 0.85, lambda L: 1.6, "0.85"),
    Row("3", "r", 0.5, 0.65, lambda L: 1.7 * L, lambda L: 1.6 * 2 ** ((L - 0.5) / 0.075), "1.7 L",
        "1.6 × 2^((L − 0.5)/0.075)"),
    Row("4", "f", 0.5, 0.65, lambda L: 1.3, lambda L: 1.85 ** ((L - 0.5) / 0.05), "1.3",
        "1.85^((L − 0.5)/0.05)"),
)  # fmt: skip

#: The rows of Tables 2 and 1, by form. Each has a `spacing` and a `bound`, functions of the length.
TABLES = {"point": TABLE_2, "double": TABLE_1}

TABLE_3_LENGTH = 0.45  #: The slot length of Table 3.
TABLE_3_COLUMNS = tuple((form, factor) for form in ("single", "double", "point") for factor in "fr")
#: Table 3 by (y, z): errors in dB of the single, double and point forms, with γ_f and with γ_r.
TABLE_3 = {
    (0.5, 0.0): (-59, -59, -53, -53, -44, -44),
    (3.0, 0.0): (-87, -87, -81, -81, -71, -71),
    (0.0, 1.0): (-58, -48, -52, -42, -53, -38),
    (0.5, 1.0): (-55, -53, -49, -46, -43, -59),
    (3.0, 1.0): (-109, -66, -103, -60, -72, -63),
    (3.0, 5.0): (-80, -49, -73, -43, -71, -43),
}
# The paper itself only quotes this column, from its reference [8] (Mazzarella and Panariello).
TABLE_3_QUOTED = dict(zip(TABLE_3, (-43, -59, -53, -59, -55, -59), strict=True))

#: Numbers in the abstract and the text. study/claims.py says what each one claims.
TEXT = {
    "headline": 1.6,
    "useful_separation": 1.2,
    "narrow": 10,
    "single_crossover": 1,
    "single_r_grows_above_deg": 20,
    "single_r_collinear": 4,
    "single_f_beyond_2": 1,
    "error_doubles": 2,
    "double_crossover_short": 0.8,
    "double_crossover_long": 0.9,
    "double_best_factor": 2.5,
    "double_r_long_close": 4.2,
    "double_r_long_crossover": 6,
    "double_r_plateau": 10,
    "point_short_close": 2.5,
    "point_long_close": 6.5,
    "point_crossover_short": 0.85,
    "point_crossover_long": 1.3,
    "point_max": 4.25,
    "point_rms": 2.75,
    "point_falls_beyond": 0.9,
    "point_beyond_1": 1.35,
    "point_beyond_1.25": 1,
    "rlsa_slots": 1866,
    "rlsa_beyond_1": 97,
    "reference_3_needs": 2.4,
}
