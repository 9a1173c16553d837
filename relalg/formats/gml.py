"""GML. Nodes are as a rule named by `id`, since labels repeat in real files."""

import re
from html import unescape
from typing import Any, NamedTuple

from relalg.errors import InputError, Place, quoted
from relalg.formats.building import add_links, check_declared, declare_node, is_one_way, truth
from relalg.formats.document import Document, check_nesting
from relalg.formats.flattening import attribute_text, is_decimal
from relalg.formats.tokens import tokens
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData

_TOKEN = re.compile(
    r'(?P<skip>\s+|#.*)|(?P<string>"[^"]*")|(?P<open>\[)|(?P<close>\])|(?P<word>[^\s\[\]"#]+)'
)
_KEY = re.compile(r"[^\W\d][\w.-]*")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,8}")
_NUMPY = re.compile(r"^NP\.FLOAT[0-9]+\((.*)\)$")  # As networkx writes a numpy value.
_REFERENCE = re.compile(r"&(?:#([0-9]{1,7})|#[xX][0-9a-fA-F]{1,6}|\w+);")
_STRUCTURE = {"graph", "node", "edge", "id", "source", "target", "directed", "label"}


class _Entry(NamedTuple):
    key: str
    value: "str | list[_Entry]"
    place: Place


def parse(document: Document) -> GraphData:
    entries = _entries(document)
    from_yed = any(entry[:2] == ("Creator", "yFiles") for entry in entries)
    graphs = [entry for entry in entries if entry.key == "graph"]
    if not graphs:
        raise InputError("there is no graph [ ... ] in this GML file", document.place())
    if len(graphs) > 1:
        raise InputError("the file holds several graphs; keep one", graphs[1].place)
    graph = graphs[0]
    attributes = _attributes(graph)
    attributes.pop("multigraph", None)
    nodes = [(entry, _attributes(entry)) for entry in _inside(graph) if entry.key == "node"]
    unstated = "label" if _labels_are_names([values for _, values in nodes]) else "id"
    by_label = attributes.pop("named_by", unstated) == "label"
    directed = truth(attributes.pop("directed", document.directed or 0), "directed", graph.place)
    data, by_id = GraphData(directed, attributes=attributes), GraphData()
    names = {}
    for entry, values in nodes:
        if values.get("isGroup") == "1":
            raise InputError("nested graphs are not supported; ungroup the nodes", entry.place)
        identifier = _take(values, "id", entry)
        declare_node(by_id, identifier, {}, entry.place)
        names[identifier] = _take(values, "label", entry) if by_label else identifier
        declare_node(data, names[identifier], values, entry.place)

    def link(entry: _Entry) -> tuple[Edge, bool]:
        values = _attributes(entry)
        tail, head = _take(values, "source", entry), _take(values, "target", entry)
        check_declared(by_id, (tail, head), entry.place)
        drawn = (
            item for part in _inside(entry) if part.key == "graphics" for item in _inside(part)
        )
        if from_yed and not any(item.key in ("targetArrow", "arrow") for item in drawn):
            values["arrowhead"] = "none"
        one_way = is_one_way(values, directed, entry.place)
        return Edge(names[tail], names[head], values, entry.place), one_way

    return add_links(data, (link(entry) for entry in _inside(graph) if entry.key == "edge"))


def render(data: GraphData) -> str:
    # GML wants whole numbers as ids, so other names go into the labels.
    numbered = all(_INTEGER.fullmatch(str(name)) for name in data.nodes)
    ids = {name: str(name if numbered else number) for number, name in enumerate(data.nodes)}
    head: dict[str, Any] = {"directed": int(data.directed)}
    if data.bundles():
        head["multigraph"] = 1
    if not numbered:
        head["named_by"] = "label"
    elif any("label" in node.attributes for node in data.nodes.values()):
        head["named_by"] = "id"
    lines = ["graph [", *_lines(head | data.attributes, "  ")]
    for name, node in data.nodes.items():
        values = {"label": name, **node.attributes}
        if not numbered and values["label"] != name:
            values |= {"label": name, "original_label": values["label"]}
        lines += ["  node [", f"    id {ids[name]}", *_lines(values, "    "), "  ]"]
    for edge in data.edges:
        lines += ["  edge [", f"    source {ids[edge.tail]}", f"    target {ids[edge.head]}"]
        lines += [*_lines(dict(edge.attributes), "    "), "  ]"]
    return "\n".join([*lines, "]", ""])


def _labels_are_names(nodes: list[dict[str, Any]]) -> bool:
    """networkx numbers the ids by position, so its node 3 may have the id 0 and the label 3."""
    ids, labels = ([values.get(key) for values in nodes] for key in ("id", "label"))
    return (
        ids == list(map(str, range(len(nodes))))
        and len(set(labels) - {None, ""}) == len(nodes)
        and not set(ids).isdisjoint(labels)
        and ids != labels
    )


def _entries(document: Document) -> list[_Entry]:
    ancestors: list[list[_Entry]] = [[]]
    stream = tokens(document, _TOKEN)
    while (token := next(stream)).kind != "end":
        if token.kind == "close" and len(ancestors) > 1:
            ancestors.pop()
            continue
        if not _KEY.fullmatch(token.text):
            raise token.unexpected("a key")
        key = token.text.lower() if token.text.lower() in _STRUCTURE else token.text
        value = next(stream)
        if value.kind == "open":
            check_nesting(len(ancestors), value.place)
            inner: list[_Entry] = []
            ancestors[-1].append(_Entry(key, inner, token.place))
            ancestors.append(inner)
        elif value.kind == "string":
            text = _REFERENCE.sub(_character, value.text[1:-1])
            ancestors[-1].append(_Entry(key, text, token.place))
        elif value.kind == "word":
            ancestors[-1].append(_Entry(key, _NUMPY.sub(r"\1", value.text), token.place))
        else:
            raise value.unexpected(f"a value for {quoted(key)}")
    if len(ancestors) > 1:
        raise InputError("this [ is never closed", ancestors[-2][-1].place)
    for entry in ancestors[0]:
        if entry.key in ("node", "edge"):
            raise InputError(f"this {entry.key} stands outside the graph", entry.place)
    return ancestors[0]


def _character(reference: re.Match[str]) -> str:
    # HTML gives other meanings to the numbers of control characters.
    if reference[1] and int(reference[1]) < 160:
        return chr(int(reference[1]))
    return unescape(reference[0])


def _inside(entry: _Entry) -> list[_Entry]:
    if isinstance(entry.value, str):
        raise InputError(f"expected [ after {entry.key}", entry.place)
    return entry.value


def _attributes(owner: _Entry) -> dict[str, Any]:
    """The plain values in a list. Lists inside it, such as `graphics`, are left out."""
    values: dict[str, Any] = {}
    for key, value, place in _inside(owner):
        if isinstance(value, str):
            repeated = values.setdefault(key, value) != value
            if repeated and (key in _STRUCTURE - {"label"} or probability_meaning(key)):
                raise InputError(f"this {owner.key} has two values for {quoted(key)}", place)
        elif key == "graph" or (owner.key != "graph" and key in ("node", "edge")):
            raise InputError(f"{key} [ cannot stand inside this {owner.key}", place)
        elif probability_meaning(key):
            raise InputError(f"{quoted(key)} must be a number, not a list", place)
    return values


def _take(values: dict[str, Any], key: str, owner: _Entry) -> str:
    if key not in values:
        raise InputError(f"this {owner.key} has no {key}", owner.place)
    return str(values.pop(key))


def _lines(values: dict[str, Any], indent: str) -> list[str]:
    lines = []
    for key, value in values.items():
        text = attribute_text(int(value) if isinstance(value, bool) else value)
        if key in ("label", "name") or not is_decimal(text):
            text = '"' + re.sub(r'[^ -~]|["&]', lambda match: f"&#{ord(match[0])};", text) + '"'
        if re.fullmatch(r"[A-Za-z]\w*", key, re.ASCII):
            lines.append(f"{indent}{key} {text}")
    return lines
