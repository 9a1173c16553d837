"""`relalg survive traffic`: H and Q from loads and blocking, and the verdict."""

from __future__ import annotations

from itertools import combinations, permutations
from typing import Any

import click

from relalg import survivability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.exit_code import ExitCode
from relalg.cli.output import Style, table_options
from relalg.cli.probabilities import Probabilities
from relalg.cli.single_point import figure, point_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.cli.survive.common import Record, one_point, print_records, read_network
from relalg.model.network import Network
from relalg.model.system import name_text
from relalg.report.figures import as_typed

_MOST_PAIRS_NAMED = 3


@click.command("traffic")
@source_argument
@point_options
@click.option(
    "--loads",
    metavar="FILE",
    help="A table of source, target, offered and perhaps lost.  [default: each pair offers 1]",
)
@click.option("--blocking", default="0", metavar="B", help="The chance that no channel is free.")
@click.option(
    "--blocking-on",
    type=click.Choice(["link", "pair"]),
    default="link",
    show_default=True,
    help="Whether blocking strikes each link, or each pair once.",
)
@click.option("--required", metavar="H", help="The least H that passes; exit with 1 on failure.")
@click.option("--weakest", type=click.IntRange(min=1), metavar="N", help="List only N pairs.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    probabilities: Probabilities,
    loads: str | None,
    weakest: int | None,
    reader: Reader,
    budget: Budget,
    style: Style,
    **options: Any,
) -> ExitCode:
    """H and Q from loads and blocking, with a verdict.

    For each pair that offers a load, weakest first: its reliability P, the share H of its load
    that arrives, and the share Q that arrives under blocking. With -t, only pairs of those nodes.
    """
    exact = probabilities.exact
    with budget.applied():
        network = read_network(reader, source)
        values, offered = one_point(probabilities, network), _loads(loads, network, reader)
        result = survivability.load_connectivity(
            network, values, exact=exact, loads=offered, **options
        )
    print_records(
        [_record(pair, exact) for pair in result.pairs[:weakest]],
        style,
        _verdict(result),
        exact=exact,
        passes=result.passes,
        passes_with_blocking=result.passes_with_blocking,
    )
    return ExitCode.DISAGREEMENT if result.passes is False else ExitCode.SUCCESS


def _loads(file: str | None, network: Network, reader: Reader) -> dict[Any, Any] | None:
    if file is None:
        pairs = permutations if network.graph.is_directed() else combinations
        return dict.fromkeys(pairs(network.terminals, 2), 1) if reader.terminals else None
    loads = survivability.read_loads(file, network, encoding=reader.encoding)
    chosen = set(network.terminals if reader.terminals else network.graph)
    return {pair: load for pair, load in loads.items() if chosen.issuperset(pair)}


def _record(pair: survivability.PairConnectivity, exact: bool) -> Record:
    verdict = {} if pair.passes is None else {"verdict": "passes" if pair.passes else "fails"}
    return {
        "source": name_text(pair.source),
        "target": name_text(pair.target),
        "offered": as_typed(pair.offered),
        "P": figure(pair.reliability, exact),
        "H": figure(pair.structural, exact),
        "Q": figure(pair.informational, exact),
        **verdict,
    }


def _verdict(result: survivability.LoadConnectivity) -> list[str]:
    if result.required is None:
        return []
    least, total = as_typed(result.required).text, len(result.pairs)
    if failing := result.failing:
        names = [name_text((pair.source, pair.target)) for pair in failing[:_MOST_PAIRS_NAMED]]
        count = f"{len(failing):,} of {total:,} pairs"
        return [f"Fails: H is below {least} for {count}. Weakest: {', '.join(names)}."]
    blocked = sum(not pair.passes_with_blocking for pair in result.pairs)
    remark = f" With blocking, Q is below it for {blocked:,} of {total:,}." if blocked else ""
    return [f"Passes: H reaches {least} for every pair.{remark}"]
