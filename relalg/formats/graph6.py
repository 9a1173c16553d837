"""graph6 and sparse6, the one-line formats of nauty. networkx packs and unpacks the bits."""

import re
from collections.abc import Hashable, Iterator
from typing import Any

import networkx as nx

from relalg.errors import InputError, Place, located, quoted, warn
from relalg.formats.building import check_size
from relalg.formats.document import Document, Source, opened
from relalg.formats.settings import SETTINGS
from relalg.limits import checkpoint, reserve
from relalg.model.graph_data import Edge, GraphData, Node
from relalg.model.network import Network

_LINE = re.compile(r"(?:>>(?:graph|sparse)6<<)?(:?)(~~[?-~]{6}|~[?-~]{3}|[?-}])([?-~]*)")


def parse(document: Document) -> GraphData:
    lines = [
        (line.strip(), document.place(number))
        for number, line in enumerate(document.text.split("\n"), 1)
        if line.strip()
    ]
    if len(lines) > 1:
        raise InputError(f"the file holds {len(lines):,} graphs; keep one", lines[1][1])
    return _graph(*lines[0])


def networks(source: Source, **options: Any) -> Iterator[Network]:
    """A network for each line of a stream, lazily. `options` go to `Network`.

    >>> import io
    >>> [len(network.components) for network in networks(io.StringIO("Bw\\nC~\\n"))]
    [3, 6]
    """
    with opened(source) as (stream, file):
        for number, line in enumerate(stream, 1):
            text = line if isinstance(line, str) else line.decode(errors="replace")
            if text := text.lstrip("\ufeff").strip():
                with located(place := Place(file, number)):
                    network = Network(_graph(text, place), **options)
                yield network


def render_graph6(data: GraphData) -> str:
    graph = _bare_graph(data, "graph6")
    if nx.number_of_selfloops(graph) or (simple := nx.Graph(graph)).size() < graph.size():
        raise InputError("graph6 cannot hold loops or parallel edges; use sparse6")
    reserve(len(graph) ** 2, "the graph6 text")
    return str(nx.to_graph6_bytes(simple, header=False).decode())


def render_sparse6(data: GraphData) -> str:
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
    unpack = nx.from_sparse6_bytes if sparse else nx.from_graph6_bytes
    pairs = sorted(map(sorted, unpack((sparse + size + bits).encode()).edges()))
    nodes: dict[Hashable, Node] = dict.fromkeys(range(order), Node({}, place))
    return GraphData(False, nodes, [Edge(tail, head, {}, place) for tail, head in pairs])


def _bare_graph(data: GraphData, format_name: str) -> Any:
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
