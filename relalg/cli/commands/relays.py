"""`relalg relays`: packet connectivity, and where to put relays."""

from __future__ import annotations

import os
from fractions import Fraction
from typing import Any

import click

from relalg import survivability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.exit_code import ExitCode
from relalg.cli.names import split_names
from relalg.cli.output import Style, table_options
from relalg.cli.plotting import plot_option, require_free
from relalg.cli.radio import quantity_option, radio_options
from relalg.cli.relay_tables import map_text, print_placement
from relalg.errors import InputError
from relalg.formats.saving import save
from relalg.report.values import figures_of_system

_MOST_FOR_A_TARGET = 20


@click.command("relays")
@click.argument("nodes")
@click.option(
    "-n",
    "--count",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"The most relays to add.  [default: 1; {_MOST_FOR_A_TARGET} with --target; local: any]",
)
@click.option(
    "--method",
    type=click.Choice(["global", "local"]),
    help="Descend U, or join pairs by relays of a fixed radius.  [default: local with --radius]",
)
@quantity_option("--target", "P", "Stop once U' reaches this; exit with 1 if it does not.")
@click.option("--refine", is_flag=True, help="Global: let earlier relays move as others join.")
@quantity_option("--radius", "METRES", "Local: the ground that a relay covers.")
@click.option(
    "--pair",
    multiple=True,
    metavar="A,B",
    help="Local: a pair to join; may be repeated.  [default: the tree's links, weakest first]",
)
@radio_options
@click.option("--tree", is_flag=True, help="Print the final tree in place of the relays.")
@click.option(
    "--reliability", "solve", is_flag=True, help="Also find the all-terminal reliability."
)
@click.option("-o", "--output", metavar="FILE", help="Save the network of radio links.")
@quantity_option("--least-p", "P", "Leave links no better than this out of the network.", "0")
@click.option("--map", "map_file", metavar="FILE", help="Save U against the last relay's position.")
@plot_option("that map with the tree")
@click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251.")
@budget_options
@table_options
def command(
    nodes: str,
    count: int | None,
    method: str | None,
    target: Fraction | None,
    refine: bool,
    radius: Fraction | None,
    pair: tuple[str, ...],
    radio: survivability.Radio,
    tree: bool,
    solve: bool,
    output: str | None,
    least_p: Fraction | None,
    map_file: str | None,
    plot: str | None,
    encoding: str | None,
    budget: Budget,
    style: Style,
) -> ExitCode:
    """Place relays in a radio network, and print the gain from each.

    NODES is a table with the columns name, x and y in metres, and perhaps z, power and kind. U is
    the weight of the best spanning tree under -log10 p, and U' = 10^-U is a lower bound on the
    probability that all stations are connected.
    """
    is_local = method == "local" if method else radius is not None
    if is_local and (radius is None or refine):
        raise InputError("local placement needs --radius, and does not take --refine")
    if not is_local and (radius is not None or pair):
        raise InputError("--radius and --pair belong to local placement, which needs --radius")
    if least_p and not (solve or output):
        raise InputError("--least-p goes with --reliability or -o")
    for file in filter(None, (output, map_file)):
        require_free(file, [nodes])
    if output and map_file and os.path.realpath(output) == os.path.realpath(map_file):
        raise InputError("-o and --map name the same file")
    with budget.applied():
        stations = survivability.read_stations(nodes, encoding=encoding)
        if is_local:
            placement = survivability.place_relays_locally(
                stations, radio, count, radius=radius, pairs=_pairs(pair), target=target
            )
        else:
            default = 1 if target is None else _MOST_FOR_A_TARGET
            placement = survivability.place_relays_globally(
                stations, radio, default if count is None else count, target=target, refine=refine
            )
        after, solved = placement.after, None
        if solve or output:
            network = survivability.radio_network(after.stations, radio, least_p=least_p or 0)
            solved = figures_of_system(network, [], network.probabilities)[0] if solve else None
            if output:
                from relalg.analysis.writing import write

                write(network, output)
        if map_file or plot:
            _save_map(placement, map_file, plot)
    reached = None if target is None else after.probability >= target
    print_placement(placement, solved, reached, tree, style)
    over_limit = radio.max_packet_error < 1 and after.weak_links
    return ExitCode.DISAGREEMENT if reached is False or over_limit else ExitCode.SUCCESS


def _pairs(texts: tuple[str, ...]) -> list[Any] | None:
    return [tuple(split_names(text)) for text in texts] or None


def _save_map(placement: survivability.Placement, table: str | None, plot: str | None) -> None:
    after = placement.after
    landscape = survivability.relay_map(
        after.stations[: -1 if placement.steps else None], after.radio
    )
    if table:
        save(map_text(landscape), table)
    if plot:
        from relalg.report.plots.relays import plot_relays

        plot_relays(after, landscape, file=plot)
