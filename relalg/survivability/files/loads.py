"""Load files: a pair of nodes a row, or a square matrix of offered loads."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import Any

from relalg.errors import InputError, located, quoted, warn
from relalg.formats.document import Source, load
from relalg.formats.table import MOST_TITLE_ROWS, Row, Table
from relalg.limits import budgeted, checkpoint
from relalg.survivability.files.records import (
    Header,
    body_under,
    check_width,
    find_header,
    table_rows,
)
from relalg.survivability.files.units import Numbers
from relalg.survivability.parts import Parts
from relalg.survivability.traffic import checked_load

_UNIT = "(erl|erlangs?|[kmg]?(bps|bits)|pps|packets)?"
_ROLES = {
    "source": "(source|src|from|origin)(node)?|u|k|node[1a]",
    "target": "(target|dst|dest|destination|to|sink)(node)?|v|node[2b]",
    "offered load": f"(offered|(offered)?(load|traffic)|demand|z){_UNIT}",
    "lost load": f"(lost|dropped)(load|traffic)?{_UNIT}",
}


@budgeted
def read_loads(
    source: Source, graph: Any, *, encoding: str | None = None
) -> dict[tuple[Hashable, Hashable], tuple[Fraction, Fraction | None]]:
    """The offered and the lost load, or None, of each pair of the graph's nodes in a table.

    The columns are source, target, offered and perhaps lost, in that order if there is no header.
    A square matrix with the nodes' names above and beside it gives offered loads from row to
    column. `source` is a path, an open file, or "-". Linear time.

    >>> import io
    >>> read_loads(io.StringIO("from,to,offered,lost\\n0,1,8,2"), [(0, 1)])
    {(0, 1): (Fraction(8, 1), Fraction(2, 1))}
    """
    parts = Parts(graph)
    document = load(source, encoding)
    table = Table(document)
    rows = table_rows(table, document)
    records = _matrix_records(rows, parts) or _list_records(rows)
    numbers = Numbers((cell for row in records for cell in row.cells[2:]), table.separator)
    loads: dict[tuple[Hashable, Hashable], tuple[Fraction, Fraction | None]] = {}
    for row in records:
        checkpoint("reading the loads", len(loads), len(records))
        with located(row.place):
            if not all(row.cells[:3]):
                raise InputError("a row needs a source, a target and an offered load")
            tail, head = (parts.names[parts.node(name)] for name in row.cells[:2])
            if (tail, head) in loads:
                raise InputError(f"the pair {quoted(row.cells[:2])} is listed twice")
            values = [numbers.read(cell) if cell else None for cell in row.cells[2:]]
            if row.cells[3].endswith("%") and not row.cells[2].endswith("%"):
                values[1] *= values[0]  # type: ignore[operator]
            offered, lost = checked_load(values)
        loads[tail, head] = offered, lost
    return loads


def _list_records(rows: Sequence[Row]) -> list[Row]:
    """Source, target, offered and lost, from the columns of a list."""
    header, body = find_header(rows, _ROLES, list(_ROLES)[:3])
    if header is None:
        first = body[0]
        if len(first.cells) not in (3, 4) or not any(map(str.isdigit, first.cells[2])):
            raise InputError(
                "cannot tell the columns; add a header such as source,target,offered,lost",
                first.place,
            )
        roles = tuple(_ROLES)[: max(len(row.cells) for row in body)]
        header = Header(Row(roles, first.place), {role: i for i, role in enumerate(roles)})
    for row in body:
        check_width(row, len(header.row.cells))
    for column, title in enumerate(header.row.cells):
        if column not in header.columns.values() and "lost load" not in header.columns:
            cause = f"the column {quoted(title)} is not used"
            warn(f"{cause}; if it holds the lost load, name it 'lost'", header.row.place)
    columns = [header.columns.get(role, len(header.row.cells)) for role in _ROLES]
    return [Row(tuple(map(row.cell, columns)), row.place) for row in body]


def _matrix_records(rows: Sequence[Row], parts: Parts) -> list[Row]:
    """The same from a labelled matrix; nothing if the table is not one."""
    for start, top in enumerate(rows[: min(MOST_TITLE_ROWS, len(rows) - 2)]):
        names = [row.cells[0] for row in rows[start + 1 :]]
        labels = top.cells[-len(names) :]
        # The first row of a list with no header starts with a node, as the corner never does.
        corner = top.cells[: -len(names)]
        is_corner = len(corner) < 2 and not any(map(parts.find_node, corner))
        if is_corner and len(labels) == len(names) and sorted(labels) == sorted(set(names)):
            body = body_under(rows, start)
            for row in body:
                check_width(row, len(labels) + 1)
            return [
                Row((row.cells[0], label, cell, ""), row.place)
                for row in body
                for label, cell in zip(labels, row.cells[1:], strict=False)
                if cell not in ("", "-")
            ]
    return []
