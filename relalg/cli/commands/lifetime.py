"""`relalg lifetime`: a system in time."""

import warnings
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

import click

from relalg.algebra.numbers import SMALLEST_SOUND_FLOAT, is_symbolic
from relalg.analysis.compiling import require_monotone
from relalg.analysis.lifetime import availability, hazard_rate, mttf, unavailability
from relalg.analysis.lifetime.hazard import Moment, moments
from relalg.analysis.lifetime.laws import read_laws
from relalg.analysis.reliability import reliability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import print_equation, probability_cell, value_cell
from relalg.cli.lives import Lives, life_options
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError, InputWarning, NotApplicable, warn
from relalg.model.system import System
from relalg.report.figures import as_typed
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
@plot_option("R(t) and h(t) at the times of --at")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    lives: Lives,
    formulas: bool,
    exact: bool,
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Print R(t), hazard rate, MTTF and availability.

    Rates and laws are numbers or formulas; t is the time, and any other name is a symbol. R(t),
    the hazard rate h(t) and the mean time to failure assume no repair. SOURCE is a file, - for
    standard input, or a named graph such as petersen or grid:4x4. The constant failure rates of a
    fault tree need no option.
    """
    if reader.mission_time is not None:
        raise InputError("a lifetime has no --mission-time; give the times with --at")
    if plot and len(lives.times) < 2:
        raise InputError("--plot needs a range of times, such as --at 0:1000:10")
    with budget.applied():
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", ".*without a mission time", InputWarning)
            system = reader.read(source)
        laws, rates, repairs = lives.by_component(system)
        found = _moments(system, laws, lives.times) if lives.times else []
        results: dict[str, Math] = {}
        try:
            results.update(_without_repair(system, laws, _typed(rates, exact), formulas, exact))
        except NotApplicable as error:
            if not (results or found or repairs):
                raise
            warn(str(error))
        if repairs:
            results |= _with_repair(system, _typed(rates, exact), _typed(repairs, exact), exact)
        if plot:
            from relalg.report.plots.lifetime import plot_moments

            plot_moments(lives.times, found, plot)
    rows = list(map(_row, lives.times, found))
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


def _moments(system: System, laws: Any, times: Sequence[Fraction]) -> list[Moment]:
    require_monotone(system, "a lifetime")
    return moments(system, read_laws(system, laws, None, "t"), times)


def _without_repair(
    system: System, laws: Any, rates: Any, formulas: bool, exact: bool
) -> Iterator[tuple[str, Math]]:
    """One by one, since the last may have no formula."""
    require_monotone(system, "a lifetime")
    if formulas or read_laws(system, laws, None, "t").parameters:
        yield "reliability", value_cell(reliability(system, laws))
        yield "hazard_rate", value_cell(hazard_rate(system, laws))
    life = mttf(system, rates) if rates else mttf(system, p=laws, exact=exact)
    yield "mttf", value_cell(life, exact)


def _with_repair(system: System, rates: Any, repairs: Any, exact: bool) -> dict[str, Math]:
    up, down = availability(system, rates, repairs), unavailability(system, rates, repairs)
    is_rounded = not (exact or is_symbolic(up))
    if isinstance(up, float) and min(up, down) < SMALLEST_SOUND_FLOAT:
        up = availability(system, rates, repairs, exact=True)
        down = 1 - up
    cells = (
        probability_cell(value, other) if is_rounded else value_cell(value, exact=True)
        for value, other in ((up, down), (down, up))
    )
    return dict(zip(("availability", "unavailability"), cells, strict=True))


def _row(time: Fraction, moment: Moment) -> dict[str, Math]:
    return {
        "time": as_typed(time),
        "reliability": _chance(moment.reliability, moment.unreliability),
        "unreliability": _chance(moment.unreliability, moment.reliability),
        "hazard_rate": value_cell(moment.hazard_rate),
    }


def _chance(value: float, complement: float) -> Math:
    if 0 < value < SMALLEST_SOUND_FLOAT:
        return Math(*(f"<{text}" for text in value_cell(SMALLEST_SOUND_FLOAT)))
    return probability_cell(value, complement)


def _typed(rates: dict[Any, Any], exact: bool) -> dict[Any, Any]:
    """The rates in the type that the answer should have."""
    if not all(rate.is_number and (rate.is_Rational or not exact) for rate in rates.values()):
        return rates
    fits = (r == 0 or SMALLEST_SOUND_FLOAT < r < 1 / SMALLEST_SOUND_FLOAT for r in rates.values())
    if not exact and all(fits):
        return {name: float(rate) for name, rate in rates.items()}
    return {name: Fraction(int(r.p), int(r.q)) if r.is_Rational else r for name, r in rates.items()}
