"""The frontier diagram of an undirected network.

All that the rest of the network needs to know of the links decided so far is which frontier nodes
they connect, and which of those blocks hold a terminal. A block is labelled by the slot of the
node that will leave last. Equal partitions then have equal labels, and a node that leaves under
its own label is the last of its block.
"""

from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.diagram import BUILDING, FIRST_NODE, Diagram, Level, expand, require_numbers
from relalg.engine.schedule import ENTER, ENTER_TERMINAL, LEAVE, LINK_AND_TEST, Schedule, Step
from relalg.limits import checkpoint, reserve

# For each slot: 0 if it holds no working node, else 1 + the label, negated if the block is marked.
Partition = tuple[int, ...]

_KERNEL_WIDTHS = (16, 32, 128)
_STATES_A_CALL = 1 << 19
# A smaller level is quick to build, and says little about those to come.
_TELLING_SIZE = 1 << 19


def partition_diagram(schedule: Schedule) -> Diagram:
    """The diagram of "all terminals lie in one block". There must be two or more terminals."""
    if kernel.native is not None and schedule.slot_count < _KERNEL_WIDTHS[-1]:
        return _expand_in_kernel(schedule)
    transitions = [partial(advance, step) for step in schedule.steps]
    return expand((0,) * schedule.slot_count, transitions, schedule.foresee_in_python)


def advance(step: Step, partition: Partition, works: bool) -> Partition | bool:
    """The partition after `step`, or the verdict."""
    labels = list(partition)
    for kind, slot, other, _ in step.if_works if works else step.if_fails:
        if kind in (ENTER, ENTER_TERMINAL):
            labels[slot] = slot + 1 if kind == ENTER else -slot - 1
        elif kind == LEAVE:
            if labels[slot] == -slot - 1:
                return False
            labels[slot] = 0
        elif (a := labels[slot]) and (b := labels[other]) and a != b:
            later = a if step.departures[abs(a) - 1] > step.departures[abs(b) - 1] else b
            joined = -abs(later) if a < 0 or b < 0 else later
            labels = [joined if label in (a, b) else label for label in labels]
            may_finish = kind == LINK_AND_TEST and a < 0 and b < 0
            if may_finish and all(label >= 0 or label == joined for label in labels):
                return True
    return tuple(labels)


class _Scratch:
    """A buffer that is kept between levels, since fresh pages are slow to touch."""

    def __init__(self, dtype: type) -> None:
        self._array: NDArray[Any] = np.empty(0, dtype)

    def take(self, size: int) -> NDArray[Any]:
        if size > len(self._array):
            self._array = np.empty(0, self._array.dtype)
            self._array = np.empty(2 * size, self._array.dtype)
        return self._array[:size]


def _expand_in_kernel(schedule: Schedule) -> Diagram:
    width = next(width for width in _KERNEL_WIDTHS if schedule.slot_count <= width)
    buffers, tables = (_Scratch(np.uint8), _Scratch(np.uint8)), _Scratch(np.uint32)
    states = np.zeros((1, width), np.uint8)
    levels = []
    first_child = FIRST_NODE
    for index, step in enumerate(schedule.steps):
        size = len(states)
        first_child += size
        require_numbers(first_child + 2 * size)
        # A level has at most twice the states of the last, so the table never has to grow.
        table_size = 1 << (3 * size).bit_length()
        if size >= _TELLING_SIZE:
            schedule.refuse_if_hopeless(index, size, 3 * width)
        reserve(size * (2 * width + 8) + 4 * table_size, "the diagram")
        found = buffers[index % 2].take(2 * size * width).reshape(-1, width)
        table = tables.take(table_size)
        for begin in range(0, table_size, 32 * _STATES_A_CALL):
            table[begin : begin + 32 * _STATES_A_CALL] = 0
        low, high = np.empty((2, size), np.uint32)
        count = 0
        for begin in range(0, size, _STATES_A_CALL):
            checkpoint(BUILDING, index, len(schedule.steps))
            part = slice(begin, begin + _STATES_A_CALL)
            actions = (step.if_fails, step.if_works, step.departures)
            count = kernel.native.expand(
                states[part], *actions, table, found, count, first_child, low[part], high[part]
            )
        levels.append(Level(low, high))
        states = found[:count]
    return Diagram(levels)
