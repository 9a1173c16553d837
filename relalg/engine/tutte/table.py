"""The coefficients of the Tutte polynomial, folded in the kernel. Its twin is `fold_minors`.

A minor's polynomial is a staircase: a row of powers of x for each power of y.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np
from flint import fmpz_mpoly_ctx
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.diagram import FIRST_NODE
from relalg.engine.fold import FOLDING
from relalg.engine.residues import batches, moduli_for, restored, side_by_side
from relalg.engine.tutte.minors import Minors, bits_of_sum, fold_minors
from relalg.limits import checkpoint, reserve

Terms = dict[tuple[int, int], int]
# Where each row of each minor starts among the level's words; a last column holds the end.
Layout = NDArray[np.int64]

RING: Any = fmpz_mpoly_ctx.get(("x", "y"), "lex")

_TABLE = "the table of Tutte coefficients (one value needs far less)"
_MODULUS_BITS = 62
_WORDS_WORTH_A_THREAD = 1 << 17
_WORDS_A_CALL = 1 << 25


def coefficients(levels: Sequence[Minors], y_degree: int) -> Terms:
    """The terms of the polynomial of `levels`, which has no power of y above `y_degree`."""
    if kernel.native is None:
        x, y = RING.gens()
        terms = fold_minors(levels, x, y, RING.constant(1)).to_dict()
        return {(int(i), int(j)): int(value) for (i, j), value in terms.items()}
    # Sizing comes first, so that a fold too large for memory is refused before it starts.
    sizes = [1]
    for layout in _layouts(levels, y_degree):
        sizes.append(int(layout[-1, -1]))
    starts = (layout[FIRST_NODE] - layout[FIRST_NODE, 0]).tolist()
    room = max(map(sum, pairwise(sizes)))
    # One bit is for the sign that `restored` allows, and one for rounding.
    moduli = moduli_for(max(bits_of_sum(levels), 0) + 2, _MODULUS_BITS)
    residues = [
        row
        for batch in batches(moduli, 8 * room, _TABLE)
        for row in _fold(levels, y_degree, room, batch)
    ]
    values = restored(residues, moduli)
    return {
        (i, j): value
        for j, (begin, end) in enumerate(pairwise(starts))
        for i, value in enumerate(values[begin:end])
        if value
    }


def _leaves() -> Layout:
    return np.array([[0, 0], [0, 1]], np.int64)


def _layouts(levels: Sequence[Minors], y_degree: int) -> Iterator[Layout]:
    below = _leaves()
    for done, level in enumerate(levels):
        checkpoint(FOLDING, done, len(levels))
        shape = len(level.deleted), min(done + 1, y_degree) + 2
        reserve(8 * shape[0] * shape[1], _TABLE)
        layout = np.empty(shape, np.int64)
        kernel.native.lay_out_minors(*level, below, layout)
        yield (below := layout)


def _fold(
    levels: Sequence[Minors], y_degree: int, room: int, moduli: Sequence[int]
) -> NDArray[np.int64]:
    """The words of the whole graph, in a row for each modulus."""
    buffers = np.empty((len(moduli), room), np.int64)
    layout_below, below = _leaves(), np.ones((len(moduli), 1), np.int64)
    with side_by_side() as run:
        for done, layout in enumerate(_layouts(levels, y_degree)):
            size = int(layout[-1, -1])
            # Levels take turns at the two ends of the buffer.
            words = buffers[:, :size] if done % 2 else buffers[:, room - size :]
            add = partial(kernel.native.add_minors, *levels[done], layout_below, layout)
            step = max(1, len(layout) * _WORDS_A_CALL // max(size, 1))
            for begin in range(0, len(layout), step):
                checkpoint(FOLDING, done, len(levels))
                bounds = begin, min(begin + step, len(layout))
                passes = zip(below, words, moduli, strict=True)
                run([partial(add, *one, *bounds) for one in passes], size >= _WORDS_WORTH_A_THREAD)
            layout_below, below = layout, words
    return below[:, layout_below[FIRST_NODE, 0] : layout_below[FIRST_NODE, -1]].copy()
