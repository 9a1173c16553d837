"""An order of the nodes for the recursive methods. It changes their time, never their answer."""

import heapq
from collections.abc import Iterable

from relalg.limits import checkpoint


def sweep_ranks(edges: Iterable[tuple[int, int]], first: int | None = None) -> dict[int, int]:
    """A rank for each node that `first` is joined to, such that few are half done at any time.

    Each next node is the one that brings in the fewest new neighbours; the longest known wins a
    tie. By default the sweep starts at a node of least degree.
    """
    unseen: dict[int, set[int]] = {} if first is None else {first: set()}
    for u, v in edges:
        if u != v:
            unseen.setdefault(u, set()).add(v)
            unseen.setdefault(v, set()).add(u)
    around = {node: sorted(others) for node, others in unseen.items()}
    ages: dict[int, int] = {}
    waiting: list[tuple[int, int, int]] = []

    def meet(node: int) -> None:
        ages[node] = len(ages)
        for other in (node, *around[node]):
            unseen[other].discard(node)
            if other in ages:
                heapq.heappush(waiting, (len(unseen[other]), ages[other], other))

    if around:
        meet(min(around, key=lambda node: len(around[node])) if first is None else first)
    ranks: dict[int, int] = {}
    while waiting:
        checkpoint("ordering the nodes", len(ranks), len(around))
        node = heapq.heappop(waiting)[2]
        ranks.setdefault(node, len(ranks))
        for other in sorted(unseen[node]):
            meet(other)
    return ranks
