"""What the dense route counts. Each recursion weighs a link inside a part by y, which is 1/q."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from relalg.engine.dense.sums import Recursion, solve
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

    Each is an `fmpz_poly` in y, cut off above `y_degree`. A partition of a set is the part that
    holds its last node, and a partition of the rest.
    """
    sets.require_room()
    wholes = np.append(np.arange(sets.count), 2 * sets.count - 1)
    sums = np.stack([_without_last(sets, wholes), wholes, np.zeros_like(wholes)], axis=1)
    rows = np.append(sets.totals([1] * len(sets.sizes)), sets.node_count) + 1
    lengths = np.minimum(sets.edges[wholes], y_degree).astype(np.int64) + 1
    return solve(Recursion(sets, sums, rows, lengths, False, partition_bits(sets.node_count)))


def colourings(sets: NodeSets, colours: Any, shift: Callable[[Any, int], Any], one: Any) -> Any:
    """W, the weight of the colourings in which one node has a given colour, in any ring.

    `shift` multiplies by a power of y. As series over sets, 1 + colours * W is g^colours, where
    g(S) = y^edges(S). Differentiating that by a node gives W of a set from those of smaller ones.
    """
    sets.require_room()
    edges, zero = sets.edges.tolist(), one - one
    table = [zero] * (2 * sets.count)
    for whole, rest in enumerate(_without_last(sets, np.arange(len(table))).tolist()):
        gains, losses = zero, zero
        for subset, ways in sets.subsets(rest, whole // 2):
            gains += shift(ways * table[subset], edges[whole - subset])
            losses += shift(ways * table[whole - subset], edges[subset])
        if whole:
            table[whole] = shift(one, edges[whole]) + colours * gains - losses
    return table[-1]


def _without_last(sets: NodeSets, wholes: NDArray[np.int64]) -> Any:
    strides = np.array([0, *sets.strides, sets.count])
    return wholes - strides[np.searchsorted(strides, wholes, side="right") - 1]
