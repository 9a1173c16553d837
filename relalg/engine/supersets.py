"""For each element of a family of sets, the diagram of "some set that holds it is complete".

The family is a zero-suppressed diagram. A set is complete when the variables of all its elements
are true. At a node that happens without its element, or else with it; so each node costs one OR of
two ordinary diagrams.
"""

from collections.abc import Callable, Iterator

import numpy as np

from relalg.engine import kernel
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Diagram, Level, Nodes, require_numbers
from relalg.engine.flatten import from_bottom_up
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint, reserve

_JOINING = "joining the sets of each component"
_STEPS_BETWEEN_POLLS = 4096


def completions(family: Diagram) -> Iterator[tuple[Diagram, list[int]]]:
    """For each level, from the last up: the diagram of "the rest of some set that holds its element
    is complete", and the level in `family` of each of its own.
    """
    count = len(family.levels)
    done = 0

    def poll(size: int) -> None:
        checkpoint(_JOINING, done, count)
        reserve(size, _JOINING)
        require_numbers(size // 16)

    store = (Unions if kernel.native is None else kernel.native.Unions)(poll)
    # For each node, "some set is complete"; and the same for the sets that hold one element.
    any_set = np.arange(family.size, dtype=np.uint32)
    for done in range(count):
        index = count - 1 - done
        (low, high), nodes = family.levels[index], slice(*family.starts[index : index + 2])
        store.add_level(index, any_set[low], any_set[high], any_set[nodes])
        kept = store.size()
        holding = np.full(family.size, FAILS, np.uint32)
        holding[nodes] = any_set[high]
        for above in reversed(range(index if len(low) else 0)):
            poll(0)
            (low, high), nodes = family.levels[above], slice(*family.starts[above : above + 2])
            store.add_level(above, holding[low], holding[high], holding[nodes])
        poll(64 * store.size())
        rows = np.empty((store.size(), 3), np.uint32)
        store.list_nodes(rows)
        store.truncate(kept)
        yield _diagram(rows, int(holding[family.root]))


def _diagram(rows: Nodes, root: int) -> tuple[Diagram, list[int]]:
    order = FIRST_NODE + np.argsort(~rows[FIRST_NODE:, 0], kind="stable")
    numbers = np.arange(len(rows), dtype=np.uint32)
    numbers[order] = numbers[FIRST_NODE:].copy()
    indices, low, high = rows[order].T
    firsts = np.flatnonzero(np.diff(indices, prepend=-1))
    lows, highs = (np.split(numbers[children], firsts)[1:] for children in (low, high))
    diagram, kept = from_bottom_up(list(map(Level, lows, highs)), int(numbers[root]))
    return diagram, indices[firsts[kept]].tolist()


class Unions:
    """Reduced diagrams that share their nodes, which are numbered as they are made."""

    def __init__(self, poll: Callable[[int], None]) -> None:
        self._poll = poll
        self._nodes = [(2**32 - 1, FAILS, FAILS), (2**32 - 1, WORKS, WORKS)]
        self._numbers: dict[tuple[int, int, int], int] = {}
        self._memos: dict[tuple[int, int], int] = {}

    def add_level(self, level: int, absent: Nodes, present: Nodes, results: Nodes) -> None:
        """Each result is: absent, or else the level's variable and present."""
        results[:] = [
            self._node(level, low, unwound(self._either(low, high)))
            for low, high in zip(absent.tolist(), present.tolist(), strict=True)
        ]

    def size(self) -> int:
        return len(self._nodes)

    def list_nodes(self, rows: Nodes) -> None:
        """Write a row (level, low, high) for each node."""
        rows[:] = self._nodes

    def truncate(self, size: int) -> None:
        """Forget all nodes but the first `size`."""
        while len(self._nodes) > size:
            del self._numbers[self._nodes.pop()]
        self._memos.clear()

    def _node(self, level: int, low: int, high: int) -> int:
        if low == high:
            return low
        number = self._numbers.setdefault((level, low, high), len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append((level, low, high))
        return number

    def _either(self, a: int, b: int) -> Recursive[int]:
        a, b = sorted((a, b))
        if a < FIRST_NODE or a == b:
            return WORKS if a == WORKS else b
        if (a, b) not in self._memos:
            level = min(self._nodes[a][0], self._nodes[b][0])
            lows, highs = zip(
                *(self._nodes[n][1:] if self._nodes[n][0] == level else (n, n) for n in (a, b)),
                strict=True,
            )
            low, high = (yield self._either(*lows)), (yield self._either(*highs))
            self._memos[a, b] = self._node(level, low, high)
            if len(self._memos) % _STEPS_BETWEEN_POLLS == 0:
                self._poll(0)
        return self._memos[a, b]
