"""`relalg compare`: which of two designs is better, and for which p."""

from dataclasses import replace
from itertools import pairwise

import click

from relalg.analysis.comparison import meetings
from relalg.analysis.reliability import polynomial
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import ROOT_HEADER, probability_cell, root_cells, root_document
from relalg.cli.output import Style, print_json, print_note, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.source import Reader, reader_options
from relalg.errors import InputError


@click.command("compare")
@click.argument("a")
@click.argument("b")
@click.option(
    "--terminals-b", multiple=True, metavar="A,B", help="The terminals of B, if not those of -t."
)
@plot_option("the two curves")
@reader_options
@budget_options
@table_options
def command(
    a: str,
    b: str,
    terminals_b: tuple[str, ...],
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Say which of two designs is better, and where.

    Every component works with the same probability p. A and B are files or named graphs, and the
    options for reading apply to both.
    """
    if a == b == "-":
        raise InputError("only one of the two designs can come from standard input")
    names = {"a": a, "b": b} if a != b else {"a": "A", "b": "B"}
    with budget.applied():
        other_reader = replace(reader, terminals=terminals_b) if terminals_b else reader
        first, second = map(polynomial, (reader.read(a), other_reader.read(b)))
        found = meetings(first._flint() - second._flint())
        points = sorted([*found.crossings, *found.touches], key=lambda root: root.low)
        rows = [["cross" if r.multiplicity % 2 else "touch", *root_cells(r)] for r in points]
        if plot:
            from relalg.report.plots.curves import plot_reliability

            plot_reliability({names["a"]: first, names["b"]: second}, plot)
    inner = (probability_cell(root.middle, 1 - root.middle).text for root in found.crossings)
    stretches = list(zip(pairwise(["0", *inner, "1"]), found.leaders, strict=True))
    if style is Style.JSON:
        print_json(
            {
                "crossings": list(map(root_document, found.crossings)),
                "touches": list(map(root_document, found.touches)),
                "intervals": [
                    {"low": low, "high": high, "better": better}
                    for (low, high), better in stretches
                ],
            }
        )
        return
    for (low, high), better in stretches:
        verdict = f"{names[better]} is better" if better else "the two are equally reliable"
        print_note(f"For p from {low} to {high}, {verdict}.", style)
    if rows or style is Style.CSV:
        print_table(["curves", *ROOT_HEADER], rows, style)
