"""The Yagi lesson: the only place where slotlib meets a measurement."""

import independent
import numpy as np
import pytest
from independent import ETA, K
from running import refusal, run
from scipy.integrate import quad

from slotlib import SlotArray, admittance_matrix

IRREGULAR = dict(reflector_length=0.53, director_length=0.37, spacing=0.31, driven_length=0.41)


@pytest.fixture(scope="module")
def lesson():
    return run("yagi")


@pytest.fixture(scope="module")
def variant():
    return run("yagi", **IRREGULAR, modes=2, boom=4.2)


def test_the_six_gains_meet_the_measurements(lesson):
    names = lesson.names
    measured = names["MEASURED_DBD"]
    assert measured.shape == (6,)
    assert names["with_modes"] == pytest.approx(measured, abs=0.5)  # the note's own accuracy
    assert names["with_cosine"] == pytest.approx(measured, abs=1.05)  # "about 1 dB"
    assert names["with_modes"] == pytest.approx(names["WIRE_PROGRAMS_DBD"], abs=0.25)


def test_each_yagi_is_as_long_as_its_boom(lesson):
    """A director lost in copying the table would hardly change a long Yagi's gain."""
    spans = [np.ptp(slots.x) for slots in lesson.names["six"]]
    assert spans == pytest.approx(list(lesson.names["BUILT"]), abs=0.005)


def test_each_step_is_worth_what_the_text_says(lesson):
    none, point, double, single, cosine, modes, narrower = lesson.names["misses"].values()
    assert np.all(np.diff([none, point, cosine, narrower, modes, np.zeros(6)], axis=0) > 0)
    assert np.all((none < -7) & (point > -3.5) & (point < -2) & (cosine < -0.5))
    assert np.all((cosine < single) & (single < double) & (double < cosine + 0.1))
    assert np.sum(narrower < -0.5) == 2 and narrower.min() > -0.6
    assert np.all((lesson.names["added"] > 0) & (lesson.names["added"] < 0.1))


def test_the_disagreements_are_as_large_as_the_text_says(lesson):
    names = lesson.names
    patterns, figures_of = names["MEASURED_PATTERNS"], names["figures_of"]
    excess = np.subtract(figures_of(names["six"][1])[1:], patterns[0.8])
    assert excess == pytest.approx([1, 4, 2.5], abs=0.2)
    smallest = names["MEASURED_DBD"][0], *patterns[0.4]
    printed = np.subtract(figures_of(names["six"][0]), smallest)
    longer = np.subtract(figures_of(names["longer_director"]), smallest)
    assert [printed[0], longer[0]] == pytest.approx([-0.43, 0.34], abs=0.005)
    assert printed[1:] == pytest.approx([4, 18, 8], abs=0.5)
    assert np.all(abs(longer[1:]) < abs(printed[1:]) / 2)
    excess = names["reflector_only"] - names["MEASURED_REFLECTOR_ONLY_DBD"]
    assert excess == pytest.approx(1.8, abs=0.05)


def test_the_plot_shows_the_gains_and_the_error_bars(lesson):
    names = lesson.names
    (ax,) = (ax for f in lesson.figures for ax in f.axes if ax.get_ylabel() == "gain (dBd)")
    drawn = {line.get_label(): line.get_ydata() for line in ax.lines}
    assert drawn["Eq. 4, modes up to 15"] == pytest.approx(names["with_modes"])
    assert drawn["Eq. 4, the cosine alone"] == pytest.approx(names["with_cosine"])
    bars = np.array(ax.collections[0].get_segments())[..., 1]
    assert bars == pytest.approx(names["MEASURED_DBD"][:, None] + [-0.5, 0.5])


def test_the_width_gives_the_strip_the_rods_mean_logarithm(lesson):
    w, radius = lesson.names["width"], lesson.names["radius"]
    strip = quad(lambda u: 2 * (w - u) / w**2 * np.log(u), 0, w)[0]
    rod = quad(lambda angle: np.log(2 * radius * np.sin(angle / 2)) / np.pi, 0, np.pi)[0]
    assert strip == pytest.approx(rod, abs=1e-6)


def independent_matrix(x, lengths, width):
    """Y on both sides. A self term is the mean of Eq. 4 over pairs of threads of one slot."""
    t, weights = np.polynomial.legendre.leggauss(10)
    t = (t + 1) / 2  # threads lie width × t³ apart, which tames the logarithm
    matrix = np.empty((3, 3), complex)
    for m, n in np.ndindex(3, 3):
        if m != n:
            matrix[m, n] = independent.eq4(lengths[m], lengths[n], abs(x[m] - x[n]), 0, 0)
        else:
            threads = [
                independent.eq4(lengths[m], lengths[m], gap, 0, 0, step=1 / 10)
                for gap in width * t**3
            ]
            matrix[m, m] = (3 * t**2 * (1 - t**3) * weights) @ threads
    return 2 * matrix


def test_the_voltages_by_hand_meet_an_independent_integration(variant):
    names = variant.names
    matrix = independent_matrix([0, -0.31, 0.31], [0.41, 0.53, 0.37], names["width"])
    assert names["V"] == pytest.approx(np.linalg.solve(matrix, [1, 0, 0]), rel=2e-3)
    wave = -matrix[2, 0] / matrix[2, 2] * 0.37 / 0.41
    assert names["one_parasite"](0.37)[2] == pytest.approx(wave, rel=2e-3)


def test_the_gain_by_hand_is_the_peak_over_the_mean_of_its_pattern(variant):
    """The lesson takes the power from the port. Here it is summed over the sphere."""
    x, lengths, voltages = (variant.names[name] for name in ("x", "lengths", "V"))
    t, weights = np.polynomial.legendre.leggauss(40)

    def intensity(along, forward):  # the direction's cosines to the slots' axis and to x
        field = 0
        for place, length, voltage in zip(x, lengths, voltages, strict=True):
            pieces = np.cos(np.pi * t / 2) * np.exp(0.5j * K * length * np.outer(along, t))
            field += voltage * length / 2 * (pieces @ weights) * np.exp(1j * K * place * forward)
        return (1 - along**2) * abs(field) ** 2 / (2 * ETA)

    round_the_axis = np.cos(np.linspace(0, 2 * np.pi, 40, endpoint=False))[:, None]
    mean = intensity(t, np.sqrt(1 - t**2) * round_the_axis).mean(axis=0) @ weights / 2
    expected = 10 * np.log10(intensity(np.zeros(1), 1)[0] / mean) - 2.15
    assert variant.names["by_hand"] == pytest.approx(expected, abs=1e-4)


def test_by_hand_is_the_smallest_yagi_and_its_parasites_do_as_named(lesson):
    names = lesson.names
    assert names["by_hand"] == pytest.approx(names["with_cosine"][0], abs=1e-4)
    for length, directs in (names["reflector_length"], False), (names["director_length"], True):
        pair = names["yagi"](length, 0.2, [])  # with the parasite towards −x
        past, opposite = names["gain"](pair, modes=1, phi=np.array([180, 0]))
        assert (past > opposite) == directs
        sums = 1 + names["one_parasite"](length)[2] * np.exp([0.2j * K, -0.2j * K])
        assert 20 * np.log10(abs(sums[0] / sums[1])) == pytest.approx(past - opposite, abs=1e-4)


def test_a_variant_says_what_it_computed(variant):
    assert "Computed gain (dBd), with a boom of 4.2λ" in variant.labels
    assert "A parasite of 0.53λ" in variant.labels and "modes up to 5 change" in variant.text
    # The second mode is odd, so nothing in a row of centred slots drives it.
    assert variant.names["with_modes"] == pytest.approx(variant.names["with_cosine"], abs=1e-4)
    (ax,) = (ax for f in variant.figures for ax in f.axes if ax.name == "polar")
    for line in ax.lines:
        angle, level = line.get_data()
        assert angle[np.argmax(level)] == 0
        assert level.max() == pytest.approx(variant.names["with_modes"][-1])


def test_higher_modes_act_mainly_as_a_shift_of_the_resonance(lesson):
    names = lesson.names
    trials = np.linspace(0.45, 0.48, 7)

    def resonance(modes):
        slots = (SlotArray(x=0, y=0, length=trial, width=names["width"]) for trial in trials)
        own = [1 / np.linalg.inv(admittance_matrix(slot, modes=modes))[0, 0] for slot in slots]
        return np.interp(0, np.imag(own), trials)

    longer = resonance(1) / resonance(15)
    reflector, step, directors = names["BUILT"][1.2]
    shifted = names["gain"](names["yagi"](longer * reflector, step, longer * np.r_[directors]), 1)
    cosine, modes = names["with_cosine"][2], names["with_modes"][2]
    assert 0.7 < (shifted - cosine) / (modes - cosine) < 1.1


@pytest.mark.parametrize(
    "name, value, limit",
    [
        ("reflector_length", 0.01, "0.0191"),
        ("director_length", -0.4, "0.0191"),
        ("spacing", 0.01, "0.0191"),
        ("driven_length", 1.0, "below 1"),
        ("modes", 0, "least 1"),
        ("modes", 2.5, "whole"),
        ("boom", 1.0, "0.4, 0.8, 1.2, 2.2, 3.2, 4.2"),
    ],
)
def test_a_value_that_cannot_work_is_refused(name, value, limit):
    message = refusal("yagi", **{name: value})
    assert message.startswith(f"parameter {name} ") and limit in message
