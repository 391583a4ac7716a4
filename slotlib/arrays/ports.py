"""An array as a network. Each slot is a port, at the peak of its cosine; no feed is modelled.

`y` is an admittance matrix in siemens, and is never changed. If it was filled with `modes=`,
pass the same here: only each slot's first mode is then a port, and the rest carry no current.
Voltages, currents and waves have the ports on their last axis, so that leading axes can hold
scan angles.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..support import checks
from ..support.checks import Complex
from ..support.linear import Solver, invert_in_place, shifted


def s_parameters(y: ArrayLike, z0: ArrayLike = 50.0, *, modes: int = 1) -> Complex:
    """S = 1 - 2 √R (1 + Y Z0)⁻¹ Y √R, with R = Re Z0. `y` may have leading axes.

    `z0` is in ohms: one value, or one for each port. If it is complex, the waves are Kurokawa's
    power waves, and a lone slot is matched by z0 = 1/conj(Y11). If `y` was filled with `modes=`,
    pass the same here: only each slot's first mode is a port, and the rest are eliminated.
    """
    matrix, ports = _matrix(y, modes)
    z = _impedances(z0, ports)
    # The same as 1 - 2R/Z0 + 2 (√R/Z0) (Y + 1/Z0)⁻¹ (√R/Z0), which needs only one new matrix.
    s = shifted(matrix, _on_first_modes(1 / z, modes))
    for index in np.ndindex(s.shape[:-2]):
        invert_in_place(s[index])
    s, scale = np.ascontiguousarray(s[..., ::modes, ::modes]), np.sqrt(z.real) / z
    s *= 2 * scale[:, None]
    s *= scale
    np.einsum("...ii->...i", s)[...] += 1 - 2 * z.real / z
    return s


def slot_voltages(
    y: ArrayLike, currents: ArrayLike, source_admittance: ArrayLike = 0.0, *, modes: int = 1
) -> Complex:
    """Solve (Y + Ys) V = I, for feeds that are current sources with an admittance in parallel.

    With `modes=`, as in `s_parameters`, currents and voltages are those of the ports.
    """
    matrix, ports = _matrix(y, modes)
    source = _per_port("source_admittance", source_admittance, ports, flat=True)
    feed = _per_port("currents", currents, ports)
    voltages = _solve(matrix, _on_first_modes(source, modes), _on_first_modes(feed, modes))
    return voltages[..., ::modes]


def active_admittance(y: ArrayLike, voltages: ArrayLike, *, modes: int = 1) -> Complex:
    """I/V at each port while all of them carry these voltages; `modes` as in `s_parameters`.

    A port without a voltage has no such ratio, and gets NaN with a warning.
    """
    matrix, ports = _matrix(y, modes)
    v = _drive("voltages", voltages, ports)
    return response_ratio(product(matrix, with_higher_modes(matrix, v, modes))[..., ::modes], v)


def active_reflection(
    y: ArrayLike, incident: ArrayLike, z0: ArrayLike = 50.0, *, modes: int = 1
) -> Complex:
    """Reflected over incident wave at each port while all are driven; the rest as `s_parameters`.

    An undriven port has no such ratio, and gets NaN with a warning.
    """
    matrix, ports = _matrix(y, modes)
    z, wave = _impedances(z0, ports), _drive("incident", incident, ports)
    source = 2 * np.sqrt(z.real) * wave  # the voltage behind z0 that sends this wave
    current = (source - slot_voltages(matrix, source / z, 1 / z, modes=modes)) / z
    return response_ratio(wave - np.sqrt(z.real) * current, wave)


def with_higher_modes(y: Complex, voltages: Complex, modes: int) -> Complex:
    """The voltages of all the modes, given the first's, when the higher ones carry no current."""
    every = _on_first_modes(voltages, modes)
    if modes == 1:
        return every
    higher = np.flatnonzero(np.arange(y.shape[-1]) % modes)
    induced = product(y, every)
    every = np.broadcast_to(every, induced.shape).copy()
    every[..., higher] = _solve(y[..., higher[:, None], higher], 0.0, -induced[..., higher])
    return every


def product(y: Complex, voltages: Complex) -> Complex:
    """Y V, for voltages on the last axis."""
    return voltages @ y.T if y.ndim == 2 else (y @ voltages[..., None])[..., 0]


def response_ratio(response: Complex, drive: Complex, what: str = "port") -> Complex:
    idle = np.flatnonzero((drive == 0).reshape(-1, drive.shape[-1]).any(axis=0))
    if idle.size:
        listed = ", ".join(map(str, idle[:5])) + (" and more" if idle.size > 5 else "")
        checks.warn(f"an undriven {what} has no ratio, so the result is NaN at {what} {listed}")
    nothing = np.full(response.shape, complex(np.nan, np.nan))
    return np.divide(response, drive, out=nothing, where=drive != 0)


def _solve(y: Complex, shift: Complex | float, currents: Complex) -> Complex:
    if y.ndim > 2:
        return np.linalg.solve(shifted(y, shift), currents[..., None])[..., 0]
    return Solver(y, shift, count=currents.size // len(y))(currents)


def _on_first_modes(values: Complex, modes: int) -> Complex:
    if modes == 1:
        return values
    spread = np.zeros((*values.shape[:-1], values.shape[-1] * modes), complex)
    spread[..., ::modes] = values
    return spread


def _matrix(y: ArrayLike, modes: int) -> tuple[Complex, int]:
    matrix = checks.square_matrix("y", y)
    ports, extra = divmod(matrix.shape[-1], checks.count("modes", modes))
    if extra:
        raise ValueError(
            f"y has {matrix.shape[-1]} rows, which is not {modes} for each slot; "
            "pass the modes that it was filled with"
        )
    return matrix, ports


def _impedances(z0: ArrayLike, ports: int) -> Complex:
    z = _per_port("z0", z0, ports, flat=True)
    checks.require(z.real > 0, "z0 must have a positive real part", z.real)
    return z


def _drive(name: str, value: ArrayLike, ports: int) -> Complex:
    drive = _per_port(name, value, ports)
    if drive.size and not drive.any():
        raise ValueError(f"{name} is 0 everywhere, and an idle port has no ratio; drive a port")
    return drive


def _per_port(name: str, value: ArrayLike, ports: int, flat: bool = False) -> Complex:
    array = checks.finite(name, value, complex)
    if array.shape[-1:] not in ((), (ports,)) or (flat and array.ndim > 1):
        raise ValueError(
            f"{name} needs one value, or {ports} (one a port), got shape {array.shape}"
        )
    return np.broadcast_to(array, (*array.shape[:-1], ports))
