"""The probability that some minimal cut holding a component is all down, in a monotone system.

A minimal cut through a module is one of the module's own, joined to one in which the module is a
single element. The two are independent, so the probability is a product down the plan.
"""

from collections.abc import Sequence
from typing import Any

from relalg.analysis.importance.quotients import Formula
from relalg.engine.diagram import FAILS, WORKS, Diagram
from relalg.engine.evaluate import Share, exact_rule
from relalg.engine.flatten import flatten
from relalg.engine.minimal_sets import minimal_sets
from relalg.engine.plan import Plan, Rule
from relalg.engine.slopes import diagram_value
from relalg.engine.supersets import completions
from relalg.limits import checkpoint


def fussell_vesely_formula(plan: Plan) -> Formula:
    if not _has_plain_modules(plan):
        diagram, order = flatten(plan)
        plan = Plan(plan.component_count)
        plan.add(Rule.DIAGRAM, *order, diagram=diagram)
    # For each operand of a diagram, the event that the rest of one of its cuts is down.
    events: dict[int, tuple[Diagram, list[int]]] = {}
    for _, operands, module in plan.operations:
        if module is not None:
            found = completions(minimal_sets(module, cuts=True, monotone=True))
            for operand, (event, levels) in zip(reversed(operands), found, strict=True):
                events[operand] = event, [operands[level] for level in levels]

    def formula(p: list[Any], one: Any) -> list[tuple[Any, Any]]:
        fails = [one - works for works in _by_part(plan, p, one)]
        rests = {len(fails) - 1: one}
        for part, (rule, operands, _) in reversed(list(enumerate(plan.operations, len(p)))):
            outside = rests.pop(part, one - one)
            for operand, other in zip(operands, reversed(operands), strict=True):
                checkpoint("weighing the cuts", len(fails) - part, len(plan.operations))
                if rule is Rule.DIAGRAM:
                    event, parts = events[operand]
                    inside = diagram_value(event, [fails[part] for part in parts], one)
                else:
                    inside = fails[other] if rule is Rule.PARALLEL else one
                rests[operand] = outside * inside
        return [(fails[i] * rests.get(i, one - one), fails[-1]) for i in range(len(p))]

    return formula


def _by_part(plan: Plan, p: Sequence[Any], one: Any) -> list[Any]:
    """The probability that each part works."""
    works = list(p)
    for rule, operands, diagram in plan.operations:
        checkpoint("weighing the parts", len(works) - len(p), len(plan.operations))
        inputs = [works[operand] for operand in operands]
        if diagram is None:
            works.append(exact_rule(rule, *(Share(value, one) for value in inputs)).works)
        else:
            works.append(diagram_value(diagram, inputs, one))
    return works


def _has_plain_modules(plan: Plan) -> bool:
    """Whether each part is never lost, works if all its operands do, and fails if they all fail.

    A part that always works is allowed in series, where it changes no cut.
    """
    constant: set[int] = set()
    for part, (rule, operands, diagram) in enumerate(plan.operations, plan.component_count):
        if rule is not Rule.SERIES and not constant.isdisjoint(operands):
            return False
        if rule is Rule.SERIES and constant.issuperset(operands):
            constant.add(part)
        elif diagram is not None:
            ends = [_leaf(diagram, branch) for branch in (0, 1)]
            if ends == [WORKS, WORKS] and not operands:
                constant.add(part)
            elif ends != [FAILS, WORKS]:
                return False
        elif rule not in (Rule.SERIES, Rule.PARALLEL):
            return False
    return True


def _leaf(diagram: Diagram, branch: int) -> int:
    """Where the path ends that always takes one branch."""
    node = diagram.root
    for first, level in zip(diagram.starts, diagram.levels, strict=False):
        if 0 <= node - first < len(level.low):
            node = int(level[branch][node - first])
    return node
