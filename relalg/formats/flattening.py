"""A network as plain data that any writer can print: text names and simple attributes."""

import json
import math
import re
from collections import Counter
from collections.abc import Hashable, Mapping
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from relalg.algebra.numbers import exact_text
from relalg.errors import InputError, quoted
from relalg.formats.settings import SETTINGS
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData, Node
from relalg.model.network import Network
from relalg.model.system import name_text

_DECIMAL = re.compile(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?")
# Words that some format uses for its structure, or that the network's own state replaces.
_RESERVED = {
    *("graph", "node", "edge", "id", "key", "source", "target", "nodes"),
    *("directed", "multigraph", "dir", "both_ways", "named_by"),
}


def flatten(network: Network) -> GraphData:
    """What to write. Probabilities are Fractions under `p`; settings are graph attributes."""
    original = network._data
    if network._lost_nodes:
        lost = quoted(min(map(name_text, network._lost_nodes)))
        raise InputError(f"the node {lost} was given as down, which no file format can hold")
    nodes = {node: name_text(network._failing_nodes.get(node, node)) for node in original.nodes}
    names = list(map(name_text, network._edge_names))
    for group in (nodes.values(), names):
        for text, uses in Counter(group).items():
            if uses > 1:
                raise InputError(f"two different names are both written {quoted(text)}")

    def values(attributes: Mapping[Any, Any], component: Hashable, fails: bool) -> dict[str, Any]:
        known = fails and component in network.probabilities
        return ({"p": network.probabilities[component]} if known else {}) | _plain(attributes)

    data = GraphData(original.directed, attributes=_plain(original.attributes, *SETTINGS))
    failing_nodes, failing_edges = network._failing_nodes, network._failing_edges
    for node, name in nodes.items():
        attributes = original.nodes[node].attributes
        data.nodes[name] = Node(values(attributes, failing_nodes.get(node), node in failing_nodes))
    for index, edge in enumerate(original.edges):
        kept = _plain(edge.attributes, "name")
        kept = values(kept, failing_edges.get(index), index in failing_edges)
        if original.directed and network._two_way[index]:
            kept["both_ways"] = True
        data.edges.append(Edge(nodes[edge.tail], nodes[edge.head], kept))
    if names != list(map(name_text, data.keyed().names_by_ends())):
        data.edges = [
            edge._replace(attributes={"name": name, **edge.attributes})
            for edge, name in zip(data.edges, names, strict=True)
        ]

    perfect = []
    if network.failing != "edges":
        data.attributes |= {"failing": network.failing, "terminals": "all"}
        perfect += [name for node, name in nodes.items() if node not in failing_nodes]
    if network.failing != "nodes":
        perfect += [name for index, name in enumerate(names) if index not in failing_edges]
    if network._terminals is not None:
        data.attributes["terminals"] = [nodes[terminal] for terminal in network.terminals]
    if perfect:
        data.attributes["perfect"] = perfect
    if network.max_hops is not None:
        data.attributes["max_hops"] = network.max_hops
    return data


def attribute_text(value: object) -> str:
    """A value of `flatten`, for a format in which everything is text."""
    if isinstance(value, Fraction):
        return exact_text(value)
    return json.dumps(value, ensure_ascii=False) if isinstance(value, bool | list) else str(value)


def is_decimal(text: str) -> bool:
    """Whether every format may print this text as a number, unchanged."""
    return bool(_DECIMAL.fullmatch(text))


def _plain(attributes: Mapping[Any, Any], *unwanted: str) -> dict[str, Any]:
    """The text and numbers among attributes that mean nothing to relalg, such as labels."""
    kept: dict[str, Any] = {}
    for key, value in attributes.items():
        if not isinstance(key, str) or not key or probability_meaning(key):
            continue
        if key.casefold() in _RESERVED or key.casefold() in unwanted:
            continue
        if isinstance(value, str | bool):
            kept[key] = value
        elif isinstance(value, Integral):
            kept[key] = int(value)
        elif isinstance(value, Real) and math.isfinite(value):
            kept[key] = float(value)
    return kept
