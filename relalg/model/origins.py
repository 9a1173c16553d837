"""Automatic names, such as (0, 1): two graphs may both have one without meaning one component."""

import hashlib
from collections.abc import Hashable, Mapping

from relalg.model.network import Network

# For each automatic name, the fingerprints of the graphs that it belongs to.
Origins = Mapping[Hashable, frozenset[bytes]]


def origins_of(network: Network) -> Origins:
    """Edges named by their ends are automatic, and so are nodes that are not named by text."""
    names = [name for node, name in network._failing_nodes.items() if not isinstance(node, str)]
    if network._has_automatic_names:
        names += network._failing_edges.values()
    return dict.fromkeys(names, frozenset([_fingerprint(network)])) if names else {}


def _fingerprint(network: Network) -> bytes:
    """Equal for graphs with the same nodes and edges, in any order and in any process."""
    graph = network._whole_graph
    ends = ([repr(edge.tail), repr(edge.head)] for edge in graph.edges)
    edges = sorted(ends if graph.directed else map(sorted, ends))
    return hashlib.sha256(
        ascii([graph.directed, sorted(map(repr, graph.nodes)), edges]).encode()
    ).digest()
