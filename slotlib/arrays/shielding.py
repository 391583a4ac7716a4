"""A plane wave on a thin, infinite screen with slots. An enclosure's resonances are left out."""

import numpy as np
from numpy.typing import ArrayLike

from ..coupling.self_term import self_blocks
from ..fields import ETA
from ..support import checks
from ..support.checks import Complex, Real
from ..support.trig import sin_cos
from .matrix import MAX_UNKNOWNS, admittance_matrix, check_size
from .ports import slot_voltages
from .radiation import directions, moments, radiated_power
from .slot_array import SlotArray

POLARIZATIONS = {"theta": (1, 0), "phi": (0, 1)}


def incident_currents(
    array: SlotArray, theta_deg: ArrayLike = 0.0, phi_deg: ArrayLike = 0.0,
    polarization: str | ArrayLike = "theta", modes: int = 1,
) -> Complex:  # fmt: skip
    """The currents with which a plane wave of 1 V per wavelength drives the slots, in amperes.

    They are ∫ 2H e_m ds: the closed screen doubles H. The arguments are `transmission_area`'s.
    """
    checks.instance("array", array, SlotArray)
    theta, phi = directions(theta_deg, phi_deg)
    e_theta, e_phi = _jones(polarization)
    along_theta, along_phi = moments(
        array, theta.ravel(), phi.ravel(), checks.count("modes", modes)
    )
    return (2 / ETA * (e_phi * along_theta - e_theta * along_phi)).reshape(*theta.shape, -1)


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
    check_size(len(array), modes, max_unknowns)
    currents = incident_currents(array, theta_deg, phi_deg, polarization, modes)
    if coupling:
        y = admittance_matrix(array, modes=modes, rtol=rtol, max_unknowns=max_unknowns)
        power = radiated_power(y, slot_voltages(2 * y, currents))
    else:
        y = self_blocks(array.length, array.width, modes)
        v = slot_voltages(2 * y, currents.reshape(*currents.shape[:-1], -1, modes))
        power = radiated_power(y, v[..., None, :]).sum(axis=(-2, -1))
    return np.maximum(power, 0) * 2 * ETA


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
