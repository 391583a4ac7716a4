"""Choosing a method by name, and `mutual_admittance`."""

from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from .. import printed
from ..geometry import Frame, Pair, frame_of
from ..support import checks
from ..support.checks import Complex, Real
from ..support.threads import on_all_cores, pairs_per_job, slices
from ..tuned.gauss import gauss
from .batches import Kernel, in_blocks
from .double import double
from .point import point
from .reference import reference, wide_reference
from .scheme import scheme
from .single import single

METHODS = ("gauss", "reference", "single", "double", "point", "scheme")
# The paper's forms, each with the number of pairs at a time that runs fastest.
FORMS = {"single": (single, 4096), "double": (double, 16384), "point": (point, 32768)}


def kernel_for(method: str, factor: str, rtol: float, lengths: Real, modes: int = 1) -> Kernel:
    """Check the options once, and return the function from pairs to admittances."""
    checks.one_of("method", method, METHODS)
    checks.one_of("factor", factor, ("r", "f"))
    if checks.finite("rtol", rtol).ndim or not 1e-10 <= rtol <= 1e-2:
        raise ValueError(f"rtol must be one number from 1e-10 to 1e-2, got {rtol!r}")
    checks.slot_lengths(lengths)
    if method == "gauss":
        return partial(gauss, rtol=float(rtol), modes=modes)
    if modes > 1:
        raise ValueError(f"method {method!r} knows only the cosine; use method='gauss' for modes")
    if method == "reference":
        return reference
    if method == "scheme":
        return partial(in_blocks, scheme, size=FORMS["point"][1])
    outside = lengths[(lengths < printed.SHORTEST) | (lengths > printed.LONGEST)]
    if outside.size:
        checks.warn(
            f"the {method} dipole form is used on a slot of {outside[0]:g}λ, outside the paper's "
            f"{printed.SHORTEST}λ to {printed.LONGEST}λ; method='gauss' holds there"
        )
    form, size = FORMS[method]
    return partial(in_blocks, partial(form, factor=factor), size=size)


def mutual_admittance(
    pair: Pair,
    method: str = "gauss",
    *,
    factor: str = "f",
    rtol: float = 1e-6,
    width: ArrayLike | None = None,
    cells: int | None = None,
) -> Complex:
    """Y21 in siemens, for radiation into one half space, with the shape of `pair`.

    Args:
        pair: The two slots.
        method: "gauss" (Eq. 4 to `rtol`), "reference" (Eq. 4 on the paper's cells), "single"
            (Eqs. 5 and 13), "double" (Eq. 14), "point" (Eq. 20), or "scheme" (our reading
            of Tables 1 and 2: the cheapest form that they allow).
        factor: "r" for γ_r (Eq. 6) or "f" for γ_f (Eq. 10), in the three dipole forms.
        rtol: For "gauss", the complex error allowed, from 1e-10 to 1e-2. It is relative to
            Y21 or, near a null, to a hundredth of the side-by-side coupling.
        width: For "reference", the width of both slots in wavelengths: Eq. 3 replaces Eq. 4.
        cells: For "reference", the cells on each slot. The default is enough for 1e-8.
    """
    checks.instance("pair", pair, Pair)
    frame, shape = frame_of(pair), pair.shape
    kernel = kernel_for(method, factor, rtol, 2 * np.concatenate([frame.l1, frame.l2]))
    if method != "reference" and (width is not None or cells is not None):
        raise ValueError(f"width and cells need method='reference', got method={method!r}")
    if cells is not None:
        kernel = partial(reference, cells=checks.count("cells", cells, most=100_000))
    if width is None:
        return evaluate(kernel, frame).reshape(shape)[()]

    places, widths = checks.broadcast(
        pair=np.arange(frame.y.size).reshape(shape), width=checks.positive("width", width)
    )
    frame, w = frame.take(places.ravel()), widths.ravel()
    checks.narrow(2 * np.minimum(frame.l1, frame.l2), w)
    overlap = frame.touching(w, w).reshape(widths.shape)
    checks.require(~overlap, "the slots touch or overlap; reduce their width", widths)
    return wide_reference(frame, w, cells).reshape(widths.shape)[()]


def evaluate(kernel: Kernel, frame: Frame) -> Complex:
    result = np.empty(frame.y.size, complex)

    def work(part: slice) -> None:
        result[part] = kernel(frame.take(part)).ravel()

    on_all_cores(work, slices(result.size, pairs_per_job() // 8), progress=False)
    return result
