"""The rules that readers share as they fill a model."""

import unicodedata
from collections.abc import Hashable, Iterable, Mapping
from typing import Any

from relalg.errors import InputError, Place, quoted, suggestion, warn
from relalg.limits import checkpoint
from relalg.model.graph_data import Edge, GraphData, Node

MOST_PARTS = 2_000_000

_TRUE = {"true", "yes", "y", "1", "1.0"}
_FALSE = {"false", "no", "n", "0", "0.0"}


def check_size(parts: int, place: Place) -> None:
    """Refuse a graph of this many nodes, or edges, before it is built."""
    if parts > MOST_PARTS:
        raise InputError(f"the graph has more than {MOST_PARTS:,} nodes or edges", place)


def truth(value: object, what: str, place: Place) -> bool:
    word = str(value).strip().casefold()
    if word not in _TRUE | _FALSE:
        raise InputError(f"{what} must be true or false, not {quoted(value)}", place)
    return word in _TRUE


def declare_node(data: GraphData, name: str, attributes: Mapping[str, Any], place: Place) -> None:
    if name in data.nodes:
        raise InputError(f"the node {quoted(name)} is declared twice", place)
    data.nodes[name] = Node(attributes, place)


def check_declared(data: GraphData, ends: Iterable[Hashable], place: Place) -> None:
    for end in ends:
        if end not in data.nodes:
            hint = suggestion(end, data.nodes)
            raise InputError(f"the edge ends at {quoted(end)}, which is not a node{hint}", place)


def add_links(data: GraphData, links: Iterable[tuple[Edge, bool]]) -> GraphData:
    """Add edges, each with whether it is one-way. One one-way edge makes the graph directed."""
    two_way = []
    for edge, one_way in links:
        if len(data.edges) % 4096 == 0:
            checkpoint("reading the edges", len(data.edges))
        if one_way:
            data.directed = True
        else:
            two_way.append(len(data.edges))
        data.add_edge(edge)
        check_size(len(data.edges), edge.place)
    for index in two_way if data.directed else ():
        edge = data.edges[index]
        data.edges[index] = edge._replace(attributes={**edge.attributes, "both_ways": True})
    return data


def warn_of_twin_names(names: Iterable[tuple[Hashable, Place]]) -> None:
    """Where a name needs no declaration, a second spelling of it passes for a new one."""
    seen: dict[str, Hashable] = {}
    for name, place in names:
        look = " ".join(unicodedata.normalize("NFKC", str(name)).split())
        if look.endswith(".0") and look[:-2].isdecimal():  # From a column of floats.
            look = look[:-2]
        twin = seen.setdefault(look.casefold() if len(look) > 1 else look, name)
        if twin != name:
            warn(f"{quoted(twin)} and {quoted(name)} look alike, but are two names", place)
            return


def is_one_way(attributes: dict[str, Any], default: bool, place: Place) -> bool:
    """Take an edge's own `directed` out of its attributes."""
    keys = [key for key in attributes if key.casefold() == "directed"]
    return truth(attributes.pop(keys[0]), "directed", place) if keys else default
