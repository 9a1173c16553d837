"""Twin nodes, and the sets of nodes that remain distinct when twins are not told apart."""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from functools import cached_property
from itertools import accumulate
from operator import mul

import numpy as np
from numpy.typing import NDArray

from relalg.errors import TooLarge
from relalg.limits import ADVICE, checkpoint, reserve
from relalg.model.topology import Topology

SUMMING = "summing over sets of nodes"

_MOST_SETS = 1 << 30
_BYTES_A_SET = 120
_TERMS_BETWEEN_CHECKS = 64


class NodeSets:
    """The sets of nodes of a graph without loops, each known by how many it takes of each class.

    Twins have equally many links to every other node, and are both terminals or neither. One
    terminal is set apart as the root. A set is numbered by its counts, as digits in mixed radix:
    the sets without the root come first, and adding `count` to a number adds the root.
    """

    def __init__(self, topology: Topology) -> None:
        self.node_count, self.link_count = topology.node_count, len(topology.links)
        self._links: list[Counter[int]] = [Counter() for _ in range(self.node_count)]
        for tail, head, _, _ in topology.links:
            self._links[tail][head] += 1
            self._links[head][tail] += 1
        self.least_degree = min(map(len, self._links))
        self._terminals = set(topology.terminals)
        classes = self._twins()
        self.class_count = len(classes)
        rooted = min(
            (nodes for nodes in classes if nodes[0] in self._terminals),
            key=lambda nodes: (len(nodes), self._links[nodes[0]].total()),
        )
        self._root = rooted.pop()
        self._classes = sorted(filter(None, classes), key=len)
        self.sizes = [len(nodes) for nodes in self._classes]

    def _twins(self) -> list[list[int]]:
        groups: dict[Hashable, list[int]] = {}
        for node, around in enumerate(self._links):
            checkpoint(SUMMING)
            # Twins with k links between them look alike once each has k links to itself.
            for links in {0, *around.values()}:
                key = frozenset((around + Counter({node: links})).items())
                groups.setdefault((node in self._terminals, key), []).append(node)
        classes = [nodes for nodes in groups.values() if len(nodes) > 1]
        paired = {node for nodes in classes for node in nodes}
        return classes + [[node] for node in range(self.node_count) if node not in paired]

    @cached_property
    def count(self) -> int:
        """The number of sets without the root."""
        return math.prod(size + 1 for size in self.sizes)

    @cached_property
    def pair_count(self) -> int:
        """The number of such sets with a subset, which is what a recursion visits."""
        return math.prod(math.comb(size + 2, 2) for size in self.sizes)

    @cached_property
    def strides(self) -> list[int]:
        """What one more node of each class adds to the number of a set."""
        return list(accumulate((size + 1 for size in self.sizes), mul, initial=1))[:-1]

    @property
    def terminals(self) -> int:
        """The set of the terminals other than the root."""
        pairs = zip(self._classes, self.strides, strict=True)
        return sum(len(nodes) * stride for nodes, stride in pairs if nodes[0] in self._terminals)

    def subsets(self, top: int, done: int) -> Iterator[tuple[int, int]]:
        """Each subset of a set without the root, and its number of twins. The empty one is first.

        `done` sets have been summed over so far.
        """
        found = [(0, 1)]
        for size, stride in zip(self.sizes, self.strides, strict=True):
            count = top // stride % (size + 1)
            steps = [(taken * stride, math.comb(count, taken)) for taken in range(count + 1)]
            found = [(set_ + step, ways * more) for step, more in steps for set_, ways in found]
        for begin in range(0, len(found), _TERMS_BETWEEN_CHECKS):
            checkpoint(SUMMING, done, self.count + 1)
            yield from found[begin : begin + _TERMS_BETWEEN_CHECKS]

    def require_room(self) -> None:
        if self.count > _MOST_SETS:
            raise TooLarge(
                f"the dense method takes about 25 nodes without twins, and a block has "
                f"{self.node_count:,} nodes of {self.class_count:,} kinds; {ADVICE}"
            )
        reserve(_BYTES_A_SET * self.count, "the table of sets of nodes")

    def totals(self, weights: Iterable[int]) -> NDArray[np.int64]:
        """Each set's weight, given that of a node in each class, or in the first few classes."""
        totals = np.zeros(1, np.int64)
        for weight, size in zip(weights, self.sizes, strict=False):
            totals = np.add.outer(weight * np.arange(size + 1), totals).ravel()
        return totals

    @cached_property
    def edges(self) -> NDArray[np.int32]:
        """The number of links inside each set, those with the root included."""
        edges = np.zeros(1, np.int64)
        for index, nodes in enumerate([*self._classes, [self._root]]):
            checkpoint(SUMMING)
            around = self._links[nodes[0]]
            behind = self.totals(around[other[0]] for other in self._classes[:index])
            taken = np.arange(len(nodes) + 1)[:, None]
            edges = (edges + taken * behind + taken * (taken - 1) // 2 * around[nodes[-1]]).ravel()
        return edges.astype(np.int32)
