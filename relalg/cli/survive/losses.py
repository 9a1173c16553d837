"""`relalg survive losses`: dead nodes and connection after m random losses."""

import sys
from dataclasses import replace
from typing import Any

import click

from relalg import survivability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.output import Style, print_json, table_options
from relalg.cli.plotting import plot_option
from relalg.cli.single_point import figure
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.cli.survive.common import (
    print_records,
    read_network,
    warn_if_any_lost_node_is_fatal,
    whole,
)
from relalg.errors import InputError, TooLarge


@click.command("losses")
@source_argument
@click.option(
    "--remove",
    type=click.Choice(["edges", "nodes"]),
    help="What is removed.  [default: edges, or nodes if only they can fail]",
)
@click.option("-m", "losses", type=int, metavar="M", help="The number removed.  [default: each]")
@click.option("--dead-only", is_flag=True, help="Skip the terminals' connection, which costs more.")
@click.option("--formula", is_flag=True, help="Print the share of dead nodes as a formula in m.")
@click.option("--exact", is_flag=True, help="Print fractions.")
@plot_option("the curves over m")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    remove: str | None,
    losses: int | None,
    dead_only: bool,
    formula: bool,
    exact: bool,
    plot: str | None,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Dead nodes and connection after m random losses.

    For each m: the mean share of nodes that are removed or isolated, and the probability that the
    terminals are still connected. SOURCE is a file, - for standard input, or a named graph.
    """
    if (losses is not None) + formula + bool(plot) > 1:
        raise InputError("give only one of -m, --formula and --plot")
    with budget.applied():
        # A part is perfect only among those that can fail.
        network = read_network(
            replace(reader, failing=remove) if remove and reader.perfect else reader, source
        )
        remove = remove or ("nodes" if network.failing == "nodes" else "edges")
        if formula:
            expression = _text(survivability.dead_formula(network, remove), style)
        else:
            columns = _columns(network, remove, losses, dead_only)
            if remove == "nodes" and not dead_only:
                warn_if_any_lost_node_is_fatal(network, reader)
        if plot:
            from relalg.report.plots.survivability import plot_dead_nodes

            plot_dead_nodes(columns["dead"], columns.get("connected"), remove=remove, file=plot)
    if not formula:
        records = [
            {"m": whole(m)} | {key: figure(x, exact) for key, x in zip(columns, row, strict=True)}
            for m, row in enumerate(zip(*columns.values(), strict=True), losses or 0)
        ]
        print_records(records, style, remove=remove, exact=exact)
    elif style is Style.JSON:
        print_json({"remove": remove, "formula": expression})
    else:
        click.echo(f"D = {expression}")


def _columns(network: Any, remove: str, losses: int | None, dead_only: bool) -> dict[str, Any]:
    if losses is None:
        columns = {"dead": survivability.dead_curve(network, remove)}
    else:
        columns = {"dead": (survivability.dead_fraction(network, losses, remove),)}
    if not dead_only:
        try:
            curve = survivability.connected_curve(network, remove)
        except TooLarge as error:
            raise TooLarge(f"{error}; --dead-only skips this part") from None
        columns["connected"] = curve if losses is None else (curve[losses],)
    return columns


def _text(expression: Any, style: Style) -> str:
    import sympy

    # The binomials of a large graph are longer than Python will print by default.
    longest = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return str(sympy.latex(expression) if style is Style.LATEX else expression)
    finally:
        sys.set_int_max_str_digits(longest)
