"""Text that would pass for an edge list, though it was meant as something else."""

import re
from collections import Counter
from collections.abc import Sequence

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, quoted, warn
from relalg.formats.columns import Columns
from relalg.formats.table import Row, Table
from relalg.model.attributes import probability_meaning
from relalg.model.graph_data import GraphData

# Half of `(0, 1)`, the `a:` of an adjacency list, `p=0.9`, a dictionary, or a comment.
_SYNTAX = re.compile(r"^[(\[{][^)\]}]*$|^[^(\[{]*[)\]}]$|:$|^\w+=|^\{['}]|(^|\s)(#[^\W\d]|//)")
_NOTE = re.compile(r"(total|sum|terminals)(:|$)", re.IGNORECASE)
_SAYS_DIRECTED = re.compile(r"[#%]\s*(directed\b|asym\b)", re.IGNORECASE)


def check_bare_rows(table: Table, columns: Columns, rows: Sequence[Row]) -> None:
    """With no header to vouch for them, cells must look like what they are taken for."""
    named = next((column for column, key in columns.attributes.items() if key == "name"), None)
    nodes = {cell for row in rows for cell in row.cells[:2]}
    for row in rows:
        for column, cell in enumerate(row.cells):
            is_odd = _SYNTAX.search(cell) or (column == named and cell.startswith(("(", "[")))
            if is_odd and cell not in table.quoted_cells:
                raise InputError(
                    f"{quoted(cell)} does not look like a name; write each edge as a,b or a,b,0.9, "
                    "start comments with '# ', and put double quotes around such a name",
                    row.place,
                )
    if named is None:
        return
    shapes = set(map(_shape, nodes))
    if alike := next((row for row in rows if _shape(row.cell(named)) in shapes), None):
        warn(
            f"{quoted(alike.cell(named))} is read as the name of an edge, not as a node; to say "
            "so, add a header such as source,target,name",
            alike.place,
        )


def check_rows(table: Table, columns: Columns, rows: Sequence[Row]) -> None:
    """Catch what is probably no edge: a row that lacks an end, a table of nodes, or a total."""
    tails = Counter(row.cell(columns.tail) for row in rows)
    for row in rows:
        tail, head = row.cell(columns.tail), row.cell(columns.head)
        is_short = not columns.has_header or len(row.cells) < 2 + len(columns.attributes)
        if is_short and _is_value(head) and not _is_value(tail) and head not in table.quoted_cells:
            raise InputError(
                f"{quoted(head)} stands where the second end of an edge belongs; give each edge "
                "two ends, or put double quotes around such a name",
                row.place,
            )
        if tails[tail] == 1 and head and _NOTE.match(tail):
            cause = "is read as a node; if this line is a total or a note, start it with #"
            warn(f"{quoted(tail)} {cause}", row.place)


def check_decimal_commas(table: Table, columns: Columns, rows: Sequence[Row]) -> None:
    """Between commas, `0,9` is a probability of 0, and its 9 falls into the next column."""
    for column, key in columns.attributes.items():
        if table.separator != "," or not probability_meaning(key):
            continue
        if any(row.cell(column) not in ("", "0", "1") for row in rows):
            continue
        for row in rows:
            if row.cell(column) == "0" and (digits := row.cell(column + 1)).isdecimal():
                warn(
                    f"{quoted(key)} is read as 0, and {quoted(digits)} as the next cell; if this "
                    "is one number, write a decimal point or put it in double quotes",
                    row.place,
                )
                return


def check_reverse_edges(data: GraphData) -> None:
    """Some tools list each link from both of its ends, and others mean two arcs."""
    pairs = Counter(edge[:2] for edge in data.edges if edge.tail != edge.head)
    if len(pairs) > 2 and all(pairs[pair[::-1]] == uses for pair, uses in pairs.items()):
        warn(
            "every edge is listed in both directions, and is read as two parallel links; list it "
            "once, or settle it with directed=True or False (--directed, --undirected)",
            data.edges[0].place,
        )


def check_comments(table: Table, rows: Sequence[Row], knows_direction: bool) -> None:
    """A name such as `#1` turns its row into a comment, and a comment may state the direction."""
    for text, place in table.comments:
        if not knows_direction and _SAYS_DIRECTED.match(text):
            warn(
                "this comment speaks of direction, but links are read as two-way; settle it with "
                "directed=True or False (--directed, --undirected)",
                place,
            )
            knows_direction = True
    for text, place in table.comments:
        cells = table.pieces(text)
        if rows and len(cells) == len(rows[0].cells) > 1 and looks_like_number(cells[0][1:]):
            warn(f"{quoted(text)} is skipped as a comment; if it is an edge, quote its ends", place)
            return


def _is_value(cell: str) -> bool:
    return not cell.isdecimal() and cell.startswith(("0", ".")) and looks_like_number(cell)


def _shape(name: str) -> str:
    """The same for `a` and `b`, or for `R1` and `R20`."""
    if len(name) == 1 and name.isalpha():
        return "A" if name.isupper() else "a"
    return re.sub(r"[0-9]+", "0", name)
