"""Tables whose columns are known by name."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, quoted, warn
from relalg.formats.document import Document
from relalg.formats.table import MOST_TITLE_ROWS, SPACES, Row, Table, heading, skip_title


class Header(NamedTuple):
    """The header's row, and the column of each role that it names."""

    row: Row
    columns: dict[str, int]


def table_rows(table: Table, document: Document) -> list[Row]:
    """The rows, of which there is at least one."""
    if not (rows := table.rows()):
        raise InputError("the file has no rows", document.place())
    for text, place in table.comments:
        cells = text.split(None if table.separator == SPACES else table.separator)
        if len(cells) > 1 and looks_like_number(cells[0][1:]):
            warn(f"{quoted(text)} is skipped as a comment; if it is a row, quote its name", place)
            break
    return rows


def find_header(
    rows: Sequence[Row], roles: Mapping[str, str], needed: Iterable[str]
) -> tuple[Header | None, list[Row]]:
    """The first row that names the `needed` roles, if any does, and the rows of data.

    `roles` gives the pattern that the `heading` of each role's column matches.
    """
    for start, row in enumerate(rows[:MOST_TITLE_ROWS]):
        found = {
            role: [i for i, cell in enumerate(row.cells) if re.fullmatch(pattern, heading(cell))]
            for role, pattern in roles.items()
        }
        if all(found[role] for role in needed):
            for role, (first, *others) in filter(lambda item: item[1], found.items()):
                if others:
                    names = f"{quoted(row.cells[first])} and {quoted(row.cells[others[0]])}"
                    raise InputError(f"both {names} could be the {role}; rename one", row.place)
            header = Header(row, {role: columns[0] for role, columns in found.items() if columns})
            return header, body_under(rows, start)
    titles = 0
    while titles < len(rows) - 1 and len(rows[titles].cells) == 1:
        titles += 1
    return None, skip_title(rows, titles)


def body_under(rows: Sequence[Row], start: int) -> list[Row]:
    """The rows under the header at `start`, which joined files repeat."""
    header, *rest = skip_title(rows, start)
    if not (body := [row for row in rest if row.cells != header.cells]):
        raise InputError("there are no rows under the header", header.place)
    return body


def check_width(row: Row, width: int) -> None:
    if len(row.cells) > width:
        raise InputError(
            f"{quoted(row.cells[-1])} stands in a column with no header; name the columns, and "
            "quote any name or number that holds the separator",
            row.place,
        )
