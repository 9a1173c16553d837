"""Folding a diagram in polynomials with natural coefficients, such as counts by failures.

The kernel folds from the root down: a node's row is the weight of the paths that reach it. Where
one branch leads every node to the same place in the next level, most rows are only multiplied by
a power of x, and stay where they are. Coefficients are held in limbs that are narrower than a
word, so that sums vectorise. The twin of all this is `fold_objects` on FLINT polynomials.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.diagram import FIRST_NODE, WORKS, Diagram, Nodes
from relalg.engine.fold import FOLDING, fold_objects
from relalg.limits import checkpoint, processor_count, reserve

# The narrowest limb leaves room for the product of two, the widest for a sum of 24.
_NARROWEST_LIMB, _WIDEST_LIMB = 31, 59
# The kernel multiplies term by term; with longer weights FLINT's fast products win.
_MOST_TERMS_A_NODE = 400
_FEWEST_NODES = 400
_WORDS_WORTH_A_THREAD = 1 << 18
_WORDS_A_CALL = 1 << 27
_VECTOR, _CACHE_LINE = 4, 8
_NO_BRANCH = -1

# A weight is a sum of multiplier * x^power * 2^(limb * limb bits), as (power, limb, multiplier).
_Terms = list[tuple[int, int, int]]


class _Stage(NamedTuple):
    """One level: its weights by branch, and the branch along which rows stay where they are."""

    level: int
    terms: list[_Terms]
    kept: int


@dataclass
class _Table:
    """The rows that a run of levels shares; only the first of them moves rows."""

    stages: list[_Stage]
    rows: int = 0
    stride: int = 0


def fold_counts(diagram: Diagram, weights: Sequence[tuple[Any, Any]]) -> Any:
    """The weight of the paths to WORKS. `weights` holds a pair of `fmpz_poly` for each level."""
    diagram = diagram.layered()
    is_large = diagram.size >= _FEWEST_NODES and diagram.root == diagram.starts[1] - 1 == FIRST_NODE
    if kernel.native is not None and is_large:
        height = max(weight.height_bits() for pair in weights for weight in pair)
        limb_bits = max(_NARROWEST_LIMB, _WIDEST_LIMB + 1 - max(1, height))
        terms = [[_terms(weight, limb_bits) for weight in pair[::-1]] for pair in weights]
        work = sum(
            len(level.low) * (len(fails) + len(works))
            for level, (fails, works) in zip(diagram.levels, terms, strict=True)
        )
        if work <= _MOST_TERMS_A_NODE * diagram.size:
            return _fold_in_kernel(diagram, _tables(diagram, terms, limb_bits), limb_bits)
    return fold_objects(diagram, weights, fmpz_poly([1]))


def _terms(weight: Any, limb_bits: int) -> _Terms:
    return [
        (power, limb, multiplier)
        for power, coefficient in enumerate(map(int, weight.coeffs()))
        for limb in range(-(-coefficient.bit_length() // limb_bits))
        if (multiplier := coefficient >> limb * limb_bits & (1 << limb_bits) - 1)
    ]


def _rows_below(diagram: Diagram, level: int) -> int:
    is_last = level + 1 == len(diagram.levels)
    return FIRST_NODE + (0 if is_last else len(diagram.levels[level + 1].low))


def _tables(diagram: Diagram, terms: Sequence[list[_Terms]], limb_bits: int) -> list[_Table]:
    """Sizing comes first, so that a fold too large for memory is refused before it starts."""
    tables: list[_Table] = []
    largest_coefficient = 1
    widest = FIRST_NODE + max(len(level.low) for level in diagram.levels)
    reserve(16 * widest, FOLDING)
    ranges = np.zeros((2, widest, 2), np.int32)
    ranges[0, FIRST_NODE] = 0, 1
    for index, (level, branches) in enumerate(zip(diagram.levels, terms, strict=True)):
        checkpoint(FOLDING)
        first_child, rows = diagram.starts[index + 1], _rows_below(diagram, index)
        kept = _NO_BRANCH
        for branch, weight in enumerate(branches):
            is_power = index > 0 and len(weight) == 1 and weight[0][1:] == (0, 1)
            if is_power and kernel.native.folds_in_place(
                level[branch], level[1 - branch], first_child
            ):
                kept = branch
        if kept == _NO_BRANCH:
            tables.append(_Table([]))
        powers = [(weight[0][0], weight[-1][0]) if weight else (1, 0) for weight in branches]
        above, below = ranges[index % 2], ranges[1 - index % 2, :rows]
        length = kernel.native.spread(*level, first_child, above, below, powers)
        growth = sum(
            factor << limb * limb_bits for weight in branches for _, limb, factor in weight
        )
        largest_coefficient *= max(1, growth)
        limbs = -(-largest_coefficient.bit_length() // limb_bits)
        table = tables[-1]
        table.stages.append(_Stage(index, branches, kept))
        table.rows = max(table.rows, rows)
        table.stride = max(table.stride, _rounded(limbs * _rounded(length, _VECTOR), _CACHE_LINE))
    return tables


def _rounded(size: int, unit: int) -> int:
    return max(1, -(-size // unit)) * unit


def _fold_in_kernel(diagram: Diagram, tables: Sequence[_Table], limb_bits: int) -> Any:
    room = max(map(sum, pairwise([0, *(table.rows * table.stride for table in tables)])))
    widest = max(FIRST_NODE + 1, *(table.rows for table in tables))
    reserve(8 * room + 40 * widest, "the table of exact counts (one float needs far less)")
    buffer = np.empty(room + _CACHE_LINE, np.uint64)
    buffer = buffer[-buffer.ctypes.data // 8 % _CACHE_LINE :][:room]
    all_ends, arcs = np.empty(widest, np.uint32), np.empty(2 * widest + 2, np.uint32)
    # Each row's lowest power, length and limbs. To begin with, the root holds 1.
    shapes = np.array([[0, 0, 0], [0, 0, 0], [0, 1, 1]], np.int32)
    words = np.eye(1, _VECTOR, dtype=np.uint64).repeat(FIRST_NODE + 1, axis=0)
    shift = 0
    with ThreadPoolExecutor(max(1, processor_count() - 1)) as pool:
        for number, table in enumerate(tables):
            above = shapes, words
            # Tables take turns at the two ends of the buffer.
            size = table.rows * table.stride
            words = (buffer[:size] if number % 2 else buffer[room - size :]).reshape(table.rows, -1)
            shapes = np.zeros((table.rows, 3), np.int32)
            for index, terms, kept in table.stages:
                if kept != _NO_BRANCH:
                    # The rows that stay put share a factor, which is applied at the end.
                    common = terms[kept][0][0]
                    terms = [[(term[0] - common, *term[1:]) for term in weight] for weight in terms]
                    shift, above = shift + common, (shapes, words)
                ends = all_ends[: _rows_below(diagram, index)]
                level, first_child = diagram.levels[index], diagram.starts[index + 1]
                kernel.native.group(*level, first_child, kept, ends, arcs)
                combine = partial(
                    kernel.native.combine, ends, arcs, *above, shapes, words, terms, limb_bits
                )
                for _ in _share_out(combine, ends, table.stride * max(map(len, terms)), pool):
                    checkpoint(FOLDING, index, len(diagram.levels))
    lowest, length, limbs = shapes[WORKS].tolist()
    coefficients = _joined(words[WORKS], length, limbs, limb_bits)
    return fmpz_poly(coefficients).left_shift(shift + lowest if length else 0)


def _joined(row: NDArray[np.uint64], length: int, limbs: int, limb_bits: int) -> list[int]:
    coefficients = np.zeros(length, object)
    for limb in reversed(range(limbs)):
        checkpoint(FOLDING)
        words = row[limb * _rounded(length, _VECTOR) :][:length]
        coefficients = (coefficients << limb_bits) + words.astype(object)
    return list(coefficients)


def _share_out(
    run: Callable[[int, int], None], ends: Nodes, words_an_arc: int, pool: ThreadPoolExecutor
) -> Iterator[None]:
    """Call `run(begin, end)` over all rows, on as many threads as pay. Yields between rounds."""
    first, last = int(ends[0]), int(ends[-1])
    work = (last - first) * words_an_arc
    threads = work // _WORDS_WORTH_A_THREAD
    threads = min(threads, processor_count()) if threads > 1 else 1
    count = threads * (1 + work // (threads * _WORDS_A_CALL))
    marks = [first + (last - first) * index // count for index in range(1, count)]
    cuts = np.searchsorted(ends, np.array(marks, np.uint32), "right").tolist() if marks else []
    slices = list(pairwise([WORKS, *cuts, len(ends)]))
    for begin in range(0, count, threads):
        yield
        others = [pool.submit(run, *bounds) for bounds in slices[begin + 1 : begin + threads]]
        run(*slices[begin])
        for future in others:
            future.result()
