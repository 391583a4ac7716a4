"""Refusals that keep their sizes in wavelengths, so that a command can give millimetres."""


def slot_name(shape: tuple[int, ...], index: int) -> str:
    """`shape` is that of the weights: guides, and slots in each."""
    guide, place = divmod(index, shape[1])
    if shape[0] == 1:
        return f"slot {place} (counting from 0)"
    return f"slot {place} of guide {guide} (counting from 0)"


class TooWide(ValueError):
    """A face whose section would take too long to solve."""

    def __init__(self, width: float, widest: float) -> None:
        super().__init__(width, widest)
        self.width, self.widest = width, widest

    def cause(self, wavelength: float = 1, unit: str = "wavelengths") -> str:
        return (
            f"a face of {wavelength * self.width:.4g} {unit} is too wide to solve "
            f"(on this guide, over {wavelength * self.widest:.4g} {unit})"
        )

    def __str__(self) -> str:
        return f"{self.cause()}; use wings=math.inf, the ground plane, with one face"


class TinyOffset(ValueError):
    """A design needs a slot nearer to its guide's axis than the model allows."""

    def __init__(self, slot: str, offset: float, least: float) -> None:
        super().__init__(slot, offset, least)
        self.slot, self.offset, self.least = slot, offset, least

    def cause(self, wavelength: float = 1, unit: str = "wavelengths") -> str:
        return (
            f"{self.slot} needs an offset of {wavelength * self.offset:.2g} {unit}, and under "
            f"{wavelength * self.least:.2g} {unit} is too small for the model"
        )

    def __str__(self) -> str:
        return f"{self.cause()}; change the taper, or use fewer slots or a taller guide"


class Crowded(ValueError):
    """Resonant slots are longer than their spacing. A guide under `widest_guide` has room."""

    def __init__(self, spacing: float, length: float, widest_guide: float) -> None:
        super().__init__(spacing, length, widest_guide)
        self.spacing, self.length, self.widest_guide = spacing, length, widest_guide

    def message(self, wavelength: float = 1, unit: str = "wavelengths") -> str:
        return (
            f"found no design: half a guide wavelength, {wavelength * self.spacing:.3g} {unit}, "
            f"is shorter than a resonant slot, about {wavelength * self.length:.3g} {unit}, so "
            "each slot would touch slots beside it; use a narrower guide, under about "
            f"{wavelength * self.widest_guide:.3g} {unit}"
        )

    def __str__(self) -> str:
        return self.message()
