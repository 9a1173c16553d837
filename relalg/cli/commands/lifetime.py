"""`relalg lifetime`: a system in time."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import click

from relalg.analysis.compiling import require_monotone
from relalg.analysis.lifetime import availability, hazard_rate, mttf, unavailability
from relalg.analysis.lifetime.hazard import moments
from relalg.analysis.lifetime.laws import read_laws
from relalg.analysis.reliability import reliability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import print_equation, probability_cell, value_cell
from relalg.cli.lives import Lives, life_options
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import NotApplicable, warn
from relalg.model.system import System
from relalg.report.figures import SMALLEST_SOUND_FLOAT, as_typed
from relalg.report.tables import Math

_LABELS = {
    "reliability": Math("R(t)", "R(t)"),
    "hazard_rate": Math("h(t)", "h(t)"),
    "mttf": Math("MTTF", r"\mathrm{MTTF}"),
    "availability": Math("A", "A"),
    "unavailability": Math("1 - A", "1 - A"),
}


@click.command("lifetime")
@source_argument
@life_options
@click.option("--formulas", is_flag=True, help="Print R(t) and h(t) even if t is the only symbol.")
@click.option("--exact", is_flag=True, help="Give MTTF and availability exactly.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    lives: Lives,
    formulas: bool,
    exact: bool,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Print R(t), hazard rate, MTTF and availability.

    Rates and laws are numbers or formulas; t is the time, and any other name is a symbol. R(t),
    the hazard rate h(t) and the mean time to failure assume no repair. SOURCE is a file, - for
    standard input, or a named graph such as petersen or grid:4x4.
    """
    with budget.applied():
        system = reader.read(source)
        laws, rates, repairs = lives.by_component(system)
        results: dict[str, Math] = {}
        rows = _rows(system, laws, lives.times) if lives.times else []
        try:
            require_monotone(system, "a lifetime")
            if formulas or read_laws(system, laws, None, "t").parameters:
                results["reliability"] = value_cell(reliability(system, laws))
                results["hazard_rate"] = value_cell(hazard_rate(system, laws))
            life = (
                mttf(system, _typed(rates, exact)) if rates else mttf(system, p=laws, exact=exact)
            )
            results["mttf"] = value_cell(life, exact)
        except NotApplicable as error:
            if not (results or rows or repairs):
                raise
            warn(str(error))
        if repairs:
            given = system, _typed(rates, exact), _typed(repairs, exact)
            up, down = availability(*given), unavailability(*given)
            is_float = isinstance(up, float)
            results["availability"] = (
                probability_cell(up, down) if is_float else value_cell(up, exact)
            )
            results["unavailability"] = value_cell(down, exact)
    if style is Style.JSON:
        texts = [{key: cell.text for key, cell in row.items()} for row in rows]
        print_json({key: cell.text for key, cell in results.items()} | {"rows": texts})
        return
    if style is Style.CSV and not rows:
        print_table(list(results), [list(results.values())], style)
        return
    for key, cell in results.items():
        print_equation(_LABELS[key], cell, style)
    if rows:
        header = [key.replace("_", " ") for key in rows[0]]
        print_table(header, [list(row.values()) for row in rows], style)


def _rows(system: System, laws: Any, times: Sequence[Fraction]) -> list[dict[str, Math]]:
    require_monotone(system, "a lifetime")
    found = moments(system, read_laws(system, laws, None, "t"), times)
    return [
        {
            "time": as_typed(time),
            "reliability": _chance(works, fails),
            "unreliability": _chance(fails, works),
            "hazard_rate": value_cell(hazard),
        }
        for time, (works, fails, hazard) in zip(times, found, strict=True)
    ]


def _chance(value: float, complement: float) -> Math:
    if 0 < value < SMALLEST_SOUND_FLOAT:
        return Math(*(f"<{text}" for text in value_cell(SMALLEST_SOUND_FLOAT)))
    return probability_cell(value, complement)


def _typed(rates: dict[Any, Any], exact: bool) -> dict[Any, Any]:
    """The rates in the type that the answer should have."""
    if not all(rate.is_number and (rate.is_Rational or not exact) for rate in rates.values()):
        return rates
    return {name: Fraction(int(r.p), int(r.q)) if exact else float(r) for name, r in rates.items()}
