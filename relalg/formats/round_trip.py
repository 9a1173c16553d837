"""The text of a system, read back before it is saved, so that no file says something else."""

import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator
from contextlib import contextmanager

from relalg.errors import InputError, InputWarning
from relalg.formats.document import Document, normalised
from relalg.formats.flattening import flatten
from relalg.formats.logic.definitions import Choices
from relalg.formats.registry import Format
from relalg.formats.settings import stored_settings
from relalg.model.graph_data import GraphData
from relalg.model.logic import Logic
from relalg.model.network import Network


def network_text(network: Network, chosen: Format) -> str:
    data = flatten(network)
    if not data.nodes:
        raise InputError("the graph has no nodes")
    text = chosen.render(data)
    if not chosen.keeps_names:
        return text
    with _reading_back(chosen):
        parsed = chosen.parse(Document(normalised(text, None)))
        copy = flatten(Network(parsed, **stored_settings(parsed, {})))
    wanted, found = _aspects(data), _aspects(copy)
    for aspect in wanted:
        if wanted[aspect] != found[aspect]:
            advice = "" if chosen.name == "json" else "; use JSON or GraphML"
            raise InputError(
                f"the format {chosen.name} cannot hold this network's {aspect}{advice}"
            )
    return text


def logic_text(logic: Logic, chosen: Format, sets: Iterable[Iterable[str]] | None = None) -> str:
    """The names of `logic` are text. `sets` are for the formats that list them."""
    text = chosen.render(logic) if sets is None else chosen.render(logic, sets)
    with _reading_back(chosen):
        copy = chosen.parse([Document(normalised(text, None))], Choices())
    if (copy.components, copy.probabilities) != (logic.components, logic.probabilities):
        raise InputError(f"the format {chosen.name} cannot hold this system's names")
    return text


@contextmanager
def _reading_back(chosen: Format) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            yield
    except InputError as error:
        error.line = None
        raise InputError(f"this system would not read back from {chosen.name}: {error}") from None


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
