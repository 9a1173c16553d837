"""Folding a diagram from the leaves up: value = works * value(high) + fails * value(low).

A variable's two weights need not add up to one. Since an arc to a leaf skips the levels below it,
the leaves' values grow by that sum at every level.
"""

from collections.abc import Sequence
from itertools import accumulate
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Diagram
from relalg.limits import checkpoint, reserve

FOLDING = "folding the diagram"

Floats = NDArray[np.float64]

_FLOATS_A_CALL = 1 << 22
_MOST_BYTES_FOR_LANES = 1 << 26
_OBJECTS_BETWEEN_CHECKS = 32


def fold_objects(diagram: Diagram, weights: Sequence[tuple[Any, Any]], one: Any) -> Any:
    """The weight of the paths to WORKS, in any ring. `weights` holds (works, fails) by level.

    Unless the diagram is layered, each pair must add up to `one`.
    """
    reserve(8 * diagram.size, FOLDING)
    values: list[Any] = [one - one, one] + [None] * (diagram.size - FIRST_NODE)
    # Nodes beyond the furthest child of the levels still to fold are needed no more.
    if diagram.is_layered:
        furthest = [max(diagram.root, WORKS), *(start - 1 for start in diagram.starts[2:])]
    else:
        children = (max(low.max(initial=0), high.max(initial=0)) for low, high in diagram.levels)
        furthest = list(accumulate(map(int, children), max, initial=max(diagram.root, WORKS)))
    for index in reversed(range(len(diagram.levels))):
        (low, high), (works, fails) = diagram.levels[index], weights[index]
        arcs = zip(low.tolist(), high.tolist(), strict=True)
        for node, (if_fails, if_works) in enumerate(arcs, diagram.starts[index]):
            if node % _OBJECTS_BETWEEN_CHECKS == FIRST_NODE:
                checkpoint(FOLDING, len(diagram.levels) - index, len(diagram.levels))
            values[node] = works * values[if_works] + fails * values[if_fails]
        values[WORKS] = values[WORKS] * (works + fails)
        del values[max(furthest[index] + 1, diagram.starts[index]) :]
    return values[diagram.root]


def fold_floats(diagram: Diagram, weights: Sequence[tuple[Any, Any]]) -> tuple[Any, Any]:
    """The weights of the paths to WORKS and to FAILS. Weights are floats or equal arrays."""
    shape = np.broadcast_shapes(*{getattr(w, "shape", ()) for pair in weights for w in pair})
    if not shape:
        return tuple(_root_values(diagram, np.array(weights, float).reshape(-1, 2, 1)).tolist())
    reserve(48 * len(weights) * shape[0], FOLDING)
    table = np.array([[np.broadcast_to(weight, shape) for weight in pair] for pair in weights])
    results = np.empty((2, *shape))
    lanes = max(1, _MOST_BYTES_FOR_LANES // (16 * _rows_in_use(diagram)))
    for begin in range(0, shape[0], lanes):
        part = slice(begin, begin + lanes)
        results[:, part] = _root_values(diagram, table[:, :, part]).reshape(2, -1)
    return results[0], results[1]


def node_values(diagram: Diagram, weights: Floats) -> Floats:
    """A row for each node: the weight of its paths to WORKS in each lane, then of those to FAILS.

    `weights[level]` holds a row of lanes for working and one for failing.
    """
    return _fold_rows(diagram, weights, diagram.starts, diagram.size)


def _rows_in_use(diagram: Diagram) -> int:
    """A layered diagram needs two levels at a time."""
    if not diagram.is_layered:
        return diagram.size
    return FIRST_NODE + 2 * max((len(level.low) for level in diagram.levels), default=0)


def _root_values(diagram: Diagram, weights: Floats) -> Floats:
    rows, places = _rows_in_use(diagram), diagram.starts
    if diagram.is_layered:
        places = [FIRST_NODE, rows // 2 + 1] * (len(diagram.levels) // 2 + 1)
    root: Floats = _fold_rows(diagram, weights, places, rows)[diagram.root]
    return root


def _fold_rows(diagram: Diagram, weights: Floats, places: Sequence[int], rows: int) -> Floats:
    """Fold into a table in which the rows of each level start at its entry in `places`."""
    lanes = weights.shape[2]
    reserve(16 * lanes * rows, FOLDING)
    values = np.empty((rows, 2 * lanes))
    values[:FIRST_NODE] = 0
    values[WORKS, :lanes] = values[FAILS, lanes:] = 1
    weights = np.tile(weights, 2)
    totals = weights.sum(axis=1)
    fold = _fold_level if kernel.native is None else kernel.native.fold_floats
    slice_size = max(1, _FLOATS_A_CALL // lanes)
    for index in reversed(range(len(diagram.levels))):
        (low, high), (works, fails) = diagram.levels[index], weights[index]
        offset = diagram.starts[index + 1] - places[index + 1]
        for begin in range(0, len(low), slice_size):
            checkpoint(FOLDING, len(diagram.levels) - index, len(diagram.levels))
            part = slice(begin, begin + slice_size)
            fold(low[part], high[part], offset, values, places[index] + begin, works, fails)
        values[:FIRST_NODE] *= totals[index]
    return values


def _fold_level(
    low: Any, high: Any, offset: int, values: Floats, first: int, works: Floats, fails: Floats
) -> None:
    low, high = (
        np.where(nodes < FIRST_NODE, nodes, nodes - np.int64(offset)) for nodes in (low, high)
    )
    values[first : first + len(low)] = works * values[high] + fails * values[low]
