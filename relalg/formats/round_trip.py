"""The text of a network, read back before it is saved, so that no file says something else."""

import warnings
from collections import Counter
from collections.abc import Hashable

from relalg.errors import InputError, InputWarning
from relalg.formats.document import Document, normalised
from relalg.formats.flattening import flatten
from relalg.formats.registry import Format
from relalg.formats.settings import stored_settings
from relalg.model.graph_data import GraphData
from relalg.model.network import Network


def faithful_text(network: Network, chosen: Format) -> str:
    data = flatten(network)
    if not data.nodes:
        raise InputError("the graph has no nodes")
    text = chosen.render(data)
    if not chosen.keeps_names:
        return text
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            parsed = chosen.parse(Document(normalised(text, None)))
            copy = flatten(Network(parsed, **stored_settings(parsed, {})))
    except InputError as error:
        error.line = None
        raise InputError(f"this network would not read back from {chosen.name}: {error}") from None
    wanted, found = _aspects(data), _aspects(copy)
    for aspect in wanted:
        if wanted[aspect] != found[aspect]:
            advice = "" if chosen.name == "json" else "; use JSON or GraphML"
            raise InputError(
                f"the format {chosen.name} cannot hold this network's {aspect}{advice}"
            )
    return text


def _aspects(data: GraphData) -> dict[str, object]:
    """What must survive, whatever the order of the nodes and edges."""

    def edges(*keys: str) -> Counter[Hashable]:
        return Counter((data.ends(edge), *map(edge.attributes.get, keys)) for edge in data.edges)

    return {
        "node names": set(data.nodes),
        "direction": data.directed,
        "edges": edges(),
        "two-way links": edges("both_ways"),
        "edge names": edges("both_ways", "name"),
        "edge probabilities": edges("both_ways", "name", "p"),
        "node probabilities": {name: node.attributes.get("p") for name, node in data.nodes.items()},
        "perfect parts": len(data.attributes.get("perfect", ())),
        **{name: data.attributes.get(name) for name in ("terminals", "failing", "max_hops")},
    }
