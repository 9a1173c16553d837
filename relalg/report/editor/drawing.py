"""A network as the page holds it, and back.

A drawing has `nodes`, `links`, `terminals` (none means all), `failing`, `maxHops`, and `p` for
the parts that have no probability of their own. Numbers that a user types stay text. Each part
carries its other `attributes` along, so that a download does not lose them.
"""

import math
from collections import Counter
from collections.abc import Mapping
from typing import Any, TypeVar

import numpy as np

from relalg.algebra.numbers import exact_text
from relalg.errors import InputError, quoted
from relalg.formats.flattening import flatten
from relalg.formats.settings import SETTINGS
from relalg.model.graph_data import Edge, GraphData, Node
from relalg.model.network import Network
from relalg.model.system import System, name_text
from relalg.report.layout import MOST_NODES, positions, usual_gap

Drawing = dict[str, Any]
_Value = TypeVar("_Value")

_MOST_LINKS = 10_000
_PIXELS_ACROSS = 650
_PIXELS_BETWEEN_NODES = (85, 180)


def drawing_of(system: System) -> Drawing:
    if not isinstance(system, Network):
        raise InputError("the editor draws networks, not formulas or fault trees")
    _check_size(len(system._data.nodes), len(system._data.edges))
    data = flatten(system)
    points = np.array(list(positions(system).values())).conj()
    points /= usual_gap(points)
    extent = max(np.ptp(points.real), np.ptp(points.imag), 1)
    points *= np.clip(_PIXELS_ACROSS / extent, *_PIXELS_BETWEEN_NODES)

    def part(attributes: Mapping[str, Any], perfect: bool, *own_keys: str) -> dict[str, Any]:
        p = exact_text(attributes["p"]) if "p" in attributes else ""
        others = {key: value for key, value in attributes.items() if key not in ("p", *own_keys)}
        return {"p": p, "perfect": perfect, "attributes": others}

    nodes = [
        {"name": name, "x": round(point.real), "y": round(point.imag)}
        | part(
            node.attributes, system.failing != "edges" and old not in system._failing_nodes, "pos"
        )
        for (name, node), old, point in zip(
            data.nodes.items(), system._data.nodes, points, strict=True
        )
    ]
    links = [
        {"source": edge.tail, "target": edge.head, "name": edge.attributes.get("name", "")}
        | {"oneWay": not system._two_way[index]}
        | part(
            edge.attributes,
            system.failing != "nodes" and index not in system._failing_edges,
            "name",
            "both_ways",
        )
        for index, edge in enumerate(data.edges)
    ]
    return {
        "nodes": nodes,
        "links": links,
        "terminals": [] if system._terminals is None else data.attributes["terminals"],
        "failing": system.failing,
        "maxHops": "" if system.max_hops is None else str(system.max_hops),
        "attributes": part(data.attributes, False, *SETTINGS)["attributes"],
    }


def network_of(drawing: object, common: str = "") -> Network:
    """The network, in which parts with no probability of their own take `common`."""
    nodes, links = field(drawing, "nodes", list), field(drawing, "links", list)
    failing = field(drawing, "failing", str)
    _check_size(len(nodes), len(links))
    if not nodes:
        raise InputError("the drawing has no nodes")
    directed = any(field(link, "oneWay", bool) for link in links)
    data = GraphData(directed, attributes=field(drawing, "attributes", dict))
    for node in nodes:
        if (name := field(node, "name", str)) in data.nodes:
            raise InputError(f"two nodes are called {quoted(name)}")
        place = f"{_coordinate(node, 'x')},{-_coordinate(node, 'y')}"
        data.nodes[name] = Node(_attributes(node, failing != "edges", common) | {"pos": place})
    for link, name in zip(links, _link_names(links), strict=True):
        attributes = _attributes(link, failing != "nodes", common)
        if name:
            attributes["name"] = name
        if directed and not field(link, "oneWay", bool):
            attributes["both_ways"] = True
        if not data.nodes.keys() >= {link["source"], link["target"]}:
            raise InputError("a link ends at no node")
        data.edges.append(Edge(link["source"], link["target"], attributes))

    perfect = [node["name"] for node in nodes if failing != "edges" and node["perfect"]]
    if failing != "nodes" and any(link["perfect"] for link in links):
        named = zip(Network(data).components, links, strict=True)
        perfect += [name for name, link in named if link["perfect"]]
    terminals = field(drawing, "terminals", list) or "all"
    return Network(data, terminals, failing=failing, perfect=perfect, max_hops=_hops(drawing))


def field(record: object, key: str, kind: type[_Value]) -> _Value:
    """A member of an object in a request, which may hold anything."""
    value = record.get(key) if isinstance(record, dict) else None
    if not isinstance(value, kind):
        raise InputError(f"the request has no {kind.__name__} called {quoted(key)}")
    return value


def _check_size(nodes: int, links: int) -> None:
    if nodes > MOST_NODES or links > _MOST_LINKS:
        raise InputError(f"the editor holds at most {MOST_NODES:,} nodes and {_MOST_LINKS:,} links")


def _attributes(part: object, may_fail: bool, common: str) -> dict[str, Any]:
    """The page hides the probability of a part that cannot fail, so that one is not read."""
    p = field(part, "p", str).strip() or common
    fails = not field(part, "perfect", bool) and may_fail
    return field(part, "attributes", dict) | ({"p": p} if p and fails else {})


def _hops(drawing: object) -> int | None:
    text = field(drawing, "maxHops", str).strip()
    if text and not (text.isdecimal() and len(text) < 10):
        raise InputError(f"the most hops must be a whole number, not {quoted(text)}")
    if text and not field(drawing, "terminals", list):
        raise InputError("hops count from the first terminal, so mark the terminals")
    return int(text) if text else None


def _coordinate(node: dict[str, Any], axis: str) -> int:
    value = node.get(axis)
    if not isinstance(value, int | float) or not abs(value) < math.inf:
        raise InputError(f"the node {quoted(node['name'])} has no {axis}")
    return round(value)


def _link_names(links: list[Any]) -> list[str]:
    """Names count only if every link has one, so beside named links the rest take their ends."""
    given = [field(link, "name", str) for link in links]
    uses: Counter[tuple[str, str]] = Counter()
    names = []
    for link, name in zip(links, given, strict=True):
        ends = field(link, "source", str), field(link, "target", str)
        names.append(name or name_text((*ends, uses[ends]) if uses[ends] else ends))
        uses[ends] += 1
    return names if any(given) else given
