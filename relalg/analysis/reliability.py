"""The reliability of a system: as a polynomial, or at given probabilities."""

from typing import Any

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import assign
from relalg.analysis.solvers import solver
from relalg.limits import budgeted
from relalg.model.system import System, require_system


@budgeted
def polynomial(system: System, *, method: str = "auto") -> ReliabilityPolynomial:
    """R(p), exactly: the probability that the system works when each component does with p.

    For a network the cost is polynomial in its length and exponential in its width: the number
    of nodes that a sweep across it must hold at once. Widths up to about 13 are in reach.

    >>> import relalg as ra
    >>> bridge = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], terminals=[0, 3])
    >>> print(ra.polynomial(bridge))
    2*p**5 - 5*p**4 + 2*p**3 + 2*p**2
    """
    return solver(method).polynomial(require_system(system))


@budgeted
def reliability(
    system: System, p: Any = None, *, q: Any = None, exact: bool = False, method: str = "auto"
) -> Any:
    """The probability that the system works.

    `p` is the probability that a component works, `q` that it fails. Give either: one value for
    all, or a mapping by component, which is laid over `system.probabilities`. With neither, those
    are used, and the result is a float.

    Floats give a float; int, Fraction, Decimal or numeric text a Fraction; arrays an array; sympy
    values an expression. In a mixture the order is sympy, array, float, Fraction. `exact=True`
    gives a Fraction, and reads 0.9 as 9/10. The cost grows as that of `polynomial`; floats are
    several times cheaper.

    >>> import relalg as ra
    >>> triangle = ra.Network([(0, 1), (1, 2), (2, 0)])
    >>> ra.reliability(triangle, 0.5), ra.reliability(triangle, "0.9")
    (0.5, Fraction(243, 250))
    """
    return solver(method).probability(system, assign(system, p, q, exact), True)


@budgeted
def unreliability(
    system: System, p: Any = None, *, q: Any = None, exact: bool = False, method: str = "auto"
) -> Any:
    """The probability that the system fails. Arguments and cost are those of `reliability`.

    In floats it is a sum of positive terms, not 1 - R, so it keeps its digits however small.

    >>> import relalg as ra
    >>> f"{ra.unreliability(ra.Network([(0, 1), (1, 2), (2, 0)]), q=1e-20):.12e}"
    '3.000000000000e-40'
    """
    return solver(method).probability(system, assign(system, p, q, exact), False)
