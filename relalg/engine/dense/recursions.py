"""What the dense route counts. Both recursions weigh a link inside a part by y, which is 1/q."""

import math
from typing import Any

import numpy as np
from flint import fmpq_poly, fmpz_poly

from relalg.engine.dense.sums import Recursion, solve, solve_in_ring
from relalg.engine.dense.twins import NodeSets


def connection_bits(node_count: int) -> float:
    """A bound on the bits of a coefficient of R in q.

    The magnitudes add up to at most four times the number of ordered partitions of the nodes
    other than the root, and k things have at most k! / (ln 2)^k of those.
    """
    return 2 + (math.lgamma(node_count) - (node_count - 1) * math.log(math.log(2))) / math.log(2)


def partition_bits(node_count: int) -> float:
    """A bound on the bits of the number of partitions of the nodes: log2 of n!."""
    return math.lgamma(node_count + 1) / math.log(2)


def reliability(sets: NodeSets) -> Any:
    """The probability that the terminals are connected, as an `fmpz_poly` in p.

    Whatever works, the root reaches exactly one subset S of a set A: S is connected, and every
    link from S to the rest has failed. So 1 is the sum over S of R(S) q^cut(S), which gives R(A)
    from smaller sets. The answer is the same sum over those S that hold every terminal.
    """
    sets.require_room()
    others = sets.count - 1 - sets.terminals
    sums = np.zeros((sets.count + 1, 3), np.int64)
    sums[:-1, :2] = np.arange(sets.count)[:, None]
    sums[-1] = others, others, sets.terminals
    lengths = np.append(sets.edges[sets.count :], sets.link_count).astype(np.int64) + 1
    bits = connection_bits(sets.node_count)
    (in_y,) = solve(Recursion(sets, sums, np.ones_like(lengths), lengths, True, bits))
    unreliability = fmpz_poly([in_y[power] for power in range(sets.link_count, -1, -1)])
    return 1 - unreliability(fmpz_poly([1, -1]))


def partitions(sets: NodeSets, y_degree: int) -> list[Any]:
    """For each k, the partitions of the nodes into k parts, by the number of links inside parts.

    Each is an `fmpz_poly` in y, cut off above `y_degree`.
    """
    return solve(_partition_recursion(sets, y_degree))


def partitions_at(sets: NodeSets, y: Any) -> list[Any]:
    """The values of `partitions` at one `fmpq`."""
    total = solve_in_ring(
        _partition_recursion(sets, sets.link_count),
        fmpq_poly([1]),
        lambda value, power: value * y**power,
        lambda _, value: value.left_shift(1),
    )
    return [total[parts] for parts in range(sets.node_count + 1)]


def _partition_recursion(sets: NodeSets, y_degree: int) -> Recursion:
    """A partition of a set is the part that holds its last node, and a partition of the rest."""
    sets.require_room()
    wholes = np.append(np.arange(sets.count), 2 * sets.count - 1)
    strides = np.array([0, *sets.strides, sets.count])
    last_nodes = strides[np.searchsorted(strides, wholes, side="right") - 1]
    sums = np.stack([wholes - last_nodes, wholes, np.zeros_like(wholes)], axis=1)
    rows = np.append(sets.totals([1] * len(sets.sizes)), sets.node_count) + 1
    lengths = np.minimum(sets.edges[wholes], y_degree).astype(np.int64) + 1
    return Recursion(sets, sums, rows, lengths, False, partition_bits(sets.node_count))
