"""What `closed_form` returns."""

from __future__ import annotations

from collections import deque
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Any

from relalg.algebra.numbers import whole_number
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.families.named import Family
from relalg.analysis.families.recurrence import next_term
from relalg.analysis.families.writing import PARTS, Statement, as_latex, as_text
from relalg.errors import NotApplicable, one_of
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.network import Network

if TYPE_CHECKING:
    import sympy


class ClosedForm:
    """R_n for every member of a family, from `closed_form`. Call it with n for that polynomial.

    Formulas are sympy expressions in `Symbol("p")`, `.n` and `.z`, and hold for n >= `first_n`.
    `print` shows them all. A call costs one step of the recurrence for each smaller n.

    >>> import relalg as ra
    >>> cycle = ra.closed_form("cycle")
    >>> cycle.first_n, cycle.recurrence, cycle.initial
    (3, (2*p, -p**2), (-2*p**3 + 3*p**2, -3*p**4 + 4*p**3))
    >>> print(cycle(100))
    -99*p**100 + 100*p**99
    """

    def __init__(
        self,
        family: Family,
        between_ends: bool,
        state_count: int,
        recurrence: Sequence[Any],
        terms: Sequence[Any],
    ) -> None:
        # `terms` run from the least member to the last initial one. FLINT's own do not pickle.
        self._family, self._between_ends, self._state_count = family, between_ends, state_count
        self._recurrence, self._terms = _plain(recurrence), _plain(terms)
        self._initial = self._terms[len(terms) - len(recurrence) :]

    @property
    def first_n(self) -> int:
        """The n of the first initial term. The recurrence gives every term after those."""
        return self._family.least + len(self._terms) - len(self._initial)

    @property
    def order(self) -> int:
        """d, the number of terms in the recurrence. None with fewer holds for all large n."""
        return len(self._recurrence)

    @property
    def recurrence(self) -> tuple[sympy.Expr, ...]:
        """c_1..c_d, polynomials in p with R_n = sum of c_i R_(n-i) for n >= `first_n` + d."""
        return tuple(polynomial.as_expr() for polynomial in self._recurrence)

    @property
    def initial(self) -> tuple[sympy.Expr, ...]:
        """R_n for the d values of n from `first_n`."""
        return tuple(polynomial.as_expr() for polynomial in self._initial)

    @property
    def n(self) -> sympy.Symbol:
        """The symbol of `expr`: the plain `Symbol("n")`."""
        import sympy

        return sympy.Symbol("n")

    @property
    def z(self) -> sympy.Symbol:
        """The symbol of `generating_function`: the plain `Symbol("z")`."""
        import sympy

        return sympy.Symbol("z")

    @property
    def generating_function(self) -> sympy.Expr:
        """The sum of R_n z^n over n >= `first_n`, as a ratio of polynomials in lowest terms."""
        import sympy

        above = (a.as_expr() * self.z**i for i, a in enumerate(self._numerator))
        below = (-c.as_expr() * self.z**i for i, c in enumerate(self._recurrence, 1))
        return self.z**self.first_n * sympy.Add(*above) / sympy.Add(1, *below)

    @property
    def expr(self) -> sympy.Expr | None:
        """R_n as an explicit formula, or None if that needs roots of degree three or more.

        At the few p where a denominator vanishes, such as p = 0, its limit is meant.
        """
        return self._formula

    @budgeted
    def __call__(self, n: int) -> ReliabilityPolynomial:
        """R_n, for any n that the family has."""
        edges = self._edge_count(n)
        reserve((self.order + 2) * edges**2 / 8, f"a polynomial in {edges:,} components")
        position = int(n) - self._family.least
        if position < len(self._terms):
            return ReliabilityPolynomial(self._terms[position].coefficients, edges)
        recurrence, latest = _flint(self._recurrence), deque(_flint(self._initial), self.order + 1)
        for done in range(len(self._terms), position + 1):
            checkpoint("applying the recurrence", done, position)
            latest.append(next_term(recurrence, latest))
        return ReliabilityPolynomial(map(int, latest[-1].coeffs()), edges)

    @budgeted
    def network(self, n: int) -> Network:
        """Member n itself, with its terminals; its nodes are numbered from 0. Linear time.

        >>> import relalg as ra
        >>> ladder = ra.closed_form("ladder", terminals="ends")
        >>> ra.polynomial(ladder.network(20)) == ladder(20)
        True
        """
        return self._family.cell._network(self._copies(n), self._between_ends)

    def latex(self, part: str = "all") -> str:
        r"""`align*` displays for a paper, with long lines broken. They need amsmath.

        `part` is "recurrence", "initial", "generating_function", "expr" or "all".

        >>> import relalg as ra
        >>> print(ra.closed_form("cycle").latex("recurrence"))
        \begin{align*}
        R_{n} &= 2 p R_{n-1} - p^{2} R_{n-2}, \qquad n \ge 5
        \end{align*}
        """
        if one_of("part", part, ("all", *PARTS)) == "expr" and self.expr is None:
            raise NotApplicable("this family has no explicit formula with only square roots")
        return as_latex(self._statement(), PARTS if part == "all" else [part])

    @cached_property
    def _numerator(self) -> tuple[ReliabilityPolynomial, ...]:
        """That of the generating function, by powers of z from `first_n`."""
        recurrence, initial = _flint(self._recurrence), _flint(self._initial)
        return _plain([term - next_term(recurrence, initial[:i]) for i, term in enumerate(initial)])

    @cached_property
    @budgeted
    def _formula(self) -> Any:
        from relalg.analysis.families.explicit import explicit_formula

        return explicit_formula(_flint(self._recurrence), _flint(self._initial), self.first_n)

    def _statement(self) -> Statement:
        return Statement(self.first_n, self._recurrence, self._initial, self._numerator, self.expr)

    def _copies(self, n: object) -> int:
        return whole_number(n, "n", self._family.least) - self._family.shift

    def _edge_count(self, n: object) -> int:
        cell = self._family.cell
        return len(cell._start) + self._copies(n) * len(cell._edges) + len(cell._end)

    @property
    def _title(self) -> str:
        kind = "end-to-end" if self._between_ends else "all-terminal"
        return f"{kind} reliability of {self._family.meaning}"

    def __str__(self) -> str:
        return f"R(n) is the {self._title}.\n\n{as_text(self._statement())}"

    def __repr__(self) -> str:
        return f"<ClosedForm: {self._title}; order {self.order}, from n = {self.first_n}>"

    def _repr_latex_(self) -> str:
        return self.latex()


def _plain(polynomials: Sequence[Any]) -> tuple[ReliabilityPolynomial, ...]:
    return tuple(ReliabilityPolynomial(map(int, value.coeffs())) for value in polynomials)


def _flint(polynomials: Sequence[ReliabilityPolynomial]) -> list[Any]:
    return [polynomial._flint() for polynomial in polynomials]
