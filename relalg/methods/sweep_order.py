"""An order of the nodes for the recursive methods. It changes their time, never their answer."""

import heapq
from collections.abc import Iterable, Mapping, Set

from relalg.limits import checkpoint

_MOST_STEPS = 20_000


def sweep_ranks(edges: Iterable[tuple[int, int]], first: int | None = None) -> dict[int, int]:
    """A rank for each node of a connected graph, such that few are half done at any time.

    The sweep starts at `first`, or else at the best of the nodes that there is time to try.
    """
    around: dict[int, set[int]] = {}
    for u, v in edges:
        if u != v:
            around.setdefault(u, set()).add(v)
            around.setdefault(v, set()).add(u)
    if not around:
        return {}
    starts = sorted(around, key=lambda node: len(around[node])) if first is None else [first]
    sweeps = (_sweep(around, start) for start in starts[: 1 + _MOST_STEPS // len(around)])
    return min(sweeps, key=lambda sweep: sweep[0])[1]


def _sweep(around: Mapping[int, Set[int]], start: int) -> tuple[int, dict[int, int]]:
    """A rough cost, and the ranks. The next node is the one that has the fewest new neighbours."""
    unseen = {node: set(others) for node, others in around.items()}
    ages: dict[int, int] = {}
    waiting: list[tuple[int, int, int]] = []

    def meet(node: int) -> None:
        ages[node] = len(ages)
        for other in (node, *around[node]):
            unseen[other].discard(node)
            if other in ages:
                heapq.heappush(waiting, (len(unseen[other]), ages[other], other))

    meet(start)
    cost, ranks = 0, dict[int, int]()
    while waiting:
        if (node := heapq.heappop(waiting)[2]) not in ranks:
            checkpoint("ordering the nodes", len(ranks), len(around))
            ranks[node] = len(ranks)
            for other in sorted(unseen[node]):
                meet(other)
            cost += 4 ** (len(ages) - len(ranks))
    return cost, ranks
