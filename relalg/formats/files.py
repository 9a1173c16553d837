"""`read` and `write`: networks from and to files."""

import os
from collections.abc import Hashable, Iterable
from typing import IO

from relalg.errors import NOWHERE, InputError, Place, located, quoted, suggestion
from relalg.formats.document import Source, load
from relalg.formats.registry import FORMATS, format_by_content, format_by_suffix, named_format
from relalg.formats.settings import stored_settings
from relalg.formats.unused import warn_of_unused_probabilities
from relalg.limits import budgeted
from relalg.model.graph_data import GraphData
from relalg.model.network import Network
from relalg.model.system import System, require_system


@budgeted
def read(
    source: Source,
    terminals: Iterable[Hashable] | str | None = None,
    *,
    failing: str | None = None,
    perfect: Iterable[Hashable] | None = None,
    max_hops: int | None = None,
    values: str | None = None,
    directed: bool | None = None,
    format: str | None = None,
    encoding: str | None = None,
) -> Network:
    """The network in a file, or a named graph such as "petersen" or "grid:10x10".

    `source` is a path, an open file, "-" for standard input, or a name; a file that exists wins
    over a name. The `format` is by default told from the suffix, else from the content: "csv",
    "tsv", "edges", "matrix", "graphml", "gml", "json", "dot", "graph6" or "sparse6". Names in a
    file stay text, and probabilities stay exact.

    `terminals`, `failing`, `perfect`, `max_hops` and `values` are as in `Network`; each replaces
    what the file stores. `directed` gives the direction of a file that does not state it, such as
    a plain edge list. `encoding` names a legacy code page. Linear time.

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
    if isinstance(source, str) and source != "-" and _is_no_file(source):
        data, place = _named_graph(source), NOWHERE
    else:
        document = load(source, encoding)._replace(directed=directed)
        chosen = chosen or format_by_suffix(document.file) or format_by_content(document.text)
        with located(place := document.place()):
            data = chosen.parse(document)
    with located(place):
        if not data.nodes:
            raise InputError("the graph has no nodes")
        if directed not in (None, data.directed):
            stated = "directed" if data.directed else "undirected"
            raise InputError(f"directed={directed} contradicts the graph, which is {stated}")
        given = {"terminals": terminals, "failing": failing, "perfect": perfect}
        settings = stored_settings(data, given | {"max_hops": max_hops})
        network = Network(data, values=values, **settings)
    warn_of_unused_probabilities(data, network.failing)
    return network


@budgeted
def write(
    system: System, path: str | os.PathLike[str] | IO[str], *, format: str | None = None
) -> None:
    """Save a network, so that `read` gives it back with its names as text.

    `path` is a path or an open text file. The `format` is by default that of the suffix. The file
    keeps the graph, the terminals, what fails, the hop limit and the exact probabilities; a format
    that cannot hold one of them is an `InputError`. A file is replaced whole or not at all.
    Linear time, except for "matrix" and "graph6", which are quadratic in the nodes.

    >>> import sys
    >>> import relalg as ra
    >>> ra.write(ra.Network([("a", "b", {"q": 0.1})]), sys.stdout, format="csv")
    source,target,p
    a,b,0.9
    """
    from relalg.formats.round_trip import faithful_text
    from relalg.formats.saving import save

    if not isinstance(require_system(system), Network):
        raise InputError("only a network can be written")
    is_path = isinstance(path, str | os.PathLike)
    if not is_path and not hasattr(path, "write"):
        raise InputError(f"expected a path or an open text file, not {quoted(path)}")
    file = os.fsdecode(path) if isinstance(path, str | os.PathLike) else None
    with located(Place(file)):
        chosen = format_by_suffix(file) if format is None else named_format(format)
        if chosen is None:
            suffixes = ", ".join(entry.suffixes[0] for entry in FORMATS.values())
            raise InputError(f"give a format, or a name that ends in one of {suffixes}")
        assert isinstance(system, Network)
        text = faithful_text(system, chosen)
    if file is None:
        path.write(text)  # type: ignore[union-attr]
    elif file.casefold().endswith(".gz"):
        import gzip

        save(gzip.compress(text.encode(), mtime=0), file)
    else:
        save(text, file)


def _is_no_file(name: str) -> bool:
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
