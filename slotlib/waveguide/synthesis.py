"""Finding each slot's offset and length, and each guide's drive, with all the coupling.

Hold the slots at the wanted voltages, and give each guide the wave that it does not reflect.
In a finished design no slot then needs any further current. The full model says how much each
still needs, and Elliott's picture how to move the slots to remove that.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.matrix import MAX_UNKNOWNS, check_size
from ..arrays.ports import with_higher_modes
from ..arrays.slot_array import SlotArray, TouchingSlots
from ..support import checks
from ..support.checks import Complex, Real
from ..support.threads import blas_threads_for, with_progress
from . import elliott
from .antenna import Antenna, regions_of, sweep_of
from .equations import assemble, inner_guide, matrices_held
from .guide import Guide, scattering_constant
from .obstacles import Crowded, TinyOffset, slot_name
from .outside import checked_body
from .placement import NARROWEST, least_to_edge

ACCURACY = 3e-3  # of each voltage, and the reflection (-50 dB), in a design that is returned
WIDEST_SLOT = 1 / 6  # wavelengths, at which a resonant slot is about three widths long
MOST_TRIALS, STALLED = 60, 8  # give up after this many trials, or this many without a gain
LONGEST_STEP = 0.04  # wavelengths


def design(
    guide: Guide, weights: ArrayLike, *, width: float = 0.05, pitch: float | None = None,
    wings: float = math.inf, faces: int = 1, modes: int = 15, coupling: bool | str = True,
    max_unknowns: int = MAX_UNKNOWNS, progress: bool = True,
) -> Antenna:  # fmt: skip
    """A standing-wave array whose voltages follow `weights`, and whose guides are all matched.

    The slots lie half a guide wavelength apart from x = 0, numbered guide by guide. The short is
    a quarter of one past the last, or three quarters if the slot would reach it. Solved with the
    same `modes` and `coupling`, the result reflects under -50 dB, and each voltage is within 0.3%
    of its aim. If there is no such design, a ValueError says which slot prevents it.

    Args:
        guide: The cross-section of every guide.
        weights: The wanted voltages, to any scale, shaped (slots,) or (guides, slots).
        width: Of every slot, in wavelengths.
        pitch: From one guide's axis to the next. By default they share a wall: a + wall.
        wings: As in `Antenna`.
        faces: As in `Antenna`. The weights are those of one face.
        modes: As in `Antenna.solve`.
        coupling: As in `Antenna.solve`. False gives the design that ignores it, for comparison.
        max_unknowns: As in `admittance_matrix`.
        progress: Show a count of the steps once they have taken two seconds.
    """
    checks.instance("guide", guide, Guide)
    aim, width = _checked_weights(weights), checks.one_positive("width", width)
    least, most = NARROWEST * guide.a, min(WIDEST_SLOT, guide.a / 2)
    rule = f"width must be from {least:.2g} to {most:.2g} wavelengths"
    checks.require(least <= width <= most, rule, width)
    pitch = guide.a + guide.wall if pitch is None else checks.one_positive("pitch", pitch)
    checks.require(pitch >= guide.a, "the guides overlap: pitch must be at least a", pitch)
    check_size(aim.size, modes, max_unknowns, matrices_held(aim.size, aim.shape[1]))

    axes = np.linspace(0, pitch * (len(aim) - 1), len(aim))
    wings, faces = checked_body(wings, faces)
    task = _Task(guide, aim, width, axes, wings, faces, modes, coupling, max_unknowns, progress)
    trials = with_progress(_trials(task), "Designing", None, "step", progress)
    with blas_threads_for(aim.size * modes):
        antenna = next(a for a, misfit in trials if misfit < ACCURACY / 3 and task.is_met_by(a))
    _refuse_tiny_offsets(task, antenna)
    return antenna


class _Trial(NamedTuple):
    sizes: Real  # a row for each guide: its offsets, then its lengths
    last_gap: float  # from the last slot to the short, in spacings
    antenna: Antenna


@dataclass(frozen=True)
class _Task:
    """What is asked for."""

    guide: Guide
    aim: Complex
    width: float
    axes: Real
    wings: float
    faces: int
    modes: int
    coupling: bool | str
    max_unknowns: int
    progress: bool

    @property
    def inner(self) -> Guide:
        return inner_guide(self.guide, self.faces)

    @property
    def spacing(self) -> float:
        return np.pi / self.guide.beta

    @property
    def widest_offset(self) -> float:
        guide = self.guide
        to_edge = guide.a / 2 + guide.wall + self.wings - least_to_edge(guide, self.width)
        return min((guide.a - self.width) / 2, float(to_edge))

    def trial(self, sizes: Real, last_gap: float) -> _Trial:
        """The antenna nearest to these sizes, with its short at least `last_gap` away."""
        offset, length = np.hsplit(sizes, 2)
        offset = offset.clip(-self.widest_offset, self.widest_offset)
        length = length.clip(elliott.LENGTHS[0], elliott.LENGTHS[-1])
        while length[:, -1].max() / 2 > (last_gap - 0.01) * self.spacing:
            last_gap += 1
        x = self.spacing * np.arange(offset.shape[1])
        antenna = Antenna(
            guide=self.guide, axes=self.axes, short=x[-1] + last_gap * self.spacing,
            slots=SlotArray(x=x, y=self.axes[:, None] + offset, length=length, width=self.width),
            wings=self.wings, faces=self.faces,
        )  # fmt: skip
        return _Trial(np.hstack([offset, length]), last_gap, antenna)

    def needs(self, antenna: Antenna) -> tuple[Complex, Complex]:
        """The further current that each slot needs, and the drive that each guide needs."""
        regions = regions_of(antenna)
        y, guides = assemble(regions, self.modes, self.coupling, self.max_unknowns, self.progress)
        # No wave returns if the drive is C currents·V / closed: put that into the equations.
        to_drive = [scattering_constant(self.inner) * g.currents / g.closed for g in guides]
        for g, row in zip(guides, to_drive, strict=True):
            y[np.ix_(g.rows, g.rows)] -= g.currents.T @ row
        v = with_higher_modes(y, self.aim.ravel(), self.modes)
        drive = np.ravel([row @ v[g.rows] for g, row in zip(guides, to_drive, strict=True)])
        return (y @ v)[:: self.modes].reshape(self.aim.shape), drive / drive[abs(drive).argmax()]

    def is_met_by(self, antenna: Antenna) -> bool:
        s, by_guide = sweep_of(antenna, self.modes, self.coupling, self.max_unknowns).exactly(1.0)
        ratio = (antenna.drive @ by_guide)[:: self.modes] / self.aim.ravel()
        reflection = s @ antenna.drive / antenna.drive
        return max(abs(ratio / ratio.mean() - 1).max(), abs(reflection).max()) < ACCURACY


def _trials(task: _Task) -> Iterator[tuple[Antenna, float]]:
    """Ever better antennas, each with its worst slot's need over that slot's own current."""
    offset, length, conductance = elliott.first_guess(task.inner, task.aim, task.width)
    slopes = elliott.slopes(task.inner, offset, length, task.width, task.aim)
    if 0.97 * task.spacing < elliott.LENGTHS[0]:
        raise _crowded(task, length.max())
    # Slots that are shorter than their spacing cannot touch, so there is a start to fall back on.
    trial = task.trial(np.hstack([offset, length.clip(max=0.97 * task.spacing)]), last_gap=0.5)
    wanted = np.hstack([offset, length])
    places: list[Real] = []
    steps: list[Real] = []
    misfits: list[float] = []
    while len(misfits) < MOST_TRIALS and (not misfits or _gaining(misfits)):
        trial, touching = _towards(task, trial, wanted)
        need, drive = task.needs(trial.antenna)
        share = np.abs(need / task.aim / conductance)
        misfits.append(share.max())
        yield replace(trial.antenna, drive=drive), share.max()
        places.append(trial.sizes.ravel())
        steps.append(-np.linalg.solve(slopes, np.hstack([need.real, need.imag])[..., None]).ravel())
        step = _mixed_step(np.array(places[-8:]), np.array(steps[-8:])).reshape(wanted.shape)
        wanted = trial.sizes + step * min(1, LONGEST_STEP / abs(step).max())

    if task.spacing < length.max():
        raise _crowded(task, length.max())
    raise ValueError(f"found no design: {_why_not(task, trial.sizes, share, touching)}")


def _crowded(task: _Task, length: float) -> Crowded:
    # The a at which half a guide wavelength is a tenth longer, from β² = εk² - (π/a)².
    a = (4 * task.guide.permittivity - (1.1 * length) ** -2) ** -0.5
    return Crowded(task.spacing, length, a)


def _why_not(task: _Task, sizes: Real, share: Real, touching: tuple[int, int] | None) -> str:
    shape, offset = task.aim.shape, abs(np.hsplit(sizes, 2)[0])
    if touching:
        first, second = (slot_name(shape, i) for i in touching)
        return (
            f"{first} would touch {second}; use narrower slots, fewer in a guide, or a narrower "
            "guide, whose guide wavelength is longer"
        )
    if offset.max() > 0.9 * task.widest_offset:
        return (
            f"{slot_name(shape, int(offset.argmax()))} is too weak even at the side wall; use more "
            "slots in each guide, a guide of smaller height, or a lower frequency"
        )
    if np.allclose(task.aim, task.aim.flat[0]):
        mend = "use more slots, or another guide or pitch"
    else:
        mend = "use a gentler taper or more slots, with nearly one phase along a guide"
    slot = slot_name(shape, int(share.argmax()))
    return f"{slot} cannot be brought to its voltage against its neighbours; {mend}"


def _gaining(misfits: list[float]) -> bool:
    return min(misfits[-STALLED:]) < 0.9 * min(misfits[:-STALLED], default=np.inf)


def _mixed_step(places: Real, steps: Real) -> Real:
    """Anderson's mixing: the earlier steps show what the slopes leave out, such as the coupling."""
    moves, changes = np.diff(places, axis=0).T, np.diff(steps, axis=0).T
    return steps[-1] - (moves + changes) @ np.linalg.lstsq(changes, steps[-1])[0]


def _towards(task: _Task, last: _Trial, wanted: Real) -> tuple[_Trial, tuple[int, int] | None]:
    """Go as far towards `wanted` as no slots touch. Also returns a pair that would have."""
    touching = None
    for share in 1, 0.5, 0.25, 0.1:
        try:  # a short that has moved away stays there, lest the design swing between two
            return task.trial(last.sizes + share * (wanted - last.sizes), last.last_gap), touching
        except TouchingSlots as error:
            touching = error.pairs[0]
    return last, touching


def _refuse_tiny_offsets(task: _Task, antenna: Antenna) -> None:
    # Near the centre line the field along the slot, which the model leaves out, radiates as much
    # as the field across it: at an offset of about w²/2λ. And λ/1000 is 0.03 mm at 10 GHz.
    least = max(task.width**2 / 2, 1e-3)
    offset = abs(antenna.slots.y - task.axes.repeat(task.aim.shape[1]))
    if offset.min() < least:
        raise TinyOffset(slot_name(task.aim.shape, int(offset.argmin())), offset.min(), least)


def _checked_weights(weights: ArrayLike) -> Complex:
    aim = checks.finite("weights", weights, complex)
    if aim.ndim not in (1, 2) or not aim.size:
        raise ValueError(f"weights must be shaped (slots,) or (guides, slots), got {aim.shape}")
    aim, size = np.atleast_2d(aim), abs(aim)
    if size.min() <= 1e-6 * size.max():
        raise ValueError(
            f"{slot_name(aim.shape, int(size.argmin()))} has a weight of nearly 0, for which its "
            "offset would be too small; give it more weight"
        )
    return aim / size.max()
