"""With other parameters, the paper's notebooks say what is so, or refuse by name and range."""

import re

import independent
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from running import refusal, run

COSINE, SINUSOID = independent.COSINE, independent.sinusoid


def numbers_after(start, text):
    """The numbers in the rest of the line that starts so."""
    (rest,) = re.findall(rf"^{re.escape(start)}(.*)", text, re.M)
    return [float(number) for number in re.findall(r"[-+]?\d+\.\d+", rest)]


def gamma(length, psi_deg):
    """Eq. 10 by quadrature; at Ψ = 0 it is Eq. 6."""
    x, w = independent.GAUSS
    s, l = x * length / 2, length / 2
    delays = w * np.cos(2 * np.pi * s * np.sin(np.radians(psi_deg)))
    return delays @ COSINE(s, l)[0] / (delays @ SINUSOID(s, l)[0])


def coupling(length, r, psi, theta, *shapes):
    return independent.eq4(length, length, r, psi, theta, *shapes)


@pytest.mark.parametrize(
    "length, r, psi, theta", [(0.37, 0.06, -12, 3), (0.02, 0.03, 90, 35), (1.0, 1.4, 25, -50)]
)
def test_the_single_form_by_hand(length, r, psi, theta):
    text = run("2.1", length=length, separation=r, azimuth_deg=psi, tilt_deg=theta).text
    y = 1e6 * gamma(length, psi) * coupling(length, r, psi, theta, SINUSOID, COSINE)
    assert complex(*numbers_after("Eq. 13, with γ_f:", text)) == pytest.approx(y, abs=2e-3)
    factors = [gamma(length, 0), gamma(length, psi)]
    assert numbers_after("ours    γ_r", text) == pytest.approx(factors, rel=1e-5)


def test_the_double_form_by_hand_is_right_or_says_that_it_broke_down():
    skew = run("2.2", length=0.4, separation=0.3, azimuth_deg=-15, tilt_deg=40)
    y = 1e6 * gamma(0.4, -15) * gamma(0.4, 25) * coupling(0.4, 0.3, -15, 40, SINUSOID, SINUSOID)
    assert complex(*numbers_after("Eq. 14, with γ_f:", skew.text)) == pytest.approx(y, abs=2e-3)
    # The figure's slots are farther apart than the worked pair, and both curves are for them.
    assert any("R = 0.48λ" in label for label in skew.labels)
    rearranged, as_printed = (line.get_ydata()[-1] for line in skew.figures[1].axes[0].lines[:2])
    y = gamma(0.4, -15) * gamma(0.4, -5) * coupling(0.4, 0.48, -15, 10, SINUSOID, SINUSOID)
    error = 100 * abs(y / coupling(0.4, 0.48, -15, 10) - 1)
    assert [rearranged, as_printed] == pytest.approx([error, error], rel=1e-4)

    antiparallel = run("2.2", until="ours", tilt_deg=180).text
    assert "breaks down" in antiparallel and "Eq. 14, with" not in antiparallel


def test_the_point_forms_map_names_its_own_separation():
    text = run("2.3", until="worst", azimuth_deg=90, tilt_deg=0, separation=0.5).text
    assert "At R = 0.54λ" in text


def test_a_t_is_a_null_and_half_a_wavelength_a_tie():
    assert abs(coupling(0.5, 1, 0, 90)) < 1e-15 and gamma(0.5, 40) == pytest.approx(1)
    text = run("2.3", until="worst", length=0.5, azimuth_deg=0, tilt_deg=90).text
    assert "is a null" in text and "| null | null |" in text and "stretch:" not in text
    assert "a tie" in text


def test_seven_azimuths_have_seven_looks_and_their_own_errors():
    azimuths = [0, 15, -30, 45, 60, 75, 90]
    result = run("3.1.1", until="fig", lengths=0.37, azimuths_deg=azimuths, farthest=3.3)
    (panel,) = result.figures[0].axes
    with_r = panel.lines[:7]
    assert len({to_rgb(line.get_color()) for line in with_r}) == 7
    assert len({line.get_marker() for line in with_r}) == 7
    for psi, line in zip(azimuths, with_r, strict=True):
        y = gamma(0.37, 0) * coupling(0.37, 3.3, psi, 0, SINUSOID, COSINE)
        error = 100 * abs(abs(y / coupling(0.37, 3.3, psi, 0)) - 1)
        assert line.get_label().endswith(f"Ψ = {psi}°")
        assert line.get_xydata()[-1] == pytest.approx([3.3, error], abs=1e-5)


def worst_of_double(length, r):
    """With γ_r and with γ_f, on a grid of 45° without its two nulls."""
    errors = []
    for psi, theta in (0, 0), (45, 0), (90, 0), (0, 45), (45, 45), (90, 45), (45, 90):
        ratio = coupling(length, r, psi, theta, SINUSOID, SINUSOID) / coupling(
            length, r, psi, theta
        )
        factors = gamma(length, 0) ** 2, gamma(length, psi) * gamma(length, psi + theta)
        errors.append(100 * abs(abs(ratio) * np.array(factors) - 1))
    return np.max(errors, axis=0)


def test_the_crossover_is_told_only_where_there_is_one():
    values = {"lengths": [0.5, 0.27, 0.62], "farthest": 0.8, "step_deg": 45}
    result = run("3.1.2", until="by_azimuth", **values)
    assert "2l = 0.5λ: both factors are exact" in result.text
    assert "A fixed example: the double form" in result.text and "Fig. 4" not in result.text

    last, *ends = numbers_after("2l = 0.27λ: γ_r last wins at", result.text)
    assert ends == pytest.approx(worst_of_double(0.27, 0.8), abs=0.005)
    before, after = (np.subtract(*worst_of_double(0.27, last * step)) for step in (0.99, 1.03))
    assert before < 0 < after

    with_r, with_f = numbers_after("2l = 0.62λ: γ_r is still ahead", result.text)
    assert [with_r, with_f] == pytest.approx(worst_of_double(0.62, 0.8), abs=0.005)
    assert with_r < with_f


def test_contours_follow_the_errors_and_an_exact_form_has_none():
    result = run("3.1.3", until="top", point_length=0.1, double_length=0.5, step_deg=30)
    point_f, point_r, double_f, double_r = result.figures[1].axes
    assert len(point_f.texts) >= 4 and len(point_r.texts) >= 4
    assert not point_f.lines, "the fixed example is for another length"
    for ax in double_f, double_r:
        assert [text.get_text() for text in ax.texts] == ["exact: no error"]


@pytest.mark.parametrize(
    "section, name, values",
    [
        ("2.1", "pattern_length", {"pattern_length": 2.0}),
        ("2.2", "separation", {"length": 0.001, "separation": 1000, "azimuth_deg": 90}),
        ("2.3", "length", {"length": -0.4}),
        ("3.1.1", "lengths", {"lengths": np.linspace(0.1, 0.6, 1000)}),
        ("3.1.1", "farthest", {"farthest": 0.6}),
        ("3.1.2", "separation_short", {"separation_short": 0.3}),
        ("3.1.2", "separation_long", {"separation_long": 0.6}),
        ("3.1.2", "step_deg", {"step_deg": 90}),
        ("3.1.3", "farthest", {"point_length": 0.8, "farthest": 0.7}),
        ("3.1.3", "double_length", {"double_length": 1}),
    ],
)
def test_refusals(section, name, values):
    assert refusal(section, **values).startswith(f"parameter {name} must ")


@pytest.mark.parametrize(
    "section, values, why",
    [
        ("2.1", {"length": 1.0, "azimuth_deg": 90, "separation": 2}, "singular"),
        ("2.1", {"separation": 0.2, "azimuth_deg": 0, "tilt_deg": 90}, "touch"),
        ("2.2", {"separation": 0.4, "azimuth_deg": 90, "tilt_deg": 0}, "touch"),
        ("2.2", {"length": 1.0, "azimuth_deg": 70, "separation": 2}, "singular"),
        ("2.3", {"separation": 0.2, "azimuth_deg": 0, "tilt_deg": 90}, "touch"),
        ("3.1.1", {"lengths": [0.5, 1.0]}, "singular"),
    ],
)
def test_what_the_library_refuses_itself(section, values, why):
    with pytest.raises(ValueError, match=why):
        run(section, **values)


def test_a_separation_that_no_length_uses_is_not_refused():
    names = run("3.1.2", cells=2, lengths=[0.3], separation_long=0.1).names
    assert names["slot_lengths"].tolist() == [0.3]
