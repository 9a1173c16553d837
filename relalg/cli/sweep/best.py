"""`--best`: the most reliable systems of a sweep."""

from flint import fmpz

from relalg.algebra.numbers import integer_text
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.sweep.leaders import Envelope, Leader
from relalg.cli.output import Style, print_json, print_note, print_table
from relalg.cli.sweep.questions import Record
from relalg.report.figures import rounded
from relalg.report.tables import Cell, Math

_NAMES_IN_A_CELL = 5


class Contest:
    """Systems compete within a class: all together, or with those of their own size."""

    def __init__(self, by_size: bool) -> None:
        self._by_size = by_size
        self._classes: dict[tuple[int, ...], Envelope] = {}

    def add(self, record: Record) -> None:
        size = (record["nodes"], record["edges"]) if self._by_size and "nodes" in record else ()
        coefficients = (int(fmpz(text)) for text in record["coefficients"])
        polynomial = ReliabilityPolynomial(coefficients, record["components"])
        self._classes.setdefault(size, Envelope()).add(record["name"], polynomial)

    def print(self, failures: int, style: Style) -> None:
        classes = sorted(self._classes.items())
        if style is Style.JSON:
            print_json({"classes": [_member(*entry) for entry in classes], "failed": failures})
            return
        header = ["nodes", "edges", "systems", "best for", "names", "polynomial"]
        rows = [_row(size, found, leader) for size, found in classes for leader in found.leaders]
        start = 0 if self._by_size else 2
        print_table(header[start:], [row[start:] for row in rows], style)
        split = sum(len(found.leaders) > 1 for _, found in classes)
        if classes[1:]:
            share = f"{len(classes) - split:,} of the {len(classes):,} sizes"
            print_note(f"One polynomial is best for every p in {share}.", style)
        elif classes:
            print_note(f"{'No' if split else 'One'} polynomial is best for every p.", style)


def _row(size: tuple[int, ...], found: Envelope, leader: Leader) -> list[Cell]:
    names = " ".join(map(str, leader.names[:_NAMES_IN_A_CELL]))
    more = f" and {leader.count - _NAMES_IN_A_CELL:,} more" * (leader.count > _NAMES_IN_A_CELL)
    stretch = f"p from {rounded(leader.start).text} to {rounded(leader.end).text}"
    return [
        *(map(str, size) if size else ("", "")),
        str(found.count),
        stretch if found.leaders[1:] else "every p",
        names + more,
        Math(str(leader.polynomial), leader.polynomial.latex()),
    ]


def _member(size: tuple[int, ...], found: Envelope) -> Record:
    leaders = [
        {
            "from": rounded(leader.start).text,
            "to": rounded(leader.end).text,
            "names": leader.names,
            "count": leader.count,
            "coefficients": list(map(integer_text, leader.polynomial.coefficients)),
        }
        for leader in found.leaders
    ]
    sizes = dict(zip(("nodes", "edges"), size or (None, None), strict=True))
    return sizes | {"systems": found.count, "uniform": not leaders[1:], "leaders": leaders}
