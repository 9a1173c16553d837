"""`relalg workings`: the terms that a classical method adds up."""

from collections.abc import Iterator
from typing import Any

import click

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import assign
from relalg.analysis.rings import Ring, polynomial_ring, ring_of
from relalg.cli.budget import Budget, budget_options
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.probabilities import Probabilities
from relalg.cli.single_point import figure, given_point, point_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError
from relalg.limits import budgeted, checkpoint
from relalg.methods.products import up_and_down
from relalg.methods.weights import Weights
from relalg.model.system import System, name_text
from relalg.report.tables import Cell, Math

# For each column, a list of names, a count, or a value in the ring.
_Row = dict[str, Any]

# The columns of each method, and those of them that are summed.
_TABLES = {
    "disjoint-products": (["term", "up", "down", "probability"], ["probability"]),
    "correlation": (
        ["path", "up", "down", "probability", "needed", "contribution"],
        ["contribution"],
    ),
    "bipartite": (["hops", "complete", "broken"], ["complete", "broken"]),
}


@click.command("workings")
@source_argument
@click.option(
    "--method",
    type=click.Choice(list(_TABLES)),
    default="disjoint-products",
    show_default=True,
    help="Show the disjoint terms, what each path adds, or each layer's share.",
)
@point_options
@click.option("--poly", is_flag=True, help="Print polynomials though the file has probabilities.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    method: str,
    probabilities: Probabilities,
    poly: bool,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Print the terms that a classical method adds up.

    They are numbers if -p, -q or the file gives probabilities, and otherwise polynomials in p.
    """
    with budget.applied():
        system = reader.read(source)
        ring = _ring(system, probabilities, poly)
        rows, totals = _workings(method, system, ring, probabilities.exact)
    if style is Style.JSON:
        records = [{key: _plain(value) for key, value in row.items()} for row in [*rows, totals]]
        print_json({"method": method, "rows": records[:-1], "totals": records[-1]})
        return
    columns = _TABLES[method][0]
    rows.append({columns[0]: "total", **totals})
    cells = [[_cell(row.get(column, "")) for column in columns] for row in rows]
    filled = [i for i, column in enumerate(columns) if column != "down" or any(r[i] for r in cells)]
    print_table([columns[i] for i in filled], [[row[i] for i in filled] for row in cells], style)


def _ring(system: System, probabilities: Probabilities, poly: bool) -> Ring:
    point = given_point(probabilities, system)
    if poly and point is not None:
        raise InputError("give --poly or probabilities, not both")
    if poly or (point is None and len(system.probabilities) < len(system.components)):
        return polynomial_ring(len(system.components))
    return ring_of(assign(system, point, None, exact=True))


@budgeted
def _workings(method: str, system: System, ring: Ring, exact: bool) -> tuple[list[_Row], _Row]:
    """The rows and the totals, with each value of the ring as a cell."""

    def shown(value: Any) -> Any:
        if isinstance(value, list | int):
            return value
        if isinstance(answer := ring.answer(value), ReliabilityPolynomial):
            return Math(str(answer), answer.latex())
        return figure(answer, exact)

    columns, summed = _TABLES[method]
    rows: list[_Row] = []
    totals = dict.fromkeys(summed, ring.weights.zero)
    for values in _terms(method, system, ring.weights):
        checkpoint("writing the terms", len(rows))
        row = dict(zip(columns, values, strict=True))
        totals = {column: total + row[column] for column, total in totals.items()}
        rows.append({column: shown(value) for column, value in row.items()})
    return rows, {column: shown(total) for column, total in totals.items()}


def _terms(method: str, system: System, weights: Weights) -> Iterator[tuple[Any, ...]]:
    from relalg.methods import bipartite, correlation, disjoint_products

    if method == "bipartite":
        for hops, shares in enumerate(bipartite.layers(system, weights)):
            yield hops, *shares
    elif method == "correlation":
        for number, (path, works, needed) in enumerate(correlation.terms(system, weights), 1):
            yield number, *_names(system, path), works, needed, works * needed
    else:
        for number, product in enumerate(disjoint_products.terms(system), 1):
            yield number, *_names(system, product), weights.of_product(product)


def _names(system: System, product: int) -> list[list[str]]:
    sides = up_and_down(product, len(system.components))
    return [[name_text(system.components[position]) for position in side] for side in sides]


def _cell(value: Any) -> Cell:
    if isinstance(value, list):
        return ", ".join(value)
    return value if isinstance(value, Math) else str(value)


def _plain(value: Any) -> Any:
    return value.text if isinstance(value, Math) else value
