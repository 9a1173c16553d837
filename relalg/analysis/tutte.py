"""The Tutte polynomial of a graph, its values, and the chromatic and flow polynomials."""

from __future__ import annotations

from numbers import Rational
from typing import TYPE_CHECKING, Any

from relalg.algebra.numbers import exact_number, is_symbolic
from relalg.algebra.tutte_polynomial import TuttePolynomial
from relalg.analysis.tutte_blocks import Blocks
from relalg.engine.dense.choice import Question
from relalg.limits import budgeted

if TYPE_CHECKING:
    import sympy


@budgeted
def tutte(graph: Any, *, method: str = "auto") -> TuttePolynomial:
    """T(x, y), the sum over sets A of edges of (x-1)^(r(E) - r(A)) (y-1)^(|A| - r(A)).

    r(A) is the number of edges in a spanning forest of A. `graph` is an undirected networkx
    graph, an iterable of edges, or a `Network`, of which only the graph counts. It may have loops,
    parallel edges and several components. `method` is "auto", "frontier" or "dense".

    The cost for a block is exponential in its width by the first route (widths up to about 11
    are in reach), and in its number of nodes that are not twins by the second (up to about 20).

    >>> import relalg as ra
    >>> print(ra.tutte([(0, 1), (1, 2), (2, 0)]))
    x**2 + x + y
    """
    return Blocks(graph, method, Question.TUTTE).whole()


@budgeted
def tutte_value(graph: Any, x: Any, y: Any, *, method: str = "auto") -> Any:
    """T(x, y) as a Fraction, at any rational point. A float is read as it prints: 0.1 is 1/10.

    Sympy values give a sympy value; unless both are rational, by way of the whole polynomial.
    The other arguments are those of `tutte`. The cost is about that of an exact `reliability`; on
    a dense graph with few twins, up to that of `tutte`.

    >>> import relalg as ra
    >>> ra.tutte_value(ra.read("petersen"), 1, 1), ra.tutte_value([(0, 1), (0, 1)], "1/2", -2)
    (Fraction(2000, 1), Fraction(-3, 2))
    """
    if any(is_symbolic(value) and not isinstance(value, Rational) for value in (x, y)):
        point = [value if is_symbolic(value) else exact_number(value) for value in (x, y)]
        return tutte(graph, method=method)(*point)
    point = [exact_number(x), exact_number(y)]
    value = Blocks(graph, method, Question.TUTTE_VALUE).value(*point)
    if is_symbolic(x) or is_symbolic(y):
        import sympy

        return sympy.Rational(value)
    return value


@budgeted
def chromatic_polynomial(graph: Any, *, method: str = "auto") -> sympy.Poly:
    """The number of ways to give each node one of x colours so that no edge joins two alike.

    It is a sympy `Poly` in `Symbol("x")`. The arguments are those of `tutte`; the cost is about
    that of a reliability polynomial.

    >>> import relalg as ra
    >>> ra.chromatic_polynomial([(0, 1), (1, 2), (2, 0)])
    Poly(x**3 - 3*x**2 + 2*x, x, domain='ZZ')
    """
    return _as_poly(Blocks(graph, method, Question.CHROMATIC).chromatic())


@budgeted
def flow_polynomial(graph: Any, *, method: str = "auto") -> sympy.Poly:
    """The number of nowhere-zero flows in an abelian group of order x.

    It is a sympy `Poly` in `Symbol("x")`. The arguments are those of `tutte`. The cost is about
    that of a reliability polynomial by the frontier method, and up to that of `tutte` by the dense.

    >>> import relalg as ra
    >>> ra.flow_polynomial(ra.read("complete:4"))
    Poly(x**3 - 6*x**2 + 11*x - 6, x, domain='ZZ')
    """
    return _as_poly(Blocks(graph, method, Question.FLOW).flow())


def _as_poly(polynomial: Any) -> sympy.Poly:
    import sympy

    coefficients = [int(value) for value in reversed(polynomial.coeffs())]
    return sympy.Poly.from_list(coefficients, sympy.Symbol("x"), domain="ZZ")
