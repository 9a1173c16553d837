"""Differentiating a diagram by all its variables at once.

A pass from the root gives the weight with which each node is reached, and one from the leaves its
value. A variable's slope is the sum over its level of reach * (value(high) - value(low)).

That difference cancels, by as many digits as the variable matters less than those below it. So the
kernel works in fixed point of any length, and its results are balls that hold the true values. Its
twin is `slopes_in_ring` on balls.
"""

import math
from collections.abc import Iterator, Sequence
from itertools import accumulate
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import arb, ctx

from relalg.engine import kernel
from relalg.engine.diagram import FAILS, WORKS, Diagram
from relalg.engine.evaluate import Share
from relalg.engine.fold import fold_objects
from relalg.limits import checkpoint, reserve

DIFFERENTIATING = "differentiating the diagram"

_OBJECTS_A_CALL = 256
_PRODUCTS_A_CALL = 1 << 24
_FEWEST_NODES = 8


class Slope(NamedTuple):
    """The derivatives of some quantity by the two members of a `Share`."""

    by_works: Any
    by_total: Any


def slopes(diagram: Diagram, parts: Sequence[Share], one: Any) -> tuple[Any, list[Slope]]:
    """The weight of the paths to WORKS, and its derivatives by each level's part.

    Unless the diagram is layered, each total must be `one`, and `by_total` means nothing.
    """
    if words := _kernel_words(diagram, one):
        return _slopes_in_kernel(diagram, parts, words)
    return slopes_in_ring(diagram, parts, one)


def diagram_value(diagram: Diagram, probabilities: Sequence[Any], one: Any) -> Any:
    """The probability of WORKS. On balls the kernel finds it sooner, slopes and all."""
    if words := _kernel_words(diagram, one):
        return _slopes_in_kernel(diagram, [Share(p, one) for p in probabilities], words)[0]
    return fold_objects(diagram, [(p, one - p) for p in probabilities], one)


def _kernel_words(diagram: Diagram, one: Any) -> int:
    """The words that a number takes in the kernel, or 0 if this is no work for it."""
    if kernel.native is None or not isinstance(one, arb) or diagram.size < _FEWEST_NODES:
        return 0
    words = -(-ctx.prec // 64)
    return words if words <= kernel.native.MOST_WORDS else 0


def slopes_in_ring(diagram: Diagram, parts: Sequence[Share], one: Any) -> tuple[Any, list[Slope]]:
    zero = one - one
    reserve(8 * diagram.size, DIFFERENTIATING)
    # A node's entry is its reach on the way down, and becomes its value on the way up.
    entries = np.empty(diagram.size, object)
    entries.fill(zero)
    entries[diagram.root] = one
    # Boxed, or numpy would unpack a polynomial.
    weights = np.empty((len(parts), 2, 1), object)
    already_working = []
    for index, part in enumerate(parts):
        weights[index, 0, 0], weights[index, 1, 0] = part.works, part.fails
        already_working.append(entries[WORKS])
        entries[WORKS] *= part.total
        for low, high, nodes in _slices(diagram, index, _OBJECTS_A_CALL, index):
            np.add.at(entries, high, weights[index, 0] * entries[nodes])
            np.add.at(entries, low, weights[index, 1] * entries[nodes])

    entries[FAILS], entries[WORKS] = zero, one
    found = []
    for done, index in enumerate(reversed(range(len(parts))), len(parts)):
        by_works, by_total = zero, already_working[index] * entries[WORKS]
        for low, high, nodes in _slices(diagram, index, _OBJECTS_A_CALL, done):
            reach, if_works, if_fails = entries[nodes], entries[high], entries[low]
            by_works = sum(reach * (if_works - if_fails), by_works)
            by_total = sum(reach * if_fails, by_total)
            entries[nodes] = weights[index, 0] * if_works + weights[index, 1] * if_fails
        entries[WORKS] *= parts[index].total
        found.append(Slope(by_works, by_total))
    return entries[diagram.root], found[::-1]


def products_of_others(factors: Sequence[Any], one: Any) -> list[Any]:
    """For each factor the product of all the others, without dividing."""
    before = accumulate(factors[:-1], mul, initial=one)
    after = list(accumulate(factors[:0:-1], mul, initial=one))
    return list(map(mul, before, reversed(after)))[: len(factors)]


def _slices(diagram: Diagram, index: int, size: int, done: int) -> Iterator[tuple[Any, Any, slice]]:
    """A level in pieces: their low and high children, and their own numbers."""
    (low, high), first = diagram.levels[index], diagram.starts[index]
    for begin in range(0, len(low), size):
        checkpoint(DIFFERENTIATING, done, 2 * len(diagram.levels))
        end = min(begin + size, len(low))
        yield low[begin:end], high[begin:end], slice(first + begin, first + end)


def _slopes_in_kernel(
    diagram: Diagram, parts: Sequence[Share], words: int
) -> tuple[Any, list[Slope]]:
    unit = arb((1, -64 * words))
    largest = (1 << 64 * words) - 1
    # The kernel takes each chance given that the part is not lost; the totals are factors outside.
    totals = [part.total.mid().max(0).min(1).mid() for part in parts]
    chances = [
        int((part.works.mid() / total / unit).mid().floor().mid().fmpz()) if total > 0 else 0
        for part, total in zip(parts, totals, strict=True)
    ]
    chances = [min(max(chance, 0), largest) for chance in chances]
    value, rises = _fixed_point_passes(diagram, chances, words)

    # No derivative by a weight exceeds 1, and a product in the kernel is off by words + 1 units.
    doubt = 4 * (words + 1) * (diagram.size + len(parts)) * unit
    for part, total, chance in zip(parts, totals, chances, strict=True):
        doubt += 2 * abs(part.works - chance * unit * total) + abs(part.total - total)
    error = arb(0, doubt.abs_upper())
    found = [
        Slope(
            arb(0) if np.array_equal(*level) else others * rise * unit + error,
            others * (value - chance * unit * rise) * unit + error,
        )
        for level, others, chance, rise in zip(
            diagram.levels, products_of_others(totals, arb(1)), chances, rises, strict=True
        )
    ]
    return math.prod(totals) * value * unit + error, found


def _fixed_point_passes(
    diagram: Diagram, chances: Sequence[int], words: int
) -> tuple[int, list[int]]:
    """The probability of WORKS and its derivatives, all as multiples of 2^(-64 words)."""

    def number(row: Any) -> int:
        return int.from_bytes(row.astype("<u8").tobytes(), "little")

    reserve(8 * words * diagram.size, DIFFERENTIATING)
    rows = np.zeros((diagram.size, words), np.uint64)
    packed = b"".join(chance.to_bytes(8 * words, "little") for chance in chances)
    weights = np.frombuffer(packed, "<u8").astype(np.uint64).reshape(-1, words)
    almost_one, size = np.iinfo(np.uint64).max, _PRODUCTS_A_CALL // words**2
    rows[diagram.root] = almost_one
    for index, weight in enumerate(weights):
        for low, high, nodes in _slices(diagram, index, size, index):
            kernel.native.spread(low, high, rows, nodes.start, weight)
    rows[FAILS], rows[WORKS] = 0, almost_one
    sums = np.zeros((len(weights), 2, words), np.uint64)
    for done, index in enumerate(reversed(range(len(weights))), len(weights)):
        for low, high, nodes in _slices(diagram, index, size, done):
            kernel.native.gather(low, high, rows, nodes.start, weights[index], sums[index])
    return number(rows[diagram.root]), [number(gains) - number(losses) for gains, losses in sums]
