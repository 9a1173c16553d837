"""One reduced diagram for a whole plan: each part's diagram takes the place of its variable."""

from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Diagram, Level, Nodes, require_numbers
from relalg.engine.plan import Plan, Rule
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint, reserve

_JOINING = "joining the parts in one diagram"


def flatten(plan: Plan) -> tuple[Diagram, list[int]]:
    """The reduced diagram of a plan, and the component of each level. No level is empty."""
    joiner = _Joiner(plan)
    leaves = np.array([[FAILS], [WORKS]], np.uint32)
    (root,) = unwound(joiner.place(plan.component_count + len(plan.operations) - 1, *leaves))
    diagram, kept = from_bottom_up(joiner.levels, int(root))
    return diagram, [joiner.components[index] for index in kept]


def from_bottom_up(levels: list[Level], root: int) -> tuple[Diagram, list[int]]:
    """The diagram of nodes numbered from the last level up, less what the root does not reach.

    Also returns the place in `levels` of each level that is left.
    """
    starts = np.cumsum([FIRST_NODE, *(len(level.low) for level in levels)]).tolist()
    reserve(16 * starts[-1], _JOINING)
    reached = np.zeros(starts[-1], bool)
    reached[root] = True
    numbers = np.arange(starts[-1], dtype=np.uint32)
    kept: dict[int, Level] = {}
    size = FIRST_NODE
    for index, (begin, end) in reversed(list(enumerate(pairwise(starts)))):
        checkpoint(_JOINING)
        if len(live := np.flatnonzero(reached[begin:end])):
            low, high = kept[index] = Level(levels[index].low[live], levels[index].high[live])
            reached[low] = reached[high] = True
            numbers[begin + live] = np.arange(size, size := size + len(live))
    renumbered = [Level(numbers[low], numbers[high]) for low, high in kept.values()]
    return Diagram(renumbered, int(numbers[root]), is_layered=False), list(kept)


def distinct_pairs(first: Nodes, second: Nodes) -> tuple[Nodes, Nodes, NDArray[np.intp]]:
    """Each pair once, and where among those each given pair is."""
    if len(first) == 1:
        return first, second, np.zeros(1, np.intp)
    reserve(64 * len(first), "the diagram")
    keys, places = np.unique(first.astype(np.uint64) << 32 | second, return_inverse=True)
    return (keys >> 32).astype(np.uint32), keys.astype(np.uint32), places


class _Joiner:
    """Makes levels from the bottom up, with one copy of a part for each way of going on from it."""

    def __init__(self, plan: Plan) -> None:
        self.levels: list[Level] = []
        self.components: list[int] = []
        self._plan = plan
        self._size = FIRST_NODE
        self._may_be_lost = [False] * plan.component_count
        for rule, operands, _ in plan.operations:
            inherits = any(self._may_be_lost[operand] for operand in operands)
            self._may_be_lost.append(inherits or rule is Rule.CHAIN)

    def place(self, part: int, lows: Nodes, highs: Nodes) -> Recursive[Nodes]:
        """For each i, the node that goes on to lows[i] if the part fails, highs[i] if it works."""
        checkpoint(_JOINING, len(self.levels), self._plan.component_count)
        matters = (lows != highs) | self._may_be_lost[part]
        nodes = lows.copy()
        if matters.any():
            lows, highs, places = distinct_pairs(lows[matters], highs[matters])
            if part < self._plan.component_count:
                copies = self._add_level(part, Level(lows, highs))
            else:
                copies = yield from self._operation(part, lows, highs)
            nodes[matters] = copies[places]
        return nodes

    def _add_level(self, component: int, level: Level) -> Nodes:
        self.levels.append(level)
        self.components.append(component)
        self._size += len(level.low)
        require_numbers(self._size)
        return np.arange(self._size - len(level.low), self._size, dtype=np.uint32)

    def _operation(self, part: int, lows: Nodes, highs: Nodes) -> Recursive[Nodes]:
        rule, operands, diagram = self._plan.operations[part - self._plan.component_count]
        if diagram is not None:
            return (yield from self._substitute(diagram, operands, lows, highs))
        if rule is Rule.NEGATION:
            lows, highs = highs, lows
        elif rule is Rule.IGNORED:
            lows = highs
        else:
            # Where the second operand leads once the first has failed; then once it has worked.
            ends = {
                Rule.SERIES: ([lows, lows], [lows, highs]),
                Rule.PARALLEL: ([lows, highs], [highs, highs]),
                Rule.CHAIN: ([np.full_like(lows, FAILS), lows], [lows, highs]),
            }[rule]
            second = yield self.place(operands[1], *map(np.concatenate, ends))
            lows, highs = second.reshape(2, -1)
        nodes: Nodes = yield self.place(operands[0], lows, highs)
        return nodes

    def _substitute(
        self, diagram: Diagram, operands: tuple[int, ...], lows: Nodes, highs: Nodes
    ) -> Recursive[Nodes]:
        reserve(4 * diagram.size * len(lows), "the diagram")
        copies = np.empty((diagram.size, len(lows)), np.uint32)
        copies[FAILS], copies[WORKS] = lows, highs
        for index in reversed(range(len(operands))):
            low, high = diagram.levels[index]
            rows = np.arange(diagram.starts[index], diagram.starts[index + 1])
            if self._may_be_lost[operands[index]]:
                # Arcs that pass over this level must still see whether its part is lost.
                end = diagram.starts[index + 1] if diagram.is_layered else diagram.size
                below = np.r_[FAILS, WORKS, diagram.starts[index + 1] : end]
                rows, low, high = np.r_[rows, below], np.r_[low, below], np.r_[high, below]
            nodes = yield self.place(operands[index], copies[low].ravel(), copies[high].ravel())
            copies[rows] = nodes.reshape(len(rows), len(lows))
        root: Nodes = copies[diagram.root]
        return root
