"""Expanding a frontier level by level while a pruner drops states.

Dropped states go to one extra node on each level. Ending that chain in FAILS gives a system that
works less often than the true one, and ending it in WORKS one that works more often.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Diagram, Level, Nodes, require_numbers
from relalg.limits import checkpoint, reserve

CAPPING = "building the capped diagram"

Indices = NDArray[np.intp]


class Frontier(Protocol):
    """The states of one level, at first the root alone."""

    def advance(self, level: int) -> tuple[Level, int]:
        """Move on to the children, numbered from FIRST_NODE; return the arcs and their number."""

    def keep(self, kept: Indices) -> None:
        """Forget all states but these."""


class Pruner(Protocol):
    def choose(self, level: int, arcs: Level, count: int) -> Indices:
        """Which of the `count` children to keep, ascending."""


class Likeliest:
    """Keeps the `cap` most probable states. `weights` holds (works, fails) by level."""

    def __init__(self, cap: int, weights: Sequence[tuple[float, float]]) -> None:
        self._cap, self._weights, self._masses = cap, weights, np.ones(1)

    def choose(self, level: int, arcs: Level, count: int) -> Indices:
        works, fails = self._weights[level]
        low, high = (np.bincount(side, self._masses, FIRST_NODE + count) for side in arcs)
        masses = (fails * low + works * high)[FIRST_NODE:]
        kept = np.arange(count)
        if count > self._cap:
            kept = np.sort(np.argpartition(masses, -self._cap)[-self._cap :])
        # Only the ratios matter, and a long diagram would underflow.
        self._masses = masses[kept] / (masses.max(initial=0) or 1)
        return kept


class FewFailures:
    """Keeps the states that at most `most` failures can lead to."""

    def __init__(self, most: int) -> None:
        self._most, self._failures = most, np.zeros(1, np.int64)

    def choose(self, level: int, arcs: Level, count: int) -> Indices:
        failures = np.full(FIRST_NODE + count, self._most + 1)
        np.minimum.at(failures, arcs.high, self._failures)
        np.minimum.at(failures, arcs.low, self._failures + 1)
        kept = np.flatnonzero(failures[FIRST_NODE:] <= self._most)
        self._failures = failures[FIRST_NODE + kept]
        return kept


class Bracket(NamedTuple):
    """Two layered diagrams with the true function between them; one, if nothing was dropped."""

    below: Diagram
    above: Diagram


def expand_capped(frontier: Frontier, level_count: int, pruner: Pruner) -> Bracket:
    levels: list[Level] = []
    first_child, has_dropped = FIRST_NODE + 1, False
    size = 1
    for index in range(level_count):
        checkpoint(CAPPING, index, level_count)
        reserve(128 * size, CAPPING)
        arcs, count = frontier.advance(index)
        # The last level has a verdict for each state, or fails it.
        kept = pruner.choose(index, arcs, count) if index < level_count - 1 else np.arange(0)
        frontier.keep(kept)
        size = len(kept)
        drops = index < level_count - 1 and (has_dropped or size < count)
        require_numbers(first_child + size + 1)
        sink = first_child + size if drops else FAILS
        numbers: Nodes = np.full(FIRST_NODE + count, sink, np.uint32)
        numbers[[FAILS, WORKS]], numbers[FIRST_NODE + kept] = (
            (FAILS, WORKS),
            first_child + np.arange(size),
        )
        chain = np.full(int(has_dropped), sink, np.uint32)
        levels.append(Level(*(np.concatenate([numbers[side], chain]) for side in arcs)))
        first_child += size + drops
        has_dropped |= drops
    below = Diagram(levels)
    if not has_dropped:
        return Bracket(below, below)
    last = Level(*(np.append(side[:-1], np.uint32(WORKS)) for side in levels[-1]))
    return Bracket(below, Diagram([*levels[:-1], last]))
