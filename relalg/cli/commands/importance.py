"""`relalg importance`: how much each component matters."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

import click

from relalg.algebra.numbers import SMALLEST_SOUND_FLOAT
from relalg.analysis.assignment import Assignment, Kind
from relalg.analysis.compiling import compile_system, harmful_component, require_monotone
from relalg.analysis.importance import derivatives
from relalg.analysis.importance.measures import (
    MEASURES,
    NODE_COST,
    OF_MONOTONE_SYSTEMS,
    OF_STRUCTURE_ALONE,
    measured,
)
from relalg.analysis.importance.quotients import pattern
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import value_cell
from relalg.cli.formulas import Formulas, formula_options
from relalg.cli.names import ComponentFinder
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError, Place, located, quoted, warn
from relalg.model.system import System, name_text
from relalg.report.figures import as_typed
from relalg.report.tables import Cell, Math, cell_text

_Column = Callable[[Assignment], Sequence[Any]]


@click.command("importance")
@source_argument
@click.option(
    "-m",
    "--measure",
    "wanted",
    type=click.Choice([*MEASURES, "all"], case_sensitive=False),
    multiple=True,
    help="May be repeated; the first decides the order of the rows.  [default: birnbaum]",
)
@click.option("--joint", metavar="NAME", help="Add the joint importance with this component.")
@click.option(
    "--derivative", metavar="SYMBOL", help="Print dR/dSYMBOL instead, for a symbol in -p or -q."
)
@formula_options
@plot_option("the first measure")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    wanted: tuple[str, ...],
    joint: str | None,
    derivative: str | None,
    probabilities: Formulas,
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Rank the components by how much they matter.

    The values are numbers, or formulas if the probabilities are, as with -p p. SOURCE is a file,
    - for standard input, or a named graph such as petersen or grid:4x4.
    """
    if derivative is not None:
        if wanted or joint is not None or plot or probabilities.common[1:]:
            raise InputError(
                "--derivative takes one -p or -q for all, and no -m, --joint or --plot"
            )
        with budget.applied():
            system = reader.read(source)
            slope = _derivative(system, derivative, probabilities)
        _print_derivative(system, derivative, slope, style)
        return
    rows: list[dict[str, Cell]] = []
    with budget.applied():
        system = reader.read(source)
        measures = _measures(system, wanted)
        is_given = probabilities.common or probabilities.named
        if not is_given and joint is None and set(measures) <= set(OF_STRUCTURE_ALONE):
            probabilities = replace(probabilities, common=(Fraction(1, 2),))
        commons = probabilities.common or (None,)
        assignments = [_assignment(system, probabilities, common) for common in commons]
        if plot and (assignments[1:] or assignments[0].kind is Kind.SYMBOLIC):
            raise InputError("--plot needs one number for each component")
        columns = _columns(system, measures, joint)
        for common, assignment in zip(commons, assignments, strict=True):
            table = {name: _values(column, assignment) for name, column in columns.items()}
            start: dict[str, Cell] = {}
            if commons[1:]:
                start["p"] = (
                    as_typed(common) if isinstance(common, Fraction) else value_cell(common)
                )
            rows += [
                start
                | {"component": name_text(system.components[index])}
                | {name: value_cell(table[name][index], probabilities.exact) for name in table}
                for index in _ranking(table[measures[0]], assignment)
            ]
        if plot:
            from relalg.report.plots.importance import plot_importance

            values = system._by_component(table[measures[0]])
            plot_importance(system, values, plot, value_name=measures[0])
    if style is Style.JSON:
        texts = [{key: cell_text(cell) for key, cell in row.items()} for row in rows]
        print_json(
            {"components": len(system.components), "exact": probabilities.exact, "rows": texts}
        )
    else:
        header: list[Cell] = [*([Math("p", "p")] if commons[1:] else []), "component", *columns]
        print_table(header, [list(row.values()) for row in rows], style)


def _derivative(system: System, symbol: str, probabilities: Formulas) -> Math:
    given = _assignment(system, probabilities, next(iter(probabilities.common), None))
    values = {"q" if probabilities.in_q else "p": system._by_component(given.values)}
    with located(Place("--derivative")):
        return value_cell(derivatives.derivative(system, symbol, **values))


def _print_derivative(system: System, symbol: str, slope: Math, style: Style) -> None:
    if style is Style.JSON:
        size = len(system.components)
        print_json({"components": size, "symbol": symbol, "derivative": slope.text})
    else:
        print_table(["symbol", "derivative"], [[symbol, slope]], style)


def _measures(system: System, wanted: Sequence[str]) -> list[str]:
    for measure in wanted:
        if measure in OF_MONOTONE_SYSTEMS:
            require_monotone(system, f"the {measure} measure")
    others = list(MEASURES) if "all" in wanted else []
    if others and (harmful := harmful_component(system)) is not None:
        warn(
            f"the system is not monotone in {quoted(system.components[harmful])}, so "
            f"{' and '.join(OF_MONOTONE_SYSTEMS)} are left out"
        )
        others = [measure for measure in others if measure not in OF_MONOTONE_SYSTEMS]
    named = [measure for measure in wanted if measure != "all"]
    return list(dict.fromkeys(named + others)) or ["birnbaum"]


def _columns(system: System, measures: Sequence[str], joint: str | None) -> dict[str, _Column]:
    with located(Place("--joint")):
        partner = None if joint is None else system._position(ComponentFinder(system).find(joint))
    plan = compile_system(system, NODE_COST)
    columns: dict[str, _Column] = {
        measure: partial(measured, system, plan, measure=measure) for measure in measures
    }
    if partner is not None:
        everyone = range(len(system.components))
        columns["joint"] = partial(
            derivatives.joint_values, plan, position=partner, others=everyone
        )
    return columns


def _assignment(system: System, probabilities: Formulas, common: Any) -> Assignment:
    fixed = probabilities.fixed(system)
    values = [fixed.get(name, common) for name in system.components]
    if all(isinstance(value, Fraction) for value in values):
        kind = Kind.FRACTION if probabilities.exact else Kind.FLOAT
        return Assignment(kind, values, [False] * len(values))
    values = [1 - value for value in values] if probabilities.in_q else values
    return Assignment(Kind.SYMBOLIC, values, [probabilities.in_q] * len(values))


def _values(column: _Column, assignment: Assignment) -> Sequence[Any]:
    """Exact values, if some float is 0 or infinite only for want of range."""
    values = column(assignment)
    if assignment.kind is not Kind.FLOAT:
        return values
    doubtful = [
        index
        for index, value in enumerate(values)
        if abs(value) < SMALLEST_SOUND_FLOAT or math.isinf(value)
    ]
    if not doubtful:
        return values
    exactly = replace(assignment, kind=Kind.FRACTION)
    halves = column(replace(exactly, values=pattern(assignment.values)))
    return values if all(values[index] == halves[index] for index in doubtful) else column(exactly)


def _ranking(values: Sequence[Any], assignment: Assignment) -> Sequence[int]:
    """The greatest first, and the undefined last. Formulas keep the order of the components."""
    if assignment.kind is Kind.SYMBOLIC:
        return range(len(values))
    keys = [value if value == value else -math.inf for value in values]
    return sorted(range(len(values)), key=keys.__getitem__, reverse=True)
