"""The derivatives of a plan's reliability by all components: one pass forward, and one back."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

from relalg.engine.evaluate import Share, exact_rule, run
from relalg.engine.plan import Operation, Plan, Rule
from relalg.engine.slopes import Slope, products_of_others, slopes
from relalg.limits import checkpoint


class Gradient(NamedTuple):
    reliability: Any
    by_component: list[Any]


def gradient(plan: Plan, probabilities: Sequence[Any], one: Any) -> Gradient:
    """R and each dR/dp, in the ring of `one`: balls, polynomials or sympy expressions."""
    zero = one - one
    tape: list[tuple[list[Share], list[Slope]]] = []

    def apply(operation: Operation, parts: list[Share]) -> Share:
        if operation.diagram is None:
            tape.append((parts, []))
            return exact_rule(operation.rule, *parts)
        works, inner = slopes(operation.diagram, parts, one)
        tape.append((parts, inner))
        return Share(works, math.prod((part.total for part in parts), start=one))

    reliability = run(plan, [Share(p, one) for p in probabilities], apply).works

    # No part is an operand twice, so each gets its slope from one operation.
    found = {plan.component_count + len(tape) - 1: Slope(one, zero)}
    for done, operation in enumerate(reversed(plan.operations)):
        checkpoint("differentiating the parts", done, len(plan.operations))
        parts, inner = tape.pop()
        if (outer := found.pop(plan.component_count + len(tape), None)) is None:
            continue
        if operation.diagram is None:
            below = _through_rule(operation.rule, outer, parts, zero)
        else:
            below = _through_diagram(outer, parts, inner, one)
        found.update(zip(operation.operands, below, strict=True))
    unused = Slope(zero, zero)
    return Gradient(reliability, [found.get(i, unused).by_works for i in range(len(probabilities))])


def _through_rule(rule: Rule, outer: Slope, parts: Sequence[Share], zero: Any) -> list[Slope]:
    """The chain rule for `exact_rule`: from the slope of a result to those of its operands."""
    works, total = outer
    if rule is Rule.IGNORED:
        return [Slope(zero, works + total)]
    if rule is Rule.NEGATION:
        return [Slope(zero - works, works + total)]
    others = parts[::-1]
    if rule is Rule.SERIES:
        return [Slope(works * b.works, total * b.total) for b in others]
    if rule is Rule.PARALLEL:
        return [Slope(works * b.fails, works * b.works + total * b.total) for b in others]
    assert rule is Rule.CHAIN
    return [Slope(works * b.works + total * b.fails, total * b.works) for b in others]


def _through_diagram(
    outer: Slope, parts: Sequence[Share], inner: Sequence[Slope], one: Any
) -> list[Slope]:
    others = products_of_others([part.total for part in parts], one)
    return [
        Slope(outer.by_works * by_works, outer.by_works * by_total + outer.by_total * rest)
        for (by_works, by_total), rest in zip(inner, others, strict=True)
    ]
