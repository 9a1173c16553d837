"""The reliability polynomial and its forms."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property
from numbers import Rational, Real
from typing import TYPE_CHECKING, Any

import numpy as np
from flint import fmpq, fmpz_poly

from relalg.algebra.notation import Term, descending, sum_text
from relalg.algebra.numbers import exact_number, from_flint, is_symbolic, nearest_float, to_flint
from relalg.errors import InputError, one_of, quoted

if TYPE_CHECKING:
    import sympy
    from numpy.typing import NDArray

FORMS = ("p", "q", "pq", "factored")

# Up to here every count, and 2^-m, fits a float.
_MOST_COMPONENTS_IN_FLOATS = 1000


class ReliabilityPolynomial:
    """R(p): the probability that a system works when each component works with probability p.

    `coefficients` run from p^0 upward. `component_count` is m, by default the degree; it decides
    `counts` and is ignored by `==`. Changing form costs one polynomial composition.

    >>> triangle = ReliabilityPolynomial([0, 0, 3, -2])
    >>> triangle.counts, triangle("9/10"), triangle.latex("pq")
    ((0, 0, 3, 1), Fraction(243, 250), 'p^{3} + 3 p^{2} q')
    """

    def __init__(self, coefficients: Iterable[int], component_count: int | None = None) -> None:
        try:
            values = [operator.index(value) for value in coefficients]
        except TypeError:
            raise InputError("a reliability polynomial has integer coefficients") from None
        while values and values[-1] == 0:
            values.pop()
        self._coefficients = tuple(values) or (0,)
        self._component_count = self.degree if component_count is None else component_count
        if self._component_count < self.degree:
            raise InputError(f"{component_count} components cannot give degree {self.degree}")

    @property
    def coefficients(self) -> tuple[int, ...]:
        """The coefficients from p^0 upward, with no trailing zero; zero is `(0,)`."""
        return self._coefficients

    @property
    def degree(self) -> int:
        """The highest power of p; 0 for a constant."""
        return len(self._coefficients) - 1

    @property
    def component_count(self) -> int:
        """m, the number of components, irrelevant ones included."""
        return self._component_count

    @property
    def counts(self) -> tuple[int, ...]:
        """N_0 .. N_m: the number of working states with exactly k working components."""
        return self._counts

    @cached_property
    def _counts(self) -> tuple[int, ...]:
        # With x = q/p, R / p^m = sum of a_k (1 + x)^(m - k) = sum of N_k x^(m - k).
        size = self._component_count + 1
        reflected = fmpz_poly(_padded(self._coefficients, size)[::-1])
        return tuple(_padded(reflected(fmpz_poly([1, 1])).coeffs(), size)[::-1])

    def __call__(self, p: Any) -> Any:
        """R(p): a float, Fraction, array or sympy expression, as `p` is. Floats lose no digits."""
        if is_symbolic(p):
            return self._at_expression(p)
        if isinstance(p, np.ndarray | list | tuple):
            return self._at_array(p)
        if isinstance(p, Real) and not isinstance(p, Rational):
            return self._at_float(float(p))
        return self._at_fraction(exact_number(p))

    def complement(self) -> ReliabilityPolynomial:
        """1 - R, the unreliability, as a polynomial in the same p.

        >>> ReliabilityPolynomial([0, 0, 1]).complement().coefficients
        (1, 0, -1)
        """
        constant, *rest = self._coefficients
        return ReliabilityPolynomial([1 - constant, *(-a for a in rest)], self._component_count)

    def as_poly(self) -> sympy.Poly:
        """R as a sympy `Poly` in `Symbol("p")`.

        >>> ReliabilityPolynomial([0, 2, -1]).as_poly()
        Poly(-p**2 + 2*p, p, domain='ZZ')
        """
        import sympy

        return sympy.Poly.from_list(self._coefficients[::-1], sympy.Symbol("p"), domain="ZZ")

    def as_expr(self, form: str = "p") -> sympy.Expr:
        """R as a sympy expression: in `p`, in `q` = 1 - p, by counts (`pq`), or `factored`.

        >>> [ReliabilityPolynomial([0, 2, -1]).as_expr(form) for form in ("q", "pq")]
        [1 - q**2, p**2 + 2*p*q]
        """
        return _expression(self._terms(form))

    def latex(self, form: str = "p") -> str:
        """R in LaTeX, in one of the forms of `as_expr`.

        >>> ReliabilityPolynomial([0, 2, -1]).latex()
        '- p^{2} + 2 p'
        """
        return sum_text(self._terms(form), latex=True)

    def _terms(self, form: str) -> list[Term]:
        one_of("form", form, FORMS)
        if form == "p":
            return descending(self._coefficients, "p")
        if form == "q":
            in_q = self._flint()(fmpz_poly([1, -1]))
            return descending([int(value) for value in in_q.coeffs()], "q")[::-1]
        if form == "pq":
            m = self._component_count
            return [Term(self.counts[k], [("p", k), ("q", m - k)]) for k in range(m, -1, -1)]
        content, factors = self._flint().factor()
        powers: list[tuple[str | Sequence[Term], int]] = []
        for factor, power in sorted(factors, key=lambda pair: (pair[0].degree(), abs(pair[0][0]))):
            coefficients = [int(value) for value in factor.coeffs()]
            powers.append(("p" if coefficients == [0, 1] else descending(coefficients, "p"), power))
        return [Term(int(content), powers)]

    def _flint(self) -> Any:
        return fmpz_poly(list(self._coefficients))

    def _at_fraction(self, p: Fraction) -> Fraction:
        return from_flint(fmpq(self._flint()(to_flint(p))))

    def _at_float(self, p: float) -> float:
        if not math.isfinite(p):
            raise InputError(f"{p} is not a number")
        return nearest_float(self._at_fraction(Fraction(p)))

    def _at_expression(self, p: Any) -> Any:
        import sympy

        if p.is_Rational or p.is_Float:
            exact = sympy.Rational(self._at_fraction(exact_number(sympy.Rational(p))))
            return sympy.Float(exact, precision=p._prec) if p.is_Float else exact
        return sympy.Add(*(value * p**power for power, value in enumerate(self._coefficients)))

    def _at_array(self, values: Any) -> NDArray[np.float64]:
        p = float_array(values)
        m = self._component_count
        stable = m <= _MOST_COMPONENTS_IN_FLOATS and all(0 <= n <= 2**m for n in self.counts)
        if not (stable and np.all((p >= 0) & (p <= 1))):
            return np.array([self._at_float(x) for x in p.flat]).reshape(p.shape)
        # Horner's rule on the counts adds only positive terms, so nothing cancels.
        counts = np.array(self.counts, dtype=float)
        larger = np.maximum(p, 1 - p)
        ratio = np.minimum(p, 1 - p) / larger
        total = np.where(p >= 0.5, np.polyval(counts, ratio), np.polyval(counts[::-1], ratio))
        value = total * larger**m
        is_probability = all(n <= math.comb(m, k) for k, n in enumerate(self.counts))
        return np.asarray(np.minimum(value, 1) if is_probability else value)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, ReliabilityPolynomial):
            return NotImplemented
        return self._coefficients == other._coefficients

    def __hash__(self) -> int:
        return hash(self._coefficients)

    def __str__(self) -> str:
        return sum_text(self._terms("p"))

    def __repr__(self) -> str:
        return f"<ReliabilityPolynomial {self}>"

    def _repr_latex_(self) -> str:
        return f"$\\displaystyle {self.latex()}$"

    def _sympy_(self) -> sympy.Expr:
        return self.as_expr()


def from_failure_counts(counts: Any, size: int, component_count: int) -> ReliabilityPolynomial:
    """R from an `fmpz_poly` whose x^j counts working states with j of `size` components failed."""
    shifted = counts(fmpz_poly([-1, 1]))
    return ReliabilityPolynomial(_padded(shifted.coeffs(), size + 1)[::-1], component_count)


def float_array(values: Any) -> NDArray[np.float64]:
    """An array or a nested list of real numbers, as floats."""
    try:
        array = np.asarray(values)
        if array.dtype.kind in "fiuO":
            return array.astype(float)
    except (TypeError, ValueError, OverflowError):
        pass
    raise InputError(f"{quoted(values)} is not an array of real numbers")


def _padded(values: Iterable[Any], size: int) -> list[int]:
    integers = [int(value) for value in values]
    return integers + [0] * (size - len(integers))


def _expression(terms: Sequence[Term]) -> sympy.Expr:
    import sympy

    def base(value: str | Sequence[Term]) -> sympy.Expr:
        return sympy.Symbol(value) if isinstance(value, str) else _expression(value)

    return sympy.Add(
        *(
            sympy.Mul(coefficient, *(base(value) ** power for value, power in powers))
            for coefficient, powers in terms
            if coefficient
        )
    )
