"""A table of claimed values: a column for p or q, and one for R, for 1 - R or for each."""

import re
from collections.abc import Sequence
from fractions import Fraction

from relalg.algebra.numbers import exact_probability
from relalg.errors import InputError, located, quoted, warn
from relalg.formats.claimed import ClaimedValue, claimed_value, is_value
from relalg.formats.table import Row, heading, skip_title
from relalg.limits import checkpoint

_ROLES = {
    "p": re.compile("p"),
    "q": re.compile("q"),
    "fails": re.compile(r"(1r|q|u|f)[pq]?|.*(unrel|fail).*"),
    "works": re.compile(r"(r|rel)[pq]?|.*reliab.*"),
}
_OPERATOR = re.compile(r"^[-+/]$|[*^=()\\]")
_ASK_FOR_HEADER = "give the table a header such as p,reliability or q,unreliability"


def is_table(rows: Sequence[Row]) -> bool:
    """Whether a row has two numbers side by side, as no formula does."""
    return any(
        sum(map(is_value, row.cells)) >= 2
        and not any(_OPERATOR.search(cell) and not is_value(cell) for cell in row.cells[1:])
        for row in rows
    )


def read_claim_table(rows: list[Row]) -> list[ClaimedValue]:
    """The values, row by row. With no header there are two columns, p and R."""
    header, body = _header_and_body(rows)
    roles = _roles(header, body)
    values: list[ClaimedValue] = []
    for number, row in enumerate(body, 1):
        checkpoint("reading the claim", number, len(body))
        with located(row.place):
            if len(row.cells) > len(header.cells):
                raise InputError(f"the row has {len(row.cells)} cells; {_ASK_FOR_HEADER}")
            if not all(row.cell(column) for column in roles.values()):
                raise InputError(f"row {number} of the table has an empty cell")
            p = _point(row, roles)
            values += [
                claimed_value(p, row.cell(column), role == "fails")._replace(row=f"row {number}")
                for role, column in roles.items()
                if role in ("works", "fails")
            ]
    # Spreadsheets save 0.00000 as 0, so a bare 0 or 1 is as fine as the finest of its column.
    finest = {
        side: min((v.unit for v in values if v.unit and v.of_failing == side), default=Fraction(0))
        for side in (False, True)
    }
    return [v._replace(unit=finest[v.of_failing]) if v.text in ("0", "1") else v for v in values]


def _header_and_body(rows: list[Row]) -> tuple[Row, list[Row]]:
    start = next(
        index for index, row in enumerate(rows) if any(map(is_value, row.cells)) and is_table([row])
    )
    named = [
        i for i, row in enumerate(rows[: start + 1]) if {"p", "q"} & set(map(heading, row.cells))
    ]
    if named == [start] and heading(rows[start].cells[0]) in ("p", "q"):
        rows = skip_title(rows, start)
        columns = range(max(len(row.cells) for row in rows))
        header, *body = (Row(tuple(row.cell(i) for row in rows), rows[-1].place) for i in columns)
        return header, body
    if named and named[-1] < start:
        header, *body = skip_title(rows, named[-1])
        return header, body
    if start:
        raise InputError(f"no column is headed p or q; {_ASK_FOR_HEADER}", rows[start - 1].place)
    return Row(("p", "reliability"), rows[0].place), rows


def _roles(header: Row, body: Sequence[Row]) -> dict[str, int]:
    """The column of each role that the table has."""
    found = [
        next((role for role, name in _ROLES.items() if name.fullmatch(heading(cell))), None)
        for cell in header.cells
    ]
    # Q is the unreliability where another column gives the point, unless it repeats that point.
    if "Q" in header.cells and found.count("p") + found.count("q") > 1:
        column = header.cells.index("Q")
        if (
            len(found) == 2
            or "p" not in found
            or not _are_complements(body, found.index("p"), column)
        ):
            found[column] = "fails"
    if len(found) == 2 and None in found:
        found[found.index(None)] = "works"
    roles: dict[str, int] = {}
    for column, role in enumerate(found):
        if role is None:
            warn(f"the column {quoted(header.cells[column])} is not checked", header.place)
        elif roles.setdefault(role, column) != column:
            pair = f"{quoted(header.cells[roles[role]])} and {quoted(header.cells[column])}"
            raise InputError(f"the columns {pair} hold the same quantity; keep one", header.place)
    if not roles.keys() & {"works", "fails"}:
        raise InputError(f"no column holds the values to check; {_ASK_FOR_HEADER}", header.place)
    return roles


def _are_complements(body: Sequence[Row], first: int, second: int) -> bool:
    try:
        return all(
            sum(exact_probability(row.cell(i)) for i in (first, second)) == 1 for row in body
        )
    except InputError:
        return False


def _point(row: Row, roles: dict[str, int]) -> Fraction:
    points = {
        exact_probability(row.cell(column))
        if role == "p"
        else 1 - exact_probability(row.cell(column))
        for role, column in roles.items()
        if role in ("p", "q")
    }
    if len(points) > 1:
        raise InputError("p and q do not add up to 1")
    return points.pop()
