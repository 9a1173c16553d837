"""The Tutte polynomial as a value."""

from __future__ import annotations

import math
import operator
from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any

from flint import fmpq_poly

from relalg.algebra.notation import Term, sum_text
from relalg.algebra.numbers import exact_number, from_flint, is_symbolic, nearest_float, to_flint
from relalg.errors import InputError, quoted

if TYPE_CHECKING:
    import sympy


class TuttePolynomial:
    """T(x, y), from a mapping of each pair of powers (i, j) to the coefficient of x^i y^j.

    It compares by value, shows as mathematics in Jupyter, and is accepted by `sympy.sympify`.
    Every operation takes time linear in the number of terms.

    >>> triangle = TuttePolynomial({(2, 0): 1, (1, 0): 1, (0, 1): 1})
    >>> print(triangle, triangle(1, 1), triangle("1/2", 2), sep="; ")
    x**2 + x + y; 3; 11/4
    """

    def __init__(self, terms: Mapping[tuple[int, int], int]) -> None:
        index = operator.index
        try:
            checked = {(index(i), index(j)): index(value) for (i, j), value in terms.items()}
        except (AttributeError, TypeError, ValueError):
            raise InputError("the terms must map pairs of powers to integers") from None
        if any(min(powers) < 0 for powers in checked):
            raise InputError("a polynomial has no negative powers")
        self._terms = {key: checked[key] for key in sorted(checked, reverse=True) if checked[key]}

    @property
    def terms(self) -> dict[tuple[int, int], int]:
        """A new dict from (i, j) to the coefficient of x^i y^j, with no zeros."""
        return dict(self._terms)

    def __call__(self, x: Any, y: Any) -> Any:
        """T(x, y): an expression if either is from sympy, else a float if either is, or exact."""
        if is_symbolic(x) or is_symbolic(y):
            return self._at_expressions(_as_expression(x), _as_expression(y))
        if _is_float(x) or _is_float(y):
            return nearest_float(self._at_fractions(_as_fraction(x), _as_fraction(y)))
        return self._at_fractions(exact_number(x), exact_number(y))

    def as_poly(self) -> sympy.Poly:
        """T as a sympy `Poly` in `Symbol("x")` and `Symbol("y")`.

        >>> TuttePolynomial({(1, 0): 1, (0, 1): 1}).as_poly()
        Poly(x + y, x, y, domain='ZZ')
        """
        import sympy

        return sympy.Poly.from_dict(self.terms, *sympy.symbols("x y"), domain="ZZ")

    def as_expr(self) -> sympy.Expr:
        """T as an expanded sympy expression in `Symbol("x")` and `Symbol("y")`.

        >>> TuttePolynomial({(1, 1): 1, (0, 2): 1}).as_expr()
        x*y + y**2
        """
        import sympy

        return self._at_expressions(*sympy.symbols("x y"))

    def latex(self) -> str:
        """T in LaTeX, from the highest power of x down.

        >>> TuttePolynomial({(1, 1): 1, (0, 2): 1}).latex()
        'x y + y^{2}'
        """
        return self._text(latex=True)

    def _text(self, latex: bool) -> str:
        terms = (Term(value, [("x", i), ("y", j)]) for (i, j), value in self._terms.items())
        return sum_text(terms, latex=latex)

    def _at_fractions(self, x: Fraction, y: Fraction) -> Fraction:
        rows: dict[int, list[int]] = {}
        for (i, j), value in self._terms.items():
            if i not in rows:
                rows[i] = [0] * (j + 1)
            rows[i][j] = value
        in_x = [fmpq_poly(rows.get(i, []))(to_flint(y)) for i in range(max(rows, default=0) + 1)]
        return from_flint(fmpq_poly(in_x)(to_flint(x)))

    def _at_expressions(self, x: Any, y: Any) -> Any:
        import sympy

        return sympy.Add(*(sympy.Mul(value, x**i, y**j) for (i, j), value in self._terms.items()))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, TuttePolynomial):
            return NotImplemented
        return self._terms == other._terms

    def __hash__(self) -> int:
        return hash(tuple(self._terms.items()))

    def __str__(self) -> str:
        return self._text(latex=False)

    def __repr__(self) -> str:
        return f"<TuttePolynomial {self}>"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def _sympy_(self) -> sympy.Expr:
        return self.as_expr()


def _is_float(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, Rational)


def _as_fraction(value: Any) -> Fraction:
    """A float counts as its binary value."""
    if _is_float(value) and math.isfinite(value):
        return Fraction(float(value))
    return exact_number(value)


def _as_expression(value: Any) -> Any:
    import sympy

    if not is_symbolic(value):
        number = sympy.Rational(_as_fraction(value))
        return sympy.Float(number) if _is_float(value) else number
    if not isinstance(value, sympy.Expr):
        raise InputError(f"{quoted(value)} is not a number or an expression")
    return value
