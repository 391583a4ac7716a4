"""A rectangular waveguide, its TE10 wave, and how a slot meets that wave."""

from dataclasses import dataclass, replace

import numpy as np

from ..aperture import mode_patterns
from ..fields import ETA, K
from ..support import checks
from ..support.checks import Complex, Index, Real


@dataclass(frozen=True, kw_only=True)
class Guide:
    """A rectangular waveguide in which only TE10 propagates; any other raises a ValueError.

    Args:
        a: Inside width of the broad wall, which has the slots, in wavelengths.
        b: Inside height, in wavelengths.
        wall: Thickness of the slotted wall, in wavelengths. It may be 0.
        permittivity: Relative permittivity of the filling. The slots themselves hold air.
    """

    a: float
    b: float
    wall: float = 0.0
    permittivity: float = 1.0

    def __post_init__(self) -> None:
        for name in "a", "b", "permittivity":
            vars(self)[name] = checks.one_positive(name, getattr(self, name))
        vars(self)["wall"] = checks.one_number("wall", self.wall)
        checks.require(self.wall >= 0, "wall must not be negative", self.wall)
        checks.require(self.permittivity >= 1, "permittivity must be 1 or more", self.permittivity)
        checks.require(self.b < self.a, "b must be less than a (are they swapped?)", self.b)
        low, high = single_mode_band(self.a, self.b, self.permittivity)
        if not low < 1 < high:
            raise ValueError(
                f"{band_fault(low)}: it carries TE10 alone from {low:.4g} to {high:.4g} times "
                "this frequency; change the frequency, or a and b"
            )

    @property
    def beta(self) -> float:
        """The propagation constant of TE10. The guide wavelength is 2π/β."""
        return float(np.sqrt(self.permittivity * K**2 - (np.pi / self.a) ** 2))

    def scaled(self, ratio: float) -> "Guide":
        """The same metal at `ratio` times the frequency."""
        k = checks.one_positive("ratio", ratio)
        return replace(self, a=k * self.a, b=k * self.b, wall=k * self.wall)


def single_mode_band(a: float, b: float, permittivity: float) -> tuple[float, float]:
    """1/λ at the cut-off of TE10, and at that of the next mode: TE20 or TE01."""
    index = float(np.sqrt(permittivity))
    return 1 / (2 * a * index), 1 / (max(a, 2 * b) * index)


def band_fault(cutoff_over_frequency: float) -> str:
    below = cutoff_over_frequency >= 1
    return "the guide is below cut-off" if below else "a second mode propagates in the guide"


def scattering_constant(guide: Guide) -> float:
    """C = (π/a)²/ηkβab. A slot launches the wave -C F V, and a wave of 1 carries 1/4C watts."""
    return (np.pi / guide.a) ** 2 / (ETA * K * guide.beta * guide.a * guide.b)


def across(guide: Guide, offset: Real, width: Real | float, m: Index | int) -> Real:
    """c: the mean over a slot's width of cos(mπξ/a), with ξ measured from the side wall."""
    return np.cos(m * np.pi * (offset / guide.a + 0.5)) * np.sinc(m * width / (2 * guide.a))


def along(guide: Guide, x: Real, length: Real, modes: int) -> Complex:
    """∫ e_p exp(-jβx) dx over each slot, with p on a new last axis."""
    pattern = mode_patterns(length, np.array(-guide.beta / K), modes)
    return np.exp(-1j * guide.beta * x)[..., None] * pattern
