"""Tables whose columns are known by name, and the numbers in them."""

import re
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from relalg.algebra.numbers import looks_like_number, parse_number
from relalg.errors import InputError, quoted, warn
from relalg.formats.document import Document
from relalg.formats.table import MOST_TITLE_ROWS, SPACES, Row, Table, heading, skip_title

_GROUPED = re.compile(
    r"[+\-\N{MINUS SIGN}]?[1-9][0-9]{0,2}(?P<mark>[,.'\N{RIGHT SINGLE QUOTATION MARK}\s])[0-9]{3}"
    r"(?P<more>(?:(?P=mark)[0-9]{3})*(?:(?!(?P=mark))(?P<decimal>[.,])[0-9]+)?)"
)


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


class Numbers:
    """Reads the numeric cells of one table, where `1,250` is what the others show it to be."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        self._marks = set(map(_decimal_mark, cells)) - {None}
        # Spreadsheets write semicolons where the comma is the decimal mark.
        self._trusts_points = separator != ";"

    def read(self, cell: str) -> Fraction:
        if not (grouped := _GROUPED.fullmatch(cell)):
            return parse_number(cell)
        mark = grouped["mark"]
        if mark in ".," and not grouped["more"]:
            if self._marks == {mark} or (mark == "." and not self._marks and self._trusts_points):
                return parse_number(cell)
            if len(self._marks) != 1:
                whole, decimal = cell.replace(mark, ""), cell + "0"
                raise InputError(f"{quoted(cell)} is ambiguous; write {whole} or {decimal}")
        return parse_number(cell.replace(mark, ""))


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark that this number proves to be in use."""
    if grouped := _GROUPED.fullmatch(cell):
        return grouped["decimal"]
    return next((mark for mark in ".," if mark in cell and looks_like_number(cell)), None)
