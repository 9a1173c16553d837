"""Counting, weighing and listing the sets of a zero-suppressed diagram."""

from collections.abc import Callable, Container, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np
from flint import fmpz_poly

from relalg.engine.diagram import FIRST_NODE, Diagram
from relalg.engine.minimal_sets import EMPTY_SET, NO_SET
from relalg.limits import checkpoint, reserve

_Value = TypeVar("_Value")

_FOLDING = "folding the sets"
_NODES_BETWEEN_CHECKS = 2048


def fold_sets(
    family: Diagram, no_set: _Value, empty_set: _Value, combine: Callable[[int, Any, Any], _Value]
) -> _Value:
    """The value of a family, from those of the leaves and `combine(level, low, high)`."""
    values: list[Any] = _node_values(family, no_set, empty_set, combine, keep=False)
    return values[family.root]  # type: ignore[no-any-return]


def _node_values(
    family: Diagram, no_set: Any, empty_set: Any, combine: Callable[..., Any], keep: bool
) -> list[Any]:
    """Unless `keep` is set, a node's value is dropped once its last parent has used it."""
    reserve(32 * family.size, _FOLDING)
    values = [no_set, empty_set] + [None] * (family.size - FIRST_NODE)
    last_use = np.zeros(family.size, np.int64)
    for index, level in reversed(list(enumerate(family.levels))):
        last_use[level.low] = last_use[level.high] = index
    for index, (low, high) in reversed(list(enumerate(family.levels))):
        for begin in range(0, len(low), _NODES_BETWEEN_CHECKS):
            checkpoint(_FOLDING, len(family.levels) - index, len(family.levels))
            part = slice(begin, begin + _NODES_BETWEEN_CHECKS)
            pairs = zip(low[part].tolist(), high[part].tolist(), strict=True)
            for node, (absent, present) in enumerate(pairs, family.starts[index] + begin):
                values[node] = combine(index, values[absent], values[present])
        for children in () if keep else (low, high):
            for node in children[last_use[children] == index].tolist():
                values[node] = None
    return values


def total_weight(family: Diagram, weights: Sequence[Any], one: Any) -> Any:
    """The sum, over the sets, of the product of the weights of their levels."""
    return fold_sets(family, one - one, one, lambda level, low, high: low + weights[level] * high)


def greatest_weight(family: Diagram, weights: Sequence[Any], one: Any) -> Any:
    """The greatest of those products, or zero if there is no set."""
    return fold_sets(
        family, one - one, one, lambda level, low, high: max(low, weights[level] * high)
    )


def size_counts(family: Diagram) -> dict[int, int]:
    """The number of sets of each size that occurs."""
    counts = fold_sets(
        family, fmpz_poly(), fmpz_poly([1]), lambda _, low, high: low + high.left_shift(1)
    )
    return {size: int(count) for size, count in enumerate(counts.coeffs()) if count}


def holds(family: Diagram, levels: Container[int], size: int) -> bool:
    """Whether the set of these `size` levels belongs to the family."""
    node = family.root
    for index, (low, high) in enumerate(family.levels):
        if family.starts[index] <= node < family.starts[index + 1]:
            size -= index in levels
            node = int((high if index in levels else low)[node - family.starts[index]])
    return node == EMPTY_SET and size == 0


def size_masks(family: Diagram) -> list[int]:
    """For each node, an integer whose bit k says that it has a set of size k."""
    return _node_values(family, 0, 1, lambda _, low, high: low | high << 1, keep=True)


def sets_by_size(
    family: Diagram, masks: Sequence[int], elements: Sequence[_Value]
) -> Iterator[tuple[_Value, ...]]:
    """Each set as the `elements` of its levels, smallest first. No branch is entered in vain."""
    leaves = np.array([NO_SET, EMPTY_SET], np.uint32)
    low, high = (
        np.concatenate([leaves, *(level[branch] for level in family.levels)]).data
        for branch in (0, 1)
    )
    level_of = np.repeat(np.arange(-1, len(family.levels)), np.diff([0, *family.starts])).data
    for size in range(masks[family.root].bit_length()):
        chosen: list[_Value] = []
        waiting = [(family.root, size)] if masks[family.root] >> size & 1 else []
        while waiting:
            node, missing = waiting.pop()
            del chosen[size - missing :]
            while missing:
                if not masks[high[node]] >> missing - 1 & 1:
                    node = low[node]
                    continue
                if masks[low[node]] >> missing & 1:
                    waiting.append((low[node], missing))
                chosen.append(elements[level_of[node]])
                node, missing = high[node], missing - 1
            yield tuple(chosen)
