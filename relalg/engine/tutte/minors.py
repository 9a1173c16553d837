"""Deletion and contraction, read off the all-terminal diagram of a graph.

Each node of that diagram stands for a minor. The level's edge is a loop of the minor where both
arcs lead to one node, and a bridge where WORKS is out of reach without it. So the Tutte polynomial
is a fold that only adds, and multiplies by x or y. Having no division, it holds at every point.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Nodes
from relalg.engine.fold import FOLDING
from relalg.engine.order import choose_order
from relalg.engine.partitions import partition_diagram
from relalg.engine.schedule import schedule
from relalg.limits import checkpoint, reserve
from relalg.model.topology import Topology

_NODES_A_CALL = 1024


class Minors(NamedTuple):
    """For each minor of a level, where its deletion and its contraction stand in the level below.

    A loop has only a deletion and a bridge only a contraction; the other is FAILS. Places FAILS
    and WORKS of a level are the leaves, the second being a minor of loops alone.
    """

    deleted: Nodes
    contracted: Nodes

    def dual(self) -> "Minors":
        return Minors(self.contracted, self.deleted)

    def without_loops(self) -> "Minors":
        """What is left at y = 0."""
        return Minors(self.deleted * (self.contracted != FAILS), self.contracted)


def minors(block: Topology, node_cost: float) -> tuple[list[Minors], list[int]]:
    """The levels from the bottom up, and the component of each.

    The whole graph is at FIRST_NODE of the last. `node_cost` is that of `choose_order`.
    """
    sweep = schedule(block, choose_order(block, node_cost).nodes)
    diagram = partition_diagram(sweep).layered()
    reserve(12 * diagram.size, FOLDING)
    levels: list[Minors] = []
    connected = np.array([False, True])
    for index in reversed(range(len(diagram.levels))):
        checkpoint(FOLDING, len(levels), len(diagram.levels))
        arcs = np.empty((2, FIRST_NODE + len(diagram.levels[index].low)), np.uint32)
        arcs[:, FAILS], arcs[:, WORKS], arcs[:, FIRST_NODE:] = FAILS, WORKS, diagram.levels[index]
        arcs -= (arcs >= FIRST_NODE) * np.uint32(diagram.starts[index + 1] - FIRST_NODE)
        arcs *= connected[arcs]
        deleted, contracted = arcs
        connected = contracted != FAILS
        contracted *= deleted != contracted
        levels.append(Minors(deleted, contracted))
    return levels, [step.part for step in reversed(sweep.steps)]


def fold_minors(
    levels: Sequence[Minors], x: Any, y: Any, one: Any, denominators: tuple[int, int] = (1, 1)
) -> Any:
    """T(x, y) in any ring. With denominators (b, d), it is T(x/b, y/d) * b^rank * d^nullity."""
    # Filling an array item by item keeps numpy from unpacking a polynomial.
    below, factors = np.empty(FIRST_NODE, object), np.empty(4, object)
    below[FAILS], below[WORKS] = one - one, one
    factors[0], factors[1], factors[2:] = x, y, denominators
    for done, (deleted, contracted) in enumerate(levels):
        reserve(48 * len(deleted), FOLDING)
        values = np.empty(len(deleted), object)
        for begin in range(0, len(deleted), _NODES_A_CALL):
            checkpoint(FOLDING, done, len(levels))
            part = slice(begin, begin + _NODES_A_CALL)
            without, within = below[deleted[part]], below[contracted[part]]
            loops, bridges = contracted[part] == FAILS, deleted[part] == FAILS
            within[bridges] *= factors[0:1]
            without[loops] *= factors[1:2]
            if denominators != (1, 1):
                within[~bridges] *= factors[2:3]
                without[~loops] *= factors[3:4]
            values[part] = without + within
        below = values
    return below[FIRST_NODE]


def bits_of_sum(levels: Sequence[Minors]) -> float:
    """log2 of T(1, 1), which bounds every coefficient; minus infinity if that is 0."""
    bits = np.array([-np.inf, 0])
    for deleted, contracted in levels:
        checkpoint(FOLDING)
        bits = np.logaddexp2(bits[deleted], bits[contracted])
    return float(bits[FIRST_NODE])
