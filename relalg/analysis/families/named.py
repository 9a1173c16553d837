"""Families by name. Where `read` knows the name too, n means the same there."""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import NamedTuple

from relalg.analysis.families.cell import Cell
from relalg.errors import InputError, quoted, suggestion

_LARGEST_PARAMETER = 1000


class Family(NamedTuple):
    """Member n, for n from `least`, has n - `shift` copies of the cell."""

    cell: Cell
    meaning: str
    least: int = 1
    shift: int = 0


def _strip(width: int, *, tube: bool = False, ring: bool = False) -> Cell:
    """Links from one column of a grid to the next, and those of the new column."""
    left, right = range(width), range(width, 2 * width)
    old, new = (list(pairwise([*nodes, *nodes[: int(tube)]])) for nodes in (left, right))
    edges = [*zip(left, right, strict=True), *new]
    ends = [0, width + width // 2] if tube else None
    return Cell(edges, left, right, start=[] if ring else old, ring=ring, ends=ends)


def _sector(*, ring: bool) -> Cell:
    start = [] if ring else [("a", "hub")]
    ends = None if ring else ["a", "b"]
    edges = [("a", "b"), ("b", "hub")]
    return Cell(edges, ["a", "hub"], ["b", "hub"], start=start, ring=ring, ends=ends)


def _polygon(sides: int) -> Cell:
    """A path from node 0 to the last, whose closing side belongs to the polygon before."""
    last, far = sides - 1, (sides - 1) // 2
    # An odd polygon has no opposite side, and the chain turns left and right in turn.
    right = [far + 1, far] if sides % 2 else [far, far + 1]
    return Cell(pairwise(range(sides)), [0, last], right, start=[(0, last)])


def _bead(sides: int) -> Cell:
    return Cell(pairwise([*range(sides), 0]), [0], [sides // 2])


_PLAIN: dict[str, Callable[[], Family]] = {
    "cycle": lambda: Family(_strip(1, ring=True), "the cycle of n nodes", 3),
    "fan": lambda: Family(_sector(ring=False), "the fan of n spokes", 1, 1),
    "ladder": lambda: Family(_strip(2), "the ladder of n rungs", 1, 1),
    "path": lambda: Family(_strip(1), "the path of n nodes", 1, 1),
    "prism": lambda: Family(_strip(2, ring=True), "the prism of n rungs", 3),
    "wheel": lambda: Family(_sector(ring=True), "the wheel of n nodes, the hub included", 4, 1),
}
# The least parameter, and the family for each.
_WITH_PARAMETER: dict[str, tuple[int, Callable[[int], Family]]] = {
    "cactus": (3, lambda k: Family(_bead(k), f"the chain of n {k}-gons that share nodes")),
    "cylinder": (3, lambda k: Family(_strip(k, tube=True), f"the tube of n {k}-cycles", 1, 1)),
    "grid": (1, lambda k: Family(_strip(k), f"the grid of {k} x n nodes", 1, 1)),
    "polygons": (3, lambda k: Family(_polygon(k), f"the chain of n {k}-gons that share edges")),
}
NAMES = (*_PLAIN, *(f"{name}:K" for name in _WITH_PARAMETER))


def named_family(text: str) -> Family:
    name, colon, rest = (part.strip() for part in text.casefold().partition(":"))
    if name in _PLAIN:
        if colon:
            raise InputError(f"the family {quoted(name)} takes no size: its closed form is in n")
        return _PLAIN[name]()
    if name not in _WITH_PARAMETER:
        hint = suggestion(name, [*_PLAIN, *_WITH_PARAMETER])
        raise InputError(f"unknown family {quoted(text)} (choose from {', '.join(NAMES)}){hint}")
    least, build = _WITH_PARAMETER[name]
    match = re.fullmatch("0*([0-9]{1,4})(?: ?x ?n)?", rest)
    if not match or not least <= int(match[1]) <= _LARGEST_PARAMETER:
        raise InputError(
            f"{quoted(text)} needs one whole number from {least} to {_LARGEST_PARAMETER:,}, as "
            f"in {name}:4"
        )
    return build(int(match[1]))
