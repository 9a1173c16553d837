"""`relalg eval`: reliability and unreliability as numbers."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import click
import numpy as np

from relalg.analysis.reliability import reliability, unreliability
from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.figures import as_typed, ratio, rounded
from relalg.cli.output import Style, print_json, print_table, style_options
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.cli.tables import Cell, Math
from relalg.model.system import System

# Below this a float, or a term that went into it, may have lost digits to underflow.
_SMALLEST_SOUND_FLOAT = 1e-290

_Value = Fraction | float


@click.command("eval")
@source_argument
@probability_options
@reader_options
@method_option
@budget_options
@style_options
def command(
    source: str,
    probabilities: Probabilities,
    reader: Reader,
    method: str,
    budget: Budget,
    style: Style,
) -> None:
    """Print reliability and unreliability as numbers.

    Each is computed directly, so the smaller keeps its digits. SOURCE is a file, - for standard
    input, or a named graph such as petersen or grid:4x4.
    """
    with budget.applied():
        system = reader.read(source)
        works = _values(reliability, "p", system, probabilities, method)
        fails = _values(unreliability, "q", system, probabilities, method)
    rows = [
        _row(p, *values, exact=probabilities.exact)
        for p, *values in zip(probabilities.common or [None], works, fails, strict=True)
    ]
    if style is Style.JSON:
        print_json(
            {
                "components": len(system.components),
                "exact": probabilities.exact,
                "rows": [{key: cell.text for key, cell in row.items()} for row in rows],
            }
        )
    else:
        header: list[Cell] = [Math(key, key) if key in ("p", "q") else key for key in rows[0]]
        print_table(header, [list(row.values()) for row in rows], style)


def _values(
    question: Callable[..., Any],
    keyword: str,
    system: System,
    probabilities: Probabilities,
    method: str,
) -> list[_Value]:
    """The answer for each row. R is given p and 1 - R is given q: the digits that each needs."""

    def own(p: Fraction) -> Fraction:
        return p if keyword == "p" else 1 - p

    def ask(common: object, fixed: dict[Any, Any], exact: bool) -> Any:
        values = dict.fromkeys(system.components, common) | fixed if fixed else common
        return question(system, **{keyword: values}, exact=exact, method=method)

    fixed = {name: own(p) for name, p in probabilities.fixed(system).items()}
    common = [own(p) for p in probabilities.common] or [Fraction(0)]
    if probabilities.exact:
        return [ask(value, fixed, True) for value in common]
    column = np.array(common, dtype=float) if common[1:] else float(common[0])
    floats = ask(column, {name: float(value) for name, value in fixed.items()}, False)
    return [
        float(answer) if answer >= _SMALLEST_SOUND_FLOAT else ask(value, fixed, True)
        for value, answer in zip(common, np.broadcast_to(floats, len(common)), strict=True)
    ]


def _row(p: Fraction | None, works: _Value, fails: _Value, *, exact: bool) -> dict[str, Math]:
    def figure(value: _Value, complement: _Value) -> Math:
        if exact:
            return ratio(Fraction(value))
        # A bare 1 would claim certainty.
        return rounded(value, keep_zeros=complement != 0 and rounded(value).text == "1")

    given = {} if p is None else {"p": as_typed(p), "q": as_typed(1 - p)}
    return given | {"reliability": figure(works, fails), "unreliability": figure(fails, works)}
