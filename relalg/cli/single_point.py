"""The options -p and -q of a command that works at one point, or else with polynomials."""

from collections.abc import Hashable
from fractions import Fraction

import click

from relalg.cli.bundle import bundle
from relalg.cli.probabilities import Probabilities, _probabilities
from relalg.errors import InputError
from relalg.model.system import System
from relalg.report.figures import ratio, rounded
from relalg.report.tables import Math

point_options = bundle(
    "probabilities",
    _probabilities,
    click.option(
        "-p",
        "--p",
        multiple=True,
        metavar="[NAME=]VALUE",
        help="The probability of working, for all components or the one named; may be repeated.",
    ),
    click.option(
        "-q", "--q", multiple=True, metavar="[NAME=]VALUE", help="The same, but of failing."
    ),
    click.option("--exact", is_flag=True, help="Print values as fractions, with every digit."),
)


def given_point(probabilities: Probabilities, system: System) -> dict[Hashable, Fraction] | None:
    """The probability that each component works, or None if neither option was given."""
    if len(probabilities.common) > 1:
        raise InputError("this command takes one value for all components, not a list or a range")
    if not probabilities.common and not probabilities.named:
        return None
    common = {name: p for p in probabilities.common for name in system.components}
    return common | probabilities.fixed(system)


def figure(value: Fraction | float, exact: bool) -> Math:
    """A computed value, which prints as a bare 1 only if it is known to be exactly that."""
    if exact:
        return ratio(Fraction(value))
    is_one = isinstance(value, Fraction) and value == 1
    return rounded(value, keep_zeros=not is_one and rounded(value).text == "1")
