"""What errors of milling do to the match, and to the band."""

from dataclasses import replace

import numpy as np
from scipy.interpolate import BarycentricInterpolator

from ..arrays.slot_array import TouchingSlots
from ..support.checks import Complex, Real
from ..waveguide.placement import MisplacedSlots, guides_of
from .match import LIMIT, POINTS, Band, Match, first_edge

ROUGH = 5e-4  # for a fit that only has to place a band's edges
CLOSE = 0.2  # an edge is taken as found once a solve is within this share of its move
CLEAR = 0.03  # by which the rest of a band must stay under the limit, for its edges to be the test


def milled(right: Match, *, length_error: float = 0, offset_error: float = 0) -> list[Match]:
    """The antenna with all its slots' sizes too large, and too small, by these, if they fit."""
    slots, wrong = right.antenna.slots, []
    _, offsets = guides_of(slots, right.antenna.axes)
    for sign in 1, -1:
        length = slots.length + sign * length_error
        y = slots.y + sign * offset_error * np.sign(offsets)
        if (length <= slots.width).any():
            continue
        try:
            antenna = replace(right.antenna, slots=replace(slots, y=y, length=length))
        except (MisplacedSlots, TouchingSlots):
            continue
        wrong.append(Match(antenna, right.settings, ROUGH))
    return wrong


class _NeedsSearch(Exception):
    """The band's edges alone cannot show where it has gone."""


def moved_bands(right: Match, band: Band, start: float, wrong: list[Match]) -> list[Band | None]:
    """Where the band that holds `start` has gone in each wrong antenna; None where it is lost."""
    found: list[Band | None] = []
    guess = band
    for one in wrong:
        try:
            moved = _by_its_edges(right, one, band, start, guess)
        except _NeedsSearch:
            found.append(_by_a_search(right, one, band, start))
        else:
            found.append(moved)
            # The opposite error will move the edges about as far the other way.
            guess = Band(2 * band.low - moved.low, 2 * band.high - moved.high, is_whole=True)
    return found


def _by_its_edges(right: Match, wrong: Match, band: Band, start: float, guess: Band) -> Band:
    """A small error changes S smoothly, so solve only at the edges, and interpolate the change."""
    low, high = band.low - band.width / 4, band.high + band.width / 4
    if low <= right.lowest or high >= right.highest:
        raise _NeedsSearch("the guide's own band ends too near")
    sides = np.linspace(start, low, POINTS), np.linspace(start, high, POINTS)
    nodes = [start, guess.low, guess.high]
    for _ in range(3):
        exact = np.array([wrong.sweep.exactly(round(ratio, 12)).s for ratio in nodes])
        change = BarycentricInterpolator(nodes, exact - right.sweep.s(np.array(nodes)))
        edges = np.array([_edge(wrong, side, right.sweep.s(side) + change(side)) for side in sides])
        allowed = CLOSE * abs(edges - [band.low, band.high]) + band.width / 500
        unconfirmed = edges[abs(edges[:, None] - nodes).min(axis=1) > allowed]
        if not unconfirmed.size:
            return Band(edges[0], edges[1], is_whole=True)
        nodes += unconfirmed.tolist()
    raise _NeedsSearch("the edges do not settle")


def _edge(wrong: Match, ratios: Real, s: Complex) -> float:
    """Where the reflection leaves the band, in one steady rise from well under the limit."""
    worst = wrong.reflections_of(s).max(axis=1)
    edge = first_edge(ratios, worst)
    last_rise = worst[np.argmax(worst > LIMIT - CLEAR) : np.argmax(worst > LIMIT) + 1]
    if edge is None or worst[0] > LIMIT - CLEAR or (np.diff(last_rise) < 0).any():
        raise _NeedsSearch("the band has moved far, or may have split")
    return edge


def _by_a_search(right: Match, wrong: Match, band: Band, start: float) -> Band | None:
    if wrong.worst(start) >= LIMIT:
        start = wrong.best(band.low, band.high)
    if wrong.worst(start) >= LIMIT:
        low, high = band.low - 2 * band.width, band.high + 2 * band.width
        start = wrong.best(max(low, wrong.lowest), min(high, wrong.highest))
        if right.worst(start) < LIMIT:  # that is another band, which was there already
            return None
    reach = 1.2 * max(start - band.low, band.high - start)
    return wrong.band(start, reach, swept=np.array([band.low, band.high]))
