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

_Actions = list[tuple[int, int, int]]

_WIDTHS = (16, 32, 128)
_STATES_A_CALL = 1 << 20
_FEWEST_PLACES = 1 << 10
# A smaller level is quick to build, and says little about those to come.
_TELLING_SIZE = 1 << 19


def kernel_width(schedule: Schedule) -> int | None:
    """The bytes of a state in the kernel, or None where the twin must serve."""
    if kernel.native is None or schedule.slot_count >= _WIDTHS[-1]:
        return None
    return next(width for width in _WIDTHS if schedule.slot_count <= width)


def expand_in_kernel(schedule: Schedule, width: int) -> Diagram:
    known = StateTable(width, 1)
    states = np.zeros((1, width), np.uint8)
    levels = []
    first_child = FIRST_NODE
    for index, branches in enumerate(kernel_branches(schedule)):
        size = len(states)
        first_child += size
        require_numbers(first_child + 2 * size)
        if size >= _TELLING_SIZE:
            schedule.refuse_if_hopeless(index, size, 3 * width)
        reserve(size * (width + 8), "the diagram")
        keeps = index > 0 and not all(branches) and 2 * size <= known.capacity
        if not keeps:
            known = StateTable(width, 2 * size)
        level = Level(*np.empty((2, size), np.uint32))
        # The unchanged states go first, to keep their numbers.
        for branch in (0, 1) if branches[1] else (1, 0):
            actions, children = branches[branch], level[branch]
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


class StateTable:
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


def kernel_branches(schedule: Schedule) -> Iterator[list[_Actions]]:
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
