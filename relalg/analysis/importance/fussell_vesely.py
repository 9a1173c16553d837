"""The probability that some minimal cut holding a component is all down, in a monotone system."""

import math
from collections.abc import Sequence
from typing import Any

from relalg.analysis.importance.quotients import Formula
from relalg.analysis.routes import blocks, can_work
from relalg.engine.diagram import FAILS, WORKS, Diagram
from relalg.engine.evaluate import Share, exact_rule
from relalg.engine.flatten import flatten
from relalg.engine.gradient import gradient
from relalg.engine.minimal_sets import minimal_sets
from relalg.engine.plan import Plan, Rule
from relalg.engine.slopes import diagram_value
from relalg.engine.supersets import completions
from relalg.engine.tutte.minors import minors
from relalg.engine.tutte.separation import separations
from relalg.limits import checkpoint
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Topology

# The work for each minor, where building it and folding it in floats is 1.
_NODE_COST_OF_SEPARATIONS = 50


def fussell_vesely_formula(system: System, plan: Plan) -> Formula:
    if isinstance(system, Network) and _is_plain(system._topology):
        needed = list(blocks(system._topology)) if can_work(system._topology) else []
        if all(len(block.terminals) == block.node_count for block in needed):
            return _from_separations(needed, plan)
    return _from_cuts(plan)


def _is_plain(topology: Topology) -> bool:
    """Whether only links fail, and connectivity alone decides."""
    return topology.is_undirected and set(topology.node_components) <= {None}


def _from_separations(needed: Sequence[Topology], plan: Plan) -> Formula:
    """Where all nodes must connect, such a cut is down exactly if the link's ends are apart.

    Once the working links are contracted, every link but the loops lies in a minimal cut.
    """
    bundles = [block.links for block in needed if block.node_count == 2]
    cores = [minors(block, _NODE_COST_OF_SEPARATIONS) for block in needed if block.node_count > 2]

    def formula(p: list[Any], one: Any) -> list[tuple[Any, Any]]:
        apart: dict[int, Any] = {}
        for links in bundles:
            components = [link.component for link in links if link.component is not None]
            all_down = math.prod((one - p[i] for i in components), start=one)
            apart.update(dict.fromkeys(components, all_down))
        for levels, components in cores:
            chances = separations(levels, [p[i] for i in components], one)
            apart.update(zip(components, chances, strict=True))
        unreliability = one - gradient(plan, p, one).reliability
        return [(apart.get(i, one - one), unreliability) for i in range(len(p))]

    return formula


def _from_cuts(plan: Plan) -> Formula:
    """A product down the plan.

    A minimal cut through a module is one of the module's own, joined to one in which the module is
    a single element, and the two are independent.
    """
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
