"""The frontier diagram of an undirected network.

All that the rest of the network needs to know of the links decided so far is which frontier nodes
they connect, and which of those blocks hold a terminal. A block is labelled by the slot of the
node that will leave last. Equal partitions then have equal labels, and a node that leaves under
its own label is the last of its block.
"""

from functools import partial

from relalg.engine.diagram import Diagram, expand
from relalg.engine.packed_partitions import expand_in_kernel, kernel_width
from relalg.engine.schedule import ENTER, ENTER_TERMINAL, LEAVE, LINK_AND_TEST, Schedule, Step

# For each slot: 0 if it holds no working node, else 1 + the label, negated if the block is marked.
Partition = tuple[int, ...]


def partition_diagram(schedule: Schedule) -> Diagram:
    """The diagram of "all terminals lie in one block". There must be two or more terminals."""
    if width := kernel_width(schedule):
        return expand_in_kernel(schedule, width)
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
