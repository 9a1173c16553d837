"""Deletion and contraction in a network, for decomposition. See proofs/factoring.md.

The first terminal is node 0, the source. Under a limit on hops each link starts with length 1;
without one, the lengths and the limit are all 0.
"""

from collections.abc import Iterable, Iterator, Set
from typing import Any, NamedTuple

from relalg.limits import checkpoint
from relalg.methods.series_parallel import PERFECT, SOURCE, Branch, Parts, Reduction
from relalg.methods.sweep_order import sweep_ranks
from relalg.methods.weights import Weights
from relalg.model.topology import Topology

# For each node: the nodes one branch away, each with the length of that branch.
_Arcs = dict[int, list[tuple[int, int]]]


class Minor(NamedTuple):
    """`targets` are the terminals still to reach; `fragile` pairs each failing node with a part."""

    branches: tuple[Branch, ...]
    targets: frozenset[int]
    fragile: frozenset[tuple[int, int]]


# A probability, and the subproblem that it leads to. A settled one is True or False.
Outcome = tuple[Any, Minor | bool]


class Minors:
    """The subproblems of a network whose terminals work."""

    def __init__(self, topology: Topology, weights: Weights) -> None:
        self._topology, self._parts, self._limit = topology, Parts(weights), topology.max_hops or 0
        self._is_plain = topology.is_undirected and all(
            link.component is not None for link in topology.links
        )

    def whole(self) -> Outcome:
        nodes, links, terminals, _, max_hops = self._topology
        names = {
            node: name for name, node in enumerate(dict.fromkeys([*terminals, *range(len(nodes))]))
        }
        length = int(max_hops is not None)
        branches = [
            Branch(turn, names[tail], names[head], one_way, length, Parts.of_component(component))
            for turn, (tail, head, one_way, component) in enumerate(links)
        ]
        fragile = {
            names[node]: Parts.of_component(component)
            for node, component in enumerate(nodes)
            if component is not None and names[node] >= len(terminals)
        }
        one = self._parts.chances[PERFECT][0]
        weight, minor = self._reduced(one, branches, set(range(1, len(terminals))), fragile)
        if isinstance(minor, bool):
            return weight, minor
        # The order of the pivots is chosen for what the first reduction leaves.
        edges = [(branch.tail, branch.head) for branch in minor.branches]
        ranks = sweep_ranks(edges, None if self._topology.is_undirected else SOURCE)
        ordered = sorted(minor.branches, key=lambda b: sorted([ranks[b.tail], ranks[b.head]]))
        branches = [branch._replace(turn=turn) for turn, branch in enumerate(ordered)]
        return weight, minor._replace(branches=tuple(branches))

    def outcomes(self, minor: Minor) -> Iterator[Outcome]:
        """What follows if the next pivot works, and if it fails."""
        branches, targets, fragile = minor.branches, minor.targets, dict(minor.fragile)
        pivot = self._pivot(branches)
        # A branch can be contracted only between working nodes, so they go first.
        if ends := [node for node in (pivot.tail, pivot.head) if node in fragile]:
            p, q = self._parts.chances[fragile.pop(ends[0])]
            yield self._reduced(p, branches, targets, fragile)
            spared = [branch for branch in branches if ends[0] not in (branch.tail, branch.head)]
            yield self._reduced(q, spared, targets, fragile)
            return
        p, q = self._parts.chances[pivot.part]
        others = [branch for branch in branches if branch is not pivot]
        merged = {pivot.tail if target == pivot.head else target for target in targets}
        yield self._reduced(p, _contracted(others, pivot), merged - {SOURCE}, fragile)
        if pivot.part != PERFECT:
            yield self._reduced(q, others, targets, fragile)

    def _pivot(self, branches: tuple[Branch, ...]) -> Branch:
        """The first branch that may be contracted."""
        if self._limit:
            # As in Dijkstra's search, no route to its head can beat the shortest first branch.
            first = (branch for branch in branches if branch.tail == SOURCE)
            return min(first, key=lambda branch: branch.length)
        return next(branch for branch in branches if branch.tail == SOURCE or not branch.one_way)

    def _reduced(
        self, weight: Any, branches: Iterable[Branch], targets: Set[int], fragile: dict[int, int]
    ) -> Outcome:
        if not targets or not (useful := _useful(branches, targets, self._limit)):
            return weight, not targets
        reduction = Reduction(self._parts, targets, fragile, self._is_plain)
        # Nodes are numbered as they appear, so that equal subproblems look the same.
        names, renamed = {SOURCE: SOURCE}, []
        for branch in sorted(reduction.apply(useful)):
            tail = names.setdefault(branch.tail, len(names))
            head = names.setdefault(branch.head, len(names))
            renamed.append(Branch(branch.turn, tail, head, *branch[3:]))
        for part in reduction.required:
            checkpoint("reducing the network")
            weight *= self._parts.chances[part][0]
        if not reduction.targets:
            return weight, True
        return weight, Minor(
            tuple(renamed),
            frozenset(names[target] for target in reduction.targets),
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
        if tail == head or (one_way and head == SOURCE):
            continue
        if not one_way and SOURCE in (tail, head):
            tail, head, one_way = SOURCE, branch.far_end(SOURCE), True
            branch = branch._replace(tail=tail, head=head, one_way=True)
        kept.append(branch)
        for u, v in [(tail, head)] if one_way else [(tail, head), (head, tail)]:
            onward.setdefault(u, []).append((v, length))
            back.setdefault(v, []).append((u, length))
    before, after = _distances([SOURCE], onward), _distances(targets, back)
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
