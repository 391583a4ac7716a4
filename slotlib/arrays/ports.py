"""An array as a network. Each slot is a port, at the peak of its cosine; no feed is modelled.

`y` is an N × N admittance matrix in siemens. Voltages, currents and waves have the N ports on
their last axis, so that leading axes can hold scan angles.
"""

import numpy as np
from numpy.typing import ArrayLike

from ..support import checks
from ..support.checks import Complex


def s_parameters(y: ArrayLike, z0: ArrayLike = 50.0) -> Complex:
    """S = 1 - 2 √R (1 + Y Z0)⁻¹ Y √R, with R = Re Z0. `y` may have leading axes.

    `z0` is in ohms: one value, or one for each port. If it is complex, the waves are Kurokawa's
    power waves, and a lone slot is matched by z0 = 1/conj(Y11).
    """
    matrix = _matrix(y)
    z = _per_port("z0", z0, matrix, flat=True)
    checks.require(z.real > 0, "z0 must have a positive real part", z.real)
    one, root = np.eye(z.size), np.sqrt(z.real)
    return one - 2 * root[:, None] * np.linalg.solve(one + matrix * z, matrix) * root


def slot_voltages(y: ArrayLike, currents: ArrayLike, source_admittance: ArrayLike = 0.0) -> Complex:
    """Solve (Y + Ys) V = I, for feeds that are current sources with an admittance in parallel."""
    matrix = _matrix(y)
    source = _per_port("source_admittance", source_admittance, matrix, flat=True)
    feed, loaded = _per_port("currents", currents, matrix), matrix + np.diag(source)
    if matrix.ndim > 2:
        return np.linalg.solve(loaded, feed[..., None])[..., 0]
    # One factorisation serves every set of currents.
    return np.linalg.solve(loaded, feed.reshape(-1, len(matrix)).T).T.reshape(feed.shape)


def active_admittance(y: ArrayLike, voltages: ArrayLike) -> Complex:
    """I/V at each port while all of them carry these voltages."""
    return _response_ratio(_matrix(y), "voltages", voltages)


def active_reflection(y: ArrayLike, incident: ArrayLike, z0: ArrayLike = 50.0) -> Complex:
    """Reflected over incident wave at each port while all of them are driven."""
    return _response_ratio(s_parameters(y, z0), "incident", incident)


def _response_ratio(matrix: Complex, name: str, values: ArrayLike) -> Complex:
    drive = _per_port(name, values, matrix)
    checks.require(drive != 0, f"{name} must not be 0: an idle port has no ratio", abs(drive))
    return (matrix @ drive[..., None])[..., 0] / drive


def _matrix(y: ArrayLike) -> Complex:
    matrix = checks.finite("y", y, complex)
    if matrix.ndim < 2 or matrix.shape[-1] != matrix.shape[-2]:
        raise ValueError(f"y must be a square matrix, got shape {matrix.shape}")
    return matrix


def _per_port(name: str, value: ArrayLike, matrix: Complex, flat: bool = False) -> Complex:
    array, n = checks.finite(name, value, complex), matrix.shape[-1]
    if array.shape[-1:] not in ((), (n,)) or (flat and array.ndim > 1):
        raise ValueError(f"{name} needs one value, or {n} (one a port), got shape {array.shape}")
    return np.broadcast_to(array, (*array.shape[:-1], n))
