"""`relalg simulate`: Monte Carlo estimates."""

import math

import click

from relalg.algebra.numbers import parse_number
from relalg.analysis.executors import connected
from relalg.analysis.simulation import METHODS, USUAL_SAMPLES, Measured, simulate
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cluster import scheduler_option
from relalg.cli.intervals import Answer, cases, outward, print_answers
from relalg.cli.output import Style, table_options
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.source import SOURCE_HELP, Reader, reader_options, source_argument
from relalg.errors import InputError, Place, located, quoted
from relalg.report.figures import DIGITS, as_typed, rounded
from relalg.report.tables import Math


@click.command("simulate", epilog=SOURCE_HELP)
@source_argument
@probability_options
@click.option(
    "--samples",
    default=str(USUAL_SAMPLES),
    show_default=True,
    metavar="N",
    help="How many to draw; 1e6 will do for a million.",
)
@click.option(
    "--seed", type=click.IntRange(min=0), metavar="N", help="Repeats a run.  [default: a fresh one]"
)
@click.option(
    "--confidence", default="0.95", show_default=True, metavar="LEVEL", help="Of the interval."
)
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    show_default=True,
    help="Draw states (plain), or orders of repair (permutation), which suit rare failures.",
)
@scheduler_option
@reader_options
@budget_options
@table_options
def command(
    source: str,
    probabilities: Probabilities,
    samples: str,
    seed: int | None,
    confidence: str,
    method: str,
    scheduler: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Estimate the reliability by random sampling.

    For systems of any size. The same seed gives the same result, with or without a cluster.
    """
    if probabilities.exact:
        raise InputError("an estimate cannot be --exact; use eval or bounds")
    with located(Place("--samples")):
        if (count := parse_number(samples)).denominator != 1:
            raise InputError(f"{quoted(samples)} is not a whole number")
    with located(Place("--confidence")):
        level = parse_number(confidence)
    answers = []
    with budget.applied():
        system = reader.read(source)
        with connected(scheduler) as client:
            for p, given in cases(system, probabilities):
                result = simulate(
                    system,
                    given,
                    samples=int(count),
                    seed=seed,
                    confidence=confidence,
                    method=method,
                    executor=client,
                )
                seed = result.seed
                cells = _cells(result), _cells(result.unreliability)
                answers.append(Answer(p, *cells, {"method": result.method}))
    facts = {"samples": int(count), "seed": seed, "confidence": float(level)}
    note = f"{as_typed(100 * level).text}% confidence, {int(count):,} samples, seed {seed}."
    print_answers(system, answers, facts, note, style)


def _cells(estimate: Measured) -> dict[str, Math]:
    """To the third digit of the interval's width."""
    unsure = math.log10(estimate.high / estimate.width) if estimate.width else 0
    digits = min(DIGITS, 3 + round(unsure))
    # A bare 1 would claim certainty.
    value = rounded(
        estimate.value, digits=digits, keep_zeros=bool(estimate.value and estimate.width)
    )
    return {"estimate": value, **outward(estimate, digits)}
