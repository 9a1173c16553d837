import pickle
from fractions import Fraction

import pytest
import sympy

import relalg as ra

x, y = sympy.symbols("x y")
DIAMOND = ra.TuttePolynomial(
    {(0, 1): 1, (3, 0): 1, (2, 0): 2, (1, 0): 1, (1, 1): 2, (0, 2): 1, (5, 5): 0}
)
EXPRESSION = x**3 + 2 * x**2 + 2 * x * y + x + y**2 + y


def test_forms():
    assert str(DIAMOND) == "x**3 + 2*x**2 + 2*x*y + x + y**2 + y"
    assert DIAMOND.latex() == "x^{3} + 2 x^{2} + 2 x y + x + y^{2} + y"
    assert DIAMOND.as_expr() == sympy.sympify(DIAMOND) == EXPRESSION
    assert DIAMOND.as_poly() == sympy.Poly(EXPRESSION, x, y)
    assert (5, 5) not in DIAMOND.terms


@pytest.mark.parametrize(
    ("point", "value"),
    [
        ((1, 1), Fraction(8)),
        ((0, 0), Fraction(0)),
        (("1/2", -2), Fraction(9, 8)),
        ((0.5, -2), 1.125),
        ((x, 1), x**3 + 2 * x**2 + 3 * x + 2),
        ((sympy.Rational(1, 2), "-2"), sympy.Rational(9, 8)),
    ],
)
def test_the_type_of_a_value_follows_the_point(point, value):
    assert DIAMOND(*point) == value
    assert type(DIAMOND(*point)) is type(value)


def test_it_is_a_value():
    copy = pickle.loads(pickle.dumps(DIAMOND))
    copy.terms.clear()
    assert copy == DIAMOND
    assert hash(copy) == hash(DIAMOND)
    assert copy != ra.TuttePolynomial({(1, 0): 1})


def test_long_coefficients_print():
    assert str(ra.TuttePolynomial({(1, 0): 10**5000})) == "1" + "0" * 5000 + "*x"


@pytest.mark.parametrize("point", [("x", 1), (x, "y"), (float("nan"), 1), (None, 1), (x > 1, 1)])
def test_bad_points(point):
    with pytest.raises(ra.InputError, match="not a number"):
        DIAMOND(*point)


@pytest.mark.parametrize("terms", [{(1, 0): 0.5}, {1: 1}, {(-1, 0): 1}, [1, 2]])
def test_bad_terms(terms):
    with pytest.raises(ra.InputError):
        ra.TuttePolynomial(terms)
