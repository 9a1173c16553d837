"""The likeliest path and cut of an undirected network, by graph search instead of a diagram.

A set's cost is minus the logarithm of its probability. Only the choice of set rests on those
floats; its probability is then found exactly.
"""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

from relalg.analysis.intervals import minus_log
from relalg.limits import checkpoint
from relalg.model.topology import Link, Topology

_SEARCHING = "searching for the likeliest path and cut"


def is_searchable(topology: Topology) -> bool:
    """For other sets of terminals the best path is a Steiner tree, which no quick search finds."""
    return len(topology.terminals) > 1 and len(topology.terminals) in (2, topology.node_count)


def best_path_and_cut(
    topology: Topology, probabilities: Sequence[Fraction]
) -> tuple[Fraction, Fraction]:
    """The probability that all of the one works, and that all of the other fails."""
    import networkx as nx

    chances = [
        (link, Fraction(1) if link.component is None else probabilities[link.component])
        for link in topology.links
        if link.tail != link.head
    ]
    usable = [(link, p) for link, p in chances if p]
    graph = nx.MultiGraph()
    graph.add_nodes_from(range(topology.node_count))
    graph.add_edges_from((*link[:2], {"p": p, "weight": minus_log(p)}) for link, p in usable)
    if not nx.node_connected_component(graph, topology.terminals[0]) >= set(topology.terminals):
        return Fraction(0), Fraction(1)
    checkpoint(_SEARCHING)
    if len(topology.terminals) == 2:
        pairs = nx.utils.pairwise(nx.dijkstra_path(graph, *topology.terminals))
    else:
        pairs = (edge[:2] for edge in nx.minimum_spanning_edges(graph))
    path = _product(max(link["p"] for link in graph[u][v].values()) for u, v in pairs)
    side = _weakest_side(topology, usable)
    return path, _product(1 - p for link, p in usable if (link.tail in side) != (link.head in side))


def _weakest_side(topology: Topology, links: Sequence[tuple[Link, Fraction]]) -> set[int]:
    import networkx as nx

    # Flows need whole numbers, and a link that never fails must cost more than all the others.
    costs = [round(minus_log(1 - p) * 2**60) if p < 1 else None for _, p in links]
    never = 1 + sum(filter(None, costs))
    graph = nx.empty_graph(topology.node_count)
    for ((tail, head, _, _), _), cost in zip(links, costs, strict=True):
        so_far = graph.get_edge_data(tail, head, {"weight": 0})["weight"]
        graph.add_edge(tail, head, weight=so_far + (never if cost is None else cost))
    checkpoint(_SEARCHING)
    if len(topology.terminals) == 2:
        return set(nx.minimum_cut(graph, *topology.terminals, capacity="weight")[1][0])
    return set(nx.stoer_wagner(graph, heap=_checked_heap)[1][0])


def _checked_heap() -> Any:
    """Each phase of the search asks for one."""
    from networkx.utils import BinaryHeap

    checkpoint(_SEARCHING)
    return BinaryHeap()


def _product(factors: Iterable[Fraction]) -> Fraction:
    return math.prod(factors, start=Fraction(1))
