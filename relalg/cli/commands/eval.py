"""`relalg eval`: reliability and unreliability as numbers or formulas."""

from fractions import Fraction
from typing import Any

import click

from relalg.algebra.numbers import is_symbolic
from relalg.analysis.outcomes import laid_over, outcomes
from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.explaining import explain_option, explained
from relalg.cli.formulas import Formulas, formula_cell, formula_options
from relalg.cli.output import Style, print_json, print_note, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.probabilities import Probabilities
from relalg.cli.source import SOURCE_HELP, Reader, reader_options, source_argument, top_event
from relalg.errors import InputError, quoted
from relalg.model.system import System
from relalg.report.figures import as_typed
from relalg.report.tables import Cell, Math
from relalg.report.values import figure_pair

_Row = dict[str, Math]


@click.command("eval", epilog=SOURCE_HELP)
@source_argument
@formula_options
@plot_option("the reliability curve")
@reader_options
@method_option
@explain_option
@budget_options
@table_options
def command(
    source: str,
    probabilities: Formulas,
    plot: str | None,
    reader: Reader,
    method: str,
    explain: bool,
    budget: Budget,
    style: Style,
) -> None:
    """Print reliability and unreliability.

    The smaller of the two keeps its digits, however small. For a fault tree, the unreliability is
    the probability of the top event, and -q gives that of a basic event.
    """
    if plot and probabilities.are_symbolic:
        raise InputError("--plot needs numbers, not formulas")
    with budget.applied():
        system = reader.read(source)
        rows = evaluated(system, probabilities, method, in_q=probabilities.in_q)
        if plot:
            _plot(system, probabilities, plot)
    given = laid_over(system, _common(probabilities)[0], probabilities.fixed(system))
    route = explained(system, method, given) if explain else {}
    top = top_event(system)
    if style is Style.JSON:
        texts = [{key: cell.text for key, cell in row.items()} for row in rows]
        if top is not None:
            texts = [row | {"top_event_probability": row["unreliability"]} for row in texts]
        print_json(
            {"components": len(system.components), "exact": probabilities.exact, "rows": texts}
            | ({} if top is None else {"top_event": top})
            | route
        )
        return
    if probabilities.are_symbolic and style is Style.TEXT:
        blocks = ("\n".join(f"{key} = {cell.text}" for key, cell in row.items()) for row in rows)
        click.echo("\n\n".join(blocks))
    else:
        header: list[Cell] = [Math(key, key) if key in ("p", "q") else key for key in rows[0]]
        print_table(header, [list(row.values()) for row in rows], style)
    if top is not None:
        one_number = not rows[1:] and not probabilities.are_symbolic
        figure = f": {rows[0]['unreliability'].text}" if one_number else "."
        print_note(
            f"The probability of the top event {quoted(top)} is the unreliability{figure}", style
        )


def evaluated(
    system: System, probabilities: Probabilities, method: str, *, in_q: bool = False
) -> list[_Row]:
    """The cells of a row for each common value, or of one row at the system's own values."""
    exact, fixed = probabilities.exact, probabilities.fixed(system)
    answers = outcomes(system, _common(probabilities), fixed, exact=exact, in_q=in_q, method=method)
    rows = []
    for p, (works, fails) in zip(probabilities.common or [None], answers, strict=True):
        given = {} if p is None else {"p": _given(p), "q": _given(1 - p)}
        symbolic = is_symbolic(works)
        cells = map(formula_cell, (works, fails)) if symbolic else figure_pair(works, fails, exact)
        rows.append(given | dict(zip(("reliability", "unreliability"), cells, strict=True)))
    return rows


def _common(probabilities: Probabilities) -> tuple[Fraction, ...]:
    """With no common value every component has its own, and any stand-in will do."""
    return probabilities.common or (Fraction(0),)


def _given(value: Any) -> Math:
    return formula_cell(value) if is_symbolic(value) else as_typed(value)


def _plot(system: System, probabilities: Probabilities, file: str) -> None:
    from relalg.report.plots.curves import plot_reliability

    common = set(probabilities.common)
    span = (min(common), max(common)) if len(common) > 1 else (0, 1)
    plot_reliability(system, file, p_range=span, fixed=probabilities._named_by_component(system))
