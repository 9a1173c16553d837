"""Edge lists: one edge a row, in CSV, TSV, plain text or arrows."""

import re
from collections.abc import Iterator
from typing import Any

from relalg.errors import InputError, Place, quoted, warn
from relalg.formats.arrows import arrow_rows, has_arrows
from relalg.formats.building import add_links, truth, warn_of_twin_names
from relalg.formats.columns import Columns, bare_columns, commented_header, find_columns
from relalg.formats.document import Document
from relalg.formats.flattening import attribute_text
from relalg.formats.misreadings import (
    check_bare_rows,
    check_comments,
    check_decimal_commas,
    check_reverse_edges,
    check_rows,
)
from relalg.formats.networkx_lines import quote_pairs, take_dictionaries
from relalg.formats.settings import comment_settings, names, settings_comments
from relalg.formats.table import SPACES, Row, Table, heading, table_text
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData, Node

# What "true" in each of these columns says about being one-way.
_DIRECTION_FLAGS = {
    "directed": True,
    "isdirected": True,
    "oneway": True,
    "bothways": False,
    "twoway": False,
    "bidirectional": False,
    "undirected": False,
}
_DIRECTION_WORDS = _DIRECTION_FLAGS | {"forward": True, "both": False, "mutual": False}
_PERCENT = re.compile(r"[(\[]?(\bin )?(%|percent)[)\]]?", re.IGNORECASE)


def parse(document: Document) -> GraphData:
    return from_table(Table(document), document)


def from_table(table: Table, document: Document) -> GraphData:
    data = GraphData(attributes=comment_settings(table.comments))
    knows_direction = "directed" in data.attributes or document.directed is not None
    default = data.directed = bool(data.attributes.pop("directed", document.directed))
    for name in names(data.attributes.pop("nodes", []), "nodes"):
        data.nodes[name] = Node({})
    extras = take_dictionaries(table)
    quote_pairs(table)
    marked: list[tuple[Row, bool | None]]
    if has_arrows(table):
        marked = arrow_rows(table)
        rows = [row for row, _ in marked]
        columns, knows_direction = bare_columns(rows), True
    elif rows := table.rows():
        columns, rows = find_columns(commented_header(table, rows) + rows)
        marked = [(row, None) for row in rows]
    else:
        return data
    check_rows(table, columns, rows)
    check_decimal_commas(table, columns, rows)
    if not columns.has_header:
        check_bare_rows(table, columns, rows)
    # Where a column marks the two-way links, a blank cell marks a one-way link.
    default |= any(
        _DIRECTION_FLAGS.get(heading(key)) is False for key in columns.attributes.values()
    )
    lone: list[Row] = []

    def links() -> Iterator[tuple[Edge, bool]]:
        for row, arrow in marked:
            tail, head = row.cell(columns.tail), row.cell(columns.head)
            values = _attributes(row, columns) | extras.get(row.place, {})
            if tail and head:
                one_way = _take_direction(values, default if arrow is None else arrow, row.place)
                yield Edge(tail, head, values, row.place), one_way
            elif tail and not values:
                lone.append(Row((tail,), row.place))
            else:
                raise InputError(
                    "an end of this edge is missing; if it is a total or a note, start it with #",
                    row.place,
                )

    add_links(data, links())
    knows_direction |= data.directed
    check_comments(table, rows, knows_direction)
    if not knows_direction:
        check_reverse_edges(data)
    for row in lone:
        _add_lone_node(data, row, columns.has_header)
    warn_of_twin_names((name, node.place) for name, node in data.nodes.items())
    return data


def render(data: GraphData, separator: str = SPACES) -> str:
    joined = {end for edge in data.edges for end in (edge.tail, edge.head)}
    settings = dict(data.attributes)
    if len(joined) < len(data.nodes):
        settings["nodes"] = [name for name in data.nodes if name not in joined]
    if data.directed and all("both_ways" in edge.attributes for edge in data.edges):
        settings["directed"] = True
    keys = [key for key in ("p", "name") if any(key in edge.attributes for edge in data.edges)]
    # A header that is also the name of a node would look like an edge.
    ends = ["from", "to"] if joined & {"source", "target"} else ["source", "target"]
    rows = [[*ends, *keys, *["directed"] * data.directed]]
    for edge in data.edges:
        cells = [edge.tail, edge.head, *(edge.attributes.get(key, "") for key in keys)]
        cells += ["both_ways" not in edge.attributes] * data.directed
        rows.append(list(map(attribute_text, cells)))
    return settings_comments(settings) + table_text(rows, separator)


def render_csv(data: GraphData) -> str:
    return render(data, ",")


def render_tsv(data: GraphData) -> str:
    return render(data, "\t")


def _attributes(row: Row, columns: Columns) -> dict[str, Any]:
    values = {}
    for column, cell in enumerate(row.cells):
        if not cell or column in (columns.tail, columns.head):
            continue
        if column not in columns.attributes:
            raise InputError(
                f"{quoted(cell)} stands in a column with no header; quote any name or decimal "
                "that holds the separator",
                row.place,
            )
        key = columns.attributes[column]
        if _PERCENT.search(key) and probability_meaning(bare := _PERCENT.sub("", key).strip()):
            key, cell = bare, cell.removesuffix("%") + "%"
        values[key] = cell
    return values


def _take_direction(values: dict[str, Any], default: bool, place: Place) -> bool:
    """Whether the edge is one-way, by any column that says so."""
    for key, value in values.items():
        word = heading(key)
        if word in _DIRECTION_FLAGS:
            return truth(values.pop(key), quoted(key), place) == _DIRECTION_FLAGS[word]
        if word in ("type", "direction", "dir") and heading(value) in _DIRECTION_WORDS:
            return _DIRECTION_WORDS[heading(values.pop(key))]
        if word in ("direction", "dir"):
            raise InputError(f"a direction is directed or undirected, not {quoted(value)}", place)
    return default


def _add_lone_node(data: GraphData, row: Row, has_header: bool) -> None:
    name = row.cells[0]
    if name in data.nodes:
        return
    if not data.edges or re.search(r"[\s,;|]", name):
        raise InputError(
            f"expected two nodes, not {quoted(name)}; use one separator throughout, and start "
            "comments with #",
            row.place,
        )
    if not has_header and (row.place.line or 0) < (data.edges[0].place.line or 0):
        raise InputError(
            f"{quoted(name)} could be a title, a count or a node with no edges; start the line "
            "with #, or move a node below the edges",
            row.place,
        )
    warn(f"{quoted(name)} stands alone, and is read as a node with no edges", row.place)
    data.nodes[name] = Node({}, row.place)
