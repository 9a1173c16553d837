import math
from fractions import Fraction

import numpy as np
import pytest
from matplotlib.figure import Figure

import relalg as ra


def test_curves_are_right_at_degree_500():
    # 250 out of 500, whose coefficients have 200 digits and alternate in sign.
    coefficients = [0] * 250 + [
        (-1) ** (k - 250) * math.comb(k - 1, 249) * math.comb(500, k) for k in range(250, 501)
    ]

    def chance(p, counts):
        p = Fraction(p).limit_denominator(10**15)
        a, b = p.numerator, p.denominator
        return sum(math.comb(500, k) * a**k * (b - a) ** (500 - k) for k in counts) / b**500

    linear, logarithmic = ra.plot_reliability(ra.ReliabilityPolynomial(coefficients)).axes
    for p, value in linear.lines[0].get_xydata()[60::30]:
        assert value == pytest.approx(chance(p, range(250, 501)), rel=1e-9, abs=0)
    q, values = logarithmic.lines[0].get_data()
    assert np.isnan(values[0])  # Beyond the range of floats, and so left out.
    assert np.nanmin(values) < 1e-250
    for index in np.flatnonzero(~np.isnan(values))[::9]:
        assert values[index] == pytest.approx(chance(q[index], range(251, 501)), rel=1e-9, abs=0)


def test_the_logarithmic_view_keeps_its_digits_near_1(bridge):
    figure = ra.plot_reliability(bridge, p_range=("0.999999999", 1), view="unreliability")
    q, values = figure.axes[0].lines[0].get_data()
    assert (q.min(), q.max()) == pytest.approx((1e-13, 1e-9), rel=1e-3, abs=0)
    assert values == pytest.approx(2 * q**2 + 2 * q**3, rel=1e-12, abs=0)


def test_fixed_components_do_not_vary(bridge):
    linear, logarithmic = ra.plot_reliability(bridge, fixed={("b", "a"): 0}).axes
    p, values = linear.lines[0].get_data()
    assert values == pytest.approx(2 * p**2 - p**4)
    q, values = logarithmic.lines[0].get_data()
    assert values == pytest.approx((2 * q - q**2) ** 2, rel=1e-9, abs=0)


def test_a_system_that_never_fails_has_a_plot(tmp_path):
    figure = ra.plot_reliability(ra.read("path:1"), tmp_path / "flat.png")
    assert set(figure.axes[0].lines[0].get_ydata()) == {1}


def test_it_draws_on_given_axes(bridge):
    axes = Figure().add_subplot()
    assert ra.plot_reliability([bridge, bridge], view="reliability", ax=axes) is axes.figure
    assert [text.get_text() for text in axes.get_legend().texts] == ["system 1", "system 2"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"file": "curve.jpg"}, ".svg, .png or .pdf"),
        ({"p_range": (1, 0.5)}, "must rise"),
        ({"p_range": (0, 2)}, "between 0 and 1"),
        ({"p_range": 0.9}, "a pair"),
        ({"view": "log"}, "unknown view"),
        ({"ax": Figure().add_subplot()}, "a list of 2"),
        ({"fixed": {"x": 1}}, "no component"),
        ({"fixed": [1]}, "a mapping by component"),
        ({"fixed": {("a", "b"): 0, ("b", "a"): 1}}, "twice"),
        ({"systems": []}, "no system"),
        ({"systems": "petersen"}, "expected a system"),
    ],
)
def test_bad_arguments(bridge, options, message):
    with pytest.raises(ra.InputError, match=message):
        ra.plot_reliability(**{"systems": bridge} | options)


def test_a_ring_whose_counts_pass_the_range_of_floats():
    n = 1500
    ring = ra.ReliabilityPolynomial([0] * (n - 1) + [n, 1 - n])
    linear, logarithmic = ra.plot_reliability(ring).axes
    p, values = linear.lines[0].get_data()
    assert values == pytest.approx(p ** (n - 1) * (p + n * (1 - p)), rel=1e-9)
    q, values = logarithmic.lines[0].get_data()
    assert values == pytest.approx(1 - (1 - q) ** (n - 1) * (1 - q + n * q), rel=1e-9)
