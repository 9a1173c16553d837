"""Which of many reliability polynomials is the greatest, at each p."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import combinations, groupby, pairwise
from math import prod
from operator import ge
from typing import Any

from flint import fmpz_poly

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.algebra.real_roots import RealRoot, roots_in_unit_interval
from relalg.analysis.reliability import polynomial as polynomial_of
from relalg.errors import InputError, quoted
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System

MOST_NAMES = 100


@dataclass(frozen=True)
class Leader:
    """No `polynomial` is greater than this one for p from `start` to `end`, given as floats.

    `count` systems have it; `names` holds those of the first 100.
    """

    polynomial: ReliabilityPolynomial
    names: tuple[Hashable, ...]
    count: int
    start: float = 0.0
    end: float = 1.0


@budgeted
def most_reliable(systems: Mapping[Any, Any] | Iterable[Any]) -> tuple[Leader, ...]:
    """The most reliable of many systems over each stretch of p, from 0 to 1.

    `systems` maps names to systems or their polynomials, or lists them to be named by position. A
    single `Leader` is best for every p. The comparison is exact. Only the leaders are kept, so
    memory does not grow with the input; most polynomials cost one pass over their counts.

    >>> import relalg as ra
    >>> names = ["cycle:4", "path:4", "star:4"]
    >>> (best,) = most_reliable({name: ra.read(name) for name in names})
    >>> best.names, best.start, best.end
    (('cycle:4',), 0.0, 1.0)
    """
    if isinstance(systems, str) or not isinstance(systems, Iterable):
        raise InputError(f"expected a collection of systems or polynomials, not {quoted(systems)}")
    envelope = Envelope()
    for name, item in systems.items() if isinstance(systems, Mapping) else enumerate(systems):
        checkpoint("finding the most reliable")
        if not isinstance(item, System | ReliabilityPolynomial):
            raise InputError(
                f"{quoted(name)} is {quoted(item)}, not a system or a reliability polynomial"
            )
        envelope.add(name, polynomial_of(item) if isinstance(item, System) else item)
    return envelope.leaders


class Envelope:
    """The upper envelope of the polynomials added so far. One that leaves it can never return."""

    def __init__(self) -> None:
        self.leaders: tuple[Leader, ...] = ()
        self.count = 0

    def add(self, name: Hashable, polynomial: ReliabilityPolynomial) -> None:
        self.count += 1
        rivals = {leader.polynomial: leader for leader in self.leaders}
        if polynomial in rivals:
            self.leaders = tuple(
                replace(leader, names=(*leader.names, name)[:MOST_NAMES], count=leader.count + 1)
                if leader.polynomial == polynomial
                else leader
                for leader in self.leaders
            )
        elif not any(_outcounts(rival, polynomial) for rival in rivals):
            # Finding roots costs far more than comparing counts.
            rivals = {rival: rivals[rival] for rival in rivals if not _outcounts(polynomial, rival)}
            rivals[polynomial] = Leader(polynomial, (name,), 1)
            self.leaders = tuple(
                replace(rivals[best], start=start, end=end)
                for best, start, end in _stretches(list(rivals))
            )


def _outcounts(first: ReliabilityPolynomial, second: ReliabilityPolynomial) -> bool:
    """Whether the first has as many working states of every size, and so is never worse."""
    size = max(first.component_count, second.component_count)
    counts = (
        (
            each if each.component_count == size else ReliabilityPolynomial(each.coefficients, size)
        ).counts
        for each in (first, second)
    )
    return all(map(ge, *counts))


def _stretches(
    polynomials: list[ReliabilityPolynomial],
) -> Iterable[tuple[ReliabilityPolynomial, float, float]]:
    """Between neighbouring roots of the differences the order is fixed, so one point decides."""
    differences = (a._flint() - b._flint() for a, b in combinations(polynomials, 2))
    roots = roots_in_unit_interval(prod(differences, start=fmpz_poly([1])))
    ends = [RealRoot.rational(Fraction(0)), *roots, RealRoot.rational(Fraction(1))]

    def best(gap: tuple[RealRoot, RealRoot]) -> ReliabilityPolynomial:
        return max(polynomials, key=lambda polynomial: polynomial((gap[0].high + gap[1].low) / 2))

    for polynomial, group in groupby(pairwise(ends), best):
        gaps = list(group)
        yield polynomial, float(gaps[0][0].middle), float(gaps[-1][1].middle)
