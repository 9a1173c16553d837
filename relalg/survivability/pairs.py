"""The two-terminal reliability of every pair of nodes."""

from __future__ import annotations

import heapq
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

from relalg.algebra.numbers import is_symbolic
from relalg.analysis.assignment import assign
from relalg.errors import NotApplicable
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.system import name_list
from relalg.survivability.parts import Parts, typed, variant_reliability
from relalg.survivability.quantities import whole_number

if TYPE_CHECKING:
    from numpy.typing import NDArray

Pair = tuple[Hashable, Hashable]

PAIRING = "finding the reliability of each pair"


class PairMatrix(Mapping[Pair, Any]):
    """`matrix[u, v]` is the probability that u reaches v, and `matrix[u, u]` that u works.

    As a mapping it lists each pair of different `nodes`: once if it is `symmetric`, else in both
    orders. `pair_matrix` builds it.
    """

    def __init__(
        self, nodes: Sequence[Hashable], rows: Sequence[Sequence[Any]], symmetric: bool
    ) -> None:
        self.nodes = tuple(nodes)
        self.symmetric = symmetric
        self._rows = rows
        self._numbers = {node: number for number, node in enumerate(nodes)}

    def __getitem__(self, pair: Pair) -> Any:
        if not (isinstance(pair, tuple) and len(pair) == 2):
            raise KeyError(pair)
        return self._rows[self._numbers[pair[0]]][self._numbers[pair[1]]]

    def __iter__(self) -> Iterator[Pair]:
        return combinations(self.nodes, 2) if self.symmetric else permutations(self.nodes, 2)

    def __len__(self) -> int:
        return len(self.nodes) * (len(self.nodes) - 1) // (1 + self.symmetric)

    def __repr__(self) -> str:
        return f"<PairMatrix: {len(self.nodes)} nodes>"

    def to_array(self) -> NDArray[np.float64]:
        """The matrix in floats, with rows and columns in the order of `nodes`.

        >>> pair_matrix([("a", "b")], 0.9).to_array().tolist()
        [[1.0, 0.9], [0.9, 1.0]]
        """
        try:
            return np.array(self._rows, dtype=float)
        except TypeError:
            raise NotApplicable("a symbolic matrix has no value in floats") from None

    def weakest(self, count: int = 1) -> list[tuple[Pair, Any]]:
        """The `count` least reliable pairs with their values, the weakest first.

        >>> pair_matrix([("a", "b"), ("b", "c")], 0.5).weakest()
        [(('a', 'c'), 0.25)]
        """
        if any(is_symbolic(x) or isinstance(x, np.ndarray) for row in self._rows[:1] for x in row):
            raise NotApplicable("pairs are ranked at single numbers, not at symbols or arrays")
        count = whole_number(count, "the number of pairs", 0, 2**62)
        return heapq.nsmallest(count, self.items(), key=lambda item: item[1])


@budgeted
def pair_matrix(
    graph: Any,
    p: Any = None,
    *,
    q: Any = None,
    exact: bool = False,
    nodes: Iterable[Hashable] | None = None,
) -> PairMatrix:
    """The two-terminal reliability of each pair of `nodes`, by default of all.

    `graph` is a networkx graph, a list of edges or a `Network`, whose direction, failing nodes and
    hop limit count. `p`, `q`, `exact` and the type of the values are as in `reliability`. The cost
    is one `reliability` for each pair within a biconnected block; the other pairs are products.

    >>> matrix = pair_matrix([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")], "0.9")
    >>> matrix["a", "b"], matrix["d", "a"]
    (Fraction(981, 1000), Fraction(8829, 10000))
    """
    parts = Parts(graph)
    assignment = assign(parts.network, p, q, exact)
    chosen: Sequence[int] = parts.nodes
    if nodes is not None:
        chosen = list(dict.fromkeys(map(parts.node, name_list(nodes, "nodes"))))
    reserve(40 * len(chosen) ** 2, f"the matrix of {len(chosen):,} nodes")
    solver = PairSolver(parts, parts.probabilities(assignment))
    rows: list[list[Any]] = []
    for index, source in enumerate(chosen):
        checkpoint(PAIRING, index, len(chosen))
        known = [row[index] for row in rows] if parts.is_symmetric else []
        found = solver.from_source(source, chosen[len(known) :])
        rows.append(known + [typed(value, assignment) for value in found])
    return PairMatrix([parts.names[node] for node in chosen], rows, parts.is_symmetric)


class PairSolver:
    """Pair reliabilities at fixed `values` by part. Those that are certain may come as 0 or 1."""

    def __init__(self, parts: Parts, values: Mapping[int, Any]) -> None:
        self._parts, self._values = parts, values
        self._known: dict[tuple[int, int], Any] = {}
        ends = parts.live_ends()
        graph = nx.Graph(list(ends.values()))
        # A route's hops add up over its blocks, so under a hop limit they are not independent.
        is_free = parts.network.max_hops is None
        self._blocks = list(
            (nx.biconnected_components if is_free else nx.connected_components)(graph)
        )
        self._blocks_at: list[set[int]] = [set() for _ in parts.nodes]
        for block, members in enumerate(self._blocks):
            for node in members:
                self._blocks_at[node].add(block)
        self._links: list[list[int]] = [[] for _ in self._blocks]
        for link, (tail, head) in ends.items():
            (block,) = self._blocks_at[tail] & self._blocks_at[head]
            self._links[block].append(link)

    def from_source(self, source: int, targets: Collection[int]) -> list[Any]:
        """The probability that `source` reaches each target: a product over the blocks between."""
        entries = self._entries(source)
        reached = {source: 0 if source in self._parts.lost else self._values.get(source, 1)}
        for target in entries.keys() & targets:
            chain = []
            while target not in reached:
                chain.append(target)
                target = entries[target][0]
            for node in reversed(chain):
                entry, block = entries[node]
                crossing = self._across(block, entry, node) * self._values.get(node, 1)
                reached[node] = reached[entry] * crossing
        return [reached.get(target, 0) for target in targets]

    def _entries(self, source: int) -> dict[int, tuple[int, int]]:
        """For each other node in reach, where routes enter its block, and that block."""
        entries = {}
        queue = [(source, block) for block in self._blocks_at[source]]
        for entry, block in queue:
            for node in self._blocks[block] - {entry}:
                entries[node] = entry, block
                queue += [(node, other) for other in self._blocks_at[node] if other != block]
        return entries

    def _across(self, block: int, tail: int, head: int) -> Any:
        """The probability of a route within a block, given that its two ends work."""
        if self._parts.is_symmetric and head < tail:
            tail, head = head, tail
        if (tail, head) not in self._known:
            failing = self._values.keys() - {tail, head}
            network = self._parts.variant(failing, terminals=[tail, head], links=self._links[block])
            self._known[tail, head] = variant_reliability(network, self._values)
        return self._known[tail, head]
