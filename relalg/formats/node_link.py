"""Node-link JSON, as networkx, D3 and topohub write it."""

import json
import re
from collections import ChainMap
from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_text
from relalg.errors import InputError, Place, quoted
from relalg.formats.building import add_links, check_declared, declare_node, is_one_way, truth
from relalg.formats.document import Document, check_nesting
from relalg.formats.flattening import is_decimal
from relalg.formats.settings import SETTINGS
from relalg.model.graph_data import Edge, GraphData
from relalg.model.system import name_text

_STRUCTURE = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}\n]')
_MEMBERS = {"nodes", "edges", "links", "directed", "graph", "id", "source", "target", "key"}
_GRAPH_MEMBERS = {"directed", *SETTINGS}
_TEXT_END = re.compile(r'"source"\s*+:\s*+"', re.IGNORECASE)


class _Object(dict[str, Any]):
    place: Place


def parse(document: Document) -> GraphData:
    root = _load(document)
    if isinstance(root, list) and all(isinstance(item, _Object) for item in root):
        root = _as_object(root, ("edges",), document.place())  # The rows of a table.
    lists = [key for key in ("edges", "links") if isinstance(root, _Object) and key in root]
    if len(lists) != 1:
        raise InputError('expected an object with "nodes", and with "edges" or "links"')
    settings = root.get("graph")
    settings = dict(settings) if isinstance(settings, _Object) else {}
    settings |= {key: value for key, value in root.items() if key.lower() in _GRAPH_MEMBERS}
    directed = truth(settings.pop("directed", document.directed or False), "directed", root.place)
    data = GraphData(directed, attributes=settings)
    nodes = [_as_object(node, ("id",), root.place) for node in _list(root, "nodes")]
    # In the older style of D3, nodes have no id, and links give their names or their positions.
    named_by = None
    if any("id" in node for node in nodes):
        named_by = "id"
    elif _TEXT_END.search(document.text):
        named_by = "name" if any("name" in node for node in nodes) else "id"
    for position, node in enumerate(nodes):
        name = _take_name(node, named_by) if named_by else str(position)
        declare_node(data, name, _attributes(node), node.place)

    def links() -> Iterator[tuple[Edge, bool]]:
        for item in _list(root, lists[0]):
            edge = _as_object(item, ("source", "target"), root.place)
            tail, head = _take_name(edge, "source"), _take_name(edge, "target")
            if "nodes" in root:
                check_declared(data, (tail, head), edge.place)
            if isinstance(edge.get("name"), list):
                edge["name"] = _take_name(edge, "name")
            one_way = is_one_way(edge, directed, edge.place)
            yield Edge(tail, head, _attributes(edge), edge.place), one_way

    return add_links(data, links())


def render(data: GraphData) -> str:
    def block(items: list[dict[str, Any]]) -> str:
        return "[" + ",".join("\n    " + _object_text(item) for item in items) + "\n  ]"

    nodes = [{"id": name, **node.attributes} for name, node in data.nodes.items()]
    edges = [{"source": edge.tail, "target": edge.head, **edge.attributes} for edge in data.edges]
    parallel = bool(data.bundles())
    return (
        f'{{\n  "directed": {json.dumps(data.directed)},\n  "multigraph": {json.dumps(parallel)},\n'
        f'  "graph": {_object_text(data.attributes)},\n'
        f'  "nodes": {block(nodes)},\n  "edges": {block(edges)}\n}}\n'
    )


def _load(document: Document) -> Any:
    """The JSON value, with numbers as their text, and objects that know their line."""
    places = iter(_object_places(document))

    def build(pairs: list[tuple[str, Any]]) -> _Object:
        result = _Object()
        result.place = next(places, document.place())
        for key, value in pairs:
            key = key.lower() if key.lower() in _MEMBERS else key
            if key in result:
                raise InputError(f"this object has {quoted(key)} twice", result.place)
            result[key] = value
        return result

    try:
        return json.loads(
            document.text,
            object_pairs_hook=build,
            parse_int=str,
            parse_float=str,
            parse_constant=str,
        )
    except json.JSONDecodeError as error:
        lax = document.text[error.pos : error.pos + 1] in ("/", "#", "]", "}")
        cause = f"bad JSON: {error.msg}" + "; it allows no comment, and no comma at an end" * lax
        raise InputError(cause, document.place(error.lineno)) from None


def _object_places(document: Document) -> list[Place]:
    """Where each object opens, in the order in which they close. Bounds the nesting too."""
    places, open_lines, line = [], [], 1
    for match in _STRUCTURE.finditer(document.text):
        if (mark := match[0]) == "\n":
            line += 1
        elif mark in "[{":
            open_lines.append(document.place(line))
            check_nesting(len(open_lines), open_lines[-1])
        elif mark in "]}" and open_lines:
            place = open_lines.pop()
            places += [place] if mark == "}" else []
    return places


def _list(root: _Object, key: str) -> list[Any]:
    items = root.get(key, [])
    if not isinstance(items, list):
        raise InputError(f'"{key}" must be a list', root.place)
    return items


def _as_object(item: Any, keys: tuple[str, ...], place: Place) -> _Object:
    """A node may be given as its bare name, and an edge as a pair."""
    if isinstance(item, _Object):
        return item
    items = [item] if len(keys) == 1 else item
    if not isinstance(items, list) or len(items) != len(keys):
        raise InputError(f"expected an object with {' and '.join(keys)}, not {quoted(item)}", place)
    result = _Object(zip(keys, items, strict=True))
    result.place = place
    return result


def _attributes(owner: _Object) -> dict[str, Any]:
    """The members, with those that some tools wrap in an object such as "data"."""
    wrapped = (owner.get(key) for key in ("data", "attributes", "properties", "metadata"))
    inner = (members for members in wrapped if isinstance(members, dict))
    return dict(ChainMap(owner, *inner))


def _take_name(owner: _Object, key: str) -> str:
    if key not in owner:
        raise InputError(f'this object has no "{key}"', owner.place)
    value = owner.pop(key)
    # networkx writes the nodes of its grids, which are pairs, as lists.
    parts = value if isinstance(value, list) else [value]
    if not all(isinstance(part, str) and part for part in parts):
        raise InputError(f'"{key}" must be text or a number, not {quoted(value)}', owner.place)
    name = name_text(tuple(value) if isinstance(value, list) else value)
    if re.search(r"[\ud800-\udfff]", name):
        raise InputError(f"{name!a} is not valid Unicode", owner.place)
    return name


def _object_text(values: dict[str, Any]) -> str:
    def text(value: object) -> str:
        if isinstance(value, Fraction):
            number = exact_text(value)
            return number if is_decimal(number) else json.dumps(number)
        return json.dumps(value, ensure_ascii=False)

    return "{" + ", ".join(f"{text(key)}: {text(value)}" for key, value in values.items()) + "}"
