"""Questions about one curve R(p). Each takes a system, or its polynomial."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import islice
from numbers import Rational, Real
from typing import Any

from flint import fmpz_poly

from relalg.algebra.complex_roots import Interval, root_boxes
from relalg.algebra.notation import Term
from relalg.algebra.numbers import exact_probability, exact_text, whole_number
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.algebra.real_roots import RealRoot, roots_in_unit_interval
from relalg.analysis.reliability import polynomial
from relalg.engine.child import in_child
from relalg.errors import InputError, NotApplicable
from relalg.limits import budgeted
from relalg.model.system import System

Curve = System | ReliabilityPolynomial

MOST_DIGITS_OF_ROOTS = 10_000
# Up to here the search for roots takes a fraction of a second.
_MOST_WORK_IN_PROCESS = 4_000_000


@dataclass(frozen=True)
class Root:
    """A root of R. It is proved to be the only one in the box `real` by `imag`.

    Each of those is a pair of Fractions, and `imag` is (0, 0) exactly when the root is real.
    """

    real: Interval
    imag: Interval
    multiplicity: int

    @property
    def value(self) -> complex:
        """The centre of the box, in floats."""
        return complex(sum(self.real) / 2, sum(self.imag) / 2)

    def __complex__(self) -> complex:
        return self.value

    def __repr__(self) -> str:
        return f"<Root {self.value:.12g}, multiplicity {self.multiplicity}>"


def as_polynomial(curve: Curve) -> ReliabilityPolynomial:
    return curve if isinstance(curve, ReliabilityPolynomial) else polynomial(curve)


@budgeted
def required_p(system: Curve, reliability: Any) -> Any:
    """The least common p at which R(p) reaches `reliability`; `NotApplicable` if there is none.

    A float gives a float, and is read as it prints. An exact number, or numeric text, gives an
    exact algebraic number of sympy. The cost is mostly that of `polynomial`.

    >>> import relalg as ra
    >>> pair = ra.parallel("pump", "spare")
    >>> ra.required_p(pair, 0.9999), ra.required_p(pair, "1/2")
    (0.99, 1 - sqrt(2)/2)
    """
    target = exact_probability(reliability)
    root = least_p(as_polynomial(system), target)
    is_float = isinstance(reliability, Real) and not isinstance(reliability, Rational)
    return float(root.middle) if is_float else root.as_expr()


def least_p(curve: ReliabilityPolynomial, target: Fraction) -> RealRoot:
    surplus = curve._flint() * target.denominator - target.numerator
    if surplus(0) >= 0:
        return RealRoot.rational(Fraction(0))
    if inner := roots_in_unit_interval(surplus):
        return inner[0]
    if surplus(1) == 0:
        return RealRoot.rational(Fraction(1))
    raise NotApplicable(f"the reliability stays below {exact_text(target)} at every p")


@budgeted
def fixed_points(system: Curve) -> tuple[Any, ...]:
    """The p strictly between 0 and 1 with R(p) = p: exact algebraic numbers of sympy, ascending.

    There the system is just as reliable as one component. If R is p itself, `NotApplicable` is
    raised. The cost is mostly that of `polynomial`.

    >>> import relalg as ra
    >>> ra.fixed_points(ra.k_out_of_n(2, "a", "b", "c"))
    (1/2,)
    """
    return tuple(root.as_expr() for root in fixed_roots(as_polynomial(system)))


def fixed_roots(curve: ReliabilityPolynomial) -> list[RealRoot]:
    if (gain := curve._flint() - fmpz_poly([0, 1])) == 0:
        raise NotApplicable("R(p) = p, so every p is a fixed point")
    return roots_in_unit_interval(gain)


@budgeted
def leading_terms(system: Curve, count: int = 3) -> Any:
    """The `count` lowest non-zero terms of the unreliability 1 - R, in `sympy.Symbol("q")`.

    In a monotone system the first is c q^k, with c cuts of the least size k. The cost is that of
    `polynomial`.

    >>> import relalg as ra
    >>> ra.leading_terms(ra.read("petersen"), 2)
    15*q**4 + 10*q**3
    """
    import sympy

    count = whole_number(count, "count", least=1)
    terms = lowest_terms(as_polynomial(system), count)
    q = sympy.Symbol("q")
    return sympy.Add(*(coefficient * q**power for coefficient, [(_, power)] in terms))


def lowest_terms(curve: ReliabilityPolynomial, count: int) -> list[Term]:
    terms = (term for term in curve.complement()._terms("q") if term.coefficient)
    return list(islice(terms, min(count, curve.degree + 1)))


@budgeted
def roots(system: Curve, *, digits: int = 16) -> tuple[Root, ...]:
    """The distinct complex roots of R(p), by real and then imaginary part.

    Each has its `.value` and `.multiplicity`, and a box `.real` by `.imag` that is proved to hold
    it and no other, with sides below 10^-digits * |1 - p|. If R is 0, `NotApplicable` is raised.
    The cost grows about as the fourth power of the number of roots; some hundreds are in reach.

    >>> import relalg as ra
    >>> ra.roots(ra.read("cycle:3"))
    (<Root 0+0j, multiplicity 2>, <Root 1.5+0j, multiplicity 1>)
    """
    if (digits := whole_number(digits, "digits", least=1)) > MOST_DIGITS_OF_ROOTS:
        raise InputError(f"roots are found to at most {MOST_DIGITS_OF_ROOTS:,} digits")
    curve, bits = as_polynomial(system), 8 + digits * 10 // 3
    if curve.coefficients == (0,):
        raise NotApplicable("the system never works, so every p is a root")
    count = sum(factor.degree() for factor, _ in curve._flint().factor_squarefree()[1])
    if count**2 * (count + bits) <= _MOST_WORK_IN_PROCESS:
        boxes = root_boxes(curve.coefficients, bits)
    else:
        boxes = in_child("finding the roots", root_boxes, curve.coefficients, bits)
    found = (Root(*box) for box in boxes)
    return tuple(sorted(found, key=lambda root: (root.value.real, root.value.imag)))
