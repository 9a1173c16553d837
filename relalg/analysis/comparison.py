"""Which of two designs is the more reliable, and for which p."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any, NamedTuple

from relalg.algebra.real_roots import RealRoot, roots_in_unit_interval
from relalg.analysis.curve import Curve, as_polynomial
from relalg.limits import budgeted


class Lead(NamedTuple):
    """From `low` to `high` the `better` design is "a" or "b"; None if the curves are the same."""

    low: Any
    high: Any
    better: str | None


@dataclass(frozen=True)
class Comparison:
    """What `compare` finds. All points are exact algebraic numbers of sympy, in ascending order.

    At `crossings` the lead changes; at `touches` the curves meet and it does not. `intervals` are
    the stretches between 0, the crossings and 1, each with `.low`, `.high` and `.better`.
    """

    crossings: tuple[Any, ...]
    touches: tuple[Any, ...]
    intervals: tuple[Lead, ...]


class Meetings(NamedTuple):
    """A comparison without sympy. `leaders` has one entry for each stretch."""

    crossings: list[RealRoot]
    touches: list[RealRoot]
    leaders: list[str | None]


@budgeted
def compare(a: Curve, b: Curve) -> Comparison:
    """Where the curves R(p) of two systems, or polynomials, meet strictly between 0 and 1.

    Nothing is sampled, so crossings are found however close together they lie. The cost is mostly
    that of the two polynomials.

    >>> import relalg as ra
    >>> result = ra.compare(ra.k_out_of_n(2, "a", "b", "c"), ra.series("a"))
    >>> result.crossings, [lead.better for lead in result.intervals]
    ((1/2,), ['b', 'a'])
    """
    import sympy

    found = meetings(as_polynomial(a)._flint() - as_polynomial(b)._flint())
    crossings = tuple(root.as_expr() for root in found.crossings)
    stretches = pairwise([sympy.S.Zero, *crossings, sympy.S.One])
    return Comparison(
        crossings,
        tuple(root.as_expr() for root in found.touches),
        tuple(Lead(*ends, leader) for ends, leader in zip(stretches, found.leaders, strict=True)),
    )


def meetings(difference: Any) -> Meetings:
    """From the `fmpz_poly` of a's reliability less b's."""
    if difference == 0:
        return Meetings([], [], [None])
    roots = roots_in_unit_interval(difference)
    crossings = [root for root in roots if root.multiplicity % 2]
    # Just above 0 the lowest term decides.
    turns = "ab" if next(filter(None, difference.coeffs())) > 0 else "ba"
    return Meetings(
        crossings,
        [root for root in roots if root.multiplicity % 2 == 0],
        [turns[index % 2] for index in range(len(crossings) + 1)],
    )
