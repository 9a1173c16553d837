"""The cell that a family of networks repeats."""

from collections.abc import Hashable, Iterable
from typing import Any

from relalg.errors import InputError, NotApplicable, quoted, suggestion
from relalg.limits import checkpoint, reserve
from relalg.model.graph_data import Edge, GraphData, Node, graph_data
from relalg.model.network import Network
from relalg.model.system import System, name_list, name_text

Pair = tuple[Hashable, Hashable]

_BYTES_FOR_A_PART = 1500


class Cell:
    """A piece of a network. Member n of its family is n copies in a row, for n from 1.

    `graph` is an undirected networkx graph or an iterable of edges. Each copy's nodes `right` are
    the next copy's nodes `left`, in order; a node that has the same place in both is shared by all
    copies, like the hub of a wheel. `start` and `end` are further edges that occur once, among
    the `left` nodes of the first copy and the `right` nodes of the last. With `ring=True` the last
    copy's `right` nodes are the first copy's `left`.

    `ends` are the terminals of `terminals="ends"`: a `left` node of the first copy and a `right`
    node of the last. By default they are `left[0]` and `right[-1]`. Linear time.

    >>> import relalg as ra
    >>> diamond = ra.Cell([("a", "u"), ("a", "v"), ("u", "b"), ("v", "b")], ["a"], ["b"])
    >>> ra.closed_form(diamond, terminals="ends").expr
    p**(2*n)*(2 - p**2)**n
    """

    def __init__(
        self,
        graph: Any,
        left: Iterable[Hashable],
        right: Iterable[Hashable],
        *,
        start: Iterable[Pair] = (),
        end: Iterable[Pair] = (),
        ring: bool = False,
        ends: Iterable[Hashable] | None = None,
    ) -> None:
        data = _cell_data(graph)
        self._nodes = tuple(data.nodes)
        self._edges = tuple((edge.tail, edge.head) for edge in data.edges)
        self._left = _boundary(left, self._nodes, "left")
        self._right = _boundary(right, self._nodes, "right")
        if len(self._left) != len(self._right):
            raise InputError(
                f"left and right must have equally many nodes, not {len(self._left)} and "
                f"{len(self._right)}"
            )
        self._start = _pairs(start, self._left, "start", "left")
        self._end = _pairs(end, self._right, "end", "right")
        if not isinstance(ring, bool):
            raise InputError(f"ring must be True or False, not {quoted(ring)}")
        self._ring = ring
        self._ends = self._left[0], self._right[-1]
        if ends is not None:
            names = name_list(ends, "ends")
            if ring:
                raise InputError("a ring has no ends")
            if len(names) != 2:
                raise InputError("ends must be two nodes: one of left, then one of right")
            self._ends = _find(names[0], self._left, "left"), _find(names[1], self._right, "right")

    def _network(self, copies: int, between_ends: bool) -> Network:
        """A member, with its nodes numbered from 0."""
        parts = len(self._nodes) + len(self._edges)
        reserve(copies * parts * _BYTES_FOR_A_PART, "the member of the family")
        first = {node: number for number, node in enumerate(self._left)}
        boundary, size = list(first.values()), len(first)
        pairs = [(first[tail], first[head]) for tail, head in self._start]
        for copy in range(copies):
            checkpoint("building the member", copy, copies)
            numbers = dict(zip(self._left, boundary, strict=True))
            for node in self._nodes:
                if node not in numbers:
                    numbers[node], size = size, size + 1
            pairs += [(numbers[tail], numbers[head]) for tail, head in self._edges]
            boundary = [numbers[node] for node in self._right]
        pairs += [(numbers[tail], numbers[head]) for tail, head in self._end]
        names = _merged(size, enumerate(boundary) if self._ring else ())
        data = GraphData(
            nodes=dict.fromkeys(names, Node({})),
            edges=[Edge(names[tail], names[head], {}) for tail, head in pairs],
        )
        ends = [first[self._ends[0]], boundary[self._right.index(self._ends[1])]]
        return Network(data, ends if between_ends else None)

    def __repr__(self) -> str:
        return (
            f"<Cell: {len(self._nodes)} nodes, {len(self._edges)} edges, width {len(self._left)}>"
        )


def _cell_data(graph: Any) -> GraphData:
    if isinstance(graph, System) and not isinstance(graph, Network):
        raise NotApplicable("a cell is a graph, not a logic system")
    if isinstance(graph, Network) and len(graph._failing_edges) != len(graph._data.edges):
        raise NotApplicable("every edge of a cell must be able to fail")
    if isinstance(graph, Network) and (graph.failing != "edges" or graph.max_hops is not None):
        raise NotApplicable("a cell has no failing nodes and no hop limit")
    data = graph._data if isinstance(graph, Network) else graph_data(graph)
    if data.directed:
        raise NotApplicable("a cell is an undirected graph, and this one is directed")
    return data


def _boundary(names: Any, nodes: tuple[Hashable, ...], what: str) -> tuple[Hashable, ...]:
    if isinstance(names, set | frozenset) and len(names) > 1:
        raise InputError(f"the order of {what} matters, so give it as a list")
    found = tuple(_find(name, nodes, "the cell") for name in name_list(names, what))
    if not found:
        raise InputError(f"{what} is empty, so the copies would not touch")
    if len(set(found)) < len(found):
        raise InputError(f"{what} holds a node twice")
    return found


def _pairs(edges: Any, nodes: tuple[Hashable, ...], what: str, side: str) -> tuple[Pair, ...]:
    try:
        data = _cell_data(edges)
        return tuple((_find(e.tail, nodes, side), _find(e.head, nodes, side)) for e in data.edges)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def _find(name: Any, nodes: tuple[Hashable, ...], where: str) -> Hashable:
    """The node of this name or, failing that, the one whose name has the same text."""
    if isinstance(name, Hashable) and name in nodes:
        return nodes[nodes.index(name)]
    alike = [node for node in nodes if name_text(node) == name_text(name)]
    if len(alike) != 1:
        raise InputError(f"{quoted(name)} is not a node of {where}{suggestion(name, nodes)}")
    return alike[0]


def _merged(size: int, same: Iterable[tuple[int, int]]) -> list[int]:
    """New numbers from 0 for `size` nodes, of which the pairs in `same` become one."""
    labels = list(range(size))
    for a, b in same:
        kept, gone = sorted((labels[a], labels[b]))
        labels = [kept if label == gone else label for label in labels]
    numbers = {label: number for number, label in enumerate(dict.fromkeys(labels))}
    return [numbers[label] for label in labels]
