"""From an order of the nodes to what happens on the frontier at each level of the diagram."""

import heapq
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from relalg.engine.diagram import BUILDING
from relalg.errors import TooLarge
from relalg.limits import ADVICE, checkpoint, memory_left
from relalg.model.topology import Topology

# Plain integers, shared with the kernel. Once every terminal has entered, links also test
# whether the terminals are now connected.
ENTER, ENTER_TERMINAL, LINK, LINK_AND_TEST, LEAVE = range(5)

_SLOWEST_GROWTH_A_SLOT = 1.5
_STEEPEST_FORECAST = 200
# A smaller level is quick to build, and says little about those to come.
_TELLING_SIZE_IN_PYTHON = 1 << 16
_BYTES_A_STATE_IN_PYTHON = 500


class Action(NamedTuple):
    """`subject` is a node, or the index of a link from `slot` to `other`."""

    kind: int
    slot: int
    other: int
    subject: int


class Step(NamedTuple):
    """One level: the part that it decides, and what follows on either branch.

    `departures` ranks the slots by when their nodes will leave. `width` is the number of nodes
    left on the frontier afterwards.
    """

    part: int
    if_fails: list[Action]
    if_works: list[Action]
    departures: list[int]
    width: int


class _Event(NamedTuple):
    kind: int
    subject: int
    part: int | None = None


@dataclass(frozen=True)
class Schedule:
    steps: list[Step]
    slot_count: int

    def foresee_in_python(self, level: int, size: int) -> None:
        if size >= _TELLING_SIZE_IN_PYTHON:
            self.refuse_if_hopeless(level, size, _BYTES_A_STATE_IN_PYTHON)

    def refuse_if_hopeless(self, level: int, size: int, bytes_a_state: int) -> None:
        """Raise `TooLarge` if a level of `size` states shows that the widest cannot fit.

        The forecast takes each further slot to add only half as many states again; in practice
        they multiply by 2 to 5.
        """
        widest = max(step.width for step in self.steps[level:])
        growth = min(widest - self.steps[level - 1].width, _STEEPEST_FORECAST)
        if growth > 0 and size * _SLOWEST_GROWTH_A_SLOT**growth * bytes_a_state > memory_left():
            raise TooLarge(
                f"the network is too wide for the memory limit: its frontier grows to {widest} "
                f"nodes, and has {size:,} states already at {widest - growth}; {ADVICE}"
            )


def schedule(topology: Topology, order: Sequence[int]) -> Schedule:
    """Give each node a slot from its first link to its last. Something must be able to fail."""
    events = list(_events(topology, order))
    leaves = {event.subject: time for time, event in enumerate(events) if event.kind == LEAVE}
    steps = []
    slots: dict[int, int] = {}
    free: list[int] = []
    departures: list[int] = []
    for part, group in _levels(events):
        checkpoint(BUILDING)
        if_fails, if_works, vacated = [], [], []
        for kind, subject, decided in group:
            if kind in (LINK, LINK_AND_TEST):
                link = topology.links[subject]
                action = Action(kind, slots[link.tail], slots[link.head], subject)
            elif kind == LEAVE:
                vacated.append(slots.pop(subject))
                action = Action(kind, vacated[-1], 0, subject)
            else:
                if not free:
                    free.append(len(departures))
                    departures.append(0)
                slots[subject] = heapq.heappop(free)
                departures[slots[subject]] = leaves[subject]
                action = Action(kind, slots[subject], 0, subject)
            if_works.append(action)
            if decided is None:
                if_fails.append(action)
        steps.append(Step(part, if_fails, if_works, departures.copy(), len(slots)))
        # A slot has one tenant a level, so that `departures` holds throughout it.
        for slot in vacated:
            heapq.heappush(free, slot)
    return Schedule(steps, len(departures))


def _events(topology: Topology, order: Sequence[int]) -> Iterator[_Event]:
    position = {node: index for index, node in enumerate(order)}
    behind: dict[int, list[tuple[int, int]]] = {node: [] for node in order}
    links_left = [0] * topology.node_count
    for index, (tail, head, _, _) in enumerate(topology.links):
        earlier, later = (tail, head) if position[tail] < position[head] else (head, tail)
        behind[later].append((earlier, index))
        links_left[tail] += 1
        links_left[head] += 1
    awaited = set(topology.terminals)
    for node in order:
        kind = ENTER_TERMINAL if node in awaited else ENTER
        awaited.discard(node)
        yield _Event(kind, node, topology.node_components[node])
        # Neighbours that can leave go first, to narrow the frontier soonest.
        for earlier, index in sorted(behind[node], key=lambda pair: (links_left[pair[0]], pair)):
            yield _Event(LINK if awaited else LINK_AND_TEST, index, topology.links[index].component)
            for end in (earlier, node):
                links_left[end] -= 1
                if not links_left[end]:
                    yield _Event(LEAVE, end)


def _levels(events: Sequence[_Event]) -> list[tuple[int, list[_Event]]]:
    """The events in groups, each with one that can fail. Nodes enter late and leave early."""
    levels: list[tuple[int, list[_Event]]] = []
    pending: list[_Event] = []
    for event in events:
        pending.append(event)
        if event.part is not None:
            levels.append((event.part, pending))
            pending = []
        elif levels and event.kind not in (ENTER, ENTER_TERMINAL):
            levels[-1][1].extend(pending)
            pending = []
    return levels
