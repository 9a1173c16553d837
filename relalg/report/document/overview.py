"""The sections that say what the system is: its summary and its drawing."""

from collections.abc import Iterator

from relalg.model.network import Network
from relalg.model.system import name_text
from relalg.report.document.blocks import Block, facts
from relalg.report.document.subject import Subject
from relalg.report.layout import node_label
from relalg.report.tables import Cell
from relalg.report.values import figures_of_system

_MOST_TERMINALS_NAMED = 12
_MOST_LABELS_LISTED = 120


def summary(subject: Subject) -> Iterator[Block]:
    system = subject.system
    ((works, fails),) = figures_of_system(system, [], subject.point, subject.exact, subject.method)
    pairs: list[tuple[str, Cell]]
    if isinstance(system, Network):
        size = f"{counted(len(system._data.nodes), 'node')} and "
        pairs = [("Network", size + counted(len(system._data.edges), "link"))]
        pairs.append(("Works when", _goal(system)))
        kinds = {"node": len(system._failing_nodes), "link": len(system._failing_edges)}
        parts = " and ".join(counted(count, kind) for kind, count in kinds.items() if count)
    elif subject.top_event is not None:
        pairs = [
            ("Fault tree", subject.top_event),
            ("Works when", "the top event has not occurred"),
        ]
        parts = counted(len(system.components), "basic event")
    else:
        pairs, parts = [], f"{len(system.components):,}"
    yield facts(
        [
            *pairs,
            ("Components", parts or "none"),
            ("Probabilities", subject.point_text),
            ("Reliability", works),
            ("Unreliability" if subject.top_event is None else "Top event probability", fails),
            ("Method", subject.route(subject.point)),
        ]
    )
    yield (
        "Components fail independently. Throughout, p is the probability that one works, "
        "q = 1 - p that it fails, and R that the system works."
    )
    if isinstance(system, Network):
        yield from _labels(system)


def _labels(network: Network) -> Iterator[str]:
    """The drawing shows labels, and the tables show names."""
    nodes = {name_text(name): node_label(network, name) for name in network._data.nodes}
    pairs = [f"{name} is {label}" for name, label in nodes.items() if label != name]
    if 0 < len(pairs) <= _MOST_LABELS_LISTED:
        yield f"Of the nodes, {'; '.join(pairs)}."


def drawing(subject: Subject) -> Iterator[Block]:
    from relalg.report.document.pictures import picture_block
    from relalg.report.plots.gates import plot_gates
    from relalg.report.plots.network import plot_network

    if isinstance(subject.system, Network):
        yield picture_block("The network.", plot_network(subject.system))
    else:
        meaning = "a part works" if subject.top_event is None else "an event has occurred"
        caption = f"The gates from the top, as far as they fit. True means that {meaning}."
        yield picture_block(caption, plot_gates(subject.system))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _goal(network: Network) -> str:
    if network._terminals is None:
        return "every node reaches every other"
    first, *others = map(name_text, network.terminals)
    if not others:
        return f"the one terminal, {first}, works"
    many = len(others) > _MOST_TERMINALS_NAMED
    targets = counted(len(others), "other terminal") if many else ", ".join(others)
    hops = "" if network.max_hops is None else f" within {counted(network.max_hops, 'hop')}"
    return f"{first} reaches {targets}{hops}"
