"""Copying a function out of `dd` into a `Diagram`, and back."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.engine.boolean.building import composed
from relalg.engine.boolean.cudd_nodes import Table, read_table
from relalg.engine.boolean.managers import Function
from relalg.engine.diagram import BUILDING, FAILS, FIRST_NODE, WORKS, Diagram, Level
from relalg.engine.flatten import from_bottom_up
from relalg.limits import checkpoint, reserve

_NODES_BETWEEN_CHECKS = 4096


def imported(bdd: Any, diagram: Diagram, names: Sequence[str]) -> Function:
    """The function of a diagram. `bdd` must hold `names` in that order, so that no step is long."""
    steps = composed(bdd, diagram, [bdd.var(name) for name in names])
    try:
        operands = next(steps)
        while True:
            checkpoint(BUILDING)
            operands = steps.send(bdd.ite(*operands))
    except StopIteration as finished:
        return finished.value


def exported(function: Function) -> tuple[Diagram, list[str]]:
    """The reduced diagram of a function, and the name of each level's variable."""
    bdd = function.bdd
    if function.var is None:
        return Diagram([], FAILS if function.negated else WORKS), []
    (levels, highs, lows), root = read_table(function) or _walked(function)
    reserve(80 * len(levels), "the diagram")
    # Each row gives two nodes, since a diagram has no negated arcs: its function, and the negation.
    rows = np.argsort(-levels, kind="stable")
    numbers = np.empty(len(rows) + 2, np.uint32)
    numbers[1] = WORKS
    numbers[2 + rows] = FIRST_NODE + 2 * np.arange(len(rows))

    def both_signs(arcs: NDArray[np.int64]) -> NDArray[np.uint32]:
        nodes = numbers[np.abs(arcs)] ^ (arcs < 0)
        return np.column_stack([nodes, nodes ^ 1]).ravel()

    cuts = 2 * (1 + np.flatnonzero(np.diff(levels[rows])))
    children = (np.split(both_signs(arcs[rows]), cuts) for arcs in (lows, highs))
    diagram, _ = from_bottom_up(list(map(Level, *children)), int(both_signs(np.array([root]))[0]))
    return diagram, [bdd.var_at_level(level) for level in np.unique(levels).tolist()]


def _walked(function: Function) -> Table:
    found: list[Function] = []
    numbers = {int(function.bdd.true): 1}

    def arc(child: Function) -> int:
        node = ~child if child.negated else child
        if (key := int(node)) not in numbers:
            numbers[key] = len(numbers) + 1
            found.append(node)
        return -numbers[key] if child.negated else numbers[key]

    root = arc(function)
    rows: list[tuple[int, int, int]] = []
    for node in found:
        if len(rows) % _NODES_BETWEEN_CHECKS == 0:
            checkpoint(BUILDING)
        rows.append((node.level, arc(node.high), arc(node.low)))
    return np.array(rows).T, root
