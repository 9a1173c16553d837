"""The diagrams of votes and of parity, whose only state is a count."""

from collections.abc import Sequence

import numpy as np

from relalg.engine.diagram import (
    BUILDING,
    FAILS,
    FIRST_NODE,
    WORKS,
    Diagram,
    Level,
    expand,
    require_numbers,
)
from relalg.limits import checkpoint, reserve


def vote_diagram(threshold: int, weights: Sequence[int]) -> Diagram:
    """Works when the weights of the working variables reach `threshold`, from 1 to their sum."""
    remaining = sum(weights)
    missing = np.array([threshold], np.int64 if remaining < 2**62 else object)
    levels = []
    first_child = FIRST_NODE
    for index, weight in enumerate(weights):
        checkpoint(BUILDING, index, len(weights))
        reserve(160 * len(missing), "the diagram of a vote")
        remaining -= weight
        first_child += len(missing)
        after = np.concatenate([missing, missing - weight])
        is_open = (after > 0) & (after <= remaining)
        children = np.where(after > 0, FAILS, WORKS).astype(np.uint32)
        # Both halves are in order already, so a stable sort only merges them.
        ascending = np.sort(after[is_open], kind="stable")
        missing = ascending[np.diff(ascending, prepend=0) != 0]
        require_numbers(first_child + len(missing))
        children[is_open] = first_child + np.searchsorted(missing, after[is_open])
        levels.append(Level(*children.reshape(2, -1)))
    return Diagram(levels)


def parity_diagram(size: int) -> Diagram:
    """Works when an odd number of `size` variables does."""

    def count(odd: int, works: bool) -> int:
        return (odd + works) % 2

    return expand(0, [*[count] * (size - 1), lambda odd, works: count(odd, works) == 1])
