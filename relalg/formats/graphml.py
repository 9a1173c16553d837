"""GraphML. Nodes are named by `id`, and values stay the text that the file holds."""

from collections.abc import Iterable, Mapping
from typing import Any

from relalg.errors import InputError, quoted
from relalg.formats.building import add_links, check_declared, declare_node, is_one_way, truth
from relalg.formats.document import Document
from relalg.formats.flattening import attribute_text, is_decimal
from relalg.formats.xml_tree import Element, escaped, parse_xml
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData

_CHILDREN = {
    "graphml": {"desc", "key", "data", "graph"},
    "graph": {"desc", "data", "node", "edge"},
    "node": {"desc", "data", "port"},
    "edge": {"desc", "data"},
}
_REFUSALS = {
    "graph": "nested graphs are not supported; ungroup the nodes",
    "hyperedge": "hyperedges are not supported; use a node joined to each end",
}


class _Keys:
    """The attributes that a file declares, and their defaults."""

    def __init__(self, root: Element) -> None:
        self._names: dict[str, str] = {}
        self._defaults: dict[str, dict[str, str]] = {"graph": {}, "node": {}, "edge": {}}
        for key in root.all("key"):
            identifier = key.required("id")
            name = key.attributes.get("attr.name", identifier)
            if self._names.setdefault(identifier, name) != name:
                raise InputError(f"the key {quoted(identifier)} is declared twice", key.place)
            for default in key.all("default"):
                for tag, defaults in self._defaults.items():
                    if key.attributes.get("for", "all") in (tag, "all"):
                        defaults[name] = default.text

    def values(self, owner: Element) -> dict[str, Any]:
        _check_children(owner)
        # Hand-written files put a probability on the element itself.
        values = {key: text for key, text in owner.attributes.items() if probability_meaning(key)}
        for item in owner.all("data"):
            key = item.required("key")
            if key not in self._names:
                raise InputError(f"the key {quoted(key)} is not declared", item.place)
            name = self._names[key]
            if item.children:
                values = _drawn(item) | values
            elif values.get(name, item.text) != item.text and probability_meaning(name):
                raise InputError(f"this {owner.tag} has two values for {quoted(name)}", item.place)
            else:
                values[name] = item.text
        return self._defaults[owner.tag] | values


def parse(document: Document) -> GraphData:
    root = parse_xml(document)
    if root.tag != "graphml":
        raise InputError(f"expected <graphml>, not <{root.tag}>", root.place)
    _check_children(root)
    graphs = root.all("graph")
    if not graphs:
        raise InputError("there is no <graph> in this GraphML file", root.place)
    if len(graphs) > 1:
        raise InputError("the file holds several graphs; keep one", graphs[1].place)
    graph, keys = graphs[0], _Keys(root)
    unstated = "directed" if document.directed else "undirected"
    default = graph.attributes.get("edgedefault", unstated).strip().casefold()
    if default not in ("directed", "undirected"):
        raise InputError(
            f"edgedefault must be directed or undirected, not {quoted(default)}", graph.place
        )
    data = GraphData(default == "directed", attributes=keys.values(graph))
    for node in graph.all("node"):
        declare_node(data, node.required("id"), keys.values(node), node.place)

    def link(edge: Element) -> tuple[Edge, bool]:
        tail, head, values = edge.required("source"), edge.required("target"), keys.values(edge)
        check_declared(data, (tail, head), edge.place)
        one_way = is_one_way(values, default == "directed", edge.place)
        if "directed" in edge.attributes:
            one_way = truth(edge.attributes["directed"], "directed", edge.place)
        return Edge(tail, head, values, edge.place), one_way

    return add_links(data, map(link, graph.all("edge")))


def render(data: GraphData) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
    ]
    owners: dict[str, list[Mapping[str, Any]]] = {
        "graph": [data.attributes],
        "node": [node.attributes for node in data.nodes.values()],
        "edge": [edge.attributes for edge in data.edges],
    }
    ids: dict[tuple[str, str], str] = {}
    for tag, rows in owners.items():
        for name in dict.fromkeys(name for row in rows for name in row):
            ids[tag, name] = f"d{len(ids)}"
            kind = _type(name, [row[name] for row in rows if name in row])
            declared = f'attr.name="{_escaped(name)}" attr.type="{kind}"'
            lines.append(f'  <key id="{ids[tag, name]}" for="{tag}" {declared}/>')

    def items(tag: str, values: Mapping[str, Any]) -> list[str]:
        return [
            f'<data key="{ids[tag, name]}">{_escaped(value)}</data>'
            for name, value in values.items()
        ]

    def element(tag: str, opening: str, values: Mapping[str, Any]) -> str:
        ending = f">{''.join(items(tag, values))}</{tag}>" if values else "/>"
        return f"    <{tag} {opening}{ending}"

    lines.append(f'  <graph edgedefault="{"directed" if data.directed else "undirected"}">')
    lines += ["    " + item for item in items("graph", data.attributes)]
    for node_name, node in data.nodes.items():
        lines.append(element("node", f'id="{_escaped(node_name)}"', node.attributes))
    for edge in data.edges:
        ends = f'source="{_escaped(edge.tail)}" target="{_escaped(edge.head)}"'
        lines.append(element("edge", ends, edge.attributes))
    return "\n".join([*lines, "  </graph>", "</graphml>", ""])


def _check_children(parent: Element) -> None:
    for child in parent.children:
        if child.tag not in _CHILDREN[parent.tag]:
            cause = _REFUSALS.get(child.tag, f"<{child.tag}> cannot stand in <{parent.tag}>")
            raise InputError(cause, child.place)


def _drawn(item: Element) -> dict[str, str]:
    """What the yEd editor shows: the label of a node or an edge, and whether that has an arrow."""
    drawn: dict[str, str] = {}
    for part in (part for shape in item.children for part in shape.children):
        if part.tag in ("NodeLabel", "EdgeLabel") and part.text.strip():
            drawn.setdefault("label", part.text.strip())
        elif part.tag == "Arrows" and part.attributes.get("target") == "none":
            drawn["arrowhead"] = "none"
    return drawn


def _type(name: str, values: Iterable[Any]) -> str:
    kinds = {"string" if name in ("name", "label") else _type_of(value) for value in values}
    if kinds == {"long", "double"}:
        return "double"
    return kinds.pop() if len(kinds) == 1 else "string"


def _type_of(value: object) -> str:
    if isinstance(value, bool):
        return "boolean"
    text = attribute_text(value)
    if not is_decimal(text):
        return "string"
    return "double" if "." in text or len(text) > 18 else "long"


def _escaped(value: object) -> str:
    return escaped(attribute_text(value))
