"""The exact probability of the states with few failures: a fold in polynomials that are cut short.

The coefficient of x^j is the weight of the states with j failures, over a common denominator.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import accumulate

from flint import fmpq, fmpz, fmpz_poly

from relalg.algebra.numbers import from_flint
from relalg.engine.evaluate import Share, weight_in_ring
from relalg.engine.fold import fold_objects
from relalg.engine.plan import Plan
from relalg.limits import checkpoint


class _Series:
    """The first `length` coefficients of a polynomial."""

    __slots__ = ("length", "terms")

    def __init__(self, terms: fmpz_poly, length: int) -> None:
        self.terms, self.length = terms, length

    def __add__(self, other: _Series) -> _Series:
        return _Series(self.terms + other.terms, self.length)

    def __sub__(self, other: _Series) -> _Series:
        return _Series(self.terms - other.terms, self.length)

    def __mul__(self, other: _Series) -> _Series:
        return _Series(self.terms.mul_low(other.terms, self.length), self.length)


def at_most(probabilities: Sequence[Fraction], most: int) -> list[Fraction]:
    """The probability of at most j failures, for j from 0 to `most`."""
    weights = _times_any_state(fmpz_poly([1]), probabilities, most)
    return [
        _over_denominators(total, probabilities)
        for total in accumulate(weights[j] for j in range(most + 1))
    ]


def working_with_at_most(plan: Plan, probabilities: Sequence[Fraction], most: int) -> Fraction:
    """The probability that the plan works and at most `most` components have failed."""
    one = _Series(fmpz_poly([1]), most + 1)
    shares = [
        Share(_Series(fmpz_poly([p.numerator]), most + 1), one * _Series(_either(p), most + 1))
        for p in probabilities
    ]
    works = weight_in_ring(
        plan, shares, one, lambda diagram, weights: fold_objects(diagram.layered(), weights, one)
    )
    used = set(plan.used_components())
    others = (p for component, p in enumerate(probabilities) if component not in used)
    return _over_denominators(_times_any_state(works.terms, others, most)(1), probabilities)


def _either(p: Fraction) -> fmpz_poly:
    return fmpz_poly([p.numerator, p.denominator - p.numerator])


def _times_any_state(weights: fmpz_poly, probabilities: Iterable[Fraction], most: int) -> fmpz_poly:
    for p, count in Counter(probabilities).items():
        checkpoint("counting the failures")
        weights = weights.mul_low(_either(p).pow_trunc(count, most + 1), most + 1)
    return weights


def _over_denominators(weight: fmpz, probabilities: Sequence[Fraction]) -> Fraction:
    checkpoint("counting the failures")
    denominators = Counter(p.denominator for p in probabilities)
    return from_flint(fmpq(weight, math.prod(d**k for d, k in denominators.items())))
