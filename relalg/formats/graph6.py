"""graph6 and sparse6, the one-line formats of nauty."""

import re
from collections.abc import Hashable, Iterator
from itertools import chain, compress, product
from typing import Any

from relalg.errors import InputError, Place, quoted, warn
from relalg.formats.building import check_size
from relalg.formats.document import Document
from relalg.formats.settings import SETTINGS
from relalg.limits import checkpoint, reserve
from relalg.model.graph_data import Edge, GraphData, Node

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")
_SIX_BITS = {chr(63 + value): bits for value, bits in enumerate(product((0, 1), repeat=6))}


def parse(document: Document) -> GraphData:
    lines = [
        (line.strip(), document.place(number))
        for number, line in enumerate(document.text.split("\n"), 1)
        if line.strip()
    ]
    if len(lines) > 1:
        raise InputError(f"the file holds {len(lines):,} graphs; keep one", lines[1][1])
    return _graph(*lines[0])


def render_graph6(data: GraphData) -> str:
    import networkx as nx

    graph = _bare_graph(data, "graph6")
    if nx.number_of_selfloops(graph) or (simple := nx.Graph(graph)).size() < graph.size():
        raise InputError("graph6 cannot hold loops or parallel edges; use sparse6")
    reserve(len(graph) ** 2, "the graph6 text")
    return str(nx.to_graph6_bytes(simple, header=False).decode())


def render_sparse6(data: GraphData) -> str:
    import networkx as nx

    return str(nx.to_sparse6_bytes(_bare_graph(data, "sparse6"), header=False).decode())


def _graph(line: str, place: Place) -> GraphData:
    checkpoint("reading the graph")
    if not (match := _LINE.fullmatch(line)):
        raise InputError(f"{quoted(line)} is not in graph6 or sparse6", place)
    sparse, size, bits = match.groups()
    order = 0
    for letter in size[{1: 0, 4: 1, 8: 2}[len(size)] :]:
        order = order << 6 | ord(letter) - 63
    check_size(order, place)
    reserve(500 * order + 100 * len(bits), "the graph")
    if not sparse and len(bits) != (needed := -(-order * (order - 1) // 12)):
        cause = f"graph6 for {order:,} nodes has {needed:,} characters after the size"
        raise InputError(f"{cause}, not {len(bits):,}", place)
    pairs = sorted(_sparse_pairs(sparse + size + bits) if sparse else _dense_pairs(order, bits))
    nodes: dict[Hashable, Node] = dict.fromkeys(range(order), Node({}, place))
    return GraphData(False, nodes, [Edge(tail, head, {}, place) for tail, head in pairs])


def _dense_pairs(order: int, bits: str) -> Iterator[tuple[int, int]]:
    """The upper triangle, column by column. A sweep would spend most of its time in networkx."""
    pairs = ((tail, head) for head in range(order) for tail in range(head))
    return compress(pairs, chain.from_iterable(map(_SIX_BITS.__getitem__, bits)))


def _sparse_pairs(line: str) -> Iterator[tuple[int, int]]:
    import networkx as nx

    return ((min(ends), max(ends)) for ends in nx.from_sparse6_bytes(line.encode()).edges())


def _bare_graph(data: GraphData, format_name: str) -> Any:
    import networkx as nx

    parts: list[Node | Edge] = [*data.nodes.values(), *data.edges]
    lost = [name for name in SETTINGS if name in data.attributes]
    lost += ["direction"] * data.directed
    lost += ["probabilities"] * any("p" in part.attributes for part in parts)
    if lost:
        raise InputError(f"{format_name} cannot hold the {', '.join(lost)}; use GraphML or JSON")
    names = list(map(str, range(len(data.nodes))))
    numbered = set(names) == set(data.nodes)
    if not numbered or any("name" in edge.attributes for edge in data.edges):
        warn(f"{format_name} holds no names; nodes are numbered from 0, and edges by their ends")
    numbers = {name: number for number, name in enumerate(names if numbered else data.nodes)}
    graph = nx.empty_graph(len(numbers), nx.MultiGraph)
    graph.add_edges_from((numbers[edge.tail], numbers[edge.head]) for edge in data.edges)
    return graph
