"""The frontier diagram of a network with one-way links or a limit on hops.

A route alternates between links already decided and links to come, and changes over at frontier
nodes. So a state holds the stretches that the decided links offer: from the source to a frontier
node, between two of those, and from one to a terminal not yet reached.

A set of (hops, slot) pairs is an integer with bit `hops * slot_count + slot`. Without a limit on
hops a link counts for none, and one layer of bits is enough.
"""

import math
from collections.abc import Hashable, Iterator
from functools import partial
from typing import NamedTuple

from relalg.engine.diagram import Diagram, Transition, expand
from relalg.engine.schedule import ENTER, ENTER_TERMINAL, LEAVE, Schedule, Step
from relalg.limits import checkpoint
from relalg.model.topology import Link, Topology, hop_counts

# What the source reaches within so many hops; the same from each slot; and for each terminal not
# yet reached, the slots and hops at which an arrival would be in time for it.
State = tuple[int, tuple[int, ...], frozenset[int]]


class _Outlook(NamedTuple):
    """The pairs that links still to come could make use of, for each part of a state."""

    reached: int
    stretches: list[int]
    needs: int
    earliest: list[int]  # For each slot, the soonest arrival over such a link, in bits.
    awaits_terminals: bool


def useful_links(topology: Topology) -> list[Link]:
    """The links that lie on a short enough walk from the source to another terminal."""
    links = [link for link in topology.links if link.tail != link.head]
    if topology.strongly:
        return links
    source, *targets = topology.terminals
    before, after = hop_counts([source], links), hop_counts(targets, links, backward=True)
    limit = math.inf if topology.max_hops is None else topology.max_hops
    return [
        link
        for link in links
        if any(
            head != source
            and tail in before
            and head in after
            and before[tail] + after[head] < limit
            for tail, head in _arcs(link)
        )
    ]


def reachability_diagram(topology: Topology, schedule: Schedule) -> Diagram:
    """The diagram of "the first terminal reaches the others", and the reverse if `strongly`."""
    return expand(*reachability_spec(topology, schedule), schedule.foresee_in_python)


def reachability_spec(topology: Topology, schedule: Schedule) -> tuple[Hashable, list[Transition]]:
    """The root state of that diagram, and a transition for each level."""
    forward = _Search(topology, schedule)
    root: State = (0, (0,) * schedule.slot_count, frozenset())
    levels = range(len(schedule.steps))
    if not topology.strongly:
        return root, [partial(forward.advance, level) for level in levels]
    backward = _Search(topology, schedule, backward=True)

    def advance_both(level: int, states: tuple[State | bool, ...], works: bool) -> object:
        results = tuple(
            state if isinstance(state, bool) else search.advance(level, state, works)
            for search, state in zip((forward, backward), states, strict=True)
        )
        return False if False in results else results == (True, True) or results

    return (root, root), [partial(advance_both, level) for level in levels]


def _arcs(link: Link) -> list[tuple[int, int]]:
    return [(link.tail, link.head), (link.head, link.tail)][: 1 if link.one_way else 2]


class _Search:
    def __init__(self, topology: Topology, schedule: Schedule, backward: bool = False) -> None:
        self._links = [
            link._replace(tail=link.head, head=link.tail) if backward else link
            for link in topology.links
        ]
        self._backward, self._steps, self._source = backward, schedule.steps, topology.terminals[0]
        self._limit = topology.max_hops or 0
        self._slot_count = schedule.slot_count
        self._hop = 0 if topology.max_hops is None else schedule.slot_count
        self._column = sum(1 << hops * schedule.slot_count for hops in range(self._limit + 1))
        self._outlooks = list(self._look_ahead(topology))

    def advance(self, level: int, state: State, works: bool) -> State | bool:
        """The state after a level, or the verdict."""
        step = self._steps[level]
        reached, stretches, needs = state[0], list(state[1]), list(state[2])
        for kind, slot, other, subject in step.if_works if works else step.if_fails:
            if kind == ENTER_TERMINAL and subject == self._source:
                reached |= self._column << slot
            elif kind in (ENTER, ENTER_TERMINAL):
                stretches[slot] = self._column << slot
                if kind == ENTER_TERMINAL:
                    needs.append(self._column << slot)
            elif kind != LEAVE:
                tail, head = (other, slot) if self._backward else (slot, other)
                reached, needs = self._add_arc(reached, stretches, needs, tail, head)
                if not self._links[subject].one_way:
                    reached, needs = self._add_arc(reached, stretches, needs, head, tail)
        return self._essence(self._outlooks[level], reached, stretches, needs)

    def _add_arc(
        self, reached: int, stretches: list[int], needs: list[int], tail: int, head: int
    ) -> tuple[int, list[int]]:
        column, onward = self._column, stretches[head]
        if arrivals := reached >> tail & column:
            shift = (arrivals & -arrivals).bit_length() - 1 + self._hop
            reached |= onward << shift
            needs = [need for need in needs if not (need >> head & column) >> shift]
        for slot, stretch in enumerate(stretches):
            if arrivals := stretch >> tail & column:
                shift = (arrivals & -arrivals).bit_length() - 1 + self._hop
                stretches[slot] = stretch | onward << shift
                needs = [need | (need >> head & column) >> shift << slot for need in needs]
        return reached, needs

    @staticmethod
    def _essence(
        outlook: _Outlook, reached: int, stretches: list[int], needs: list[int]
    ) -> State | bool:
        """The state without what can no longer matter, so that more states merge."""
        if not needs and not outlook.awaits_terminals:
            return True
        hardest: list[int] = []
        for need in sorted({need & outlook.needs for need in needs}):
            if not need:
                return False
            if all(other & ~need for other in hardest):
                hardest.append(need)
        reached &= outlook.reached
        # A stretch is of no use where the source gets to its end as soon by itself.
        kept = [
            stretch & useful & ~(reached >> earliest)
            for stretch, useful, earliest in zip(
                stretches, outlook.stretches, outlook.earliest, strict=True
            )
        ]
        return reached, tuple(kept), frozenset(hardest)

    def _look_ahead(self, topology: Topology) -> Iterator[_Outlook]:
        before = hop_counts([self._source], self._links)
        after = hop_counts(topology.terminals[1:], self._links, backward=True)
        # For each node and each link to come: the fewest hops to arrive by it, and to finish by it.
        arrivals: list[dict[int, int]] = [{} for _ in range(topology.node_count)]
        finishes: list[dict[int, int]] = [{} for _ in range(topology.node_count)]
        for index, link in enumerate(self._links):
            for tail, head in _arcs(link):
                if tail in before and head in after and head != self._source:
                    arrivals[head][index] = before[tail] + 1 if self._hop else 0
                    finishes[tail][index] = after[head] + 1 if self._hop else 0
        nodes: dict[int, int] = {}
        awaited = len(topology.terminals)
        for step in self._steps:
            checkpoint("preparing the frontier")
            awaited -= sum(action.kind == ENTER_TERMINAL for action in step.if_works)
            self._move_on(step, nodes, (arrivals, finishes))
            earliest, slack = (
                {slot: min(hops[node].values()) for slot, node in nodes.items() if hops[node]}
                for hops in (arrivals, finishes)
            )
            reached = sum(self._pairs(slot, 0, self._limit - hops) for slot, hops in slack.items())
            shifts = [
                earliest.get(slot, self._limit + 1) * self._slot_count
                for slot in range(self._slot_count)
            ]
            needs = sum(self._pairs(slot, hops, self._limit) for slot, hops in earliest.items())
            yield _Outlook(
                reached, [reached >> shift for shift in shifts], needs, shifts, awaited > 0
            )

    def _move_on(
        self, step: Step, nodes: dict[int, int], tables: tuple[list[dict[int, int]], ...]
    ) -> None:
        """Follow which node is in each slot, and strike the step's links from those to come."""
        for kind, slot, other, subject in step.if_works:
            if kind in (ENTER, ENTER_TERMINAL):
                nodes[slot] = subject
            elif kind == LEAVE:
                del nodes[slot]
            else:
                for table in tables:
                    table[nodes[slot]].pop(subject, None)
                    table[nodes[other]].pop(subject, None)

    def _pairs(self, slot: int, fewest: int, most: int) -> int:
        return sum(1 << hops * self._slot_count + slot for hops in range(fewest, most + 1))
