"""Running a plan: exactly in a ring, or in floats without ever subtracting."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from flint import fmpq, fmpz_poly

from relalg.algebra.numbers import from_flint
from relalg.algebra.polynomial import ReliabilityPolynomial, from_failure_counts
from relalg.engine.counts import fold_counts
from relalg.engine.diagram import Diagram
from relalg.engine.fold import fold_floats, fold_objects
from relalg.engine.plan import Operation, Plan, Rule
from relalg.limits import checkpoint, reserve

_Part = TypeVar("_Part")
Weights = Sequence[tuple[Any, Any]]

_COMBINING = "combining the parts"


class Share(NamedTuple):
    """The weight of the states in which a part works, and of those in which it is not lost."""

    works: Any
    total: Any

    @property
    def fails(self) -> Any:
        return self.total - self.works


class Chances(NamedTuple):
    """The probabilities of a part's three outcomes."""

    works: Any
    fails: Any
    lost: Any = 0.0


def run(
    plan: Plan, components: Sequence[_Part], apply: Callable[[Operation, list[_Part]], _Part]
) -> _Part:
    """The value of the system, from those of its components and a rule for each operation."""
    parts = dict(enumerate(components))
    for index, operation in enumerate(plan.operations):
        checkpoint(_COMBINING, index, len(plan.operations))
        operands = [parts.pop(operand) for operand in operation.operands]
        parts[plan.component_count + index] = apply(operation, operands)
    return parts[plan.component_count + len(plan.operations) - 1]


def weight_in_ring(
    plan: Plan, components: Sequence[Share], one: Any, fold: Callable[[Diagram, Weights], Any]
) -> Any:
    """The weight of the working states of the components that the plan uses."""

    def apply(operation: Operation, parts: list[Share]) -> Share:
        if operation.diagram is None:
            return exact_rule(operation.rule, *parts)
        works = fold(operation.diagram, [(part.works, part.fails) for part in parts])
        return Share(works, math.prod((part.total for part in parts), start=one))

    return run(plan, components, apply).works


def exact_rule(rule: Rule, a: Share, *others: Share) -> Share:
    if rule is Rule.IGNORED:
        return Share(a.total, a.total)
    if rule is Rule.NEGATION:
        return Share(a.fails, a.total)
    (b,) = others
    if rule is Rule.CHAIN:
        return Share(a.works * b.works, a.works * b.total + a.fails * b.works)
    total = a.total * b.total
    return Share(a.works * b.works if rule is Rule.SERIES else total - a.fails * b.fails, total)


def float_rule(rule: Rule, a: Chances, *others: Chances) -> Chances:
    if rule is Rule.IGNORED:
        return Chances(a.works + a.fails, 0.0, a.lost)
    if rule is Rule.NEGATION:
        return Chances(a.fails, a.works, a.lost)
    (b,) = others
    both, neither = a.works * b.works, a.fails * b.fails
    just_one = a.works * b.fails + a.fails * b.works
    lost = a.lost + (a.works + a.fails) * b.lost
    if rule is Rule.CHAIN:
        return Chances(both, just_one, lost + neither)
    if rule is Rule.SERIES:
        return Chances(both, just_one + neither, lost)
    return Chances(both + just_one, neither, lost)


def plan_floats(plan: Plan, weights: Weights) -> tuple[Any, Any]:
    """Reliability and unreliability, each a sum of positive terms, from (p, q) by component."""

    def apply(operation: Operation, parts: list[Chances]) -> Chances:
        if operation.diagram is None:
            return float_rule(operation.rule, *parts)
        lost = 0.0
        for part in parts:
            lost = part.lost + (part.works + part.fails) * lost
        return Chances(*fold_floats(operation.diagram, [part[:2] for part in parts]), lost)

    system = run(plan, [Chances(*pair) for pair in weights], apply)
    return system.works, system.fails + system.lost


def plan_fraction(plan: Plan, probabilities: Sequence[Fraction]) -> Fraction:
    """The exact reliability. It is found in integers, since fractions would cancel at each step."""
    shares = [Share(p.numerator, p.denominator) for p in probabilities]
    numerator = weight_in_ring(
        plan, shares, 1, lambda diagram, weights: fold_objects(diagram.layered(), weights, 1)
    )
    denominators = Counter(shares[component].total for component in plan.used_components())
    return from_flint(fmpq(numerator, math.prod(d**k for d, k in denominators.items())))


def plan_polynomial(plan: Plan) -> ReliabilityPolynomial:
    """R(p), by way of the number of working states for each number of failures."""
    size = len(plan.used_components())
    # One polynomial has up to `size` coefficients of `size` bits, and a product needs several.
    reserve(size * size, f"a polynomial in {size:,} components")
    one = fmpz_poly([1])
    shares = [Share(one, fmpz_poly([1, 1]))] * plan.component_count
    counts = weight_in_ring(plan, shares, one, fold_counts)
    return from_failure_counts(counts, size, plan.component_count)
