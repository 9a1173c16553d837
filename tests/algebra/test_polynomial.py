import math
import pickle
from fractions import Fraction

import numpy as np
import pytest
import sympy
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from relalg import InputError, ReliabilityPolynomial
from relalg.algebra.notation import sum_text
from relalg.algebra.polynomial import FORMS, from_failure_counts

P, Q = sympy.symbols("p q")
BRIDGE = ReliabilityPolynomial([0, 0, 2, 2, -5, 2])
coefficient_lists = st.lists(st.integers(-9, 9), max_size=6)


def at_least(k, n):
    """The k-out-of-n polynomial, by inclusion and exclusion."""
    signed = [(-1) ** (j - k) * math.comb(j - 1, k - 1) * math.comb(n, j) for j in range(k, n + 1)]
    return ReliabilityPolynomial([0] * k + signed)


@given(coefficient_lists, st.integers(0, 2), st.sampled_from(FORMS))
def test_every_form_is_the_same_function(coefficients, spare, form):
    polynomial = ReliabilityPolynomial(coefficients, len(coefficients) + spare)
    p = Fraction(2, 7)
    expected = sum(value * p**power for power, value in enumerate(coefficients))
    assert polynomial(p) == expected
    assert polynomial.complement()(p) == 1 - expected
    for expression in (polynomial.as_expr(form), sympy.sympify(sum_text(polynomial._terms(form)))):
        assert expression.subs({P: p, Q: 1 - p}) == expected


@pytest.mark.parametrize(
    ("form", "latex"),
    [
        ("p", "2 p^{5} - 5 p^{4} + 2 p^{3} + 2 p^{2}"),
        ("q", "1 - 2 q^{2} - 2 q^{3} + 5 q^{4} - 2 q^{5}"),
        ("pq", "p^{5} + 5 p^{4} q + 8 p^{3} q^{2} + 2 p^{2} q^{3}"),
        ("factored", r"p^{2} \left(2 p^{3} - 5 p^{2} + 2 p + 2\right)"),
    ],
)
def test_latex(form, latex):
    assert BRIDGE.latex(form) == latex


def test_counts_of_k_out_of_n_are_binomial():
    assert at_least(100, 200).counts == tuple(math.comb(200, k) * (k >= 100) for k in range(201))


def test_an_irrelevant_component_changes_counts_but_not_equality():
    padded, plain = ReliabilityPolynomial([0, 1, 0], 2), ReliabilityPolynomial([0, 1])
    assert (padded.counts, plain.counts) == ((0, 1, 1), (0, 1))
    assert len({padded, plain}) == 1


def test_zero():
    zero = ReliabilityPolynomial([0, 0], 1)
    assert (zero.coefficients, zero.counts, str(zero)) == ((0,), (0, 0), "0")


def test_from_failure_counts():
    assert from_failure_counts(fmpz_poly([1, 5, 8, 2]), 5, 5) == BRIDGE


@pytest.mark.parametrize(
    ("p", "expected"),
    [
        (0.5, 0.5),
        (1, Fraction(1)),
        ("0.9", Fraction("0.97848")),
        (sympy.Rational(9, 10), sympy.Rational("0.97848")),
        (Q, 2 * Q**5 - 5 * Q**4 + 2 * Q**3 + 2 * Q**2),
    ],
)
def test_the_value_has_the_type_of_the_argument(p, expected):
    assert (BRIDGE(p), type(BRIDGE(p))) == (expected, type(expected))


@pytest.mark.parametrize("n", [501, 1101])
def test_floats_do_not_cancel_at_high_degree(n):
    k, points = n // 2 + 1, [0.0, 0.375, 0.5, 0.625, 1.0]
    expected = [
        sum(math.comb(n, j) * a**j * (8 - a) ** (n - j) for j in range(k, n + 1)) / 8**n
        for a in (0, 3, 4, 5, 8)
    ]
    majority = at_least(k, n)
    assert [majority(p) for p in points] == expected
    assert majority(np.array(points)) == pytest.approx(expected, rel=1e-12, abs=0)


def test_it_travels_to_sympy_and_through_pickle():
    assert sympy.sympify(BRIDGE) == 2 * P**5 - 5 * P**4 + 2 * P**3 + 2 * P**2
    assert BRIDGE.as_poly().all_coeffs() == [2, -5, 2, 2, 0, 0]
    assert pickle.loads(pickle.dumps(BRIDGE)).counts == (0, 0, 2, 8, 5, 1)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: ReliabilityPolynomial([0.5]), "integer coefficients"),
        (lambda: ReliabilityPolynomial([0, 0, 1], 1), "cannot give degree 2"),
        (lambda: BRIDGE.as_expr("factor"), "did you mean 'factored'"),
        (lambda: BRIDGE(math.nan), "not a number"),
        (lambda: BRIDGE(["a"]), "not an array of real numbers"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
