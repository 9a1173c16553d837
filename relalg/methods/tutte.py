"""All-terminal reliability from the Tutte polynomial T, found by deletion and contraction.

    R = p^(n-1) q^(m-n+1) T(1, 1/q)

for a connected graph with n nodes and m edges. A bundle of k parallel edges is removed at once:

    T(G) = T(G - bundle) + (1 + y + ... + y^(k-1)) T(G / bundle)   if G - bundle is connected,
    T(G) = (x + y + ... + y^(k-1)) T(G / bundle)                   if not.

Each loop is a factor y. See proofs/tutte.md.
"""

from collections import Counter
from collections.abc import Iterable
from typing import Any

import networkx as nx
from flint import fmpz_poly

from relalg.errors import NotApplicable
from relalg.limits import checkpoint
from relalg.methods.recursion import Rule, memoised
from relalg.methods.sweep_order import sweep_ranks
from relalg.methods.weights import Weights
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Topology

# Bundles (u, v, k) with u < v, in order.
_Graph = tuple[tuple[int, int, int], ...]


def reliability(system: System, weights: Weights) -> Any:
    graph = _graph(_plain_topology(system))
    if any(value != weights.p[0] for value in weights.p):
        raise NotApplicable("the tutte method needs one common probability for all edges")
    if (pieces := nx.number_connected_components(graph)) > 1:
        return weights.zero
    p, q = weights.of_part(0 if weights.p else None)
    rank = len(graph) - pieces
    nullity = graph.number_of_edges() - rank
    coefficients = tutte_polynomial(graph.edges(), fmpz_poly([1]), fmpz_poly([0, 1]))
    # T(1, y) has degree m - n + 1, so q^(m-n+1) T(1, 1/q) is T with its coefficients reversed.
    total = weights.zero
    for power in range(nullity + 1):
        checkpoint("substituting in the Tutte polynomial", power, nullity)
        total = total * q + weights.one * int(coefficients[power])
    return total * p**rank


def tutte_polynomial(edges: Iterable[tuple[int, int]], x: Any, y: Any) -> Any:
    """T(x, y) of a connected multigraph, in the ring of x and y."""
    edges = list(edges)
    one = y**0

    def rule(graph: _Graph) -> Rule[_Graph]:
        if not graph:
            return one
        (u, v, k), rest = graph[0], graph[1:]
        loops = sum((y**power for power in range(1, k)), one - one)
        contracted = yield _bundled((v if a == u else a, b, n) for a, b, n in rest)
        if _are_joined(u, v, rest):
            return (yield rest) + (one + loops) * contracted
        return (x + loops) * contracted

    ranks = sweep_ranks(edges)
    graph = _bundled((ranks[u], ranks[v], 1) for u, v in edges if u != v)
    return y ** sum(u == v for u, v in edges) * memoised(rule, "deleting and contracting")(graph)


def _bundled(edges: Iterable[tuple[int, int, int]]) -> _Graph:
    sizes: Counter[tuple[int, int]] = Counter()
    for u, v, k in edges:
        sizes[(u, v) if u < v else (v, u)] += k
    return tuple(sorted((u, v, k) for (u, v), k in sizes.items()))


def _are_joined(start: int, end: int, graph: _Graph) -> bool:
    if not graph or graph[0][0] != start:
        return False
    around: dict[int, list[int]] = {}
    for u, v, _ in graph:
        around.setdefault(u, []).append(v)
        around.setdefault(v, []).append(u)
    queue, seen = [start], {start}
    for node in queue:
        queue += (new := [other for other in around[node] if other not in seen])
        seen.update(new)
        if end in seen:
            return True
    return False


def _plain_topology(system: System) -> Topology:
    if not isinstance(system, Network):
        raise NotApplicable("the tutte method takes networks only")
    topology = system._topology
    if not topology.is_undirected:
        raise NotApplicable("the tutte method takes no one-way links and no limit on hops")
    if any(component is not None for component in topology.node_components):
        raise NotApplicable("the tutte method takes no failing nodes")
    if len(topology.terminals) < topology.node_count:
        raise NotApplicable("the tutte method needs every node to be a terminal")
    return topology


def _graph(topology: Topology) -> nx.MultiGraph:
    """The graph of the failing edges, with the perfect ones contracted."""
    merged = nx.utils.UnionFind(range(topology.node_count))
    for link in topology.links:
        if link.component is None:
            merged.union(link.tail, link.head)
    graph = nx.MultiGraph()
    graph.add_nodes_from(merged[node] for node in range(topology.node_count))
    graph.add_edges_from(
        (merged[link.tail], merged[link.head])
        for link in topology.links
        if link.component is not None
    )
    return graph
