"""`relalg survive coefficient`: the survivability coefficient."""

import click

from relalg import survivability
from relalg.cli.output import Style, print_json, style_options
from relalg.cli.single_point import figure


@click.command("coefficient")
@click.option("--effectiveness", required=True, metavar="E", help="The effectiveness when intact.")
@click.option("--survival", required=True, metavar="S", help="The probability of survival.")
@click.option("--minimum", required=True, metavar="E", help="The least acceptable effectiveness.")
@click.option("--exact", is_flag=True, help="Print a fraction.")
@style_options
def command(exact: bool, style: Style, **given: str) -> None:
    """The share of the margin in effectiveness that survives.

    K = (E S - E_min) / (E - E_min). The usual requirement is 0.7 to 0.8.
    """
    value = figure(survivability.survivability_coefficient(**given), exact)
    if style is Style.JSON:
        print_json({"exact": exact, "coefficient": value.text})
    else:
        click.echo(f"K = {value.latex if style is Style.LATEX else value.text}")
