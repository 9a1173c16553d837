"""A graph as it was given: every node and edge in order, with its attributes and its place."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
from itertools import chain, count
from numbers import Integral
from typing import TYPE_CHECKING, Any, NamedTuple

from relalg.errors import NOWHERE, InputError, Place, quoted

if TYPE_CHECKING:
    import networkx as nx

# The attribute under which a probability with no name of its own is kept.
BARE_PROBABILITY = "probability"


class Node(NamedTuple):
    attributes: Mapping[Any, Any]
    place: Place = NOWHERE


class Edge(NamedTuple):
    """`key` tells parallel edges apart; `keyed` renumbers one that is taken."""

    tail: Hashable
    head: Hashable
    attributes: Mapping[Any, Any]
    place: Place = NOWHERE
    key: Hashable = 0


@dataclass
class GraphData:
    """What readers fill in and `Network` takes. Unlike networkx it merges and reorders nothing."""

    directed: bool = False
    nodes: dict[Hashable, Node] = field(default_factory=dict)
    edges: list[Edge] = field(default_factory=list)
    attributes: dict[Any, Any] = field(default_factory=dict)

    def add_edge(self, edge: Edge) -> None:
        """Add the edge, and any end that is not yet a node."""
        for end in (edge.tail, edge.head):
            if end not in self.nodes:
                self.nodes[end] = Node({}, edge.place)
        self.edges.append(edge)

    def ends(self, edge: Edge) -> Hashable:
        """What parallel edges have in common."""
        return (edge.tail, edge.head) if self.directed else frozenset((edge.tail, edge.head))

    def bundles(self) -> list[list[int]]:
        """The positions in `edges` of each set of two or more parallel edges."""
        first: dict[tuple[Hashable, Hashable], int] = {}
        bundles: dict[int, list[int]] = {}
        for index, edge in enumerate(self.edges):
            reverse = None if self.directed else first.get((edge.head, edge.tail))
            leader = first.setdefault(edge[:2], index) if reverse is None else reverse
            if leader != index:
                bundles.setdefault(leader, [leader]).append(index)
        return list(bundles.values())

    def keyed(self) -> GraphData:
        """A copy in which parallel edges have distinct keys."""
        edges = self.edges.copy()
        for bundle in self.bundles():
            keys: set[Hashable] = set()
            for index in bundle:
                key = edges[index].key
                if key in keys:
                    key = next(number for number in count(len(keys)) if number not in keys)
                    edges[index] = edges[index]._replace(key=key)
                keys.add(key)
        return GraphData(self.directed, dict(self.nodes), edges, dict(self.attributes))

    def names_by_ends(self) -> tuple[Hashable, ...]:
        """(u, v) for each edge, or (u, v, key) among parallel ones."""
        names: list[Hashable] = [edge[:2] for edge in self.edges]
        for index in chain.from_iterable(self.bundles()):
            names[index] = (*self.edges[index][:2], self.edges[index].key)
        return tuple(names)

    def to_networkx(self) -> nx.Graph:
        """The simplest class of networkx graph that holds every edge."""
        import networkx as nx

        parallel = bool(self.bundles())
        classes = [[nx.Graph, nx.MultiGraph], [nx.DiGraph, nx.MultiDiGraph]]
        graph = classes[self.directed][parallel]()
        graph.graph.update(self.attributes)
        graph.add_nodes_from((name, dict(node.attributes)) for name, node in self.nodes.items())
        graph.add_edges_from(
            (edge.tail, edge.head, *([edge.key] if parallel else []), dict(edge.attributes))
            for edge in self.edges
        )
        return graph


def graph_data(graph: Any) -> GraphData:
    """A keyed copy of a networkx graph, an iterable of edges, or a reader's result."""
    if isinstance(graph, GraphData):
        return graph.keyed()
    if isinstance(graph, getattr(sys.modules.get("networkx"), "Graph", ())):
        return _from_networkx(graph).keyed()
    if hasattr(graph, "shape") and (len(graph.shape) != 2 or graph.shape[0] == graph.shape[1]):
        raise InputError(
            "an array could be an adjacency matrix or a list of edges; pass "
            "networkx.from_numpy_array(array) for the first, or array.tolist() for the second"
        )
    is_view = type(graph).__module__.startswith("networkx")
    if is_view and type(graph).__name__.startswith(("In", "Out")):
        raise InputError("a view of edges does not keep their direction; pass the graph itself")
    if not isinstance(graph, Iterable) or (
        isinstance(graph, str | bytes | Mapping) and not is_view
    ):
        raise InputError(
            f"expected a networkx graph or an iterable of edges, not {quoted(graph)}; "
            "use read(name) for a file or a named graph"
        )
    return _from_edges(graph).keyed()


def _from_networkx(graph: nx.Graph) -> GraphData:
    nodes = {name: Node(dict(attributes)) for name, attributes in graph.nodes(data=True)}
    if graph.is_multigraph():
        rows = graph.edges(keys=True, data=True)
    else:
        rows = ((tail, head, 0, attributes) for tail, head, attributes in graph.edges(data=True))
    edges = [Edge(tail, head, dict(values), key=key) for tail, head, key, values in rows]
    return GraphData(graph.is_directed(), nodes, edges, dict(graph.graph))


def _from_edges(rows: Iterable[Any]) -> GraphData:
    data = GraphData()
    bare = []
    # Attributes are never changed, so parts that have none share one mapping.
    plain = Node({})
    for number, row in enumerate(rows, 1):
        is_row = type(row) is tuple or (isinstance(row, Iterable) and not isinstance(row, Mapping))
        items = tuple(row) if is_row else ()
        if len(items) == 2:
            attributes = plain.attributes
        elif len(items) != 3 or isinstance(row, str | bytes | Set):
            raise InputError(
                f"edge {number} is {quoted(row)}; expected (u, v) or (u, v, attributes)"
            )
        elif isinstance(items[2], Mapping):
            attributes = dict(items[2])
        else:
            bare.append(items[2])
            attributes = {BARE_PROBABILITY: items[2]}
        try:
            data.nodes[items[0]] = data.nodes[items[1]] = plain
        except TypeError:
            raise InputError(f"edge {number}, {quoted(row)}, has an unhashable node") from None
        data.edges.append(Edge(items[0], items[1], attributes))
    if None in data.nodes:
        raise InputError("None cannot be a node")
    if bare and all(isinstance(value, Integral) for value in bare):
        raise InputError(
            "the integer after the ends of each edge could be a key, a weight or a probability; "
            "pass (u, v) alone, or (u, v, {'p': value})"
        )
    return data
