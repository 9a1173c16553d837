"""Writing Graphviz's DOT language."""

from collections.abc import Mapping
from typing import Any

from relalg.formats.flattening import attribute_text
from relalg.model.graph_data import GraphData


def dot_string(text: str) -> str:
    """Any text as one quoted DOT string, which Graphviz draws as that same text."""
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"') + '"'


def render(data: GraphData) -> str:
    lines = ["digraph {" if data.directed else "graph {"]
    if data.attributes:
        lines.append(f"  graph{_list(data.attributes)};")
    for name, node in data.nodes.items():
        lines.append(f"  {dot_string(str(name))}{_list(node.attributes)};")
    for edge in data.edges:
        values = dict(edge.attributes)
        if values.pop("both_ways", False):
            values["dir"] = "both"
        ends = (dot_string(str(end)) for end in (edge.tail, edge.head))
        lines.append(f"  {(' -> ' if data.directed else ' -- ').join(ends)}{_list(values)};")
    return "\n".join([*lines, "}", ""])


def _list(values: Mapping[str, Any]) -> str:
    items = (
        f"{key if _is_plain(key) else dot_string(key)}={dot_string(attribute_text(value))}"
        for key, value in values.items()
    )
    return f" [{', '.join(items)}]" if values else ""


def _is_plain(key: str) -> bool:
    keyword = key.casefold() in ("strict", "digraph", "subgraph")
    return key.isascii() and key.isidentifier() and not keyword
