"""`relalg check`: the methods against each other, and a claim against them."""

from typing import TYPE_CHECKING

import click

from relalg.algebra.numbers import fraction_text, integer_text
from relalg.cli.budget import Budget, memory_option
from relalg.cli.bundle import bundle
from relalg.cli.exit_code import ExitCode
from relalg.cli.output import Style, print_json, print_note, print_table, table_options
from relalg.cli.probabilities import Probabilities
from relalg.cli.single_point import figure, given_point, point_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError, NotApplicable, TooLarge

if TYPE_CHECKING:
    from relalg.analysis.crosscheck import CrossCheck


_budget_options = bundle(
    "budget",
    Budget,
    memory_option,
    click.option("--seconds", metavar="N", help="The time that the methods share.  [default: 60]"),
)


@click.command("check")
@source_argument
@click.option(
    "--claim",
    "claims",
    multiple=True,
    metavar="TEXT|FILE",
    help="The result to check: a polynomial ('3p^2 - 2p^3'), its coefficients from p^0 "
    "(0,0,3,-2), a value ('R(0.9) = 0.972', 'Q = 2.8e-2'), or a file with one of these or a table.",
)
@click.option(
    "--method",
    "--methods",
    "methods",
    multiple=True,
    metavar="A,B",
    help="The methods to run, named as for poly.  [default: all that apply]",
)
@point_options
@reader_options
@_budget_options
@table_options
def command(
    source: str,
    claims: tuple[str, ...],
    methods: tuple[str, ...],
    probabilities: Probabilities,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> ExitCode:
    """Compare independent methods, and check a claimed result.

    A bare claimed value is taken at -p or -q, or else at the file's probabilities. Exits with 0 if
    two or more methods and the claim agree, 1 if anything differs, and 3 if too few finish in time.
    """
    from relalg.analysis.crosscheck import crosscheck

    if claims[1:]:
        raise InputError("give --claim once; several values go in a file, as a table")
    names = [name.strip() for text in methods for name in text.split(",")]
    with budget.applied():
        system = reader.read(source)
        point = given_point(probabilities, system)
        check = crosscheck(system, claim=next(iter(claims), None), methods=names or None, p=point)
    if style is Style.JSON:
        print_json({"components": len(system.components), **_document(check)})
    else:
        _print(check, probabilities.exact, style)
    if check.first_difference is not None:
        return ExitCode.DISAGREEMENT
    if check.agree:
        return ExitCode.SUCCESS
    need = "a check needs two results, one from outside the engine"
    if check._trials.ran_out:
        raise TooLarge(f"{need}; raise the limits (--seconds, --memory)")
    raise NotApplicable(f"{need}; name more methods, or none")


def _print(check: "CrossCheck", exact: bool, style: Style) -> None:
    print_table(["method", "time", "result"], check._rows(), style)
    click.echo(nl=style is Style.TEXT)
    for answer, label in check._labels().items():
        if style is Style.LATEX:
            click.echo(rf"\[ {label} = {answer.polynomial.latex()} \]")
        else:
            print_note(f"{label} = {answer.polynomial}", style)
        if answer.value is not None:
            works, fails = (figure(value, exact).text for value in (answer.value, 1 - answer.value))
            print_note(
                f"At the given probabilities, {label} = {works}, 1 - {label} = {fails}.", style
            )
    for sentence in check.verdict.splitlines():
        print_note(sentence, style)


def _document(check: "CrossCheck") -> dict[str, object]:
    difference = check.first_difference
    return {
        "agree": check.agree,
        "results": {
            method: list(map(integer_text, polynomial.coefficients))
            for method, polynomial in check.results.items()
        },
        "timings": {method: f"{seconds:.6f}" for method, seconds in check.timings.items()},
        "skipped": check.skipped,
        "suspects": check.suspects,
        "claim_holds": check.claim_holds,
        "first_difference": difference
        and {
            "source": difference.source,
            "where": difference.where,
            "found": fraction_text(difference.found),
            "expected": fraction_text(difference.expected),
        },
        "hints": check.hints,
        "verdict": check.verdict,
    }
