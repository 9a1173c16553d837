"""What the survivability commands share: their probabilities, figures and tables."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_number
from relalg.cli.output import Style, print_json, print_note, print_table
from relalg.cli.probabilities import Probabilities
from relalg.cli.single_point import given_point
from relalg.cli.source import Reader
from relalg.errors import NotApplicable, warn
from relalg.model.network import Network
from relalg.report.figures import ratio
from relalg.report.tables import Cell, Math, cell_text

Record = Mapping[str, Cell]


def read_network(reader: Reader, source: str) -> Network:
    if not isinstance(network := reader.read(source), Network):
        raise NotApplicable("the survivability models take networks only")
    return network


def warn_if_any_lost_node_is_fatal(network: Network, reader: Reader) -> None:
    if not reader.terminals and len(network.terminals) == len(network.graph):
        warn("all nodes are terminals, so losing any one is failure; choose terminals with -t")


def points(probabilities: Probabilities, network: Network) -> list[dict[Hashable, Any]]:
    """The value of each component, once for each common p: in floats, if those can hold them."""
    fixed, result = probabilities.fixed(network), []
    for common in probabilities.common or [Fraction(0)]:
        values = dict.fromkeys(network.components, common) | fixed
        fits = all(exact_number(float(value)) == value for value in set(values.values()))
        number = float if fits and not probabilities.exact else Fraction
        result.append({name: number(value) for name, value in values.items()})
    return result


def one_point(probabilities: Probabilities, network: Network) -> dict[Hashable, Any]:
    given_point(probabilities, network)  # It refuses several.
    return points(probabilities, network)[0]


def whole(value: int) -> Math:
    return ratio(Fraction(value))


def texts(record: Record) -> dict[str, str]:
    return {key: cell_text(cell) for key, cell in record.items()}


def print_records(
    records: Sequence[Record], style: Style, notes: Sequence[str] = (), **members: object
) -> None:
    """A table with `notes` under it; or in JSON, its `rows` beside the other `members`."""
    if style is Style.JSON:
        print_json(members | {"rows": list(map(texts, records))})
        return
    if records:
        header = [key.replace("_", " ") for key in records[0]]
        print_table(header, [list(record.values()) for record in records], style)
    for note in notes:
        print_note(note, style)
