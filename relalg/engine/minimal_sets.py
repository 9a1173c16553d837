"""From the diagram of a function to the zero-suppressed diagram of its minimal paths or cuts.

In a zero-suppressed diagram a node is a family of sets: `high` holds those with the level's
element, `low` those without, and an element whose level is skipped is in no set.

The minimal sets of a function are those that do without its first variable, and then, with that
variable added, those that need it and contain none of the former.
"""

from collections.abc import Callable

import numpy as np

from relalg.engine import kernel
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Diagram, Level, Nodes, require_numbers
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint, reserve

# The two leaves: the family with no set, and the one whose only set is empty.
NO_SET, EMPTY_SET = FAILS, WORKS

_FINDING = "finding the minimal sets"
_STEPS_BETWEEN_POLLS = 4096


def minimal_sets(diagram: Diagram, *, cuts: bool, monotone: bool) -> Diagram:
    """The minimal sets of variables that lead to WORKS if they alone work; or, with `cuts`, to
    FAILS if they alone fail. The levels stay the same. `monotone`, where true, saves work.
    """
    level_count = len(diagram.levels)
    done = 0

    def poll(size: int, node_count: int) -> None:
        checkpoint(_FINDING, done, level_count)
        reserve(size, _FINDING)
        require_numbers(node_count)

    forest = (Forest if kernel.native is None else kernel.native.Forest)(monotone, poll)
    poll(4 * diagram.size, 0)
    families = np.empty(diagram.size, np.uint32)
    families[[FAILS, WORKS]] = (EMPTY_SET, NO_SET) if cuts else (NO_SET, EMPTY_SET)
    for done, index in enumerate(reversed(range(level_count))):
        checkpoint(_FINDING, done, level_count)
        low, high = diagram.levels[index]
        absent, present = (high, low) if cuts else (low, high)
        results = families[diagram.starts[index] : diagram.starts[index + 1]]
        forest.add_level(index, families[absent], families[present], results)
    root = int(families[diagram.root])
    poll(4 * forest.size(), 0)
    rows = np.empty((forest.size(), 4), np.uint32)
    rows = rows[: forest.list_nodes(root, rows)]
    del forest
    return _by_level(rows, root, level_count)


def _by_level(rows: Nodes, root: int, level_count: int) -> Diagram:
    reserve(48 * len(rows), _FINDING)
    old, levels, low, high = rows[np.argsort(rows[:, 1], kind="stable")].T
    new = np.zeros(max(root, EMPTY_SET) + 1, np.uint32)
    new[EMPTY_SET], new[old] = EMPTY_SET, FIRST_NODE + np.arange(len(rows))
    ends = np.searchsorted(levels, np.arange(1, level_count + 1))
    lows, highs = (np.split(new[children], ends)[:-1] for children in (low, high))
    return Diagram(list(map(Level, lows, highs)), int(new[root]), is_layered=False)


class Forest:
    """Families in which no set contains another, numbered so that equal families are one node."""

    def __init__(self, monotone: bool, poll: Callable[[int, int], None]) -> None:
        self._monotone, self._poll = monotone, poll
        self._nodes = [(2**32, NO_SET, NO_SET), (2**32, EMPTY_SET, EMPTY_SET)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._memos: dict[tuple[int, int], int] = {}
        self._steps = 0

    def add_level(self, level: int, absent: Nodes, present: Nodes, results: Nodes) -> None:
        """The minimal sets of each function on a level, from those of its two branches."""
        results[:] = [
            self._node(level, low, unwound(self._without(high, low)))
            for low, high in zip(absent.tolist(), present.tolist(), strict=True)
        ]

    def size(self) -> int:
        return len(self._nodes)

    def list_nodes(self, root: int, rows: Nodes) -> int:
        """Write a row (number, level, low, high) for each node under `root`; return how many."""
        needed, count = {root}, 0
        for number in range(root, EMPTY_SET, -1):
            self._tick()
            if number in needed:
                needed.update(self._nodes[number][1:])
                rows[count] = number, *self._nodes[number]
                count += 1
        return count

    def _tick(self) -> None:
        self._steps += 1
        if self._steps % _STEPS_BETWEEN_POLLS == 0:
            self._poll(0, len(self._nodes))

    def _node(self, level: int, low: int, high: int) -> int:
        self._tick()
        if high == NO_SET:
            return low
        number = self._numbers.setdefault((level, low, high), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((level, low, high))
        return number

    def _without(self, family: int, other: int) -> Recursive[int]:
        """The sets of `family` that contain no set of `other`.

        In a monotone function a set can contain one of `other` only by being equal to it.
        """
        if family == NO_SET or other == EMPTY_SET:
            return NO_SET
        if family == EMPTY_SET:
            return family
        level, low, high = self._nodes[family]
        while self._nodes[other][0] < level:
            other = self._nodes[other][1]
        if other in (NO_SET, family):
            return family if other == NO_SET else NO_SET
        if (family, other) not in self._memos:
            same_level = self._nodes[other][0] == level
            absent, present = self._nodes[other][1:] if same_level else (other, NO_SET)
            low = yield self._without(low, absent)
            high = yield self._without(high, present)
            if not self._monotone:
                high = yield self._without(high, absent)
            self._memos[family, other] = self._node(level, low, high)
        return self._memos[family, other]
