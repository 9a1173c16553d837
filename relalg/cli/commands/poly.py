"""`relalg poly`: the reliability polynomial."""

import click

from relalg.algebra.notation import sum_text
from relalg.algebra.numbers import integer_text
from relalg.algebra.polynomial import FORMS
from relalg.analysis.reliability import polynomial
from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.output import Style, print_json, style_options
from relalg.cli.source import Reader, reader_options, source_argument


@click.command("poly")
@source_argument
@click.option(
    "--form",
    type=click.Choice(FORMS),
    default="p",
    show_default=True,
    help="In powers of p, in powers of q = 1 - p, by counts of states (pq), or factored.",
)
@click.option("--unreliability", is_flag=True, help="Print 1 - R in place of R.")
@reader_options
@method_option
@budget_options
@style_options
def command(
    source: str,
    form: str,
    unreliability: bool,
    reader: Reader,
    method: str,
    budget: Budget,
    style: Style,
) -> None:
    """Print the exact reliability polynomial.

    R is the probability that the system works when each component works with probability p.
    SOURCE is a file, - for standard input, or a named graph such as petersen or grid:4x4.
    """
    with budget.applied():
        result = polynomial(reader.read(source), method=method)
        if unreliability:
            result = result.complement()
        expression = sum_text(result._terms(form), latex=style is Style.LATEX)
    if style is Style.JSON:
        print_json(
            {
                "measure": "unreliability" if unreliability else "reliability",
                "components": result.component_count,
                "coefficients": [integer_text(value) for value in result.coefficients],
                "counts": [integer_text(value) for value in result.counts],
                "form": form,
                "expression": expression,
            }
        )
    else:
        click.echo(f"{'1 - R' if unreliability else 'R'} = {expression}")
