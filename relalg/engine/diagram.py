"""The decision diagram that every system compiles to."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relalg.errors import TooLarge
from relalg.limits import ADVICE, checkpoint, reserve

FAILS, WORKS, FIRST_NODE = 0, 1, 2
MOST_NODES = 2**32 - 1
BUILDING = "building the diagram"

Nodes = NDArray[np.uint32]
# From a state, and whether the level's variable works, to the next state or to the verdict.
Transition = Callable[[Any, bool], Hashable]

_STATES_BETWEEN_CHECKS = 512


class Level(NamedTuple):
    """The children of each node of a level: `low` if its variable fails, `high` if it works."""

    low: Nodes
    high: Nodes


@dataclass(frozen=True, eq=False)
class Diagram:
    """Levels from the root down, one for each variable. A level may be empty.

    Nodes are numbered through the levels in order, after the leaves FAILS and WORKS. In a layered
    diagram every arc leads to the next level or to a leaf; otherwise it may skip levels.
    """

    levels: Sequence[Level]
    root: int = FIRST_NODE
    is_layered: bool = True

    @cached_property
    def starts(self) -> list[int]:
        """The first node of each level, and then the number of nodes."""
        return list(accumulate((len(level.low) for level in self.levels), initial=FIRST_NODE))

    @property
    def size(self) -> int:
        return self.starts[-1]

    def layered(self) -> "Diagram":
        """The same function, with a node added wherever an arc passes over a level."""
        if self.is_layered:
            return self
        levels = []
        live = np.array([self.root] if self.root >= FIRST_NODE else [], np.uint32)
        first_child = FIRST_NODE
        for index, level in enumerate(self.levels):
            checkpoint(BUILDING, index, len(self.levels))
            reserve(64 * len(live), "the diagram")
            own = np.searchsorted(live, self.starts[index + 1])
            positions = live[:own] - self.starts[index]
            low = np.concatenate([level.low[positions], live[own:]])
            high = np.concatenate([level.high[positions], live[own:]])
            first_child += len(live)
            live, ranks = np.unique(
                np.concatenate([[FAILS, WORKS], low, high]), return_inverse=True
            )
            live, ranks = live[FIRST_NODE:].astype(np.uint32), ranks[FIRST_NODE:]
            require_numbers(first_child + len(live))
            children = np.where(ranks < FIRST_NODE, ranks, ranks + (first_child - FIRST_NODE))
            levels.append(Level(*np.split(children.astype(np.uint32), 2)))
        return Diagram(levels, min(self.root, FIRST_NODE))


def require_numbers(node_count: int) -> None:
    if node_count > MOST_NODES:
        raise TooLarge(f"the diagram has more than {MOST_NODES:,} nodes; {ADVICE}")


def expand(
    root: Hashable,
    transitions: Sequence[Transition],
    foresee: Callable[[int, int], None] = lambda level, size: None,
) -> Diagram:
    """The diagram of a spec: a root state and a transition for each level. Equal states merge.

    A transition returns True or False once the outcome is certain; a state that outlives the last
    level fails. `foresee(level, size)` may raise if the diagram is growing out of reach.
    """
    levels = []
    states = [root]
    first_child = FIRST_NODE
    for index, transition in enumerate(transitions):
        foresee(index, len(states))
        first_child += len(states)
        found: dict[Hashable, int] = {}
        children = []
        for position, state in enumerate(states):
            if position % _STATES_BETWEEN_CHECKS == 0:
                checkpoint(BUILDING, index, len(transitions))
            for works in (False, True):
                child = transition(state, works)
                if isinstance(child, bool):
                    children.append(WORKS if child else FAILS)
                elif index == len(transitions) - 1:
                    children.append(FAILS)
                else:
                    children.append(found.setdefault(child, first_child + len(found)))
        levels.append(
            Level(np.array(children[::2], np.uint32), np.array(children[1::2], np.uint32))
        )
        states = list(found)
    return Diagram(levels)
