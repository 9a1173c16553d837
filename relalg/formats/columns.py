"""What each column of an edge list holds, told from its header or else from its cells."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, quoted, warn
from relalg.formats.table import MOST_TITLE_ROWS, Row, Table, heading, skip_title
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import BARE_PROBABILITY

_TAIL = re.compile(r"(node)?(source|src|from|tail|origin|start)(node|vertex|site|bus)?(id|name)?")
_HEAD = re.compile(
    r"(node)?(target|dst|dest|destination|to|head|end|sink)(node|vertex|site|bus)?(id|name)?"
)
# These head columns, but they also name nodes.
_DOUBTFUL_ENDS = [
    ("u", "v"),
    ("i", "j"),
    ("bus0", "bus1"),
    ("parent", "child"),
    ("von", "nach"),
    ("origen", "destino"),
    ("origem", "destino"),
    ("откуда", "куда"),
    ("起点", "终点"),
    *((stem + a, stem + b) for stem in ("node", "vertex", "end", "site") for a, b in ("12", "ab")),
]
_NAMES = ("name", "edgename", "linkname", "edge", "link", "component")
_OTHERS = ("", "id", "weight", "cost", "length")
_ASK_FOR_HEADER = "add a header such as source,target,p"


class Columns(NamedTuple):
    """The columns of the two ends, and the attribute that each other column holds."""

    tail: int
    head: int
    attributes: dict[int, str]
    has_header: bool = True


def end_columns(row: Row) -> tuple[int, int] | None:
    """Where a header names the two ends of an edge."""
    words = list(map(heading, row.cells))
    tails, heads = (
        [column for column, word in enumerate(words) if pattern.fullmatch(word)]
        for pattern in (_TAIL, _HEAD)
    )
    if len(tails) == len(heads) == 1:
        return tails[0], heads[0]
    # Beside `from` and `to`, columns such as `start` and `end` are about something else.
    for tail, head in (("from", "to"), ("source", "target"), *_DOUBTFUL_ENDS):
        if words.count(tail) == words.count(head) == 1:
            return words.index(tail), words.index(head)
    return None


def commented_header(table: Table, rows: Sequence[Row]) -> list[Row]:
    """The header in a last comment above the rows, such as numpy's `# source target q`, if any."""
    above = [line for line in table.comments if (line.place.line or 0) < (rows[0].place.line or 0)]
    if not above or any(map(end_columns, rows[:MOST_TITLE_ROWS])):
        return []
    text, place = above[-1]
    header = Row(tuple(map(str.strip, table.pieces(text.lstrip("#%/ ")))), place)
    fits = len(header.cells) == max(len(row.cells) for row in rows) > 2
    # Other words may be a loose description, which would hide a column of probabilities.
    known = all(probability_meaning(c) or heading(c) in _NAMES + _OTHERS for c in header.cells[2:])
    return [header] if fits and known and end_columns(header) == (0, 1) else []


def find_columns(rows: Sequence[Row]) -> tuple[Columns, list[Row]]:
    """The columns, and the rows that hold edges."""
    for start, row in enumerate(rows[:MOST_TITLE_ROWS]):
        if (ends := end_columns(row)) and _is_header(rows, start, ends):
            return _named_columns(row, ends), _body(skip_title(rows, start))
    titles = 0
    while titles < min(len(rows) - 1, MOST_TITLE_ROWS) and _is_title(rows[titles], rows):
        titles += 1
    body = skip_title(rows, titles)
    if ends := _unknown_header(body):
        return _named_columns(body[0], ends), _body(body)
    _warn_of_odd_first_row(body)
    return bare_columns(body), body


def bare_columns(rows: Sequence[Row]) -> Columns:
    """After the two ends there may be a probability and a name, in either order."""
    attributes: dict[int, str] = {}
    nodes = {cell for row in rows for cell in row.cells[:2]}
    for column in range(2, max((len(row.cells) for row in rows), default=0)):
        if not (filled := [row for row in rows if row.cell(column)]):
            continue
        first, numeric = filled[0], looks_like_number(filled[0].cells[column])
        for row in filled:
            if looks_like_number(row.cells[column]) != numeric:
                cells = f"{quoted(first.cells[column])} and {quoted(row.cells[column])}"
                cause = f"column {column + 1} mixes numbers and text: {cells}"
                raise InputError(cause, row.place)
        meaning = BARE_PROBABILITY if numeric else "name"
        cell = f"{quoted(first.cells[column])} in column {column + 1}"
        if numeric and all(row.cells[column].isdecimal() for row in filled):
            raise InputError(
                f"{cell} could be a weight, a count, a node or a probability; {_ASK_FOR_HEADER}",
                first.place,
            )
        names = {row.cells[column] for row in filled}
        is_name = len(names) == sum(len(row.cells) > 1 for row in rows) and not names & nodes
        if meaning in attributes.values() or not (numeric or is_name):
            raise InputError(
                f"cannot tell what {cell} is; {_ASK_FOR_HEADER}, quote names that hold the "
                "separator, and start comments with #",
                first.place,
            )
        attributes[column] = meaning
    return Columns(0, 1, attributes, has_header=False)


def _is_header(rows: Sequence[Row], start: int, ends: tuple[int, int]) -> bool:
    row = rows[start]
    labels = {row.cells[column] for column in ends}
    later = {other.cell(column) for other in _body(rows[start:]) for column in ends}
    if any(map(looks_like_number, row.cells)):
        return False
    doubtful = tuple(heading(row.cells[column]) for column in ends) in _DOUBTFUL_ENDS
    certain = any(probability_meaning(cell) or heading(cell) in _NAMES for cell in row.cells[2:])
    above = {cell for title in rows[:start] if title.cells[1:] for cell in title.cells[:2]}
    if not certain and (above & (later | labels) or (doubtful and (labels & later or not later))):
        return False
    if above & later:
        raise InputError("this header stands below edges; move it to the top", row.place)
    if not certain and (labels & later or (doubtful and len(row.cells) == 2)):
        warn(f"{quoted(' '.join(row.cells))} is read as a header, not as an edge", row.place)
    return True


def _body(rows: Sequence[Row]) -> list[Row]:
    """The rows under a header. Joined files repeat it, unless it could be an edge."""
    header, body = rows[0], list(rows[1:])
    others = [row for row in body if row.cells != header.cells]
    if len(header.cells) == 2 and any(set(row.cells) & set(header.cells) for row in others):
        return body
    return others


def _is_title(row: Row, rows: Sequence[Row]) -> bool:
    """Several words in one cell, unless they are an edge written with another separator."""
    words = row.cells[0].split()
    if row.cells[1:] or len(words) < 2:
        return False
    nodes = {cell for other in rows[:1000] for cell in other.cells[:2]}
    return len(nodes.intersection(words[:2])) < min(2, len(words) - 1)


def _unknown_header(rows: Sequence[Row]) -> tuple[int, int] | None:
    """The ends under a header in unknown words, which shows as text on top of numbers."""
    top, body = rows[0], rows[1:]
    if not body or len(top.cells) < 2 or any(map(looks_like_number, top.cells)):
        return None
    if set(top.cells[:2]) & {cell for row in body for cell in row.cells[:2]} - {""}:
        return None
    numeric = [
        column
        for column in range(len(top.cells))
        if (cells := [row.cells[column] for row in body if row.cell(column)])
        and all(map(looks_like_number, cells))
    ]
    free = [
        column
        for column, cell in enumerate(top.cells)
        if not probability_meaning(cell) and heading(cell) not in _NAMES + _OTHERS
    ]
    if len(free) < 2 or not (numeric or len(free) < len(top.cells)):
        return None
    if (len(free) > 2 and free[2] not in numeric[:1]) or len(free) > 3:
        raise InputError(
            "cannot tell which columns hold the ends; name them source and target", top.place
        )
    tail, head = (quoted(top.cells[column]) for column in free[:2])
    warn(
        f"{tail} and {head} are read as the header of the ends; name them source and target",
        top.place,
    )
    return free[0], free[1]


def _warn_of_odd_first_row(rows: Sequence[Row]) -> None:
    first, rest = rows[0], rows[1:]
    others = {cell for row in rest for cell in row.cells[:2]}
    counts = first.cells == (str(len(others)), str(len(rest)))
    apart = len(others) < 2 * len(rest) and not others & set(first.cells[:2])
    if len(rest) > 1 and len(first.cells) > 1 and (counts or apart):
        warn(
            f"{quoted(' '.join(first.cells))} is read as an edge; if it is a header, a title or "
            "the size, start it with #",
            first.place,
        )


def _named_columns(header: Row, ends: tuple[int, int]) -> Columns:
    attributes = {column: cell for column, cell in enumerate(header.cells) if column not in ends}
    words = {heading(cell): column for column, cell in attributes.items()}
    for column, cell in attributes.items():
        if cell and words[heading(cell)] != column and heading(cell):
            raise InputError(f"two columns are called {quoted(cell)}", header.place)
    if named := [words[word] for word in _NAMES if word in words]:
        attributes[named[0]] = "name"
    named_columns = {column: cell or f"column {column + 1}" for column, cell in attributes.items()}
    return Columns(*ends, named_columns)
