"""Table cells for the values that the sensitivity commands print."""

import math
from fractions import Fraction
from typing import Any

import click

from relalg.algebra.notation import descending, sum_text
from relalg.algebra.numbers import fraction_text, integer_text
from relalg.algebra.real_roots import RealRoot
from relalg.cli.formulas import formula_cell
from relalg.cli.output import Style, print_note
from relalg.report.figures import ratio, rounded
from relalg.report.tables import Cell, Math

_HIGHEST_DEGREE_SHOWN = 12


def value_cell(value: Any, exact: bool = False) -> Math:
    """A float, a Fraction or a sympy expression; `math.nan` stands for no value."""
    if isinstance(value, float) and math.isnan(value):
        return Math("undefined", r"\mathrm{undefined}")
    if isinstance(value, float) and math.isinf(value):
        sign = "-" * (value < 0)
        return Math(sign + "inf", sign + r"\infty")
    if isinstance(value, Fraction) and exact:
        return ratio(value)
    return rounded(value) if isinstance(value, Fraction | float) else formula_cell(value)


def probability_cell(value: Fraction | float, complement: Fraction | float) -> Math:
    """A bare 1 would claim certainty, so a value that only rounds to it keeps its zeros."""
    return rounded(value, keep_zeros=complement != 0 and rounded(value).text == "1")


def print_equation(left: Math, right: Math, style: Style) -> None:
    if style is Style.LATEX:
        click.echo(rf"\[ {left.latex} = {right.latex} \]")
    else:
        print_note(f"{left.text} = {right.text}", style)


ROOT_HEADER: list[Cell] = [Math("p", "p"), Math("q", "q"), "exactly"]


def root_cells(root: RealRoot) -> list[Math]:
    p, q = root.middle, 1 - root.middle
    minimal = root.minimal_polynomial()
    if (degree := minimal.degree()) == 1:
        exact = ratio(Fraction(-int(minimal[0]), int(minimal[1])))
    elif degree == 2:
        exact = formula_cell(root.as_expr())
    elif degree <= _HIGHEST_DEGREE_SHOWN:
        terms = descending([int(value) for value in minimal.coeffs()], "p")
        exact = Math(f"{sum_text(terms)} = 0", f"{sum_text(terms, latex=True)} = 0")
    else:
        exact = Math(f"a root of degree {degree}", rf"\mbox{{a root of degree {degree}}}")
    return [probability_cell(p, q), probability_cell(q, p), exact]


def root_document(root: RealRoot) -> dict[str, object]:
    return {
        "p": probability_cell(root.middle, 1 - root.middle).text,
        "q": probability_cell(1 - root.middle, root.middle).text,
        "minimal_polynomial": list(map(integer_text, root.minimal_polynomial().coeffs())),
        "interval": [fraction_text(root.low), fraction_text(root.high)],
    }
