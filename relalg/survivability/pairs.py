"""The two-terminal reliability of every pair of nodes."""

from __future__ import annotations

import heapq
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import combinations, permutations
from typing import TYPE_CHECKING, Any

import numpy as np

from relalg.algebra.numbers import is_symbolic
from relalg.analysis.assignment import assign
from relalg.errors import NotApplicable, warn
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.naming import Finder
from relalg.model.system import name_list
from relalg.survivability.pair_solver import PairSolver
from relalg.survivability.parts import Parts, typed
from relalg.survivability.quantities import whole_within

if TYPE_CHECKING:
    from numpy.typing import NDArray

Pair = tuple[Hashable, Hashable]

PAIRING = "finding the reliability of each pair"

_FINEST_GAP_IN_FLOATS = 1e-12


class PairMatrix(Mapping[Pair, Any]):
    """`matrix[u, v]` is the probability that u reaches v, and `matrix[u, u]` that u works.

    As a mapping it lists each pair of different `nodes`: once if it is `symmetric`, else in both
    orders. As with terminals, a node is also found by its text. `pair_matrix` builds it.
    """

    def __init__(
        self, nodes: Sequence[Hashable], rows: Sequence[Sequence[Any]], symmetric: bool
    ) -> None:
        self.nodes = tuple(nodes)
        self.symmetric = symmetric
        self._rows = rows
        self._numbers = Finder({node: number for number, node in enumerate(nodes)})

    def __getitem__(self, pair: Pair) -> Any:
        ends: list[Any] = list(map(self._numbers.find, pair)) if isinstance(pair, tuple) else []
        if len(ends) != 2 or not all(ends):
            raise KeyError(pair)
        return self._rows[ends[0][0]][ends[1][0]]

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
        count = whole_within(count, "the number of pairs", 0, 2**62)
        ranked = heapq.nsmallest(count, self.items(), key=lambda item: item[1])
        if any(is_too_fine(value) for _, value in ranked):
            warn("floats cannot rank pairs that are so close to 1; pass exact=True")
        return ranked


def is_too_fine(value: Any) -> bool:
    """Whether this is a float that has lost the digits by which pairs are ranked."""
    return isinstance(value, float) and value > 1 - _FINEST_GAP_IN_FLOATS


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
    is at most one `reliability` for each pair in a biconnected block; the others are products.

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
