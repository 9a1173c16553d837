import math
from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.algebra.notation import sum_text
from relalg.algebra.polynomial import FORMS
from relalg.formats.arithmetic import parse_expression, parse_polynomial

p, t, eta, beta, rate = sympy.symbols("p t eta beta lambda")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("2p^2 + 2*p**3 - 5 p^4", 2 * p**2 + 2 * p**3 - 5 * p**4),
        ("3p^2(1-p)", 3 * p**2 * (1 - p)),
        ("p^{10}", p**10),
        ("exp(-lambda*t)", sympy.exp(-rate * t)),
        (r"e^{-\lambda t}", sympy.exp(-rate * t)),
        ("exp(-(t/eta)^beta)", sympy.exp(-((t / eta) ** beta))),
        ("exp(-1e6 t)", sympy.exp(-(10**6) * t)),
        ("9/10", sympy.Rational(9, 10)),
        ("1e-5", sympy.Rational(1, 10**5)),
        ("0.1 + 5%", sympy.Rational(3, 20)),
        ("E + I + pi + S", sum(sympy.symbols("E I pi S"))),
        ("-p^2", -(p**2)),
        ("1-p^2", 1 - p**2),
        ("p^2^3", p**8),
        ("2^-t", 2**-t),
        ("p/2/t", p / 2 / t),
        ("1-p-t", 1 - p - t),
        ("p²−1", p**2 - 1),
        (r"\frac{1}{2} p \cdot \left(1 - t\right)", p * (1 - t) / 2),
        ("sqrt(t) ln(p)", sympy.sqrt(t) * sympy.log(p)),
        ("p_{1}p_2", sympy.Symbol("p_1") * sympy.Symbol("p_2")),
    ],
)
def test_expressions(text, expected):
    assert parse_expression(text) == expected


@given(st.lists(st.integers(-(10**30), 10**30), max_size=9), st.sampled_from(FORMS), st.booleans())
def test_every_printed_form_reads_back(coefficients, form, latex):
    polynomial = ra.ReliabilityPolynomial(coefficients)
    text = sum_text(polynomial._terms(form), latex=latex)
    assert tuple(parse_polynomial(text)) == polynomial.coefficients


formulas = st.recursive(
    st.sampled_from(["p", "q", "2", "0", "0.5", "(1-p)"]),
    lambda inner: (
        st.builds("({}{}{})".format, inner, st.sampled_from("+-*"), inner)
        | st.builds("({})^{}".format, inner, st.integers(0, 3))
    ),
    max_leaves=8,
)


@given(formulas)
def test_the_two_routes_agree(text):
    expanded = sympy.Poly(parse_expression(text).subs(sympy.Symbol("q"), 1 - p), p)
    expected = [Fraction(int(c.p), int(c.q)) for c in expanded.all_coeffs()[::-1]]
    assert parse_polynomial(text) == expected


@pytest.mark.parametrize("text", ["(t/8760)^1.23456789", "exp(1.23456789 log(t/8760))"])
def test_a_fitted_exponent(text):
    value = float(parse_expression(text).subs(t, 100))
    assert value == pytest.approx((100 / 8760) ** 1.23456789, rel=1e-14)


def test_a_rounded_power_in_a_sum():
    assert float(parse_expression("1 - 0.9^1.2345")) == pytest.approx(1 - 0.9**1.2345, rel=1e-14)


def test_letters_that_touch_are_a_product():
    assert parse_polynomial("2pq^2") == [0, 2, -4, 2]


def test_long_polynomials():
    binomial = " + ".join(f"{math.comb(1000, k)}p^{k}q^{1000 - k}" for k in range(1001))
    assert parse_polynomial(binomial) == [1]
    assert parse_polynomial("1+p(" * 2000 + "1" + ")" * 2000) == [1] * 2001


@pytest.mark.parametrize("parse", [parse_expression, parse_polynomial])
@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no formula"),
        ("p +", "ends too soon"),
        ("(p", "never closed"),
        ("p)", "character 2"),
        ("2 3", "character 3"),
        ("0,9", "with a point"),
        ("1/2p", "could be"),
        ("sin(p)", "unknown function 'sin'"),
        ("1/(p-p)", "divides by zero"),
        ("__import__('os')", "cannot read"),
        ("p^9^9^9", "exponent"),
        ("1e-999999999", "exponent"),
        ("((p^9999)^9999)^9999", "degree"),
        ("((2p)^9999)^9999", "digits|degree"),
        ("(9^9999)^9999", "digits"),
        pytest.param("(" * 10**6 + "p" + ")" * 10**6, "levels deep", id="a million brackets"),
    ],
)
def test_refusals(parse, text, cause):
    with pytest.raises(ra.InputError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "exp(exp(exp(exp(100))))",
        "exp(9999*log(10^9999))",
        "sqrt(10^9999+1)",
        "p^" * 99 + "p",
        "1e9999 - 9999",
    ],
)
def test_what_would_stall_sympy(text):
    with pytest.raises(ra.InputError):
        parse_expression(text)


@pytest.mark.parametrize("text", ["x", "exp(p)", "1/p", "p^p", "p^-1", "p^0.5", "(1+p)^999999"])
def test_what_is_no_polynomial_in_reach(text):
    with pytest.raises(ra.InputError):
        parse_polynomial(text)
