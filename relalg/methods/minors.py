"""Deletion and contraction in a network, for decomposition. See proofs/factoring.md.

The first terminal is node 0, the source. Under a limit on hops each link starts with length 1;
without one, the lengths and the limit are all 0.
"""

from collections.abc import Iterable, Iterator, Set
from typing import Any, NamedTuple

from relalg.methods.series_parallel import PERFECT, Branch, Parts, merge
from relalg.methods.sweep_order import sweep_ranks
from relalg.methods.weights import Weights
from relalg.model.topology import Topology

_SOURCE = 0

# For each node: the nodes one branch away, each with the length of that branch.
_Arcs = dict[int, list[tuple[int, int]]]


class Minor(NamedTuple):
    """`targets` are the terminals still to reach; `fragile` pairs each failing node with a part."""

    branches: tuple[Branch, ...]
    targets: frozenset[int]
    fragile: frozenset[tuple[int, int]]


class Minors:
    """The subproblems of a network whose terminals work. A settled one is True or False."""

    def __init__(self, topology: Topology, weights: Weights) -> None:
        self._topology, self._parts, self._limit = topology, Parts(weights), topology.max_hops or 0

    def whole(self) -> Minor | bool:
        nodes, links, terminals, _, max_hops = self._topology
        if len(terminals) < 2:
            return True
        ranks = sweep_ranks((link[:2] for link in links), terminals[0])
        if any(terminal not in ranks for terminal in terminals):
            return False
        joined = [
            link._replace(tail=ranks[link.tail], head=ranks[link.head])
            for link in links
            if link.tail in ranks
        ]
        joined.sort(key=lambda link: sorted(link[:2]))
        branches = [
            Branch(turn, tail, head, one_way, int(max_hops is not None), Parts.of_component(part))
            for turn, (tail, head, one_way, part) in enumerate(joined)
        ]
        fragile = {
            ranks[node]: Parts.of_component(nodes[node])
            for node in ranks.keys() - terminals
            if nodes[node] is not None
        }
        return self._reduced(branches, {ranks[target] for target in terminals[1:]}, fragile)

    def outcomes(self, minor: Minor) -> Iterator[tuple[Any, Minor | bool]]:
        """The probability and the subproblem if the next pivot works, and if it fails."""
        branches, targets, fragile = minor.branches, minor.targets, dict(minor.fragile)
        pivot = self._pivot(branches)
        # A branch can be contracted only between working nodes, so they go first.
        if ends := [node for node in (pivot.tail, pivot.head) if node in fragile]:
            p, q = self._parts.chances[fragile.pop(ends[0])]
            yield p, self._reduced(branches, targets, fragile)
            spared = [branch for branch in branches if ends[0] not in (branch.tail, branch.head)]
            yield q, self._reduced(spared, targets, fragile)
            return
        p, q = self._parts.chances[pivot.part]
        others = [branch for branch in branches if branch is not pivot]
        merged = {pivot.tail if target == pivot.head else target for target in targets}
        yield p, self._reduced(_contracted(others, pivot), merged - {_SOURCE}, fragile)
        if pivot.part != PERFECT:
            yield q, self._reduced(others, targets, fragile)

    def _pivot(self, branches: tuple[Branch, ...]) -> Branch:
        """The first branch that may be contracted."""
        if self._limit:
            # As in Dijkstra's search, no route to its head can beat the shortest first branch.
            first = (branch for branch in branches if branch.tail == _SOURCE)
            return min(first, key=lambda branch: branch.length)
        return next(branch for branch in branches if branch.tail == _SOURCE or not branch.one_way)

    def _reduced(
        self, branches: Iterable[Branch], targets: Set[int], fragile: dict[int, int]
    ) -> Minor | bool:
        if not targets:
            return True
        if not (useful := _useful(branches, targets, self._limit)):
            return False
        # Nodes are numbered as they appear, so that equal subproblems look the same.
        names, renamed = {_SOURCE: _SOURCE}, []
        for branch in sorted(merge(useful, {_SOURCE, *targets}, fragile, self._parts)):
            tail = names.setdefault(branch.tail, len(names))
            head = names.setdefault(branch.head, len(names))
            renamed.append(Branch(branch.turn, tail, head, *branch[3:]))
        return Minor(
            tuple(renamed),
            frozenset(names[target] for target in targets),
            frozenset((names[node], part) for node, part in fragile.items() if node in names),
        )


def _contracted(branches: Iterable[Branch], pivot: Branch) -> Iterator[Branch]:
    """The branches once the head of the pivot is merged into its tail."""
    for branch in branches:
        if branch.tail == pivot.head:
            branch = branch._replace(tail=pivot.tail, length=branch.length + pivot.length)
        if branch.head == pivot.head:
            branch = branch._replace(head=pivot.tail, length=branch.length + pivot.length)
        yield branch


def _useful(branches: Iterable[Branch], targets: Set[int], limit: int) -> list[Branch]:
    """Those on a short enough walk from the source to a target; none if one is out of reach."""
    kept = []
    onward: _Arcs = {}
    back: _Arcs = {}
    for branch in branches:
        _, tail, head, one_way, length, _ = branch
        # No route needs a loop, or a way back to the source.
        if tail == head or (one_way and head == _SOURCE):
            continue
        if not one_way and _SOURCE in (tail, head):
            tail, head, one_way = _SOURCE, branch.far_end(_SOURCE), True
            branch = branch._replace(tail=tail, head=head, one_way=True)
        kept.append(branch)
        for u, v in [(tail, head)] if one_way else [(tail, head), (head, tail)]:
            onward.setdefault(u, []).append((v, length))
            back.setdefault(v, []).append((u, length))
    before, after = _distances([_SOURCE], onward), _distances(targets, back)
    if any(target not in before or before[target] > limit for target in targets):
        return []

    def in_time(tail: int, head: int, length: int) -> bool:
        return tail in before and head in after and before[tail] + length + after[head] <= limit

    return [
        branch
        for branch in kept
        if in_time(branch.tail, branch.head, branch.length)
        or (not branch.one_way and in_time(branch.head, branch.tail, branch.length))
    ]


def _distances(starts: Iterable[int], arcs: _Arcs) -> dict[int, int]:
    distances = dict.fromkeys(starts, 0)
    queue = list(distances)
    for node in queue:
        for other, length in arcs.get(node, ()):
            if other not in distances or distances[node] + length < distances[other]:
                distances[other] = distances[node] + length
                queue.append(other)
    return distances
