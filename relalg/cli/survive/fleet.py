"""`relalg survive fleet`: the fleet model, its sweeps, and the least repair rate."""

from __future__ import annotations

from fractions import Fraction
from itertools import product
from typing import Any

import click

from relalg import survivability
from relalg.algebra.numbers import exact_probability, parse_number
from relalg.cli.budget import Budget, budget_options
from relalg.cli.bundle import Decorator
from relalg.cli.output import Style, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.probabilities import parse_values
from relalg.cli.single_point import figure
from relalg.cli.survive.common import Record, print_records, whole
from relalg.errors import InputError, Place, located
from relalg.report.figures import as_typed


def _several(name: str, meaning: str, *, is_share: bool = True) -> Decorator:
    def parse(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> list[Fraction]:
        with located(Place(name)):
            number = exact_probability if is_share else parse_number
            return [value for text in texts for value in parse_values(text, number)]

    return click.option(
        name, multiple=True, required=is_share, metavar="VALUES", callback=parse, help=meaning
    )


@click.command("fleet")
@click.option("--start", required=True, metavar="N", help="The units at the start.")
@click.option("--exposed", metavar="N", help="The units under the hazard.  [default: all]")
@click.option("--hours", required=True, metavar="T", help="The length of the operation.")
@_several("--resistance", "The probability that a unit withstands the hazard.")
@_several("--repair-rate", "The units repaired in an hour.", is_share=False)
@_several("--allowed-loss", "The share of the fleet that may be missing.")
@click.option(
    "--index", metavar="VALUE", help="Find the least repair rate that reaches this index."
)
@click.option("--exact", is_flag=True, help="Print fractions.")
@plot_option("the index over the swept values")
@budget_options
@table_options
def command(
    start: str,
    exposed: str | None,
    hours: str,
    resistance: list[Fraction],
    repair_rate: list[Fraction],
    allowed_loss: list[Fraction],
    index: str | None,
    exact: bool,
    plot: str | None,
    budget: Budget,
    style: Style,
) -> None:
    """The survivability index of a fleet, step by step.

    VALUES is a number, a list such as 0.2,0.25 or a range FIRST:LAST:STEP; there is a row for each
    combination. Give either --repair-rate or --index.
    """
    if bool(repair_rate) == (index is not None):
        raise InputError("give either --repair-rate, or --index to find the least rate for it")
    common: dict[str, Any] = {"start": start, "exposed": exposed or start, "hours": hours}
    with budget.applied():
        if index is None:
            fleets = survivability.fleet_sweep(
                **common, resistance=resistance, repair_rate=repair_rate, allowed_loss=allowed_loss
            )
        else:
            fleets = tuple(
                _least(index, **common, resistance=withstanding, allowed_loss=loss)
                for loss, withstanding in product(allowed_loss, resistance)
            )
        if plot:
            from relalg.report.plots.survivability import plot_fleet

            plot_fleet(fleets, file=plot)
    print_records([_record(fleet, exact) for fleet in fleets], style, exact=exact)


def _least(index: str, **given: Any) -> survivability.Fleet:
    rate = survivability.least_repair_rate(**given, index=index)
    return survivability.fleet(**given, repair_rate=rate)


def _record(fleet: survivability.Fleet, exact: bool) -> Record:
    return {
        "allowed_loss": as_typed(fleet.allowed_loss),
        "resistance": as_typed(fleet.resistance),
        "repair_rate": as_typed(fleet.repair_rate),
        "failure_intensity": figure(fleet.failure_intensity, exact),
        "recovery_intensity": figure(fleet.recovery_intensity, exact),
        "working": whole(fleet.working),
        "needed": whole(fleet.needed),
        "index": figure(fleet.index, exact),
    }
