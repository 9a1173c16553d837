"""What `method="auto"` does: it picks a route for each block of a network, by estimated cost."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from relalg.analysis.assignment import Assignment, assign
from relalg.analysis.opposite_arcs import joined_at
from relalg.engine.blocks import contract, needed_blocks
from relalg.engine.dense.choice import (
    FEWEST_LINKS,
    Comparison,
    Question,
    compare_routes,
    has_dense_part,
)
from relalg.engine.reduce import renumbered
from relalg.limits import budgeted
from relalg.model.network import Network
from relalg.model.system import System, require_system
from relalg.model.topology import Link, Topology


@dataclass(frozen=True)
class MethodChoice:
    """A value of `method=`, and in `reason` a sentence on why it was picked."""

    method: str
    reason: str

    def __str__(self) -> str:
        return f"{self.method}: {self.reason}"


@budgeted
def choose_method(system: System, p: Any = None, *, q: Any = None) -> MethodChoice:
    """The route that `method="auto"` takes: `.method` is "frontier", "dense" or "bdd".

    With no probabilities it is the route of `polynomial`. With `p` or `q` it is that of
    `reliability`; `p={}` stands for the system's own. `.reason` says why. The choice takes linear
    time on a sparse network, and otherwise a small share of the work ahead.

    >>> import relalg as ra
    >>> [ra.choose_method(ra.read(name)).method for name in ("grid:8x8", "complete:20")]
    ['frontier', 'dense']
    """
    require_system(system)
    assignment = None if p is None and q is None else assign(system, p, q)
    system = joined_at(system, assignment)
    if not isinstance(system, Network):
        return MethodChoice("bdd", "the system is not a network")
    if obstacle := dense_obstacle(system, assignment):
        return MethodChoice("frontier", obstacle)
    return explain(system._topology.links, compare_blocks(system._topology))


def dense_obstacle(network: Network, assignment: Assignment | None) -> str | None:
    """Why the dense route cannot take this question, if it cannot."""
    topology = network._topology
    if not topology.is_undirected:
        return "the dense method takes no one-way links or hop limit"
    if any(component is not None for component in topology.node_components):
        return "the dense method takes no failing nodes"
    if assignment is not None and len(set(assignment.keys())) > 1:
        return "the dense method needs one probability for all components"
    return None


def blocks(topology: Topology) -> Iterator[Topology]:
    """The independent blocks that must all work. The terminals must be able to connect.

    Nodes must be perfect. Perfect links are contracted, so each link of a block is a component.
    """
    perfect = [link for link in topology.links if link.component is None]
    links, names = contract(topology.links, perfect)
    terminals = {names.get(terminal, terminal) for terminal in topology.terminals}
    for block, ports in needed_blocks(links, terminals):
        yield renumbered(topology.node_components, block, sorted(ports))


def compare_blocks(topology: Topology) -> list[Comparison]:
    """The comparison of routes for each dense block of a network without `dense_obstacle`."""
    if not has_dense_part(topology.links) or not can_work(topology):
        return []
    dense = (block for block in blocks(topology) if has_dense_part(block.links))
    return [compare_routes(block, Question.RELIABILITY) for block in dense]


def can_work(topology: Topology) -> bool:
    return topology.works({link.component for link in topology.links if link.component is not None})


def explain(links: Sequence[Link], comparisons: Iterable[Comparison]) -> MethodChoice:
    """The choice for a graph, as its largest dense block shows it."""
    telling = max(
        comparisons, key=lambda one: (one.favours_dense, one.sets.link_count), default=None
    )
    if telling is None:
        size = "small" if len(links) < FEWEST_LINKS else "sparse"
        return MethodChoice("frontier", f"the graph is too {size} for the dense method to gain")
    sets = telling.sets
    chosen, other = ("dense", "frontier") if telling.favours_dense else ("frontier", "dense")
    twins = "no twins"
    if sets.class_count < sets.node_count:
        twins = f"{sets.class_count:,} class{'es' * (sets.class_count > 1)} of twins"
    block = f"a block of {sets.node_count:,} nodes and {sets.link_count:,} links has {twins}"
    if not telling.lead:
        amount = "few" if telling.favours_dense else "too many"
        return MethodChoice(chosen, f"{block}, and so {amount} sets of nodes to sum over")
    times = f"{float(f'{telling.lead:.2g}'):g}".replace("e+0", "e").replace("e+", "e")
    return MethodChoice(
        chosen,
        f"{block} and a frontier of {telling.width:,} nodes; the {other} method would take an "
        f"estimated {times} times as long",
    )
