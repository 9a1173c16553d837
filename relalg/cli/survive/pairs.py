"""`relalg survive pairs`: the matrix of pair reliabilities."""

from __future__ import annotations

import click

from relalg import survivability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.probabilities import Probabilities
from relalg.cli.single_point import figure, point_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.cli.survive.common import Record, one_point, print_records, read_network
from relalg.model.system import name_text
from relalg.report.figures import rounded


@click.command("pairs")
@source_argument
@point_options
@click.option(
    "--weakest",
    type=click.IntRange(min=1),
    metavar="N",
    help="List the N least reliable pairs in place of the matrix.",
)
@plot_option("the matrix")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    probabilities: Probabilities,
    weakest: int | None,
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """The reliability of each pair of nodes.

    An entry is the probability that the node of its row reaches the node of its column. With -t,
    the matrix holds those nodes only.
    """
    exact = probabilities.exact
    with budget.applied():
        network = read_network(reader, source)
        nodes = network.terminals if reader.terminals else None
        values = one_point(probabilities, network)
        matrix = survivability.pair_matrix(network, values, exact=exact, nodes=nodes)
        if weakest and not exact and _floats_cannot_rank(matrix, weakest):
            matrix = survivability.pair_matrix(network, values, exact=True, nodes=nodes)
        if plot:
            from relalg.report.plots.survivability import plot_pair_matrix

            plot_pair_matrix(matrix, file=plot)
    if weakest:
        records: list[Record] = [
            {"source": name_text(u), "target": name_text(v), "reliability": figure(value, exact)}
            for (u, v), value in matrix.weakest(weakest)
        ]
        print_records(records, style, exact=exact)
        return
    names = list(map(name_text, matrix.nodes))
    cells = [
        [
            rounded(matrix[u, v]) if u == v and not exact else figure(matrix[u, v], exact)
            for v in matrix.nodes
        ]
        for u in matrix.nodes
    ]
    if style is Style.JSON:
        rows = [[cell.text for cell in row] for row in cells]
        print_json({"exact": exact, "nodes": names, "matrix": rows})
    else:
        print_table(["", *names], [[n, *row] for n, row in zip(names, cells, strict=True)], style)


def _floats_cannot_rank(matrix: survivability.PairMatrix, count: int) -> bool:
    from relalg.survivability.pairs import is_too_fine

    return any(map(is_too_fine, sorted(matrix.values())[:count]))
