"""An antenna's figures of merit, as the titles and texts that `design` and `analyse` print."""

from collections.abc import Iterator

import numpy as np

from ..support.checks import Real
from ..support.threads import with_progress
from ..support.trig import sin_cos
from ..waveguide.obstacles import TooWide
from ..waveguide.outside import body_around
from .beam import BROADSIDE, FLOOR, Beam, polar_angles
from .match import LIMIT, VSWR, Band, Match
from .milling import milled, moved_bands
from .workpiece import Workpiece

Line = tuple[str, str]
PLACES = {"along": "along the guides", "across": "across them", "anywhere": "in any direction"}


def summary(piece: Workpiece, match: Match, beam: Beam, hertz: Real) -> list[Line]:
    """`hertz` is where a band is sought, if the antenna is not matched at its own frequency."""
    reflection = _reflection(piece, match.worst(1))
    lines = [*description(piece), ("Match", reflection)]
    start = 1.0
    if match.worst(1) >= LIMIT and hertz.size > 1:
        start = match.best(hertz.min() / piece.hertz, hertz.max() / piece.hertz)
        best = _reflection(piece, match.worst(start))
        lines.append(("Best match", f"{best}, at {start * piece.hertz / 1e9:.3f} GHz"))
    band = match.band(start, swept=hertz / piece.hertz)
    lobes = [f"{level:z.1f} dB {PLACES[name]}" for name, level in beam.sidelobes.items()]
    lines.append(("Directivity", _directivity(beam)))
    # With shorts, and with every guide driven, all that is not reflected is radiated.
    if not piece.shorts.size or not piece.antenna.drive.all():
        lines.append(("Power", _power(piece, match, beam)))
    lines.append(("Sidelobes", ", ".join(lobes) or "none"))
    if piece.wings < np.inf:
        lines.append(("All round", _all_round(piece, beam)))
    lines.append(("Bandwidth", _bandwidth(piece, band, hertz)))
    return [*lines, *_milling(piece, match, band, start), ("Left out", left_out(piece))]


def trimming_marks(piece: Workpiece, match: Match, hertz: Real) -> list[Line]:
    """The dip, where the reflection is least, and the middle of the band that holds the dip."""
    swept = hertz / piece.hertz
    low, high = swept.min(), swept.max()
    dip = match.best(low, high)
    band = match.band(dip, swept=swept)
    if band:  # it may reach past the sweep, and the dip with it
        dip = match.best(band.low, band.high)
        low, high = min(low, band.low), max(high, band.high)
    elif low == high:
        return [("Dip", "not sought, as this frequency is not matched; give --frequency a sweep")]

    searched = f"from {_frequency(piece, low)} to {_frequency(piece, high)} MHz"
    if np.isclose(dip, [low, high], rtol=0, atol=1e-9).any():
        end = _frequency(piece, dip)
        return [("Dip", f"not found {searched}, as the reflection is least at the end, {end} MHz")]
    text = f"{_frequency(piece, dip)} MHz, {_reflection(piece, match.worst(dip))}"
    if band is None:
        middle = f"none, as the dip does not reach a VSWR of {VSWR}; a wider sweep may find one"
    elif band.is_whole:
        middle = f"{_frequency(piece, band.middle)} MHz, for a VSWR of {VSWR}"
    else:
        middle = f"not known, as the band does not end on both sides {searched}"
    return [("Dip", f"{text} (the least {searched})"), ("Band middle", middle)]


def description(piece: Workpiece) -> list[Line]:
    cuts, guides = piece.cuts, piece.axes.size
    ending = "no short, but matched loads"
    if piece.shorts.size:
        ending = f"short at x = {_span(piece, piece.shorts)} mm"
    slots = (
        f"{len(cuts)}, {_span(piece, cuts.length)} mm long, {_span(piece, cuts.width)} mm wide, "
        f"with {piece.ends} ends"
    )
    if piece.antenna.faces == 2:
        slots += ", each cut through both broad walls"
    if guides > 1:
        first = "Guides", f"{guides} of {piece.tube}; {ending}"
    else:
        first = "Guide", f"{piece.tube}; {ending}"
    return [first, ("Body", f"{body(piece)}; {_other_bodies(piece)}"), ("Slots", slots)]


def body(piece: Workpiece) -> str:
    if piece.wings == np.inf:
        return "one face in an endless ground plane"
    faces = "one face" if piece.antenna.faces == 1 else "two faces"
    if piece.wings == 0:
        return f"the bare tube, slotted on {faces}"
    return f"the tube with wings of {piece.wings:.5g} mm, slotted on {faces}"


def _other_bodies(piece: Workpiece) -> str:
    if piece.wings < np.inf:
        return "change it with --wings and --faces"
    try:
        body_around(piece.antenna.guide, piece.antenna.axes, wings=0, faces=1)
    except TooWide:
        return "the bare tube, --wings 0, is too wide to solve"
    return "--wings 0 gives the bare tube"


def left_out(piece: Workpiece) -> str:
    edges = "the face's edges" if piece.wings == np.inf else "the tube's ends"
    network = ["the network between guides"] if piece.axes.size > 1 else []
    return f"{', '.join([edges, 'the feed transition', *network])}, and losses"


def _directivity(beam: Beam) -> str:
    if beam.peak == BROADSIDE:
        return f"{beam.peak_dbi:.2f} dBi, broadside"
    along, around = beam.peak
    across = np.degrees(np.arcsin(sin_cos(along)[1] * sin_cos(around)[0]))
    theta, phi = polar_angles(along, around)
    place = f"theta {theta:.1f}, phi {phi:z.1f}"
    if round(float(theta)) == 90:
        place += ", on the horizon"
    elif theta > 90:
        place += ", behind the face"
    ahead = f"{beam.broadside_dbi:z.2f} dBi" if beam.broadside_dbi > -40 else "a null"
    return (
        f"{beam.peak_dbi:.2f} dBi, {along:z.1f} deg along and {across:z.1f} deg across the guides "
        f"({place}); {ahead} at broadside"
    )


def _power(piece: Workpiece, match: Match, beam: Beam) -> str:
    returned, in_loads = match.shares()
    radiated = max(1 - returned - in_loads, FLOOR)
    loads = "" if piece.shorts.size else f"{in_loads:.1%} ends in the load, "
    return (
        f"{loads}{returned:.1%} returns to the feed and {100 * radiated:.3g}% is radiated, so the "
        f"gain is {beam.peak_dbi + 10 * np.log10(radiated):z.1f} dBi"
    )


def _all_round(piece: Workpiece, beam: Beam) -> str:
    angles, dbi = beam.around
    if piece.antenna.faces == 1:
        down = beam.peak_dbi - dbi
        least, most = (f"{side:z.1f}" for side in sorted(down[abs(angles) == 90]))
        sides = least if least == most else f"{least} and {most}"
        text = f"{sides} dB down at the tube's sides, and {down[0]:z.1f} dB down behind it"
    elif np.ptp(dbi) > 40:
        text = f"a ripple of over 40 dB round the tube, from a null to {dbi.max():.1f} dBi"
    else:
        text = f"a ripple of {np.ptp(dbi):.1f} dB round the tube, "
        text += f"from {dbi.min():z.1f} to {dbi.max():.1f} dBi"
    return f"{text}, on the cone that holds the tilted beam" if beam.tilt else text


def _bandwidth(piece: Workpiece, band: Band | None, hertz: Real) -> str:
    ghz = piece.hertz / 1e9
    if band is None and hertz.size > 1:
        return f"none for a VSWR of {VSWR}, from {hertz.min() / 1e9:g} to {hertz.max() / 1e9:g} GHz"
    if band is None:
        return (
            f"none for a VSWR of {VSWR} at {ghz:g} GHz; give --frequency a sweep, to look for one"
        )
    share = band.width / band.middle
    text = (
        f"{_megahertz(piece, band.width)} MHz ({share:.2%}) for a VSWR of {VSWR}, "
        f"from {band.low * ghz:.3f} to {band.high * ghz:.3f} GHz"
    )
    return text if band.is_whole else f"at least {text}"


def _milling(piece: Workpiece, match: Match, band: Band | None, start: float) -> Iterator[Line]:
    """`start` is a ratio within the band, at which the match is given."""
    tolerance = match.settings.tolerance
    error = tolerance / piece.wavelength
    # The band follows the slots' resonance, which the offsets barely move.
    kinds = [
        ("lengths", milled(match, length_error=error), band),
        ("offsets", milled(match, offset_error=error), None),
    ]
    for sizes, wrong, followed in with_progress(kinds, "Milling errors", 2, "kind"):
        errors = f"all {sizes} {tolerance:g} mm out"
        if not wrong:
            yield "Milling", f"{errors}: the slots would not fit, either way"
            continue
        text = f"{errors}: the match is {_decibels(max(one.worst(start) for one in wrong))} dB"
        if start != 1:
            text += f" at {start * piece.hertz / 1e9:.3f} GHz"
        if followed and followed.is_whole:
            text += _moved(piece, followed, moved_bands(match, followed, start, wrong))
        way = "the worse way" if len(wrong) == 2 else "one way; the other way, they would not fit"
        yield "Milling", f"{text} ({way})"


def _moved(piece: Workpiece, before: Band, after: list[Band | None]) -> str:
    found = [band for band in after if band]
    if len(found) < len(after):
        return ", and the band is lost"
    if not all(band.is_whole for band in found):
        return ""
    shift = max(abs(band.middle - before.middle) for band in found)
    return f", and the band moves by {_megahertz(piece, shift)} MHz"


def _reflection(piece: Workpiece, size: float) -> str:
    text = f"{_decibels(size)} dB"
    return f"{text} in the worst guide" if piece.axes.size > 1 else text


def _span(piece: Workpiece, sizes: Real) -> str:
    decimals = 2 if piece.wavelength > 10 else 3
    least, most = f"{sizes.min():z.{decimals}f}", f"{sizes.max():z.{decimals}f}"
    return least if least == most else f"{least} to {most}"


def _megahertz(piece: Workpiece, ratio: float) -> str:
    megahertz = ratio * piece.hertz / 1e6
    return f"{megahertz:.0f}" if megahertz >= 10 else f"{megahertz:.1f}"


def _frequency(piece: Workpiece, ratio: float) -> str:
    """In MHz, finely enough to show a small trim."""
    megahertz = ratio * piece.hertz / 1e6
    return f"{megahertz:.0f}" if piece.hertz > 2e10 else f"{megahertz:.1f}"


def _decibels(size: float) -> str:
    return f"{20 * np.log10(size):z.1f}" if size > 1e-3 else "under -60"
