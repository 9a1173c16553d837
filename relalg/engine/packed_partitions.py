"""The diagram of partitions.py, built by the kernel from states of one byte a slot.

On most levels one branch leaves every state as it is: a link between two frontier nodes fails, or
a new node takes the place of the neighbour that it is linked to. The states of such a level keep
their numbers and their hash table, so that only the other branch needs look-ups.
"""

from collections.abc import Iterator

import numpy as np

from relalg.engine import kernel
from relalg.engine.diagram import BUILDING, FIRST_NODE, Diagram, Level, Nodes, require_numbers
from relalg.engine.schedule import ENTER, ENTER_TERMINAL, LEAVE, LINK, LINK_AND_TEST, Schedule
from relalg.limits import checkpoint, reserve

MOST_SLOTS = 127

_Actions = list[tuple[int, int, int]]

_WIDTHS = (16, 32, 128)
_STATES_A_CALL = 1 << 20
_FEWEST_PLACES = 1 << 10
# A smaller level is quick to build, and says little about those to come.
_TELLING_SIZE = 1 << 19


def expand_in_kernel(schedule: Schedule) -> Diagram:
    width = next(width for width in _WIDTHS if schedule.slot_count <= width)
    known = _States(width, 1)
    states = np.zeros((1, width), np.uint8)
    levels = []
    first_child = FIRST_NODE
    for index, branches in enumerate(_branches(schedule)):
        size = len(states)
        first_child += size
        require_numbers(first_child + 2 * size)
        if size >= _TELLING_SIZE:
            schedule.refuse_if_hopeless(index, size, 3 * width)
        reserve(size * (width + 8), "the diagram")
        keeps = index > 0 and not all(branches) and 2 * size <= known.capacity
        if not keeps:
            known = _States(width, 2 * size)
        level = Level(*np.empty((2, size), np.uint32))
        # The unchanged states go first, to keep their numbers.
        for actions, children in sorted(zip(branches, level, strict=True), key=_length):
            if keeps and not actions:
                children[:] = np.arange(first_child, first_child + size, dtype=np.uint32)
                continue
            for begin in range(0, size, _STATES_A_CALL):
                checkpoint(BUILDING, index, len(schedule.steps))
                part = slice(begin, begin + _STATES_A_CALL)
                known.add(states[part], actions, children[part], first_child)
        levels.append(level)
        states = known.found[: known.count]
    return Diagram(levels)


def _length(branch: tuple[_Actions, Nodes]) -> int:
    return len(branch[0])


class _States:
    """Distinct states in the order found, with a hash table that never has to grow."""

    def __init__(self, width: int, room: int) -> None:
        places = max(_FEWEST_PLACES, 1 << (2 * room).bit_length())
        reserve(4 * places + room * width, "the diagram")
        self.capacity = places * 2 // 3
        self.table = np.zeros(places, np.uint32)
        self.found = np.empty((self.capacity, width), np.uint8)
        self.count = 0

    def add(self, states: np.ndarray, actions: _Actions, children: Nodes, first_child: int) -> None:
        """Apply `actions` to each state, and write the resulting nodes to `children`."""
        self.count = kernel.native.expand(
            states, actions, children, self.table, self.found, self.count, first_child
        )


def _branches(schedule: Schedule) -> Iterator[list[_Actions]]:
    """The actions of each level if its part fails and if it works, with the slots renumbered."""
    entries = [
        (action.kind, action in step.if_fails)
        for step in schedule.steps
        for action in step.if_works
        if action.kind in (ENTER, ENTER_TERMINAL)
    ]
    handovers = []
    if all(is_perfect for _, is_perfect in entries):
        handovers = [[ENTER, LINK, LEAVE], [ENTER, LINK_AND_TEST, LEAVE]]
        if all(kind == ENTER_TERMINAL for kind, _ in entries):
            handovers = [[ENTER_TERMINAL, LINK, LEAVE]]
    slots = list(range(schedule.slot_count))
    for step in schedule.steps:
        if [action.kind for action in step.if_works] in handovers:
            enter, link, leave = step.if_works
            new, old = enter.slot, leave.slot
            if {link.slot, link.other} == {new, old}:
                slots[new], slots[old] = slots[old], slots[new]
                yield [[(LEAVE, slots[new], 0), (enter.kind, slots[new], 0)], []]
                continue
        yield [
            [(kind, slots[slot], slots[other]) for kind, slot, other, _ in actions]
            for actions in (step.if_fails, step.if_works)
        ]
