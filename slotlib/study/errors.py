"""How far an approximation is from Eq. 4."""

import numpy as np
from numpy.typing import ArrayLike

from ..coupling.methods import FORMS, mutual_admittance
from ..geometry import Pair, frame_of
from ..support import checks
from ..support.checks import Complex, Real
from .report import Table

ERROR_SENSES = ("magnitude", "complex")
AXES: dict[str, tuple[int, int] | int] = {"both": (-2, -1), "azimuth": -2, "tilt": -1}


def orientations(*, length: ArrayLike, separation: ArrayLike, step_deg: float = 5.0) -> Pair:
    """The paper's grid: Ψ and θ from 0 to 90° on two new last axes, in that order."""
    step = checks.finite("step_deg", step_deg)
    checks.require((step >= 0.1) & (step <= 90), "step_deg must be from 0.1 to 90", step)
    angles = np.linspace(0, 90, round(90 / step_deg) + 1)
    return Pair(
        length=np.expand_dims(length, (-2, -1)),
        separation=np.expand_dims(separation, (-2, -1)),
        azimuth_deg=angles[:, None],
        tilt_deg=angles,
    )


def is_exact(method: str, length: float) -> bool:
    """Whether this form has no error. At 0.5λ the sinusoid of Eqs. 5 and 14 is the cosine."""
    return method in ("single", "double") and bool(length == 0.5)


class Errors:
    """Errors of the approximations on these pairs, in percent of Eq. 4.

    `sense` is "magnitude", abs(abs(Y) - abs(Y4)), as in the paper, or "complex", abs(Y - Y4).
    Some pairs have no coupling, by symmetry. `percent` masks these nulls, and `worst` and `rms`
    leave them out.

    `exact` is Eq. 4 to 1e-9, as a plain array. It is not masked: at a null it holds only
    rounding, so do not divide by it there. The mask of `percent` says where the nulls are.
    """

    def __init__(self, pair: Pair) -> None:
        self.pair = pair
        self.exact = mutual_admittance(pair, rtol=1e-9)
        f = frame_of(pair)
        self._null = ((f.cos == 0) & ((f.y == 0) | (f.z == 0))).reshape(pair.shape)
        self._values: dict[tuple[str, str], Complex] = {}

    def percent(
        self, method: str, factor: str = "f", sense: str = "magnitude"
    ) -> np.ma.MaskedArray:
        """The error of each pair."""
        checks.one_of("sense", sense, ERROR_SENSES)
        y = self._value(method, factor)
        miss = abs(y) - abs(self.exact) if sense == "magnitude" else y - self.exact
        return np.ma.array(
            100 * abs(miss) / np.where(self._null, 1, abs(self.exact)), mask=self._null
        )

    def worst(
        self, method: str, factor: str = "f", sense: str = "magnitude", over: str = "both"
    ) -> Real:
        """The largest error over "azimuth", "tilt" or "both", on a grid from `orientations`."""
        return np.asarray(self.percent(method, factor, sense).max(self._axes(over)))[()]

    def rms(
        self, method: str, factor: str = "f", sense: str = "magnitude", over: str = "azimuth"
    ) -> Real:
        """The root mean square error, likewise."""
        return np.sqrt(
            np.asarray((self.percent(method, factor, sense) ** 2).mean(self._axes(over)))
        )

    def table(self, *methods: str) -> Table:
        """For a single pair: Eq. 4, and each method's value and errors with both factors."""
        rows: list[list[object]] = [["Eq. 4", self.exact.item() * 1e6, "", ""]]
        for method in methods:
            if method in FORMS:
                labels = {"r": f"{method}, γ_r", "f": f"{method}, γ_f"}
            else:
                labels = {"f": method}  # it takes no factor
            for factor, label in labels.items():
                misses = (self.percent(method, factor, sense) for sense in ERROR_SENSES)
                rows.append([
                    label,
                    self._value(method, factor).item() * 1e6,
                    *("null" if miss.mask else miss.item() for miss in misses),
                ])  # fmt: skip
        return Table(["Method", "Y21 (µS)", "Error in magnitude (%)", "Complex error (%)"], rows, 3)

    def _value(self, method: str, factor: str) -> Complex:
        if (method, factor) not in self._values:
            self._values[method, factor] = mutual_admittance(self.pair, method, factor=factor)
        return self._values[method, factor]

    def _axes(self, over: str) -> tuple[int, int] | int:
        checks.one_of("over", over, list(AXES))
        if len(self.pair.shape) < 2:
            raise ValueError(
                "the pairs need axes of azimuth and tilt; build them with orientations()"
            )
        return AXES[over]
