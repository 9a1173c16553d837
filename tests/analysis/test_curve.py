"""Comparisons and landmarks of curves, against polynomials whose roots are known, and sympy."""

import math
from fractions import Fraction
from unittest import mock

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra

P, Q = sympy.symbols("p q")
BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
ZERO = ra.ReliabilityPolynomial([0])

factors = st.lists(st.integers(-8, 8), min_size=2, max_size=5).filter(any)


def curve(expression):
    return ra.ReliabilityPolynomial(sympy.Poly(expression, P).all_coeffs()[::-1])


@settings(max_examples=settings().max_examples // 2)
@given(st.lists(st.tuples(factors, st.integers(1, 3)), min_size=1, max_size=4))
def test_compare_finds_what_sympy_does(powers):
    difference = math.prod(sympy.Poly(factor, P) ** power for factor, power in powers)
    found = ra.compare(curve(difference), ZERO)
    roots = [(r, k) for r, k in difference.real_roots(multiple=False) if 0 < r < 1]
    for points, parity in ((found.crossings, 1), (found.touches, 0)):
        expected = [float(root) for root, multiplicity in roots if multiplicity % 2 == parity]
        assert list(map(float, points)) == pytest.approx(expected, rel=1e-14)
    assert [lead.low for lead in found.intervals] == [0, *found.crossings]
    assert [lead.high for lead in found.intervals] == [*found.crossings, 1]
    for low, high, better in found.intervals:
        inside = sympy.Rational(float(low) + (float(high) - float(low)) / math.pi)
        assert better == ("a" if difference(inside) > 0 else "b")


def test_crossings_that_no_float_tells_apart():
    big = 10**40
    difference = (3 * big * P - big) * (3 * big * P - big - 1) * (2 * P - 1) ** 2 * (4 * P - 1)
    found = ra.compare(curve(difference), ZERO)
    third = sympy.Rational(1, 3)
    assert found.crossings == (sympy.Rational(1, 4), third, third + third / big)
    assert found.touches == (sympy.S.Half,)
    assert [lead.better for lead in found.intervals] == ["b", "a", "b", "a"]


def test_designs():
    two_by_two = ra.parallel(ra.series("a", "b"), ra.series("c", "d"))
    assert ra.compare(two_by_two, ra.series("a")).crossings == ((sympy.sqrt(5) - 1) / 2,)
    assert ra.compare(BRIDGE, two_by_two).intervals == ((0, 1, "a"),)
    assert ra.compare(BRIDGE, ra.dual(BRIDGE)).intervals == ((0, 1, None),)
    with pytest.raises(ra.InputError, match="expected a system"):
        ra.compare(BRIDGE, "petersen")


def test_fixed_points():
    assert ra.fixed_points(BRIDGE) == (sympy.S.Half,)  # It is its own dual.
    assert ra.fixed_points(ra.series("a", "b")) == ()
    (point,) = ra.fixed_points(grid := ra.read("grid:4x4"))
    assert ra.reliability(grid, float(point)) == pytest.approx(float(point), rel=1e-14)
    with pytest.raises(ra.NotApplicable, match="every p"):
        ra.fixed_points(ra.series("a"))


def test_required_p():
    series = ra.series(*range(5))
    assert ra.required_p(series, 0.9) == pytest.approx(0.9**0.2, rel=1e-15)
    assert ra.required_p(series, 1e-100) == 1e-20
    assert sympy.minimal_polynomial(ra.required_p(series, "0.9"), P) == 10 * P**5 - 9
    assert ra.required_p(ra.parallel("a", "b"), 1 - Fraction(1, 10**60)) == 1 - sympy.S(10) ** -30
    assert (ra.required_p(series, 0), ra.required_p(series, 1)) == (0, 1)
    either = ra.from_expression("a ^ b")  # 2 p q, which is at most 1/2.
    assert (ra.required_p(either, 0.375), ra.required_p(either, 0.5)) == (0.25, 0.5)
    with pytest.raises(ra.NotApplicable, match=r"stays below 0\.6"):
        ra.required_p(either, 0.6)
    with pytest.raises(ra.InputError, match="not between 0 and 1"):
        ra.required_p(series, 99)


def test_leading_terms():
    assert ra.leading_terms(BRIDGE) == 2 * Q**2 + 2 * Q**3 - 5 * Q**4
    assert ra.leading_terms(ra.read("cycle:50"), 1) == math.comb(50, 2) * Q**2
    assert ra.leading_terms(ra.parallel("a", "b"), 10**30) == Q**2
    assert ra.leading_terms(ra.ReliabilityPolynomial([1])) == 0
    with pytest.raises(ra.InputError, match="whole number from 1"):
        ra.leading_terms(BRIDGE, 0)


@pytest.mark.parametrize("in_child", [False, True])
def test_each_box_holds_its_root(in_child):
    # 1 - q^12 has its roots where q is a twelfth root of unity.
    most_work = 0 if in_child else math.inf
    with mock.patch("relalg.analysis.curve._MOST_WORK_IN_PROCESS", most_work):
        roots = ra.roots(ra.parallel(*range(12)), digits=40)
    turns = (sympy.pi * k / 6 for k in range(12))
    exact = sorted((1 - sympy.cos(x), sympy.sin(x)) for x in turns)
    for root, parts in zip(roots, exact, strict=True):
        for (low, high), part in zip((root.real, root.imag), parts, strict=True):
            assert sympy.Rational(low) <= part <= sympy.Rational(high)
            assert high - low < 1e-40
        assert (root.imag == (0, 0)) == (parts[1] == 0)


def test_multiplicities_add_up_to_the_degree():
    roots = ra.roots(ra.read("grid:4x4"))
    assert sum(root.multiplicity for root in roots) == 24
    assert [root.multiplicity for root in roots if complex(root) == 0] == [15]
    assert ra.roots(ra.ReliabilityPolynomial([1])) == ()
    with pytest.raises(ra.NotApplicable, match="every p is a root"):
        ra.roots(ZERO)


def test_a_long_search_for_roots_keeps_to_the_time_limit():
    long = ra.polynomial(ra.read("grid:2x1000"))
    with pytest.raises(ra.TooLarge, match="finding the roots"), ra.limits(seconds=0.3):
        ra.roots(long)
