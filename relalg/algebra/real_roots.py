"""The roots of an integer polynomial between 0 and 1, isolated by Descartes' rule of signs."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise
from typing import Any

from flint import fmpz_poly

from relalg.algebra.numbers import to_flint
from relalg.limits import checkpoint

_ISOLATING = "isolating the roots"
# Enough for a float of the root, and for one of its distance from 1.
_RELATIVE_WIDTH = Fraction(1, 2**64)


@dataclass(frozen=True)
class RealRoot:
    """The only root from `low` to `high` of `factor`, an `fmpz_poly` with no repeated root."""

    factor: Any
    low: Fraction
    high: Fraction
    multiplicity: int = 1

    @classmethod
    def rational(cls, value: Fraction, multiplicity: int = 1) -> RealRoot:
        return cls(fmpz_poly([-value.numerator, value.denominator]), value, value, multiplicity)

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2

    def narrowed(self) -> RealRoot:
        """The same root, in an interval half as wide or less."""
        checkpoint(_ISOLATING)
        if (sign := _sign(self.factor, self.middle)) == 0:
            return self.rational(self.middle, self.multiplicity)
        if sign == _sign(self.factor, self.low):
            return replace(self, low=self.middle)
        return replace(self, high=self.middle)

    def minimal_polynomial(self) -> Any:
        factors = (factor for factor, _ in self.factor.factor()[1])
        return next(f for f in factors if _sign(f, self.low) * _sign(f, self.high) <= 0)

    def as_expr(self) -> Any:
        """A sympy `Rational`, an expression with one square root, or a `CRootOf`."""
        import sympy

        minimal = self.minimal_polynomial()
        coefficients = [int(value) for value in reversed(minimal.coeffs())]
        if minimal.degree() == 1:
            return sympy.Rational(-coefficients[1], coefficients[0])
        # sympy numbers the real roots upward: those below -1, those up to 0, then ours.
        mirrored = minimal(fmpz_poly([0, -1]))
        index = len(_isolated(_reversed(mirrored))) + len(_isolated(mirrored))
        index += sum(other.high <= self.low for other in _isolated(minimal))
        poly = sympy.Poly.from_list(coefficients, sympy.Symbol("p"))
        return sympy.rootof(poly, index, radicals=minimal.degree() == 2)


def roots_in_unit_interval(polynomial: Any) -> list[RealRoot]:
    """The roots of a non-zero `fmpz_poly` strictly between 0 and 1, ascending."""
    roots = []
    for factor, multiplicity in polynomial.factor_squarefree()[1]:
        for root in _isolated(factor):
            while root.high - root.low > _RELATIVE_WIDTH * min(root.low, 1 - root.high):
                root = root.narrowed()
            roots.append(replace(root, multiplicity=multiplicity))
    while True:
        roots.sort(key=lambda root: root.low)
        if all(left.high < right.low for left, right in pairwise(roots)):
            return roots
        roots = [root.narrowed() for root in roots]


def _isolated(factor: Any) -> list[RealRoot]:
    """Bisect until each interval has one root or none. A root that is hit is divided out."""
    found = []
    for end in (Fraction(0), Fraction(1)):
        if _sign(factor, end) == 0:
            factor //= RealRoot.rational(end).factor
    intervals = []
    # Each polynomial has, between 0 and 1, the roots that `factor` has in the interval.
    waiting = [(factor, Fraction(0), Fraction(1))]
    while waiting:
        checkpoint(_ISOLATING)
        stretched, low, high = waiting.pop()
        signs = [value > 0 for value in _shifted(_reversed(stretched)).coeffs() if value]
        changes = sum(left != right for left, right in pairwise(signs))
        if changes == 1:
            intervals.append((low, high))
        elif changes:
            middle = (low + high) / 2
            left = _reversed(_reversed(stretched)(fmpz_poly([0, 2])))
            if left(1) == 0:
                found.append(RealRoot.rational(middle))
                factor //= found[-1].factor
                left //= fmpz_poly([-1, 1])
            waiting += [(left, low, middle), (_shifted(left), middle, high)]
    return found + [RealRoot(factor, *interval) for interval in intervals]


def _sign(polynomial: Any, point: Fraction) -> int:
    value = polynomial(to_flint(point))
    return int(value > 0) - int(value < 0)


def _reversed(polynomial: Any) -> Any:
    return fmpz_poly(polynomial.coeffs()[::-1])


def _shifted(polynomial: Any) -> Any:
    return polynomial(fmpz_poly([1, 1]))
