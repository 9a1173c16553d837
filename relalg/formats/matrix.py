"""Adjacency matrices, with or without labels, of edge counts or of probabilities."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

from relalg.algebra.numbers import exact_text, looks_like_number, parse_number
from relalg.errors import InputError, located, quoted, suggestion, warn
from relalg.formats.building import add_links, check_size, declare_node
from relalg.formats.columns import end_columns
from relalg.formats.document import Document
from relalg.formats.settings import comment_settings, settings_comments
from relalg.formats.table import MOST_TITLE_ROWS, Row, Table, skip_title, table_text
from relalg.limits import checkpoint, reserve
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import BARE_PROBABILITY, Edge, GraphData

_NO_EDGE = ("", "-", "0")


class Square(NamedTuple):
    """The entries of a matrix, with columns in the order of the rows."""

    names: Sequence[str]
    rows: Sequence[Row]
    labelled: bool
    corner: str = ""
    title: Sequence[Row] = ()


def parse(document: Document) -> GraphData:
    table = Table(document)
    rows = table.rows()
    if (square := find_square(rows)) is None:
        odd = next((row for row in rows if len(row.cells) != len(rows)), None)
        raise near_miss(rows) or InputError(
            "a matrix needs as many numbers in each row as there are rows, and the same labels "
            "on its rows as on its columns",
            odd.place if odd else document.place(),
        )
    return from_square(square, table, document)


def find_square(rows: Sequence[Row]) -> Square | None:
    """The matrix that these rows have the shape of, if any."""
    for start, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if square := _labelled(rows[start:]) or _unlabelled(rows[start:]):
            return square._replace(title=rows[:start])
        is_title = not any(map(looks_like_number, row.cells[:1] + row.cells[1:-1]))
        if not is_title or len(row.cells) == len(rows[-1].cells) or end_columns(row):
            break
    return None


def near_miss(rows: Sequence[Row]) -> InputError | None:
    """What keeps these rows from being a matrix, if most labels say that they were meant as one."""
    if len(rows) < 3 or end_columns(rows[0]):
        return None
    top, body = rows[0].cells, rows[1:]
    labels, names = set(top), {row.cells[0] for row in body}
    cells = [cell for row in body for cell in row.cells[1:]]
    mostly_entries = sum(map(_is_entry, cells)) * 3 > len(cells) * 2
    if len(labels & names) * 2 < len(top) or all(map(_is_entry, top)) or not mostly_entries:
        return None
    for row in body:
        if row.cells[0] not in labels:
            cause = f"the matrix has a row {quoted(row.cells[0])}, but no such column"
            return InputError(cause + suggestion(row.cells[0], top), row.place)
    for label in top[1:]:
        if label not in names:
            cause = f"the matrix has a column {quoted(label)}, but no such row"
            return InputError(cause, rows[0].place)
    for row in body:
        for cell in row.cells[1:]:
            if not _is_entry(cell):
                return InputError(f"{quoted(cell)} in the matrix is not a number", row.place)
    return None


def from_square(square: Square, table: Table, document: Document) -> GraphData:
    skip_title(square.title, len(square.title))
    data = GraphData(attributes=comment_settings(table.comments))
    for name, row in zip(square.names, square.rows, strict=True):
        declare_node(data, name, {}, row.place)
    entries = _entries(square)
    data.directed = _is_directed(entries, data.attributes.pop("directed", None), document)
    key = square.corner if probability_meaning(square.corner) else BARE_PROBABILITY
    counts = key != square.corner and all(entry.denominator == 1 for entry in entries.values())
    if counts:
        check_size(int(sum(entries.values())) // (2 - data.directed), document.place())
    if counts and square.corner != "count" and (most := max(entries.values(), default=0)) > 1:
        warn(
            f"entries such as {most} are read as numbers of parallel edges, not as weights; "
            "write count in the top left corner to say so",
            document.place(),
        )

    def links() -> Iterator[tuple[Edge, bool]]:
        for (tail, head), entry in entries.items():
            if data.directed or tail <= head or (head, tail) not in entries:
                row = square.rows[tail]
                if not counts and entry > 1:
                    cause = "is no probability, and other entries are no counts of edges"
                    raise InputError(f"{quoted(row.cells[head])} {cause}", row.place)
                values = {} if counts else {key: row.cells[head]}
                edge = Edge(square.names[tail], square.names[head], values, row.place)
                yield from [(edge, data.directed)] * (int(entry) if counts else 1)

    return add_links(data, links())


def render(data: GraphData) -> str:
    reserve(10 * len(data.nodes) ** 2, "the matrix")
    entries: dict[tuple[Any, Any], Fraction] = {}
    weighted = any("p" in edge.attributes for edge in data.edges)
    for edge in data.edges:
        entry = edge.attributes.get("p", Fraction(1))
        for ends in {(edge.tail, edge.head), (edge.head, edge.tail)}:
            if not data.directed or ends == (edge.tail, edge.head):
                entries[ends] = entry + (0 if weighted else entries.get(ends, 0))
    corner = "p" if weighted else "count" if max(entries.values(), default=0) > 1 else ""
    texts = {ends: exact_text(entry) for ends, entry in entries.items()}
    rows = [[corner, *map(str, data.nodes)]]
    for tail in data.nodes:
        checkpoint("writing the matrix", len(rows), len(data.nodes))
        rows.append([str(tail), *(texts.get((tail, head), "0") for head in data.nodes)])
    direction = {"directed": True} if data.directed else {}
    return settings_comments(data.attributes | direction) + table_text(rows)


def _is_entry(cell: str) -> bool:
    return cell in _NO_EDGE or looks_like_number(cell)


def _all_entries(rows: Sequence[Row]) -> bool:
    return all(map(_is_entry, {cell for row in rows for cell in row.cells}))


def _labelled(rows: Sequence[Row]) -> Square | None:
    """Labels on the columns, the rows, or both."""
    top, body = rows[0].cells, rows[1:]
    size = len(body)
    if size and len(top) in (size, size + 1) and all(len(row.cells) <= size + 1 for row in body):
        corner, labels = ("", *top)[-size - 1], top[-size:]
        names = [row.cells[0] for row in body]
        if labels == tuple(f"V{name}" for name in names):  # As R labels a bare matrix.
            labels = tuple(names)
        # With numbers for labels, only the corner tells a label from an entry or an edge's end.
        marked = not corner or corner == "count" or probability_meaning(corner)
        wide = size > 2 and not looks_like_number(corner) and not end_columns(rows[0])
        worded = size == 2 and all(len(row.cells) == 3 for row in body) and corner not in names
        plausible = marked or wide or (worded and not any(map(looks_like_number, top)))
        if len(top) == size:
            plausible = all(len(row.cells) == size + 1 for row in body)
        if plausible and sorted(labels) == sorted(names) and all(names):
            columns = {label: column for column, label in enumerate(labels, 1)}
            entries = [
                Row(tuple(row.cell(columns[name]) for name in names), row.place) for row in body
            ]
            if _all_entries(entries):
                return Square(names, entries, True, corner)
    if len(top) == size > 1 and not any(map(_is_entry, top)) and not end_columns(rows[0]):
        square = _unlabelled(body)
        # Two or three columns under a header are more often an edge list.
        if square and (size > 3 or all(row.cell(i) in _NO_EDGE for i, row in enumerate(body))):
            return square._replace(names=top, labelled=size > 2)
    if len(rows) > 2 and all(len(row.cells) == len(rows) + 1 for row in rows):
        names = [row.cells[0] for row in rows]
        entries = [Row(row.cells[1:], row.place) for row in rows]
        if not any(map(_is_entry, names)) and _all_entries(entries):
            return Square(names, entries, True)
    return None


def _unlabelled(rows: Sequence[Row]) -> Square | None:
    if all(len(row.cells) == len(rows) for row in rows) and _all_entries(rows):
        return Square([str(number) for number in range(len(rows))], rows, False)
    return None


def _entries(square: Square) -> dict[tuple[int, int], Fraction]:
    """The entries that are not zero, by row and column."""
    entries, value = {}, cache(parse_number)
    for tail, row in enumerate(square.rows):
        checkpoint("reading the matrix", tail, len(square.rows))
        with located(row.place):
            for head, cell in enumerate(row.cells):
                if cell not in _NO_EDGE and (entry := value(cell)):
                    if entry < 0:
                        raise InputError(f"the entry {quoted(cell)} is negative")
                    entries[tail, head] = entry
    return entries


def _is_directed(
    entries: dict[tuple[int, int], Fraction], stated: bool | None, document: Document
) -> bool:
    directed = document.directed if stated is None else stated
    if directed or all(entries.get((head, tail)) == entries[tail, head] for tail, head in entries):
        return bool(directed)
    if len({tail < head for tail, head in entries if tail != head}) > 1:
        return True
    if directed is None:
        warn(
            "only one triangle of the matrix is filled, so it is read as directed; "
            "settle it with directed=True or False (--directed, --undirected)",
            document.place(),
        )
    return directed is None
