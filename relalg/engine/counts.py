"""Folding a diagram in polynomials with natural coefficients, such as counts by failures.

The kernel keeps each coefficient in limbs that are narrower than a word, so that several levels of
sums fit before a carry, and its loops vectorise. Its twin is `fold_objects` on FLINT polynomials.
"""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.diagram import FIRST_NODE, Diagram
from relalg.engine.fold import FOLDING, fold_objects
from relalg.limits import checkpoint, processor_count, reserve

_WORD = 1 << 64
_LIMB_BITS = (56, 48, 40, 32, 24)
# The kernel multiplies term by term; with longer weights FLINT's fast products win.
_MOST_TERMS_A_NODE = 400
_FEWEST_NODES = 64
_WORDS_WORTH_A_THREAD = 1 << 17
_WORDS_A_CALL = 1 << 26


class _Term(NamedTuple):
    """A weight is a sum of multiplier * x^power * 2^(limb * limb bits)."""

    branch: int
    power: int
    limb: int
    multiplier: int


class _Stage(NamedTuple):
    """How the kernel folds one level."""

    level: int
    terms: list[_Term]
    powers: list[tuple[int, int]]  # The least and the greatest, on each branch.
    limbs: int
    carries: bool


def fold_counts(diagram: Diagram, weights: Sequence[tuple[Any, Any]]) -> Any:
    """The weight of the paths to WORKS. `weights` holds a pair of `fmpz_poly` for each level."""
    diagram = diagram.layered()
    if kernel.native is not None and diagram.size >= _FEWEST_NODES:
        for limb_bits in _LIMB_BITS:
            if stages := _stages(diagram, weights, limb_bits):
                return _fold_in_kernel(diagram, stages, limb_bits)
    return fold_objects(diagram, weights, fmpz_poly([1]))


def _stages(diagram: Diagram, weights: Sequence[tuple[Any, Any]], limb_bits: int) -> list[_Stage]:
    """The levels from the bottom up; none if words could overflow, or FLINT would be faster."""
    stages: list[_Stage] = []
    largest_word = largest_coefficient = 1
    terms_left = _MOST_TERMS_A_NODE * diagram.size
    for level in reversed(range(len(weights))):
        works, fails = weights[level]
        branches = [list(_terms(0, fails, limb_bits)), list(_terms(1, works, limb_bits))]
        terms = branches[0] + branches[1]
        growth = sum(term.multiplier for term in terms)
        terms_left -= len(terms) * len(diagram.levels[level].low)
        # One limb's worth of room is kept for the carry from the word below.
        if (growth + 1) << limb_bits >= _WORD - (_WORD >> limb_bits) or terms_left < 0:
            return []
        if largest_word * growth >= _WORD - (_WORD >> limb_bits):
            stages[-1] = stages[-1]._replace(carries=True)
            largest_word = 1 << limb_bits
        largest_word *= growth
        largest_coefficient *= max(1, int(works(1) + fails(1)))
        limbs = -(-largest_coefficient.bit_length() // limb_bits)
        powers = [(branch[0].power, branch[-1].power) if branch else (1, 0) for branch in branches]
        stages.append(_Stage(level, terms, powers, limbs, False))
    return stages


def _terms(branch: int, weight: Any, limb_bits: int) -> Iterator[_Term]:
    for power, coefficient in enumerate(map(int, weight.coeffs())):
        for limb in range(-(-coefficient.bit_length() // limb_bits)):
            if multiplier := coefficient >> limb * limb_bits & (1 << limb_bits) - 1:
                yield _Term(branch, power, limb, multiplier)


def _leaf_spans() -> NDArray[np.int64]:
    """Start, lowest power and length of the rows 0 and 1."""
    return np.array([[0, 0, 0], [0, 0, 1]], np.int64)


def _layouts(diagram: Diagram, stages: Sequence[_Stage]) -> Iterator[tuple[NDArray[np.int64], int]]:
    """For each stage, where its rows lie and how many coefficients they hold."""
    rows = FIRST_NODE + max(len(level.low) for level in diagram.levels)
    reserve(48 * rows, FOLDING)
    buffers = np.empty((2, rows, 3), np.int64)
    below = _leaf_spans()
    for stage in stages:
        checkpoint(FOLDING, len(stages) - stage.level, len(stages))
        level, spans = diagram.levels[stage.level], buffers[stage.level % 2]
        first_child = diagram.starts[stage.level + 1]
        yield spans, kernel.native.lay_out(*level, first_child, below, spans, stage.powers)
        below = spans


def _fold_in_kernel(diagram: Diagram, stages: Sequence[_Stage], limb_bits: int) -> Any:
    # Sizing comes first, so that a fold too large for memory is refused before it starts.
    layouts = zip(stages, _layouts(diagram, stages), strict=True)
    sizes = [stage.limbs * coefficients for stage, (_, coefficients) in layouts]
    room = max(map(sum, pairwise([0, *sizes])))
    reserve(8 * room, "the table of exact counts (one value in floats needs far less)")
    buffer = np.empty(room, np.uint64)
    spans_below, below = _leaf_spans(), np.ones((1, 1), np.uint64)
    thread_count = processor_count()
    with ThreadPoolExecutor(max(1, thread_count - 1)) as pool:
        for stage, size, (spans, _) in zip(stages, sizes, _layouts(diagram, stages), strict=True):
            # Levels take turns at the two ends of the buffer.
            words = buffer[:size] if stage.level % 2 else buffer[room - size :]
            words = words.reshape(-1, stage.limbs)
            level = diagram.levels[stage.level]
            combine = partial(
                kernel.native.combine,
                *(*level, diagram.starts[stage.level + 1]),
                *(spans_below, below, spans, words),
                *(stage.terms, limb_bits if stage.carries else 0),
            )
            rows, work = FIRST_NODE + len(level.low), size * len(stage.terms)
            _share_out(combine, rows, work, pool, thread_count)
            spans_below, below = spans, words
    start, lowest, length = spans_below[diagram.root]
    coefficients = np.zeros(length, object)
    for limb in below[start : start + length].T[::-1]:
        checkpoint(FOLDING)
        coefficients = (coefficients << limb_bits) + limb.astype(object)
    return fmpz_poly([0] * (lowest if length else 0) + coefficients.tolist())


def _share_out(
    run: Callable[[int, int], None], rows: int, work: int, pool: ThreadPoolExecutor, threads: int
) -> None:
    """Call `run(begin, end)` over all rows, on as many threads as the work is worth."""
    threads = max(1, min(threads, work // _WORDS_WORTH_A_THREAD))
    slice_count = threads * (1 + work // (threads * _WORDS_A_CALL))
    slices = list(pairwise(rows * index // slice_count for index in range(slice_count + 1)))
    for first in range(0, slice_count, threads):
        if first:
            checkpoint(FOLDING)
        others = [pool.submit(run, *bounds) for bounds in slices[first + 1 : first + threads]]
        run(*slices[first])
        for future in others:
            future.result()
