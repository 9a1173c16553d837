"""Whether repairing a component can ever fail the system."""

import numpy as np

from relalg.engine.diagram import FAILS, WORKS, Diagram, Nodes
from relalg.engine.flatten import distinct_pairs
from relalg.engine.fold import node_values
from relalg.limits import checkpoint

_CHECKING = "checking that the system is monotone"
# Far above the rounding error of a sum of positive terms, at any depth that fits in memory.
_MARGIN = 1e-6
_SMALLEST_TRUSTED = 1e-200


def harmful_level(diagram: Diagram) -> int | None:
    """A level at which some node's low child works in a state where its high child fails.

    The diagram must be reduced. None means that its function is monotone.
    """
    if not diagram.levels:
        return None
    # Usually such a low child is also the likelier to work, which one fold shows.
    chances = node_values(diagram, np.full((len(diagram.levels), 2, 1), 0.5))[:, 0]
    for index, (low, high) in enumerate(diagram.levels):
        if (chances[low] > chances[high] * (1 + _MARGIN) + _SMALLEST_TRUSTED).any():
            return index
    return _first_broken_implication(diagram)


def _first_broken_implication(diagram: Diagram) -> int | None:
    """Follows, level by level, the pairs of nodes of which the first must imply the second."""
    firsts = seconds = sources = np.empty(0, np.uint32)
    for index, (low, high) in enumerate(diagram.levels):
        checkpoint(_CHECKING, index, len(diagram.levels))
        moves = np.minimum(firsts, seconds) < diagram.starts[index + 1]
        firsts, seconds = (
            np.concatenate([nodes[~moves], *_children(diagram, index, nodes[moves]), own])
            for nodes, own in ((firsts, low), (seconds, high))
        )
        sources = np.concatenate(
            [sources[~moves], sources[moves], sources[moves], np.full_like(low, index)]
        )
        is_open = (firsts != seconds) & (firsts != FAILS) & (seconds != WORKS)
        # In a reduced diagram no other node is constant.
        if (is_broken := is_open & ((firsts == WORKS) | (seconds == FAILS))).any():
            return int(sources[is_broken.argmax()])
        firsts, seconds, places = distinct_pairs(firsts[is_open], seconds[is_open])
        kept = np.empty_like(firsts)
        kept[places] = sources[is_open]
        sources = kept
    return None


def _children(diagram: Diagram, index: int, nodes: Nodes) -> list[Nodes]:
    """Where nodes of this level or below lead if its variable fails, and if it works."""
    start, end = diagram.starts[index : index + 2]
    places = np.minimum(nodes, end - 1) - start
    return [np.where(nodes < end, side[places], nodes) for side in diagram.levels[index]]
