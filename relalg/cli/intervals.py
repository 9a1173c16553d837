"""Printing intervals, for `bounds` and `simulate`."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

from relalg.analysis.intervals import Interval
from relalg.analysis.outcomes import laid_over
from relalg.cli.output import Style, print_json, print_note, print_table
from relalg.cli.probabilities import Probabilities
from relalg.cli.source import top_event
from relalg.errors import quoted
from relalg.model.system import System
from relalg.report.figures import as_typed, rounded
from relalg.report.tables import Cell, Math


class Answer(NamedTuple):
    """The cells of both measures at the common value `p`, if there is one."""

    p: Fraction | None
    reliability: dict[str, Math]
    unreliability: dict[str, Math]
    details: Mapping[str, str] = {}


def cases(system: System, probabilities: Probabilities) -> Iterator[tuple[Fraction | None, Any]]:
    """Each common value, or None, with the argument `p` that goes with it."""
    fixed: Mapping[Hashable, Fraction] = probabilities.fixed(system)
    for p in probabilities.common or [None]:
        yield p, laid_over(system, p or Fraction(0), fixed)


def outward(interval: Interval, digits: int) -> dict[str, Math]:
    """The ends to so many significant digits, so that what is printed still holds."""
    low, high = directed(interval.low, digits, up=False), directed(interval.high, digits, up=True)
    return {"low": low, "high": high}


def directed(value: Fraction | float, digits: int, *, up: bool) -> Math:
    context = Context(digits, ROUND_CEILING if up else ROUND_FLOOR, MIN_EMIN, MAX_EMAX)
    number = context.divide(*map(Decimal, value.as_integer_ratio()))
    return rounded(Fraction(number), digits=digits)


def print_answers(
    system: System, answers: Sequence[Answer], facts: Mapping[str, object], note: str, style: Style
) -> None:
    """`facts` go into the JSON object, and `note` says them in the other styles."""
    top = top_event(system)
    if style is Style.JSON:
        rows = [
            _texts(_given(answer))
            | {measure: _texts(cells) for measure, cells in _measures(answer)}
            | dict(answer.details)
            for answer in answers
        ]
        tree = {} if top is None else {"top_event": top}
        print_json({"components": len(system.components), **facts, **tree, "rows": rows})
        return
    lines: list[dict[str, Cell]] = [
        {**_given(answer), "measure": measure, **cells, **answer.details}
        for answer in answers
        for measure, cells in _measures(answer)
    ]
    header: list[Cell] = [Math(key, key) if key in ("p", "q") else key for key in lines[0]]
    print_table(header, [list(line.values()) for line in lines], style)
    if note:
        print_note(note, style)
    if top is not None:
        print_note(f"The probability of the top event {quoted(top)} is the unreliability.", style)


def _given(answer: Answer) -> dict[str, Math]:
    return {} if answer.p is None else {"p": as_typed(answer.p), "q": as_typed(1 - answer.p)}


def _measures(answer: Answer) -> list[tuple[str, dict[str, Math]]]:
    return [("reliability", answer.reliability), ("unreliability", answer.unreliability)]


def _texts(cells: Mapping[str, Math]) -> dict[str, Any]:
    return {key: cell.text for key, cell in cells.items()}
