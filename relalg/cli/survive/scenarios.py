"""`relalg survive scenarios`: named cases of damage, side by side."""

from __future__ import annotations

import click

from relalg import survivability
from relalg.cli.budget import Budget, budget_options
from relalg.cli.output import Style, print_json, table_options
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.single_point import figure
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.cli.survive.common import (
    Record,
    points,
    print_records,
    read_network,
    warn_if_any_lost_node_is_fatal,
    whole,
)
from relalg.model.system import name_text
from relalg.report.figures import as_typed
from relalg.report.tables import Math


@click.command("scenarios")
@source_argument
@click.argument("scenarios")
@probability_options
@click.option("--no-routes", is_flag=True, help="Skip the count of routes, which costs more.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    scenarios: str,
    probabilities: Probabilities,
    no_routes: bool,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Routes and reliability in named cases of damage.

    SCENARIOS is a table: in each row a name, and then the nodes and links that are lost. A link
    without a name is a-b or (a,b). The intact network comes first, unless the table has it.
    """
    exact = probabilities.exact
    with budget.applied():
        network = read_network(reader, source)
        cases = survivability.read_scenarios(scenarios, network, encoding=reader.encoding)
        if any(damage.nodes for damage in cases.values()):
            warn_if_any_lost_node_is_fatal(network, reader)
        if (intact := survivability.Damage()) not in cases.values():
            cases = {"intact": intact} | cases
        results = survivability.compare_scenarios(
            network, cases, points(probabilities, network), exact=exact, routes=not no_routes
        )
    common = [as_typed(p).text for p in probabilities.common]
    if style is Style.JSON:
        print_json({"exact": exact, "p": common, "rows": [_member(row, exact) for row in results]})
    else:
        titles = [f"R({p})" for p in common] or ["R"]
        print_records([_record(row, titles, exact) for row in results], style)


def _record(row: survivability.ScenarioResult, titles: list[str], exact: bool) -> Record:
    seconds = f"{row.seconds:.3f}"
    return {
        "scenario": name_text(row.name),
        "nodes_lost": whole(len(list(row.damage.nodes))),
        "links_lost": whole(len(list(row.damage.links))),
        **({} if row.routes is None else {"routes": whole(row.routes)}),
        **{title: figure(x, exact) for title, x in zip(titles, row.reliability, strict=True)},
        "seconds": Math(seconds, seconds),
    }


def _member(row: survivability.ScenarioResult, exact: bool) -> dict[str, object]:
    return {
        "scenario": name_text(row.name),
        "nodes": list(map(name_text, row.damage.nodes)),
        "links": list(map(name_text, row.damage.links)),
        "routes": None if row.routes is None else whole(row.routes).text,
        "reliability": [figure(value, exact).text for value in row.reliability],
        "seconds": f"{row.seconds:.3f}",
    }
