"""`relalg tutte`: the Tutte polynomial, its values, and the chromatic and flow polynomials."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import click

from relalg.algebra.notation import descending, sum_text
from relalg.algebra.numbers import fraction_text, integer_text, parse_number
from relalg.analysis.tutte_blocks import METHODS, Blocks
from relalg.cli.budget import Budget, budget_options
from relalg.cli.explaining import explain_option
from relalg.cli.output import Style, print_json, print_table, style_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.engine.dense.choice import Question
from relalg.errors import InputError, Place, located, quoted, warn
from relalg.limits import budgeted
from relalg.report.figures import ratio
from relalg.report.tables import Cell, Math

Point = tuple[Fraction, Fraction]

# What T counts in a connected graph, and what in any other.
_MEANINGS: dict[tuple[Any, Any], tuple[str, str]] = {
    (1, 1): ("spanning trees", "maximal forests"),
    (2, 1): ("forests", "forests"),
    (1, 2): ("connected spanning subgraphs", "subgraphs with the same components"),
    (2, 0): ("acyclic orientations", "acyclic orientations"),
    (0, 2): ("strongly connected orientations", "totally cyclic orientations"),
}


class _Answer(NamedTuple):
    """`document` is what JSON adds; `formula` and `values` are what text shows."""

    document: dict[str, object]
    formula: str | None
    values: dict[Point, Fraction]


@click.command("tutte")
@source_argument
@click.option(
    "--at",
    "points",
    multiple=True,
    metavar="X,Y",
    help="Print only the exact value at this point, such as 1,1 or -1/2,0.3. May be repeated.",
)
@click.option("--chromatic", is_flag=True, help="Print the chromatic polynomial instead.")
@click.option("--flow", is_flag=True, help="Print the flow polynomial instead.")
@reader_options
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="Sweep a frontier across the graph, or sum over its sets of nodes (dense).",
)
@explain_option
@budget_options
@style_options
def command(
    source: str,
    points: tuple[str, ...],
    chromatic: bool,
    flow: bool,
    reader: Reader,
    method: str,
    explain: bool,
    budget: Budget,
    style: Style,
) -> None:
    """Print the Tutte polynomial, and what it counts.

    SOURCE is an undirected graph: a file, - for standard input, or a named graph such as petersen
    or grid:4x4. Loops and parallel edges count; terminals and probabilities do not.
    """
    asked = {Question.TUTTE_VALUE: points, Question.CHROMATIC: chromatic, Question.FLOW: flow}
    question, *others = [question for question, given in asked.items() if given] or [Question.TUTTE]
    if others:
        raise InputError("give only one of --at, --chromatic and --flow")
    if reader.terminals or reader.failing or reader.perfect or reader.max_hops is not None:
        warn("terminals, failures and hop limits play no part in the Tutte polynomial")
    exact_points = list(map(_point, points))
    with budget.applied():
        blocks = Blocks(reader.read(source), method, question)
        answer = _answer(blocks, question, exact_points, style is Style.LATEX)
        choice = blocks.choice()
    if explain:
        click.echo(f"relalg: method {choice}", err=True)
    meanings = {point: names[blocks.component_count > 1] for point, names in _MEANINGS.items()}
    if style is Style.JSON:
        values = [
            {"x": fraction_text(x), "y": fraction_text(y), "value": fraction_text(value)}
            | {"counts": meanings.get((x, y))}
            for (x, y), value in answer.values.items()
        ]
        print_json(
            {"nodes": blocks.node_count, "edges": blocks.edge_count}
            | answer.document
            | {"values": values, "method": choice.method, "reason": choice.reason}
        )
        return
    if answer.formula is not None:
        click.echo(rf"\[ {answer.formula} \]" if style is Style.LATEX else answer.formula)
    if answer.values:
        click.echo(nl=answer.formula is not None)
        header: list[Cell] = [Math("x", "x"), Math("y", "y"), Math("T", "T"), "counts"]
        rows: list[list[Cell]] = [
            [ratio(x), ratio(y), ratio(value), meanings.get((x, y), "")]
            for (x, y), value in answer.values.items()
        ]
        print_table(header, rows, style)


def _point(text: str) -> Point:
    with located(Place("--at")):
        if text.count(",") != 1:
            raise InputError(f"{quoted(text)} is not a point such as 1,1 or -1/2,0.3")
        x, y = map(parse_number, text.split(","))
    return x, y


@budgeted
def _answer(blocks: Blocks, question: Question, points: Sequence[Point], latex: bool) -> _Answer:
    if question is Question.TUTTE_VALUE:
        return _Answer({}, None, {point: blocks.value(*point) for point in points})
    if question is Question.TUTTE:
        whole = blocks.whole()
        text = whole.latex() if latex else str(whole)
        terms = [[i, j, integer_text(value)] for (i, j), value in whole.terms.items()]
        values = {(Fraction(x), Fraction(y)): whole(x, y) for x, y in _MEANINGS}
        return _Answer({"terms": terms, "expression": text}, f"T = {text}", values)
    is_flow = question is Question.FLOW
    coefficients = list(map(int, (blocks.flow() if is_flow else blocks.chromatic()).coeffs()))
    text = sum_text(descending(coefficients, "x"), latex=latex)
    document = {"coefficients": list(map(integer_text, coefficients or [0])), "expression": text}
    return _Answer({**document}, f"{'F' if is_flow else 'P'} = {text}", {})
