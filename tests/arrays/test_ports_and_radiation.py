import numpy as np
import pytest

import slotlib
from slotlib import SlotArray, admittance_matrix
from slotlib.fields import ETA
from slotlib.study import wires

ARRAY = wires.CASES["skewed"]


def pattern_power(array, voltages, sides):
    u, w = np.polynomial.legendre.leggauss(24)
    cosines = np.concatenate([u + 1, u - 1]) / 2
    theta, phi = np.degrees(np.arccos(cosines))[:, None], np.arange(0, 360, 7.5)
    options = {"sides": sides, "modes": len(voltages) // len(array)}
    intensity = sum(abs(e) ** 2 for e in slotlib.far_field(array, voltages, theta, phi, **options))
    return np.pi * np.tile(w, 2) @ intensity.mean(axis=1) / (2 * ETA)


@pytest.mark.parametrize("sides", [1, 2])
@pytest.mark.parametrize("modes", [1, 4])
def test_circuit_power_is_the_power_in_the_pattern(sides, modes):
    v = np.random.default_rng(0).normal(size=(4 * modes, 2)) @ [1, 1j]
    y = admittance_matrix(ARRAY, sides=sides, modes=modes, rtol=1e-9)
    assert (v.conj() @ y @ v).real / 2 == pytest.approx(pattern_power(ARRAY, v, sides), rel=1e-8)


@pytest.mark.parametrize("z0", [50, 900, [300 + 200j, 50, 1000 - 400j, 75]])
def test_s_is_reciprocal_and_passive(z0):
    s = slotlib.s_parameters(admittance_matrix(ARRAY), z0)
    assert s == pytest.approx(s.T, abs=1e-13)
    assert np.linalg.norm(s, 2) < 1


def test_s_against_scikit_rf():
    import skrf

    y, z0 = admittance_matrix(ARRAY)[None], np.array([300 + 200j, 50, 1000 - 400j, 75])
    assert slotlib.s_parameters(y, z0) == pytest.approx(skrf.network.y2s(y, z0[None], "power"))


def test_active_quantities_tell_one_story():
    y, drive = admittance_matrix(ARRAY), slotlib.steering(ARRAY, [0, 25, 60], 40)
    v = slotlib.slot_voltages(y, drive, source_admittance=1 / 700)
    assert v @ y + v / 700 == pytest.approx(drive)
    active = 700 * slotlib.active_admittance(y, v)
    assert slotlib.active_reflection(y, drive, 700) == pytest.approx((1 - active) / (1 + active))


def test_half_wave_directivity_and_steering():
    one = SlotArray(x=0, y=0, length=0.5, width=0.01)
    assert slotlib.directivity(one, 1, [0, 180]) == pytest.approx([3.282, 0], abs=1e-3)
    assert slotlib.directivity(one, 1, [0, 180], sides=2) == pytest.approx([1.641] * 2, abs=1e-3)
    line, theta = SlotArray.line(16, spacing=0.5, length=0.45, width=0.01), np.arange(-90, 91)
    beams = slotlib.directivity(line, slotlib.steering(line, [-20, 35]), theta)
    assert theta[beams.argmax(axis=1)].tolist() == [-20, 35]


@pytest.mark.parametrize(
    "call, cause",
    [
        (lambda y: slotlib.s_parameters(y, -50), "positive real part"),
        (lambda y: slotlib.s_parameters(y[:2]), "square matrix"),
        (lambda y: slotlib.slot_voltages(y, [1, 2]), "one value, or 4"),
        (lambda y: slotlib.active_admittance(y, 0), "idle port"),
        (lambda y: slotlib.directivity(ARRAY, 0), "radiate some power"),
        (lambda y: slotlib.far_field(ARRAY, [1, 2, 3], 0), "needs 4 values"),
        (lambda y: slotlib.far_field(ARRAY, np.ones(8), 0, modes=1), "needs 4 values"),
        (lambda y: slotlib.directivity(ARRAY, np.ones(4), modes=2), "needs 8 values"),
        (lambda y: slotlib.directivity(ARRAY, 1, y=y[:3, :3]), "y must be 4 × 4"),
        (lambda y: slotlib.directivity(ARRAY, 1, rtol=1), "rtol must be"),
        (lambda y: slotlib.s_parameters(y, modes=3), "not 3 for each slot"),
        (lambda y: slotlib.slot_voltages(y * np.nan, 1), "y must be finite"),
        (lambda y: slotlib.slot_voltages(0 * y, 1), "Singular"),
        (lambda y: slotlib.transmission_area(ARRAY, modes=7500), "whole job would need 28.8 GB"),
        (lambda y: slotlib.far_field(ARRAY, 1, 0, sides=3), "unknown sides"),
        (lambda y: slotlib.transmission_area(ARRAY, polarization="x"), "unknown polarization"),
        (lambda y: slotlib.transmission_area(ARRAY, modes=10_000), "over the limit"),
        (lambda y: slotlib.shielding_effectiveness(1, panel_area=9, theta_deg=90), "grazing"),
    ],
)
def test_bad_input(call, cause):
    with pytest.raises(ValueError, match=cause):
        call(admittance_matrix(ARRAY))


@pytest.mark.parametrize("polarization", ["theta", "phi", (1, 2j)])
def test_transmission_balances_the_far_field(polarization):
    wave = 50, 200, polarization, 5
    y = admittance_matrix(ARRAY, modes=5, sides=2)
    v = slotlib.slot_voltages(y, slotlib.incident_currents(ARRAY, *wave))
    area = pattern_power(ARRAY, v, sides=1) * 2 * ETA
    assert slotlib.transmission_area(ARRAY, *wave) == pytest.approx(area, rel=1e-6)


def test_a_resonant_thin_slot_receives_as_it_radiates():
    lengths = np.linspace(0.48, 0.5, 81)
    slots = [SlotArray(x=0, y=0, length=x, width=1e-9, angle_deg=90) for x in lengths]
    best = max(slots, key=slotlib.transmission_area)
    assert 4 * np.pi * slotlib.transmission_area(best) == pytest.approx(3.28, abs=0.01)
    assert slotlib.transmission_area(best, polarization="phi") == 0
    both = sum(slotlib.transmission_area(best, 55, 30, p) for p in ("theta", "phi"))
    assert 4 * np.pi * both == pytest.approx(slotlib.directivity(best, 1, 55, 30), rel=1e-3)


def test_without_coupling_each_slot_is_alone():
    a, theta = ARRAY, [0, 30]
    alone = [
        SlotArray(x=0, y=0, length=x, width=0.004, angle_deg=t)
        for x, t in zip(a.length, a.angle_deg, strict=True)
    ]
    total = sum(slotlib.transmission_area(one, theta, modes=3) for one in alone)
    assert slotlib.transmission_area(a, theta, modes=3, coupling=False) == pytest.approx(total)


def test_shielding_effectiveness():
    decibels = slotlib.shielding_effectiveness([0.1, 0.1, 0], panel_area=20, theta_deg=[0, 60, 0])
    assert decibels == pytest.approx([23.0103, 20, np.inf])


def test_a_guess_of_the_modes_is_kept_and_spoken():
    v = np.random.default_rng(1).normal(size=8)
    for function in slotlib.far_field, slotlib.directivity:
        with pytest.warns(UserWarning, match="taken as 2 modes a slot") as caught:
            guessed = function(ARRAY, v, 20)
        assert [w.filename for w in caught] == [__file__]
        assert guessed == function(ARRAY, v, 20, modes=2)
    assert slotlib.directivity(ARRAY, 1, modes=3) == pytest.approx(slotlib.directivity(ARRAY, 1))


@pytest.mark.parametrize("sides", [1, 2])
def test_directivity_takes_a_filled_matrix(sides, monkeypatch):
    v, options = np.arange(8) + 2j, {"sides": sides, "modes": 2}
    y = admittance_matrix(ARRAY, **options)
    monkeypatch.delattr(slotlib.arrays.radiation, "admittance_matrix")
    intensity = sum(abs(e) ** 2 for e in slotlib.far_field(ARRAY, v, 25, 70, **options)) / (2 * ETA)
    expected = 4 * np.pi * intensity / pattern_power(ARRAY, v, sides)
    assert slotlib.directivity(ARRAY, v, 25, 70, y=y, **options) == pytest.approx(expected, 1e-5)
    with pytest.warns(UserWarning, match=f"is it this array's matrix, for sides={3 - sides}"):
        slotlib.directivity(ARRAY, v, y=y, sides=3 - sides, modes=2)


@pytest.mark.parametrize("stacked", [False, True])
def test_higher_modes_are_eliminated_and_are_no_ports(stacked):
    import skrf

    y, z0 = admittance_matrix(ARRAY, modes=3), np.array([300 + 200j, 50, 1000 - 400j, 75])
    ports = np.linalg.inv(np.linalg.inv(y)[::3, ::3])  # no current enters a higher mode
    s, drive = skrf.network.y2s(ports[None], z0[None], "power")[0], np.array([1, 2j, -1, 0.5])
    y = np.array([y, y]) if stacked else y
    for found, expected in [
        (slotlib.s_parameters(y, z0, modes=3), s),
        (slotlib.active_reflection(y, drive, z0, modes=3), s @ drive / drive),
        (slotlib.active_admittance(y, drive, modes=3), ports @ drive / drive),
        (slotlib.slot_voltages(y, drive, 1 / z0, modes=3) @ (ports + np.diag(1 / z0)), drive),
    ]:
        assert (found[1] if stacked else found) == pytest.approx(expected, rel=1e-9)


def test_an_undriven_port_alone_gets_nan():
    y, drive = admittance_matrix(ARRAY), np.array([[1, 0, 1j, 1], [1, 1, 1, 1]])
    s = slotlib.s_parameters(y)
    for function, matrix in (slotlib.active_reflection, s), (slotlib.active_admittance, y):
        with pytest.warns(UserWarning, match="NaN at port 1$"):
            found = function(y, drive)
        assert np.array_equal(np.isnan(found), drive == 0)
        assert (found * drive)[drive != 0] == pytest.approx((drive @ matrix)[drive != 0])


def test_angles_in_blocks_give_each_angle_alone(monkeypatch):
    theta, phi = np.linspace(0, 80, 5)[:, None], [0, 70, 200]
    for coupling in True, False:
        options = {"modes": 2, "coupling": coupling}
        alone = [[slotlib.transmission_area(ARRAY, t, p, **options) for p in phi] for (t,) in theta]
        monkeypatch.setattr(slotlib.arrays.shielding, "BLOCK", 32)
        assert slotlib.transmission_area(ARRAY, theta, phi, **options) == pytest.approx(
            np.array(alone)
        )
