"""Two opposite arcs that are equally reliable count as one two-way link.

The probability that a source reaches its terminals stays the same, though the structure function
does not: see proofs/opposite_arcs.md. A network of such pairs can then use the undirected routes.
"""

import copy
from collections.abc import Hashable, Sequence

from relalg.analysis.assignment import Assignment
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Link


def joined_at(system: System, assignment: Assignment | None) -> System:
    """`joined` for one assignment, or with None for a common p."""
    if not _has_arcs_to_join(system):
        return system
    return joined(system, assignment.keys() if assignment else [None] * len(system.components))


def joined(system: System, kinds: Sequence[Hashable]) -> System:
    """A stand-in, as reliable wherever components of equal `kinds` have equal probabilities."""
    if not _has_arcs_to_join(system):
        return system
    assert isinstance(system, Network)
    links: list[Link] = []
    unpaired: dict[Hashable, list[int]] = {}
    for link in system._topology.links:
        kind = None if link.component is None else (kinds[link.component],)
        if link.one_way and (partners := unpaired.get((link.head, link.tail, kind))):
            links[partners.pop()] = link._replace(one_way=False)
            continue
        if link.one_way:
            unpaired.setdefault((link.tail, link.head, kind), []).append(len(links))
        links.append(link)
    stand_in = copy.copy(system)
    stand_in._topology = system._topology._replace(links=tuple(links))
    return stand_in


def _has_arcs_to_join(system: System) -> bool:
    if not isinstance(system, Network) or system._topology.strongly:
        return False
    return any(link.one_way for link in system._topology.links)
