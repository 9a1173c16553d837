"""The two routes to the Tutte polynomial of a block, and to its parts and values.

A block is a topology without loops or cut nodes, whose nodes are all terminals and whose links
are all components. Results are FLINT values.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any

from flint import fmpq, fmpq_poly, fmpz_poly

from relalg.engine.dense.recursions import colourings, partitions
from relalg.engine.dense.twins import NodeSets
from relalg.engine.tutte.minors import Minors, fold_minors, minors
from relalg.engine.tutte.table import RING, coefficients
from relalg.limits import checkpoint
from relalg.model.topology import Topology

_CONVERTING = "changing variables"
# The work for each node of a diagram, where building it and folding it in floats is 1.
_NODE_COST_OF_A_VALUE = 10
_COEFFICIENTS_A_UNIT_OF_COST = 40
# For each subset in `colourings`, in units of nodes^2 * links.
_WORK_OF_A_SUBSET_IN_NUMBERS, _WORK_OF_A_SUBSET_IN_POLYNOMIALS = 7e5, 6e6
_Y = fmpz_poly([0, 1])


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
        return minors(self._block, node_cost)[0]


def _at_y_zero(levels: Sequence[Minors], degree: int) -> Any:
    terms = coefficients([level.without_loops() for level in levels], 0)
    return fmpz_poly([terms.get((power, 0), 0) for power in range(degree + 1)])


class ByNodeSets:
    """With Q = (x - 1)(y - 1) colours, the weights of all colourings are Q (y - 1)^rank T(x, y).

    A partition into k parts has Q (Q - 1) ... (Q - k + 1) colourings.
    """

    def __init__(self, sets: NodeSets) -> None:
        self._sets, self._rank = sets, sets.node_count - 1
        # The work of the kernel for each subset, which is that of a row for each number of parts.
        self._work = sets.node_count**2 * sets.link_count

    def whole(self) -> Any:
        by_power = self._powers_of_x(partitions(self._sets, self._sets.link_count), _Y)
        return RING.from_dict(
            {
                (i, j): coefficient
                for i, in_y in enumerate(by_power)
                for j, coefficient in enumerate(in_y.coeffs())
            }
        )

    def in_x(self) -> Any:
        """T(x, 0). Only parts with no link inside count."""
        return fmpz_poly(self._powers_of_x([in_y[0] for in_y in partitions(self._sets, 0)], 0))

    def in_y(self) -> Any:
        """T(0, y)."""
        return self._at_x(fmpq(0)).numer()

    def value(self, x: Any, y: Any) -> Any:
        if y == 0:
            return self.in_x()(x)
        if y == 1 or self._work < _WORK_OF_A_SUBSET_IN_NUMBERS:
            return self._at_x(x)(y)
        power = cache(y.__pow__)
        total = colourings(self._sets, (x - 1) * (y - 1), lambda a, k: a * power(k), fmpq(1))
        return total / (y - 1) ** self._rank

    def _at_x(self, x: Any) -> Any:
        """T as an `fmpq_poly` in y."""
        colours, total = fmpq_poly(_Y - 1) * (x - 1), fmpq_poly()
        if self._work >= _WORK_OF_A_SUBSET_IN_POLYNOMIALS:
            total = colourings(self._sets, colours, fmpq_poly.left_shift, fmpq_poly([1]))
        else:
            for parts, count in [*enumerate(partitions(self._sets, self._sets.link_count))][:0:-1]:
                checkpoint(_CONVERTING)
                total = total * (colours - parts) + count
        return total / (_Y - 1) ** self._rank

    def _powers_of_x(self, counts: Sequence[Any], y: Any) -> list[Any]:
        """The coefficient of each power of x, from the partitions into each number of parts."""
        in_colours = _horner([*enumerate(counts)][:0:-1])
        in_x_less_one = []
        for power, coefficient in enumerate(in_colours):
            checkpoint(_CONVERTING)
            in_x_less_one.append(coefficient / (y - 1) ** (self._rank - power))
        return _horner([(1, coefficient) for coefficient in reversed(in_x_less_one)])


def _horner(steps: Sequence[tuple[int, Any]]) -> list[Any]:
    """From 0, multiply by (variable - root) and add a constant, for each pair. Constant first."""
    total: list[Any] = []
    for root, constant in steps:
        checkpoint(_CONVERTING)
        total = [a - root * b for a, b in zip([constant, *total], [*total, 0], strict=True)]
    return total
