"""`relalg bounds`: intervals that are certain to hold the reliability."""

import click

from relalg.algebra.numbers import parse_number
from relalg.analysis.bounds import METHODS, bounds
from relalg.analysis.intervals import Interval
from relalg.cli.budget import Budget, budget_options
from relalg.cli.intervals import Answer, cases, directed, outward, print_answers
from relalg.cli.output import Style, table_options
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.source import SOURCE_HELP, Reader, reader_options, source_argument
from relalg.errors import Place, located
from relalg.report.figures import DIGITS, ratio
from relalg.report.tables import Math


@click.command("bounds", epilog=SOURCE_HELP)
@source_argument
@probability_options
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="The kind of bound.",
)
@click.option(
    "-k",
    type=click.IntRange(min=0),
    metavar="N",
    help="The most failures for truncated; the number of sums for bonferroni.",
)
@click.option("--width", metavar="W", help="For auto and truncated: work until this narrow.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    probabilities: Probabilities,
    method: str,
    k: int | None,
    width: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Print certain bounds on the reliability.

    For systems too large for eval. The ends are rounded outward, so the printed interval holds.
    """
    with located(Place("--width")):
        wanted = None if width is None else parse_number(width)
    answers = []
    with budget.applied():
        system = reader.read(source)
        for p, given in cases(system, probabilities):
            result = bounds(system, given, method=method, k=k, width=wanted)
            cells = (_cells(ends, probabilities.exact) for ends in (result, result.unreliability))
            answers.append(Answer(p, next(cells), next(cells)))
    print_answers(system, answers, {"method": method, "exact": probabilities.exact}, "", style)


def _cells(interval: Interval, exact: bool) -> dict[str, Math]:
    if exact:
        return {key: ratio(getattr(interval, key)) for key in ("low", "high", "width")}
    return outward(interval, DIGITS) | {"width": directed(interval.width, 2, up=True)}
