"""A graph as it was given: every node and edge in order, with its attributes and its place."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Set
from dataclasses import dataclass, field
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
    """`key` tells parallel edges apart; None numbers them from 0 in order."""

    tail: Hashable
    head: Hashable
    attributes: Mapping[Any, Any]
    place: Place = NOWHERE
    key: Hashable = None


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

    def keyed(self) -> GraphData:
        """A copy in which parallel edges have distinct keys."""
        taken: dict[Hashable, set[Hashable]] = {}
        edges = []
        for edge in self.edges:
            keys = taken.setdefault(self.ends(edge), set())
            key = edge.key
            if key is None or key in keys:
                key = len(keys)
                while key in keys:
                    key += 1
            keys.add(key)
            edges.append(Edge(edge.tail, edge.head, edge.attributes, edge.place, key))
        return GraphData(self.directed, dict(self.nodes), edges, dict(self.attributes))

    def to_networkx(self) -> nx.Graph:
        """The simplest class of networkx graph that holds every edge."""
        import networkx as nx

        parallel = len({self.ends(edge) for edge in self.edges}) < len(self.edges)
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
        rows = ((tail, head, None, attributes) for tail, head, attributes in graph.edges(data=True))
    edges = [Edge(tail, head, dict(values), key=key) for tail, head, key, values in rows]
    return GraphData(graph.is_directed(), nodes, edges, dict(graph.graph))


def _from_edges(rows: Iterable[Any]) -> GraphData:
    data = GraphData()
    bare = []
    for number, row in enumerate(rows, 1):
        items = list(row) if isinstance(row, Iterable) and not isinstance(row, Mapping) else []
        if len(items) not in (2, 3) or (len(items) == 3 and isinstance(row, str | bytes | Set)):
            raise InputError(
                f"edge {number} is {quoted(row)}; expected (u, v) or (u, v, attributes)"
            )
        tail, head = items[:2]
        extra = items[2] if len(items) == 3 else {}
        if not isinstance(extra, Mapping):
            bare.append(extra)
            extra = {BARE_PROBABILITY: extra}
        try:
            data.add_edge(Edge(tail, head, dict(extra)))
        except TypeError:
            raise InputError(f"edge {number}, {quoted(row)}, has an unhashable node") from None
    if None in data.nodes:
        raise InputError("None cannot be a node")
    if bare and all(isinstance(value, Integral) for value in bare):
        raise InputError(
            "the integer after the ends of each edge could be a key, a weight or a probability; "
            "pass (u, v) alone, or (u, v, {'p': value})"
        )
    return data
