"""A plane wave on a thin, infinite screen with slots. An enclosure's resonances are left out."""

import numpy as np
from numpy.typing import ArrayLike

from ..coupling.self_term import self_blocks
from ..fields import ETA
from ..support import checks
from ..support.checks import Complex, Real
from ..support.linear import Solver
from ..support.threads import slices
from ..support.trig import sin_cos
from .matrix import MAX_UNKNOWNS, MOST_MODES, admittance_matrix, check_size
from .radiation import directions, moments, radiated_power
from .slot_array import SlotArray

POLARIZATIONS = {"theta": (1, 0), "phi": (0, 1)}
BLOCK = 1 << 20  # angles × unknowns at a time, which bounds the memory


def incident_currents(
    array: SlotArray, theta_deg: ArrayLike = 0.0, phi_deg: ArrayLike = 0.0,
    polarization: str | ArrayLike = "theta", modes: int = 1,
) -> Complex:  # fmt: skip
    """The currents with which a plane wave of 1 V per wavelength drives the slots, in amperes.

    They are ∫ 2H e_m ds: the closed screen doubles H. Both half spaces load the slots, so solve
    with `admittance_matrix(array, sides=2)`. The voltages are then those on the side that the wave
    comes from, as `far_field` takes them. The arguments are `transmission_area`'s.
    """
    checks.instance("array", array, SlotArray)
    theta, phi = directions(theta_deg, phi_deg)
    e_theta, e_phi = _jones(polarization)
    currents = np.empty((theta.size, len(array) * checks.count("modes", modes)), complex)
    for part in slices(theta.size, BLOCK // 4 // currents.shape[1]):
        along_theta, along_phi = moments(array, theta.flat[part], phi.flat[part], modes)
        currents[part] = 2 / ETA * (e_phi * along_theta - e_theta * along_phi)
    return currents.reshape(*theta.shape, currents.shape[1])


def transmission_area(
    array: SlotArray, theta_deg: ArrayLike = 0.0, phi_deg: ArrayLike = 0.0,
    polarization: str | ArrayLike = "theta", modes: int = 1, *, coupling: bool = True,
    rtol: float = 1e-6, max_unknowns: int = MAX_UNKNOWNS,
) -> Real:  # fmt: skip
    """The power through the screen over the incident power density, in square wavelengths.

    Args:
        array: The slots. Both half spaces load them.
        theta_deg: Where the wave comes from, measured from the normal.
        phi_deg: Its azimuth, from x towards y. Broadcasts with `theta_deg`.
        polarization: The direction of E: "theta", "phi", or complex amplitudes (E_θ, E_φ).
            At θ = φ = 0, "theta" is E along x, which passes slots that lie along y.
        modes: As in `admittance_matrix`.
        coupling: If false, add up what each slot would pass alone.
        rtol: As in `admittance_matrix`.
        max_unknowns: As in `admittance_matrix`.
    """
    checks.instance("array", array, SlotArray)
    theta, phi = directions(theta_deg, phi_deg)
    _jones(polarization)  # so that a mistake shows before the work
    if coupling:
        check_size(len(array), modes, max_unknowns, matrices=2)
        y = admittance_matrix(array, modes=modes, rtol=rtol, max_unknowns=max_unknowns)
        solve = Solver(y, count=theta.size)
    else:
        y = self_blocks(array.length, array.width, checks.count("modes", modes, MOST_MODES))

    power = np.empty(theta.size)
    for part in slices(theta.size, BLOCK // (len(array) * modes)):
        # Y is for one side. Both sides load the slots, which halves the voltages.
        half = incident_currents(array, theta.flat[part], phi.flat[part], polarization, modes) / 2
        if coupling:
            power[part] = radiated_power(y, solve(half))
        else:
            v = np.linalg.solve(y, half.reshape(-1, len(array), modes, 1)).mT
            power[part] = radiated_power(y, v).sum(axis=(-2, -1))
    return np.maximum(power.reshape(theta.shape), 0) * 2 * ETA


def shielding_effectiveness(
    area: ArrayLike, *, panel_area: ArrayLike, theta_deg: ArrayLike = 0.0
) -> Real:
    """10 log10 of the power that falls on a panel over the power that passes it, in dB.

    Args:
        area: From `transmission_area`. If it is 0, the result is infinite.
        panel_area: In the same unit.
        theta_deg: The angle of incidence, which foreshortens the panel.
    """
    passing, theta = checks.finite("area", area), checks.finite("theta_deg", theta_deg)
    checks.require(passing >= 0, "area must not be negative", passing)
    falling = checks.positive("panel_area", panel_area) * abs(sin_cos(theta)[1])
    checks.require(falling > 0, "a grazing wave misses the panel; change theta_deg", theta)
    with np.errstate(divide="ignore"):
        return 10 * np.log10(falling / passing)


def _jones(polarization: str | ArrayLike) -> Complex:
    if isinstance(polarization, str):
        checks.one_of("polarization", polarization, list(POLARIZATIONS))
        polarization = POLARIZATIONS[polarization]
    vector = checks.finite("polarization", polarization, complex)
    if vector.shape != (2,) or not vector.any():
        raise ValueError("polarization must be 'theta', 'phi' or a non-zero pair (E_θ, E_φ)")
    return vector / np.linalg.norm(vector)
