"""The flags that `design` and `analyse` share. Bare numbers are millimetres and gigahertz."""

import math
import re
from argparse import ArgumentParser, Namespace

from ..arrays.matrix import MOST_MODES
from ..layout import units
from ..support import checks
from ..support.checks import Real
from ..workshop.columns import ENDLESS, Guides
from ..workshop.order import Settings
from ..workshop.standards import STANDARD, standard_named, standard_sized
from ..workshop.workpiece import USUAL_TOLERANCE, Tube

INCH = 25.4  # mm
UNITS = "A size may have a unit, as in 1/8in. Bare numbers are millimetres and gigahertz."


def add_guide_arguments(parser: ArgumentParser, from_layout: bool) -> None:
    """With `from_layout`, what a layout file records comes before the defaults."""
    title = "the guide and its body"
    if from_layout:
        group = parser.add_argument_group(title, "These overrule what the layout records.")
        usual_wings = "inf, or with two faces 0"
    else:
        group = parser.add_argument_group(title)
        usual_wings = "0"
    add = group.add_argument
    add(
        "--guide",
        required=not from_layout,
        help="a standard waveguide, as in WR-90, WG16, R100 or BJ100; or its inside width and "
        "height, as in 22.86x10.16",
    )
    add("--wall", help="the thickness of the guide's wall (default: a standard guide's own)")
    add(
        "--permittivity",
        type=float,
        help="the relative permittivity of what fills the guide (default: 1, for air)",
    )
    add(
        "--wings",
        help="how far metal plates continue the slotted face on each side of the tube: 0 is the "
        f"bare tube, and inf an endless ground plane (default: {usual_wings})",
    )
    add(
        "--faces",
        type=int,
        choices=(1, 2),
        help="cut each slot through one broad wall, or through both (default: 1)",
    )


def add_settings(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--tolerance",
        default=f"{USUAL_TOLERANCE}mm",
        help="how far out the slots' lengths and offsets may be cut; the summary shows what that "
        "does to the match (default: %(default)s)",
    )
    parser.add_argument(
        "--modes",
        type=int,
        default=15,
        metavar="N",
        help="how many sine modes describe each slot's field; fewer are faster and less accurate "
        "(default: %(default)s)",
    )


class Sizes:
    """Reads sizes into millimetres, and notes their units: a bare one beside inches is suspect."""

    def __init__(self) -> None:
        self.bare: dict[str, float] = {}  # by flag
        self.other_units: dict[str, str] = {}  # by where each was met

    def read(self, text: str, flag: str) -> float:
        number, typed = units.quantity(text, flag, "1.27mm")
        unit = units.unit_named(typed or "mm", tuple(units.METRES), flag)
        if not typed and number:
            self.bare.setdefault(flag, number)
        self.note(unit, flag)
        return round(1e3 * number * units.METRES[unit], 12)

    def optional(self, text: str | None, flag: str) -> float | None:
        return None if text is None else self.read(text, flag)

    def note(self, unit: str, where: str) -> None:
        if unit not in ("mm", "um"):
            self.other_units[where] = unit

    def doubt(self, flag: str, reason: str) -> None:
        """Warn, once, that this flag's bare number may have been meant in inches."""
        if flag in self.bare:
            number = self.bare.pop(flag)
            checks.warn(
                f"{flag} {number:g} has no unit and is taken as millimetres, {reason}; write "
                f"{number:g}mm to confirm that, or give its unit, as in {number:g}in"
            )

    def warn_of_mixed_units(self) -> None:
        if self.other_units:
            where, unit = next(iter(self.other_units.items()))
            for flag in list(self.bare):
                self.doubt(flag, f"though {where} is in {'inches' if unit == 'in' else unit}")


class Frequencies:
    """A flag's frequency or sweep. No guide works under 1 kHz, so such bare ones are gigahertz."""

    def __init__(self, text: str, flag: str) -> None:
        self.text, self.flag, self.is_bare = text.strip(), flag, "hz" not in text.lower()
        self.hertz: Real = units.frequencies(text)
        if self.is_bare and self.hertz.max() < 1e3:
            self.hertz = units.frequencies(text, bare_unit="ghz")

    @property
    def middle(self) -> float:
        return float(self.hertz.flat[self.hertz.size // 2])


def typed_guides(args: Namespace, sizes: Sizes) -> Guides:
    """What the shared flags say, but for --guide."""
    wall = sizes.optional(args.wall, "--wall")
    if wall is not None:
        checks.require(wall >= 0, "--wall must not be negative", wall)
    if args.permittivity is not None:
        filling = checks.one_number("--permittivity", args.permittivity)
        checks.require(filling >= 1, "--permittivity must be 1 or more", filling)
    if args.wings is not None and units.fold(args.wings) in ENDLESS:
        wings: float | None = math.inf
    else:
        wings = sizes.optional(args.wings, "--wings")
        checks.require((wings or 0) >= 0, "--wings must be 0 or more, or inf", wings or 0)
    return Guides(wall=wall, permittivity=args.permittivity, wings=wings, faces=args.faces)


def settings(args: Namespace, sizes: Sizes) -> Settings:
    tolerance = sizes.read(args.tolerance, "--tolerance")
    checks.require(tolerance > 0, "--tolerance must be positive", tolerance)
    modes = checks.count("--modes", args.modes, MOST_MODES)
    return Settings(modes, checks.count("--max-unknowns", args.max_unknowns), tolerance)


def tube(text: str | None, guides: Guides, sizes: Sizes, frequencies: Frequencies) -> Tube:
    """The tube that --guide names, or else the layout. All other sizes must have been read."""
    if text is not None:
        name, a, b = _inside(text, sizes)
    elif guides.a and guides.b:
        name, a, b = standard_sized(guides.a, guides.b), guides.a, guides.b
    else:
        raise ValueError("the layout does not record its guide; give --guide, as in --guide WR-90")
    if not a > b > 0:
        raise ValueError(
            f"a guide of {a:g} x {b:g} mm: give the broad wall's width, then the smaller height"
        )
    found = Tube(name or "", a, b, guides.wall or 0.0, guides.permittivity or 1.0)
    check_band(found, frequencies, sizes)
    sizes.warn_of_mixed_units()
    if guides.wall is None:
        if not name:
            raise ValueError(
                f"a guide of {a:g} x {b:g} mm needs the thickness of its wall, as in --wall 1.27"
            )
        return found._replace(wall=STANDARD[name].wall)
    if name and INCH * guides.wall < 4 * STANDARD[name].wall:
        sizes.doubt("--wall", f"though {name} usually has {STANDARD[name].wall:g} mm")
    return found


def check_band(tube: Tube, frequencies: Frequencies, sizes: Sizes) -> None:
    """Refuse a frequency at which the tube does not work. Often a unit was left out."""

    def faults(tube: Tube, hertz: Real) -> str:
        return tube.fault_at(hertz.min()) or tube.fault_at(hertz.max())

    fault = faults(tube, frequencies.hertz)
    if not fault:
        return
    flag, text = frequencies.flag, frequencies.text
    if frequencies.is_bare and not faults(tube, units.frequencies(text, bare_unit="mhz")):
        *ends, count = text.split(":")
        example = f"{':'.join(ends)}MHz:{count}" if ends else f"{text}MHz"
        raise ValueError(f"{flag} {text} has no unit; if it is in megahertz, write {example}")
    if "--guide" in sizes.bare:
        for unit, name, scale in ("in", "inches", INCH), ("cm", "centimetres", 10):
            if not faults(tube._replace(a=scale * tube.a, b=scale * tube.b), frequencies.hertz):
                raise ValueError(
                    f"--guide has no unit and is taken as millimetres, which is too small for "
                    f"{flag} {text}; if it is in {name}, write {tube.a:g}x{tube.b:g}{unit}"
                )
    mend = "narrow --band" if flag == "--band" else "change the frequency or the guide"
    raise ValueError(f"{fault}; {mend}")


def _inside(text: str, sizes: Sizes) -> tuple[str | None, float, float]:
    """A standard guide's name, and any guide's width and height."""
    if name := standard_named(text):
        a, b, _ = STANDARD[name]
        return name, a, b
    parts = [part.strip() for part in re.split(r"[x×*]", text.lower())]
    if len(parts) != 2 or not all(re.match(r"[\d.]", part) for part in parts):
        raise ValueError(
            f"--guide: unknown guide {text!r}; give its inside sizes, as in 22.86x10.16, or one "
            f"of {', '.join(STANDARD)}, or its WG, R or BJ name"
        )
    first, second = (units.quantity(part, "--guide", "22.86x10.16")[1] for part in parts)
    a = sizes.read(parts[0] if first else parts[0] + second, "--guide")  # one unit serves both
    b = sizes.read(parts[1] if second else parts[1] + first, "--guide")
    return None, a, b
