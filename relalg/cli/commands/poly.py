"""`relalg poly`: the reliability polynomial."""

import click

from relalg.algebra.line_breaks import latex_equation
from relalg.algebra.notation import sum_text
from relalg.algebra.numbers import integer_text
from relalg.algebra.polynomial import FORMS
from relalg.analysis.reliability import polynomial
from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.explaining import explain_option, explained
from relalg.cli.output import Style, print_json, print_note, style_options
from relalg.cli.plotting import plot_option
from relalg.cli.source import SOURCE_HELP, Reader, reader_options, source_argument, top_event
from relalg.errors import quoted


@click.command("poly", epilog=SOURCE_HELP)
@source_argument
@click.option(
    "--form",
    type=click.Choice(FORMS),
    default="p",
    show_default=True,
    help="In powers of p, in powers of q = 1 - p, by counts of states (pq), or factored.",
)
@click.option("--unreliability", is_flag=True, help="Print 1 - R in place of R.")
@plot_option("the reliability curve")
@reader_options
@method_option
@explain_option
@budget_options
@style_options
def command(
    source: str,
    form: str,
    unreliability: bool,
    plot: str | None,
    reader: Reader,
    method: str,
    explain: bool,
    budget: Budget,
    style: Style,
) -> None:
    """Print the exact reliability polynomial.

    R is the probability that the system works when each component works with probability p. For
    a fault tree, the probability of the top event is 1 - R: use --unreliability --form q.
    """
    with budget.applied():
        system = reader.read(source)
        result = polynomial(system, method=method)
        if plot:
            from relalg.report.plots.curves import plot_reliability

            plot_reliability(result, plot)
        if unreliability:
            result = result.complement()
        terms = result._terms(form)
    route = explained(system, method) if explain else {}
    left, top = "1 - R" if unreliability else "R", top_event(system)
    if style is Style.JSON:
        print_json(
            {
                "measure": "unreliability" if unreliability else "reliability",
                "components": result.component_count,
                "coefficients": [integer_text(value) for value in result.coefficients],
                "counts": [integer_text(value) for value in result.counts],
                "form": form,
                "expression": sum_text(terms),
            }
            | ({} if top is None else {"top_event": top})
            | route
        )
        return
    click.echo(
        latex_equation(left, terms) if style is Style.LATEX else f"{left} = {sum_text(terms)}"
    )
    if top is not None:
        print_note(
            f"The probability of the top event {quoted(top)} is 1 - R, when each basic event "
            "occurs with probability q = 1 - p.",
            style,
        )
