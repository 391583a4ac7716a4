"""Complex fields and currents against integrals of vectors, which leave no sign free."""

import numpy as np
import pytest
from independent import ETA, K

import slotlib
from slotlib.study import wires

ARRAY, MODES = wires.CASES["skewed"], 3
DIRECTIONS = [(0, 0), (35, 20), (-50, 110), (80, 250), (140, 65)]


def unit_vectors(theta_deg, phi_deg):
    t, p = np.radians([theta_deg, phi_deg])
    r = np.array([np.sin(t) * np.cos(p), np.sin(t) * np.sin(p), np.cos(t)])
    phi = np.array([-np.sin(p), np.cos(p), 0])
    return r, np.cross(phi, r), phi


def elements(array, modes):
    """For each unknown: points along its slot, and the vector e_m ds at each."""
    nodes, weights = np.polynomial.legendre.leggauss(30)
    for x, y, length, angle in zip(array.x, array.y, array.length, array.angle_deg, strict=True):
        along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle)), 0])
        for m in range(1, modes + 1):
            shape = np.sin(m * np.pi * (nodes + 1) / 2) * weights * length / 2
            yield [x, y, 0] + np.outer(nodes * length / 2, along), np.outer(shape, along)


@pytest.mark.parametrize("direction", DIRECTIONS)
def test_the_far_field_is_the_curl_of_the_currents_potential(direction):
    v = np.random.default_rng(0).normal(size=(4 * MODES, 2)) @ [1, 1j]
    r, theta, phi = unit_vectors(*direction)
    moments = [np.exp(1j * K * points @ r) @ ds for points, ds in elements(ARRAY, MODES)]
    # The plane doubles the current M = E × n, and behind it n is reversed.
    field = 1j * K / (4 * np.pi) * np.cross(r, 2 * np.sign(r[2]) * v @ moments)
    found = slotlib.far_field(ARRAY, v, *direction, sides=2, modes=MODES)
    assert found == pytest.approx((field @ theta, field @ phi), rel=1e-10)


@pytest.mark.parametrize("direction", DIRECTIONS)
@pytest.mark.parametrize("jones", [(1, 0), (0, 1), (0.6, 0.8j)])
def test_incident_currents_are_the_reaction_of_twice_the_magnetic_field(direction, jones):
    r, theta, phi = unit_vectors(*direction)
    h = np.cross(-r, jones[0] * theta + jones[1] * phi) / ETA  # the wave travels along -r
    expected = [2 * np.exp(1j * K * points @ r) @ ds @ h for points, ds in elements(ARRAY, MODES)]
    found = slotlib.incident_currents(ARRAY, *direction, jones, MODES)
    assert found == pytest.approx(expected, rel=1e-10, abs=1e-16)


@pytest.mark.parametrize("theta", [0, 180])
def test_the_hand_of_a_circular_polarisation(theta):
    # The slot along y lags by a quarter period, so the aperture's field turns from x towards y.
    cross = slotlib.SlotArray(x=[0, 1], y=0, length=0.45, width=0.02, angle_deg=[0, 90])
    e_theta, e_phi = slotlib.far_field(cross, [1, -1j], theta, sides=2)
    r, *basis = unit_vectors(theta, 0)
    now, soon = ((np.array([e_theta, e_phi]) @ basis * np.exp(1j * t)).real for t in (0, 0.1))
    assert np.cross(now, soon)[2] > 0
    # That is right-handed for the wave in front, and left-handed for the one behind.
    assert e_phi / e_theta == pytest.approx(-1j * r[2])


def test_a_resonant_grid_of_slots_reflects_nothing():
    # The slots' field must then cancel the closed screen's reflection, -E: so it is +E.
    cell = {"length": 0.48, "width": 0.02, "spacing_x": 0.5, "spacing_y": 0.6}
    y = 2 * slotlib.infinite_array_admittance(**cell).real  # at resonance
    one = slotlib.SlotArray(x=0, y=0, length=0.48, width=0.02, angle_deg=90)
    e_theta, _ = slotlib.far_field(one, slotlib.incident_currents(one) / y, 0)
    assert e_theta / (1j * 0.5 * 0.6) == pytest.approx(1)  # a sheet of sources, 1/jA of each
