"""Reading CUDD's nodes where they lie, ten times faster than through the objects of `dd`.

The number of a function in `dd.cudd` is the address of its node plus 2, and plus 1 if negated. A
node is four words: its variable's index in the low half of the first, and its arcs in the last two.
That layout is checked on the root before any arc is followed.
"""

import ctypes
import sys

import numpy as np
from numpy.typing import NDArray

from relalg.engine.boolean.managers import Function
from relalg.engine.diagram import BUILDING
from relalg.limits import checkpoint, reserve

# The level, high arc and low arc of the nodes from 2 on, and the root. Node 1 is true, and a
# negative arc is negated.
Table = tuple[NDArray[np.int64], int]

_LEAST_MEAN_WIDTH = 32
_WORD, _INDEX_BITS, _HIGH, _LOW = 8, 0xFFFF_FFFF, 2, 3


def read_table(function: Function) -> Table | None:
    """None if `function` is not CUDD's, is laid out otherwise, or is too small to gain by this."""
    bdd = function.bdd
    is_readable = type(function).__module__ == "dd.cudd" and sys.maxsize == 2**63 - 1
    if not is_readable or (size := len(function)) < _LEAST_MEAN_WIDTH * len(bdd.vars):
        return None
    if not _has_known_layout(function):
        return None
    reserve(100 * size, "the diagram")
    levels_by_index = {bdd.var(name)._index: bdd.level_of_var(name) for name in bdd.vars}
    level_of = np.zeros(max(levels_by_index) + 1, np.int32)
    level_of[list(levels_by_index)] = list(levels_by_index.values())

    # Arc 0 is the root, and node n has the arcs 2n - 3 and 2n - 2.
    levels, arcs = np.empty(size - 1, np.int64), np.empty(2 * size - 1, np.int64)
    waiting: dict[int, list[NDArray[np.int64]]] = {}

    def follow(pointers: NDArray[np.int64], first_arc: int) -> None:
        """Note the sign of each arc, and file it under the level that it leads to."""
        arcs[first_arc : first_arc + len(pointers)] = 1 - 2 * (pointers & 1)
        if len(inner := np.flatnonzero(pointers & ~1 != _pointer(bdd.true))):
            nodes = pointers[inner] & ~1
            targets = level_of[_words(nodes, 0) & _INDEX_BITS]
            order = np.argsort(targets, kind="stable")
            for group in np.split(order, 1 + np.flatnonzero(np.diff(targets[order]))):
                entry = np.array([nodes[group], first_arc + inner[group]])
                waiting.setdefault(int(targets[group[0]]), []).append(entry)

    follow(np.array([_pointer(function)]), 0)
    done = 0
    for level in sorted(levels_by_index.values()):
        checkpoint(BUILDING, done, size)
        if level in waiting:
            addresses, incoming = np.concatenate(waiting.pop(level), axis=1)
            nodes, places = np.unique(addresses, return_inverse=True)
            arcs[incoming] *= 2 + done + places
            levels[done : done + len(nodes)] = level
            follow(
                np.column_stack([_words(nodes, _HIGH), _words(nodes, _LOW)]).ravel(), 2 * done + 1
            )
            done += len(nodes)
    return np.array([levels, arcs[1::2], arcs[2::2]]), int(arcs[0])


def _pointer(function: Function) -> int:
    return int(function) - 2


def _has_known_layout(function: Function) -> bool:
    root = np.array([_pointer(function) & ~1])
    if root[0] % _WORD or _pointer(~function) != _pointer(function) ^ 1:
        return False
    found = [_words(root, 0)[0] & _INDEX_BITS, _words(root, _HIGH)[0], _words(root, _LOW)[0]]
    return found == [function._index, _pointer(function.high), _pointer(function.low)]


def _words(nodes: NDArray[np.int64], offset: int) -> NDArray[np.int64]:
    """One word of each node. The view spans them all, but only those words are touched."""
    start, end = int(nodes.min()), int(nodes.max())
    first = np.ctypeslib.as_array((ctypes.c_int64 * 1).from_address(start + _WORD * offset))
    view = np.lib.stride_tricks.as_strided(
        first, [(end - start) // _WORD + 1], [_WORD], writeable=False
    )
    words: NDArray[np.int64] = view[(nodes - start) // _WORD]
    return words
