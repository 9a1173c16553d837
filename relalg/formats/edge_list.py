"""Edge lists: one edge a row, in CSV, TSV, plain text or arrows."""

import re
from collections.abc import Iterator
from typing import Any

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, Place, quoted, warn
from relalg.formats.arrows import arrow_rows, has_arrows
from relalg.formats.building import add_links, truth, warn_of_twin_names
from relalg.formats.columns import Columns, bare_columns, find_columns
from relalg.formats.document import Document
from relalg.formats.flattening import attribute_text
from relalg.formats.settings import comment_settings, names, settings_comments
from relalg.formats.table import SPACES, Line, Row, Table, heading, table_text
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import Edge, GraphData, Node

# What "true" in each of these columns says about being one-way.
_DIRECTION_FLAGS = {
    "directed": True,
    "oneway": True,
    "bothways": False,
    "twoway": False,
    "bidirectional": False,
    "undirected": False,
}
_DIRECTION_WORDS = _DIRECTION_FLAGS | {"forward": True, "both": False, "mutual": False}
_ITEM = re.compile(r"\s*'([^']*)': (?:'([^'\\]*)'|([\w.+-]+))(?:,|$)")


def parse(document: Document) -> GraphData:
    return from_table(Table(document), document)


def from_table(table: Table, document: Document) -> GraphData:
    data = GraphData(attributes=comment_settings(table.comments))
    default = data.directed = bool(data.attributes.pop("directed", document.directed))
    for name in names(data.attributes.pop("nodes", []), "nodes"):
        data.nodes[name] = Node({})
    extras = _take_dictionaries(table)
    marked: list[tuple[Row, bool | None]]
    if has_arrows(table):
        marked = arrow_rows(table)
        columns = bare_columns([row for row, _ in marked])
    elif rows := table.rows():
        columns, rows = find_columns(rows)
        marked = [(row, None) for row in rows]
        _warn_of_commented_rows(table, rows)
    else:
        return data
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
    for row in lone:
        _add_lone_node(data, row)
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
        if "%" in key and probability_meaning(bare := re.sub(r"[%()\[\]]", "", key).strip()):
            key, cell = bare, cell.removesuffix("%") + "%"
        values[key] = cell
    return values


def _take_direction(values: dict[str, Any], default: bool, place: Place) -> bool:
    """Whether the edge is one-way, by any column that says so."""
    for key, value in values.items():
        word = heading(key)
        if word in _DIRECTION_FLAGS:
            return truth(values.pop(key), quoted(key), place) == _DIRECTION_FLAGS[word]
        if word in ("type", "direction") and heading(value) in _DIRECTION_WORDS:
            return _DIRECTION_WORDS[heading(values.pop(key))]
        if word == "direction":
            raise InputError(f"a direction is directed or undirected, not {quoted(value)}", place)
    return default


def _take_dictionaries(table: Table) -> dict[Place, dict[str, str]]:
    """Remove the `{'p': 0.9}` with which networkx ends each line, and return their items."""
    if not all(line.text.rstrip().endswith("}") and " {" in line.text for line in table.lines):
        return {}
    found = {}
    for index, (text, place) in enumerate(table.lines):
        start, _, items = text.rstrip()[:-1].partition(" {")
        if _ITEM.sub("", items).strip():
            raise InputError(f"cannot read the attributes {quoted(items)}", place)
        found[place] = {key: word or number for key, word, number in _ITEM.findall(items)}
        table.lines[index] = Line(start, place)
    table.separator = SPACES
    return found


def _add_lone_node(data: GraphData, row: Row) -> None:
    name = row.cells[0]
    if name in data.nodes:
        return
    if not data.edges or re.search(r"[\s,;|]", name):
        raise InputError(
            f"expected two nodes, not {quoted(name)}; use one separator throughout, and start "
            "comments with #",
            row.place,
        )
    warn(f"{quoted(name)} stands alone, and is read as a node with no edges", row.place)
    data.nodes[name] = Node({}, row.place)


def _warn_of_commented_rows(table: Table, rows: list[Row]) -> None:
    """A name such as `#1` at the start of a row turns that row into a comment."""
    for text, place in table.comments:
        cells = text.split(None if table.separator == SPACES else table.separator)
        if rows and len(cells) == len(rows[0].cells) > 1 and looks_like_number(cells[0][1:]):
            warn(f"{quoted(text)} is skipped as a comment; if it is an edge, quote its ends", place)
            return
