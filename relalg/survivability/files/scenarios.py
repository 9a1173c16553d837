"""Scenario files: a name a row, and the nodes and links that are lost."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from relalg.errors import InputError, located, quoted, warn
from relalg.formats.document import Source, load
from relalg.formats.table import MOST_TITLE_ROWS, Row, Table, heading
from relalg.limits import budgeted, checkpoint
from relalg.survivability.files.records import body_under, table_rows
from relalg.survivability.parts import Parts
from relalg.survivability.scenarios import Damage, damage_of, find_parts, unknown_part

_EITHER = "node or link"
_LOST = "(lost|failed|removed|down|destroyed|damaged)"
_ROLES = {
    "name": "(scenario|case)(name|id)?|name",
    "node": f"{_LOST}?(nodes?|sensors?|sites?){_LOST}?[0-9]*",
    "link": f"{_LOST}?(links?|edges?){_LOST}?[0-9]*",
    _EITHER: f"({_LOST}|{_LOST}?(parts?|components?|elements?)|loss|losses|damage)[0-9]*",
    "tail": "from|source",
    "head": "to|target",
    "remark": "(note|comment|remark|description)s?",
}
_NOTHING = {"none", "nothing", "-", "\N{EN DASH}", "\N{EM DASH}"}
_DASH = re.compile(r"--|->|[-\N{EN DASH}\N{EM DASH}\N{RIGHTWARDS ARROW}]")
_LISTED = re.compile(r"(?:\([^()]*\)|[^,;\n])+")
_SPACED = re.compile(r"(?:\([^()]*\)|\S)+")
_LONGEST_LINK = 1000


@budgeted
def read_scenarios(source: Source, graph: Any, *, encoding: str | None = None) -> dict[str, Damage]:
    """The scenarios in a table, with the graph's own names for what each loses.

    A row is a scenario's name and then what is lost; rows of one name add up. A cell holds one part
    or a list, and a link without a name is `a-b` or `(a, b)`. A header may have the columns
    scenario, lost, nodes, links, from and to, and notes. `source` is a path, an open file, or "-".
    Linear time.

    >>> import io
    >>> read_scenarios(io.StringIO("scenario,lost\\nstorm,0-1 2"), [(0, 1), (1, 2)])
    {'storm': Damage(nodes=(2,), links=((0, 1),))}
    """
    parts = Parts(graph)
    document = load(source, encoding)
    roles, body = _roles_and_body(table_rows(Table(document), document))
    lost: dict[str, set[int]] = {}
    for done, row in enumerate(body):
        checkpoint("reading the scenarios", done, len(body))
        with located(row.place):
            if not (name := row.cell(roles.index("name"))):
                raise InputError("this row names no scenario; repeat the name on each of its rows")
            lost.setdefault(name, set()).update(_lost_in_row(parts, roles, row))
    if not any(lost.values()):
        raise InputError(
            "no scenario loses anything; a row is a name, and then the lost nodes and links",
            document.place(),
        )
    return {name: damage_of(parts, found) for name, found in lost.items()}


def _roles_and_body(rows: Sequence[Row]) -> tuple[list[str], list[Row]]:
    """The role of each column, and the rows of scenarios. The last role holds for further cells."""
    for start, row in enumerate(rows[:MOST_TITLE_ROWS]):
        roles = list(map(_role, row.cells))
        if "name" in roles and len(set(roles) - {""}) > 1:
            if "" in roles or roles.count("name") > 1 or roles.count("tail") != roles.count("head"):
                raise InputError(
                    "cannot tell what each column holds; the known ones are scenario, lost, nodes, "
                    "links, from and to, and notes",
                    row.place,
                )
            return roles, body_under(rows, start)
    if all(":" in row.cells[0] for row in rows):
        rows = [Row((*row.cells[0].split(":", 1), *row.cells[1:]), row.place) for row in rows]
    for row in rows:
        if len(row.cells) == 1 and len(row.cells[0].split()) > 1:
            cause = f"{quoted(row.cells[0])} is read as a scenario that loses nothing"
            warn(
                f"{cause}; add a header such as scenario,lost, and start a title with #", row.place
            )
    return ["name", _EITHER], list(rows)


def _role(title: str) -> str:
    return next((role for role, words in _ROLES.items() if re.fullmatch(words, heading(title))), "")


def _lost_in_row(parts: Parts, roles: Sequence[str], row: Row) -> Iterator[int]:
    ends: dict[str, list[str]] = {"tail": [], "head": []}
    for column, cell in enumerate(_rejoined(row.cells)):
        role = roles[min(column, len(roles) - 1)]
        if column >= len(roles) and (role in ("name", "tail", "head") or len(roles) > 2):
            raise InputError(f"{quoted(cell)} stands in a column with no header; quote any list")
        if cell and role in ends:
            ends[role].append(cell)
        elif role in ("node", "link", _EITHER):
            yield from _lost_in_cell(parts, cell.strip(), role)
    if len(ends["tail"]) != len(ends["head"]):
        raise InputError("an end of this link is missing")
    for pair in zip(ends["tail"], ends["head"], strict=True):
        if not (links := parts.find_links(pair)):
            raise unknown_part(parts, pair, "link")
        yield from links


def _rejoined(cells: Sequence[str]) -> list[str]:
    """The cells, with any `(a, b)` that the separator has cut made whole again."""
    whole: list[str] = []
    for cell in cells:
        if whole[1:] and whole[-1].count("(") > whole[-1].count(")"):
            whole[-1] = f"{whole[-1].rstrip(',')}, {cell}"
        else:
            whole.append(cell)
    return whole


def _lost_in_cell(parts: Parts, cell: str, kind: str) -> list[int]:
    """A cell is one name if it can be; else it is cut at commas, and then at spaces."""
    if (lost := _named(parts, cell, kind)) or cell.casefold() in _NOTHING:
        return lost
    for item in map(str.strip, _LISTED.findall(cell)):
        found = [_named(parts, item, kind)]
        if not found[0]:
            found = [_named(parts, word, kind) for word in _SPACED.findall(item)]
        if not all(found):
            words = _SPACED.findall(item)
            raise unknown_part(parts, words[found.index([])] if any(found) else item, kind)
        lost += [part for group in found for part in group]
    return lost


def _named(parts: Parts, text: str, kind: str) -> list[int]:
    """The part of this name, or the links between the two nodes that it spells."""
    if (found := find_parts(parts, text, kind)) or kind == "node" or len(text) > _LONGEST_LINK:
        return found
    if text.startswith("(") and text.endswith(")"):
        ends = [end.strip() for end in text[1:-1].split(",")]
        return parts.find_links(tuple(ends) if len(ends) == 2 else f"({', '.join(ends)})")
    pairs = [(text[: m.start()].strip(), text[m.end() :].strip()) for m in _DASH.finditer(text)]
    readings = [links for links in map(parts.find_links, pairs) if links]
    if len(readings) > 1:
        raise InputError(f"{quoted(text)} could be several links; write its ends as (a, b)")
    return readings[0] if readings else []
