"""Which guide each slot belongs to, and the places where the model cannot hold a slot."""

import numpy as np

from ..arrays.slot_array import SlotArray
from ..support.checks import Index, Real
from ..support.trig import sin_cos
from .guide import Guide
from .outside import MARGIN

NARROWEST = 1e-4  # share of a: the sum over the guide's modes grows as a/w
SLACK = 1e-9  # wavelengths, for edges that were meant to meet exactly


class MisplacedSlots(ValueError):
    """`indices` are the slots', and `cause` says what is wrong with each, and the mend."""

    cause = ""

    def __init__(self, indices: list[int]) -> None:
        super().__init__(indices)
        self.indices = indices

    def __str__(self) -> str:
        return f"slot {self.indices[0]} (counting from 0) {self.cause}"


class Tilted(MisplacedSlots):
    cause = "is tilted; only slots along the guide are modelled, so give it the angle 0"


class OffGuide(MisplacedSlots):
    cause = "is off its guide's broad wall; move it, or check the axes and the guide's width"


class PastShort(MisplacedSlots):
    cause = "reaches past the short; move the slot or the short"


class TooNarrow(MisplacedSlots):
    cause = f"is narrower than {NARROWEST:g} of the guide; widen it"


class AtTheEdge(MisplacedSlots):
    cause = "is too close to the edge of the face for the model; move it inwards, or add wings"


def guides_of(slots: SlotArray, axes: Real) -> tuple[Index, Real]:
    """Each slot's guide, and its offset from that guide's centre line."""
    owner = abs(slots.y[:, None] - axes).argmin(axis=1)
    return owner, slots.y - axes[owner]


def least_to_edge(guide: Guide, width: Real | float) -> Real:
    """From a slot's centre line. Any closer, and the edge would not see the slot as a line."""
    return np.maximum(width, MARGIN * guide.a)


def check_places(
    guide: Guide, slots: SlotArray, axes: Real, short: Real | float | None, wings: float
) -> None:
    order = np.argsort(axes)
    gaps = np.diff(axes[order])
    if (gaps < guide.a - SLACK).any():
        i = np.argmax(gaps < guide.a - SLACK)
        raise ValueError(
            f"guides {order[i]} and {order[i + 1]} overlap: their axes are "
            f"{gaps[i] / guide.a:.3g} times the width a apart; move them apart"
        )
    owner, offset = guides_of(slots, axes)
    shorts = np.broadcast_to(np.inf if short is None else short, axes.shape)
    beyond_axis = guide.a / 2 + guide.wall + wings
    to_edge = beyond_axis + np.minimum(slots.y - axes.min(), axes.max() - slots.y)
    faults = {
        Tilted: abs(sin_cos(slots.angle_deg)[0]) > SLACK,
        OffGuide: abs(offset) + slots.width / 2 > guide.a / 2 + SLACK,
        PastShort: slots.x + slots.length / 2 > shorts[owner] + SLACK,
        TooNarrow: slots.width < NARROWEST * guide.a,
        AtTheEdge: to_edge < least_to_edge(guide, slots.width) - SLACK,
    }
    for fault, bad in faults.items():
        if bad.any():
            raise fault(np.flatnonzero(bad).tolist())
