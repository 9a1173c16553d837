"""The one step of the dense recursions: a sum of shifted polynomials over the subsets of a set."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz_poly
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.dense.twins import SUMMING, NodeSets
from relalg.engine.residues import batches, moduli_for, restored, side_by_side
from relalg.limits import checkpoint

MODULUS_BITS = 31

_ENTRY = np.dtype([("start", np.int64), ("rows", np.int32), ("length", np.int32)])
_WORDS_READ_AHEAD = 8  # The kernel reads whole blocks.
_WORDS_A_CALL = 1 << 25
_WORDS_WORTH_A_THREAD = 1 << 20


class Recursion(NamedTuple):
    """A table with an entry for each set without the root, and a last one for the answer.

    An entry is a polynomial in y and t, with `rows` powers of t and `lengths` powers of y. Entry 0
    is 1. For each other, `sums` holds three sets (top, whole, base), and with them

        sum = the sum over subsets S of top of y^edges(whole - S) * entry(base + S),

    in which the entry being filled counts as 0. That entry is y^(length - 1) - sum if `complement`
    is set, and t * sum otherwise. No coefficient of the answer has more than `bits` bits.
    """

    sets: NodeSets
    sums: NDArray[np.int64]
    rows: NDArray[np.int64]
    lengths: NDArray[np.int64]
    complement: bool
    bits: float


def solve(recursion: Recursion) -> list[Any]:
    """The last entry, as an `fmpz_poly` in y for each power of t."""
    rows, length = int(recursion.rows[-1]), int(recursion.lengths[-1])
    if kernel.native is not None:
        flat = _solve_in_kernel(recursion)
        return [fmpz_poly(flat[row * length : (row + 1) * length]) for row in range(rows)]
    sets, edges = recursion.sets, recursion.sets.edges.tolist()
    # With t = y^stride one variable holds both.
    stride, one = sets.link_count + 1, fmpz_poly([1])
    table = [one] + [fmpz_poly()] * sets.count
    for entry in range(1, len(table)):
        top, whole, base = recursion.sums[entry].tolist()
        total = fmpz_poly()
        for subset, ways in sets.subsets(top, entry):
            total += (ways * table[base + subset]).left_shift(edges[whole - subset])
        if recursion.complement:
            table[entry] = one.left_shift(int(recursion.lengths[entry]) - 1) - total
        else:
            table[entry] = total.left_shift(stride)
    return [table[-1].right_shift(row * stride).truncate(length) for row in range(rows)]


def _solve_in_kernel(recursion: Recursion) -> list[int]:
    sets = recursion.sets
    entries = np.empty(len(recursion.sums), _ENTRY)
    ends = np.cumsum(recursion.rows * recursion.lengths)
    entries["start"] = np.concatenate([[0], ends[:-1]])
    entries["rows"], entries["length"] = recursion.rows, recursion.lengths
    singles, largest = sets.sizes.count(1), max(sets.sizes)
    fill = partial(
        kernel.native.sum_subsets,
        *(recursion.sums, entries.view(np.uint8), sets.edges),
        *(singles, sets.sizes[singles:], recursion.complement, _WORDS_A_CALL),
    )
    moduli = moduli_for(recursion.bits + 1, MODULUS_BITS)
    residues: list[NDArray[np.uint32]] = []
    in_threads = sets.pair_count * sets.link_count >= _WORDS_WORTH_A_THREAD
    bytes_a_pass = 4 * (int(ends[-1]) + (largest + 1) ** 2)
    for batch in batches(moduli, bytes_a_pass, "the table of sets of nodes"):
        tables = np.zeros((len(batch), ends[-1] + _WORDS_READ_AHEAD), np.uint32)
        tables[:, 0] = 1
        passes = [
            partial(fill, _binomials(largest, modulus), table, modulus)
            for table, modulus in zip(tables, batch, strict=True)
        ]
        with side_by_side() as run:
            entry = 1
            while entry < len(entries):
                done = len(residues) * len(entries) + len(batch) * entry
                checkpoint(SUMMING, done, len(moduli) * len(entries))
                entry = run([partial(one, entry) for one in passes], in_threads)
        residues.extend(tables[:, ends[-2] : ends[-1]].copy())
        del tables, passes
    return restored(residues, moduli)


def _binomials(largest: int, modulus: int) -> NDArray[np.uint32]:
    table = np.zeros((largest + 1, largest + 1), np.uint32)
    table[:, 0] = 1
    for row in range(1, largest + 1):
        table[row, 1:] = (table[row - 1, 1:] + table[row - 1, :-1]) % modulus
    return table
