"""Graphs by name, such as "petersen" or "grid:10x10". Nodes are the integers from 0."""

import math
import re
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

import networkx as nx

from relalg.errors import NOWHERE, InputError, quoted
from relalg.formats.building import check_size
from relalg.limits import reserve
from relalg.model.graph_data import Edge, GraphData, Node

_BYTES_FOR_A_PART = 600


class _Family(NamedTuple):
    """`size` bounds the nodes and the edges, and is cheap whatever the parameters."""

    example: str
    build: Callable[..., Any]
    size: Callable[..., int]
    least: int = 1
    parameters: range = range(1, 2)


def _lattice(*sides: int, periodic: bool = False) -> Any:
    graph = nx.empty_graph(1)
    for side in sides:
        line = nx.cycle_graph(side) if periodic else nx.path_graph(side)
        graph = nx.convert_node_labels_to_integers(
            nx.cartesian_product(graph, line), ordering="sorted"
        )
    return graph


def _lattice_size(*sides: int) -> int:
    return len(sides) * math.prod(sides)


def _complete(*parts: int) -> Any:
    return nx.complete_multipartite_graph(*parts) if parts[1:] else nx.complete_graph(*parts)


def _complete_size(*parts: int) -> int:
    inside = sum(math.comb(part, 2) for part in parts) if parts[1:] else 0
    return max(sum(parts), math.comb(sum(parts), 2) - inside)


def _fan(spokes: int) -> Any:
    graph = nx.star_graph(spokes)
    nx.add_path(graph, range(1, spokes + 1))
    return graph


def _truncated(solid: Any) -> Any:
    """Each corner of a polyhedron cut off, leaving a face."""
    embedding = nx.check_planarity(solid)[1]
    graph = nx.Graph(((tail, head), (head, tail)) for tail, head in solid.edges)
    for corner in solid:
        nx.add_cycle(graph, [(corner, other) for other in embedding.neighbors_cw_order(corner)])
    return graph


_SEVERAL = range(1, 33)
_FAMILIES = {
    "bipartite": _Family("3x3", _complete, _complete_size, parameters=range(2, 3)),
    "complete": _Family("8", _complete, _complete_size, parameters=_SEVERAL),
    "complete-digraph": _Family("4", lambda n: nx.complete_graph(n, nx.DiGraph), lambda n: n * n),
    "cycle": _Family("6", nx.cycle_graph, lambda n: n, least=3),
    "fan": _Family("5", _fan, lambda n: 2 * n),
    "grid": _Family("10x10", _lattice, _lattice_size, parameters=range(2, 33)),
    "hypercube": _Family("4", lambda n: _lattice(*[2] * n), lambda n: n << min(n - 1, 64)),
    "ladder": _Family("5", nx.ladder_graph, lambda n: 3 * n),
    "multipartite": _Family("2x2x2", _complete, _complete_size, parameters=range(2, 33)),
    "path": _Family("5", nx.path_graph, lambda n: n),
    "prism": _Family("5", nx.circular_ladder_graph, lambda n: 3 * n, least=3),
    "star": _Family("5", nx.star_graph, lambda n: n + 1),
    "torus": _Family(
        "4x4", lambda *sides: _lattice(*sides, periodic=True), _lattice_size, 3, range(2, 33)
    ),
    "wheel": _Family("6", nx.wheel_graph, lambda n: 2 * n, least=4),
}
_GRAPHS: dict[str, Callable[[], Any]] = {
    "bridge": lambda: nx.Graph([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]),
    "c60": lambda: _truncated(nx.icosahedral_graph()),
    "chvatal": nx.chvatal_graph,
    "cube": nx.cubical_graph,
    "desargues": nx.desargues_graph,
    "dodecahedron": nx.dodecahedral_graph,
    "frucht": nx.frucht_graph,
    "heawood": nx.heawood_graph,
    "icosahedron": nx.icosahedral_graph,
    "moebius-kantor": nx.moebius_kantor_graph,
    "octahedron": nx.octahedral_graph,
    "pappus": nx.pappus_graph,
    "petersen": nx.petersen_graph,
    "tetrahedron": nx.tetrahedral_graph,
    "triangle": lambda: nx.cycle_graph(3),
    "truncated-cube": nx.truncated_cube_graph,
    "truncated-icosahedron": lambda: _truncated(nx.icosahedral_graph()),
    "truncated-tetrahedron": nx.truncated_tetrahedron_graph,
    "tutte": nx.tutte_graph,
}
EXAMPLES = (*_GRAPHS, *(f"{name}:{family.example}" for name, family in _FAMILIES.items()))


def named_graph(text: str) -> GraphData | None:
    """The graph of this name, or None if the text does not begin with a known name."""
    name, colon, rest = text.casefold().partition(":")
    name = name.strip().replace("_", "-")
    if name in _GRAPHS:
        if colon:
            raise InputError(f"the graph {quoted(name)} takes no size")
        return _numbered(_GRAPHS[name]())
    if name not in _FAMILIES:
        return None
    family = _FAMILIES[name]
    words = [word.strip() for word in re.split("[x,\N{MULTIPLICATION SIGN}]", rest)]
    if len(words) not in family.parameters or not all(map(re.compile("[0-9]+").fullmatch, words)):
        raise InputError(f"cannot read the size in {quoted(text)}; write {name}:{family.example}")
    # Cutting a longer number short leaves it far too large.
    sizes = [int(word.lstrip("0")[:18] or 0) for word in words]
    if min(sizes) < family.least:
        raise InputError(f"the size in {quoted(text)} must be at least {family.least}")
    check_size(family.size(*sizes), NOWHERE)
    reserve(family.size(*sizes) * _BYTES_FOR_A_PART, f"the graph {quoted(text)}")
    return _numbered(family.build(*sizes))


def _numbered(graph: Any) -> GraphData:
    numbers = {node: number for number, node in enumerate(sorted(graph))}
    pairs = [(numbers[tail], numbers[head]) for tail, head in graph.edges]
    if not graph.is_directed():
        pairs = [(min(pair), max(pair)) for pair in pairs]
    nodes: dict[Hashable, Node] = dict.fromkeys(numbers.values(), Node({}))
    return GraphData(graph.is_directed(), nodes, [Edge(*pair, {}) for pair in sorted(pairs)])
