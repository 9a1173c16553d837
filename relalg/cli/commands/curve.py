"""`relalg curve`: the landmarks of one curve R(p)."""

from collections.abc import Sequence
from fractions import Fraction

import click

from relalg.algebra.notation import Term, sum_text
from relalg.algebra.numbers import fraction_text, integer_text
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.curve import Root, fixed_roots, least_p, lowest_terms, roots
from relalg.analysis.reliability import polynomial
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import ROOT_HEADER, print_equation, root_cells, root_document
from relalg.cli.output import Style, print_json, print_note, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.probabilities import parse_values
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError, Place, located
from relalg.report.figures import as_typed, rounded
from relalg.report.tables import Math, Row


@click.command("curve")
@source_argument
@click.option(
    "--reach",
    multiple=True,
    metavar="R",
    help="Also find the least p that gives this reliability; a list, or repeated.",
)
@click.option(
    "--terms",
    type=click.IntRange(min=1),
    default=3,
    metavar="N",
    help="How many leading terms of 1 - R to print.  [default: 3]",
)
@click.option("--roots", "wants_roots", is_flag=True, help="Print the complex roots of R instead.")
@plot_option("the curve, or with --roots the roots")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    reach: tuple[str, ...],
    terms: int,
    wants_roots: bool,
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Print leading terms, fixed points, required p or roots.

    Every component works with the same probability p. SOURCE is a file, - for standard input, or
    a named graph such as petersen or grid:4x4.
    """
    if reach and wants_roots:
        raise InputError("give --reach or --roots, not both")
    with located(Place("--reach")):
        targets = [target for text in reach for target in parse_values(text)]
    with budget.applied():
        curve = polynomial(reader.read(source))
        found = roots(curve) if wants_roots else ()
        is_identity = curve.coefficients == (0, 1)
        fixed = [] if wants_roots or is_identity else fixed_roots(curve)
        required = [(as_typed(target), least_p(curve, target)) for target in targets]
        rows = [
            [r, *root_cells(root)] for r, root in [*((Math("p", "p"), f) for f in fixed), *required]
        ]
        if plot:
            from relalg.report.plots.curves import plot_reliability
            from relalg.report.plots.roots import plot_roots

            plot_roots(found, plot) if wants_roots else plot_reliability(curve, plot)
    if wants_roots:
        _print_roots(found, style)
    elif style is Style.JSON:
        print_json(
            {
                "leading_terms": [
                    {"power": power, "coefficient": integer_text(coefficient)}
                    for coefficient, [(_, power)] in lowest_terms(curve, terms)
                ],
                "fixed_points": None if is_identity else list(map(root_document, fixed)),
                "required": [{"reliability": r.text} | root_document(p) for r, p in required],
            }
        )
    else:
        print_equation(Math("1 - R", "1 - R"), _series(curve, terms), style)
        if not fixed:
            print_note(
                f"{'Every' if is_identity else 'No'} p between 0 and 1 is a fixed point.", style
            )
        if rows or style is Style.CSV:
            print_table([Math("R", "R"), *ROOT_HEADER], rows, style)


def _series(curve: ReliabilityPolynomial, count: int) -> Math:
    terms: list[Term] = lowest_terms(curve, count + 1)
    shown, more = terms[:count], len(terms) > count
    return Math(sum_text(shown) + " + ..." * more, sum_text(shown, latex=True) + r" + \dots" * more)


def _print_roots(found: Sequence[Root], style: Style) -> None:
    def centre(low: Fraction, high: Fraction) -> Math:
        return rounded(0 if low <= 0 <= high else (low + high) / 2)

    if style is not Style.JSON:
        rows: list[Row] = [
            [centre(*root.real), centre(*root.imag), str(root.multiplicity)] for root in found
        ]
        print_table(["real", "imaginary", "multiplicity"], rows, style)
        return
    documents = [
        {
            "real": centre(*root.real).text,
            "imaginary": centre(*root.imag).text,
            "multiplicity": root.multiplicity,
            "real_interval": list(map(fraction_text, root.real)),
            "imaginary_interval": list(map(fraction_text, root.imag)),
        }
        for root in found
    ]
    print_json({"roots": documents})
