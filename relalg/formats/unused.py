"""Warnings about what a file shows and the network does not use."""

import re
from collections.abc import Sequence

from relalg.errors import quoted, warn
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData, Node

_SUSPECT_NAME = re.compile(r"prob|reliab|avail|fail|outage|uptime|^[pq](?![a-z])", re.IGNORECASE)
_SUSPECT_VALUE = re.compile(r"\s*([pq]\s*=\s*)?(0?[.,][0-9]+|[0-9.,]+\s?%|[0-9.,]+[eE]-[0-9]+)\s*")
_UNREAD = re.compile("perfect|multiplicity|count", re.IGNORECASE)
_NEVER = re.compile(
    r"weight|cost|length|dist|width|height|size|^(lat|lon|[xyz]$|name$)", re.IGNORECASE
)


def warn_of_unused_probabilities(data: GraphData, failing: str) -> None:
    _check("nodes", list(data.nodes.values()), failing)
    _check("edges", data.edges, failing)


def warn_of_missing_arrows(data: GraphData) -> None:
    """yEd saves every graph as directed, even one that is drawn with plain lines."""
    for edge in data.edges if data.directed else ():
        if edge.attributes.get("arrowhead") == "none" and "both_ways" not in edge.attributes:
            warn(
                f"the edge {quoted(edge[:2])} has no arrowhead, but the file makes it one-way; "
                "settle it with directed=True or False (--directed, --undirected)",
                edge.place,
            )
            return


def _check(kind: str, parts: Sequence[Node | Edge], failing: str) -> None:
    columns: dict[str, list[Node | Edge]] = {}
    for part in parts:
        for key, value in part.attributes.items():
            if value not in (None, ""):
                columns.setdefault(key, []).append(part)
    given = [key for key in columns if probability_meaning(key)]
    for key in filter(_UNREAD.fullmatch, columns):
        advice = "list perfect parts in perfect= (--perfect), and give each parallel edge a row"
        warn(f"{quoted(key)} is ignored; {advice}", columns[key][0].place)
    if failing not in (kind, "both"):
        if given:
            warn(
                f"the {kind} have probabilities, which are ignored because only {failing} fail; "
                "use failing='both' (--failing both) to count them",
                columns[given[0]][0].place,
            )
        return
    for key, owners in columns.items():
        if key in given or _NEVER.search(key):
            continue
        values = (str(owner.attributes[key]) for owner in owners)
        if _SUSPECT_NAME.search(key) or (not given and all(map(_SUSPECT_VALUE.fullmatch, values))):
            warn(
                f"{quoted(key)} is ignored; if it is a probability, name it p (works) or q (fails)",
                owners[0].place,
            )
