"""The minimal paths of a network, by a plain search for routes."""

import math
from collections.abc import Iterator

from relalg.limits import checkpoint
from relalg.methods.products import LISTING, absorb, multiply
from relalg.model.topology import Topology

# For each node, the arcs into it: (tail, the product that says that the link works).
_Arcs = list[list[tuple[int, int]]]


def network_paths(topology: Topology, size: int) -> list[int]:
    """The minimal sets of components that make the network work, shortest first."""
    if not topology.terminals:
        return [0]
    paths = absorb(_trees(topology, _arcs(topology, backward=False)))
    if topology.strongly:
        return multiply(paths, absorb(_trees(topology, _arcs(topology, backward=True))), size)
    return paths


def _product(component: int | None) -> int:
    return 0 if component is None else 1 << component


def _arcs(topology: Topology, backward: bool) -> _Arcs:
    into: _Arcs = [[] for _ in range(topology.node_count)]
    for tail, head, one_way, component in topology.links:
        if not (one_way and backward):
            into[head].append((tail, _product(component)))
        if not one_way or backward:
            into[tail].append((head, _product(component)))
    return into


def _trees(topology: Topology, into: _Arcs) -> Iterator[int]:
    """The components of each tree that leads from the first terminal to the others.

    A tree grows by one simple route at a time, walked backward from a terminal until it meets the
    tree. `depths` holds the hops to each node of the tree, and `walk` the route so far.
    """
    source, *targets = topology.terminals
    limit = math.inf if topology.max_hops is None else topology.max_hops
    stack: list[tuple[dict[int, int], tuple[int, ...], int]] = [
        ({source: 0}, (), _product(topology.node_components[source]))
    ]
    while stack:
        checkpoint(LISTING)
        depths, walk, used = stack.pop()
        if not walk:
            walk = next(((target,) for target in targets if target not in depths), ())
        if not walk:
            yield used
            continue
        used |= _product(topology.node_components[walk[-1]])
        for tail, link in _next_arcs(into, depths, walk, limit):
            if tail in depths:
                route = {node: hops for hops, node in enumerate(walk[::-1], depths[tail] + 1)}
                stack.append((depths | route, (), used | link))
            else:
                stack.append((depths, (*walk, tail), used | link))


def _next_arcs(
    into: _Arcs, depths: dict[int, int], walk: tuple[int, ...], limit: float
) -> list[tuple[int, int]]:
    """The arcs by which `walk` can go on, leaving out those that lead to no minimal path."""
    arcs = into[walk[-1]]
    # Where a perfect link does the same job, no other way is needed.
    if limit == math.inf and (free := [arc for arc in arcs if arc[0] in depths and not arc[1]]):
        return free[:1]
    barred = {*walk, *(tail for node in walk[:-1] for tail, link in into[node] if not link)}
    spare = limit - len(walk)
    arcs = [arc for arc in arcs if arc[0] not in barred and depths.get(arc[0], 0) <= spare]
    if len(arcs) < 2:
        return arcs
    return [arc for arc in arcs if _meets_tree(into, depths, arc[0], barred, spare)]


def _meets_tree(
    into: _Arcs, depths: dict[int, int], start: int, barred: set[int], spare: float
) -> bool:
    """Whether the tree reaches `start` in time, so that the search never enters a dead end."""
    queue, seen = [(start, 0)], {start}
    for node, hops in queue:
        if node in depths:
            if depths[node] + hops <= spare:
                return True
            continue
        for tail, _ in into[node]:
            if tail not in seen and tail not in barred:
                seen.add(tail)
                queue.append((tail, hops + 1))
    return False
