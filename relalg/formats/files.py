"""`read`: a system from files, or a graph by its name."""

import os
from collections.abc import Hashable, Iterable, Sequence
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_number
from relalg.errors import InputError, Place, located, quoted, suggestion, warn
from relalg.formats.document import Document, Source, load
from relalg.formats.registry import Format, format_of, named_format
from relalg.formats.settings import stored_settings
from relalg.formats.unused import warn_of_missing_arrows, warn_of_unused_probabilities
from relalg.limits import budgeted
from relalg.model.graph_data import GraphData
from relalg.model.network import Network
from relalg.model.system import System, name_list, name_text


@budgeted
def read(
    source: Source | Sequence[Source],
    terminals: Iterable[Hashable] | str | None = None,
    *,
    failing: str | None = None,
    perfect: Iterable[Hashable] | None = None,
    max_hops: int | None = None,
    values: str | None = None,
    directed: bool | None = None,
    top: str | None = None,
    mission_time: object = None,
    format: str | None = None,
    encoding: str | None = None,
) -> System:
    """The system in a file, or a named graph such as "petersen" or "grid:10x10".

    `source` is a path, an open file, "-" for standard input, a name, or a list of Open-PSA files
    that form one model; a file that exists wins over a name. The `format` is by default told from
    the suffix, else from the content. Networks: "csv", "tsv", "edges", "matrix", "graphml", "gml",
    "json", "dot", "graph6", "sparse6". Logic: "open-psa", "galileo", "formula", "paths", "cuts".
    Names in a file stay text, and probabilities stay exact. `encoding` names a legacy code page.

    `terminals`, `failing`, `perfect`, `max_hops` and `values` are as in `Network`; each replaces
    what the file stores. `directed` gives the direction of a file that does not state it, such as
    a plain edge list; False also makes one-way links two-way. In a fault tree a component works
    when its event has not occurred; `top` picks the top gate, and failure laws are taken at
    `mission_time`. Linear time.

    >>> import io
    >>> import relalg as ra
    >>> ra.read("grid:3x3", terminals=[0, 8])
    <Network: 9 nodes, 12 edges, 2 terminals, failing edges>
    >>> ra.read(io.StringIO("from;to;q\\na;b;0,1")).probabilities["a", "b"]
    Fraction(9, 10)
    """
    if directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None, not {quoted(directed)}")
    chosen = None if format is None else named_format(format)
    options = {"terminals": terminals, "failing": failing, "perfect": perfect, "max_hops": max_hops}
    options = {**options, "values": values, "directed": directed}
    logic_options = {"top": top, "mission_time": mission_time}
    sources: list[Any] = list(source) if isinstance(source, list | tuple) else [source]
    if not sources or any(isinstance(item, list | tuple) for item in sources):
        raise InputError("expected one or more files; use Network(edges) for a list of edges")
    first = sources[0]
    if not sources[1:] and isinstance(first, str) and first != "-" and is_no_file(first):
        data = _named_graph(first)
        _refuse_options(logic_options, "a network")
        return _network(data, options)
    documents = [load(item, encoding)._replace(directed=directed) for item in sources]
    for document in documents[::-1]:
        found = chosen or format_of(document)
        if sources[1:] and found.name != "open-psa":
            cause = f"only Open-PSA files can be read together, and this is {found.name}"
            raise InputError(cause, document.place())
    with located(documents[0].place()):
        return from_documents(documents, found, options | logic_options)


def from_documents(documents: Sequence[Document], chosen: Format, given: dict[str, Any]) -> System:
    """The system in text that is already loaded. `given` holds keywords of `read`."""
    options = dict(given)
    top, time = options.pop("top", None), options.pop("mission_time", None)
    if not chosen.holds_logic:
        _refuse_options({"top": top, "mission_time": time}, "a network")
        return _network(chosen.parse(documents[0]), options)
    from relalg.formats.logic.definitions import Choices

    perfect = options.pop("perfect", None)
    _refuse_options(options, "a fault tree, a formula or a list of sets")
    if top is not None and not isinstance(top, str):
        raise InputError(f"top must be the name of a gate, not {quoted(top)}")
    system: System = chosen.parse(documents, Choices(top, None if time is None else _time(time)))
    if perfect is None:
        return system
    return system.given(up=map(name_text, name_list(perfect, "perfect")))


def _time(value: object) -> Fraction:
    with located(Place("the mission time")):
        if (time := exact_number(value)) < 0:
            raise InputError(f"{quoted(value)} is negative")
    return time


def _network(data: GraphData, given: dict[str, Any]) -> Network:
    options = dict(given)
    if not data.nodes:
        raise InputError("the graph has no nodes")
    directed = options.pop("directed", None)
    if directed is None:
        warn_of_missing_arrows(data)
    elif directed != data.directed:
        _drop_direction(data)
    network = Network(data, **stored_settings(data, options))
    warn_of_unused_probabilities(data, network.failing)
    all_fail = network.failing == "edges" and len(network.components) == len(data.edges)
    if all_fail and isinstance(perfect := options.get("perfect"), list) and perfect:
        warn("perfect (--perfect) names only nodes, which do not fail here; an edge is (u,v)")
    return network


def _drop_direction(data: GraphData) -> None:
    if not data.directed:
        raise InputError("directed=True contradicts the graph, which is undirected")
    arcs = {edge[:2] for edge in data.edges if edge.tail != edge.head}
    for edge in data.edges:
        if (edge.head, edge.tail) in arcs:
            raise InputError(
                f"directed=False contradicts the graph: {quoted(edge[:2])} and its reverse could "
                "be one link or two",
                edge.place,
            )
    data.directed = False


def _refuse_options(options: dict[str, Any], kind: str) -> None:
    for name, value in options.items():
        if value is not None:
            raise InputError(f"{name} (--{name.replace('_', '-')}) does not apply to {kind}")


def is_no_file(name: str) -> bool:
    """Whether `name` may be a named graph. A folder called "petersen" does not hide that graph."""
    return not os.path.exists(name) or os.path.isdir(name)


def _named_graph(name: str) -> GraphData:
    from relalg.formats.named_graphs import EXAMPLES, named_graph

    if (data := named_graph(name)) is not None:
        return data
    if os.path.isdir(name):
        raise InputError("this is a folder; name one file in it", Place(name))
    if "\n" in name:
        raise InputError("expected the name of a file; to read text, pass io.StringIO(text)")
    folder = os.path.dirname(name)
    try:
        neighbours = [os.path.join(folder, entry) for entry in os.listdir(folder or ".")]
    except (OSError, ValueError):
        neighbours = []
    hint = suggestion(name, [*EXAMPLES, *neighbours])
    raise InputError(f"there is no file or named graph {quoted(name)}{hint}")
