"""What a report is made of, whatever its format. A plain `str` is a paragraph."""

from collections.abc import Sequence
from typing import NamedTuple

from relalg.algebra.notation import Term
from relalg.report.tables import Cell, Row


class Table(NamedTuple):
    caption: str
    header: Row
    rows: Sequence[Row]


class Equation(NamedTuple):
    """R equals the sum of the terms."""

    caption: str
    terms: Sequence[Term]


class Picture(NamedTuple):
    caption: str
    svg: str


Block = str | Table | Equation | Picture


class Section(NamedTuple):
    name: str
    heading: str
    blocks: Sequence[Block]


class Report(NamedTuple):
    title: str
    byline: str
    sections: Sequence[Section]


def facts(pairs: Sequence[tuple[str, Cell]]) -> Table:
    return Table("", FACTS_HEADER, pairs)


FACTS_HEADER = ("item", "value")
