"""The two routes to the Tutte polynomial of a block, and to its parts and values.

A block is a topology without loops or cut nodes, whose nodes are all terminals and whose links
are all components. Results are FLINT values.
"""

from collections.abc import Sequence
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from relalg.engine.dense.recursions import partitions, partitions_at
from relalg.engine.dense.twins import NodeSets
from relalg.engine.order import choose_order
from relalg.engine.partitions import partition_diagram
from relalg.engine.schedule import schedule
from relalg.engine.tutte.minors import Minors, fold_minors, minors
from relalg.engine.tutte.table import RING, coefficients
from relalg.limits import checkpoint
from relalg.model.topology import Topology

_CONVERTING = "changing variables"
# The work for each node of a diagram, where building it and folding it in floats is 1.
_NODE_COST_OF_A_VALUE = 10
_COEFFICIENTS_A_UNIT_OF_COST = 40
# The kernel's table of all powers of y is worth it for more sets and subsets than this.
_MOST_PAIRS_AT_ONE_Y = 50_000


class ByFrontier:
    def __init__(self, block: Topology) -> None:
        self._block = block
        self._rank = block.node_count - 1
        self._nullity = len(block.links) - self._rank

    def whole(self) -> Any:
        cost = _NODE_COST_OF_A_VALUE + self._rank * self._nullity / _COEFFICIENTS_A_UNIT_OF_COST
        return RING.from_dict(coefficients(self._minors(cost), self._nullity))

    def in_x(self) -> Any:
        """T(x, 0)."""
        return _at_y_zero(self._minors(_NODE_COST_OF_A_VALUE), self._rank)

    def in_y(self) -> Any:
        """T(0, y)."""
        levels = self._minors(_NODE_COST_OF_A_VALUE)
        return _at_y_zero([level.dual() for level in levels], self._nullity)

    def value(self, x: Any, y: Any) -> Any:
        levels = self._minors(_NODE_COST_OF_A_VALUE)
        scaled = fold_minors(levels, int(x.p), int(y.p), 1, (int(x.q), int(y.q)))
        return fmpq(scaled, x.q**self._rank * y.q**self._nullity)

    def _minors(self, node_cost: float) -> list[Minors]:
        order = choose_order(self._block, node_cost).nodes
        return minors(partition_diagram(schedule(self._block, order)))


def _at_y_zero(levels: Sequence[Minors], degree: int) -> Any:
    terms = coefficients([level.without_loops() for level in levels], 0)
    return fmpz_poly([terms.get((power, 0), 0) for power in range(degree + 1)])


class ByNodeSets:
    def __init__(self, sets: NodeSets) -> None:
        self._sets = sets

    def whole(self) -> Any:
        return RING.from_dict(
            {
                (i, j): coefficient
                for i, in_y in enumerate(self._powers_of_x())
                for j, coefficient in enumerate(in_y.coeffs())
            }
        )

    def in_x(self) -> Any:
        """T(x, 0). Only parts with no link inside count."""
        counts = [in_y[0] for in_y in partitions(self._sets, 0)]
        return fmpz_poly(_from_partitions(counts, 0))

    def in_y(self) -> Any:
        """T(0, y)."""
        return self._powers_of_x()[0]

    def value(self, x: Any, y: Any) -> Any:
        if y == 0:
            return self.in_x()(x)
        if y == 1 or self._sets.pair_count > _MOST_PAIRS_AT_ONE_Y:
            return fmpq_poly([in_y(y) for in_y in self._powers_of_x()])(x)
        return fmpq_poly(_from_partitions(partitions_at(self._sets, y), y))(x)

    def _powers_of_x(self) -> list[Any]:
        return _from_partitions(partitions(self._sets, self._sets.link_count), fmpz_poly([0, 1]))


def _from_partitions(counts: Sequence[Any], y: Any) -> list[Any]:
    """The coefficient of each power of x, from the partitions into each number of parts.

    With Q = (x - 1)(y - 1) colours, a partition into k parts has Q (Q - 1) ... (Q - k + 1)
    colourings, and the weights of all colourings add up to Q (y - 1)^(n - 1) T(x, y).
    """
    node_count = len(counts) - 1
    in_colours = _horner([(parts, counts[parts]) for parts in range(node_count, 0, -1)])
    in_x_less_one = []
    for power, coefficient in enumerate(in_colours):
        checkpoint(_CONVERTING)
        in_x_less_one.append(coefficient / (y - 1) ** (node_count - 1 - power))
    return _horner([(1, coefficient) for coefficient in reversed(in_x_less_one)])


def _horner(steps: Sequence[tuple[int, Any]]) -> list[Any]:
    """From 0, multiply by (variable - root) and add a constant, for each pair. Constant first."""
    total: list[Any] = []
    for root, constant in steps:
        checkpoint(_CONVERTING)
        total = [a - root * b for a, b in zip([constant, *total], [*total, 0], strict=True)]
    return total
