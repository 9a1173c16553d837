"""The transfer matrix of a cell, kept as a product of one sparse step for each edge.

A state is a partition of the nodes that later edges can still touch, as a tuple of block numbers.
It also holds *anchors*, which never leave: the source, or the nodes on which a ring will close.
"""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

from flint import fmpz_poly

from relalg.analysis.families.cell import Cell, Pair
from relalg.errors import TooLarge
from relalg.limits import checkpoint

State = tuple[int, ...]
Vector = dict[State, Any]

_EXPLORING, _APPLYING = "building the transfer matrix", "applying the transfer matrix"
_MOST_STATES = 50_000


class _Step:
    """New nodes enter as blocks of their own, an edge works or fails, and only `kept` stay.

    A state dies with a block that had to reach further: any block, or else that of the first
    anchor. `edge` and `kept` are positions among the old nodes and the new.
    """

    def __init__(
        self, entering: int, edge: tuple[int, int] | None, kept: Sequence[int], spanning: bool
    ) -> None:
        self._entering, self._edge, self._kept, self._spanning = entering, edge, kept, spanning
        self._known: dict[State, tuple[State | None, State | None]] = {}

    def outcomes(self, state: State) -> tuple[State | None, State | None]:
        """The state if the edge fails, and if it works."""
        if state not in self._known:
            labels = [*state, *range(len(state), len(state) + self._entering)]
            joined = labels if self._edge is None else _joined(labels, *self._edge)
            self._known[state] = self._narrowed(labels), self._narrowed(joined)
        return self._known[state]

    def _narrowed(self, labels: Sequence[int]) -> State | None:
        kept = [labels[position] for position in self._kept]
        numbers = {label: number for number, label in enumerate(dict.fromkeys(kept))}
        alive = len(numbers) == len(set(labels)) if self._spanning else kept[0] in kept[1:]
        return tuple(numbers[label] for label in kept) if alive else None

    def apply(self, vector: Vector) -> Vector:
        result: Vector = {}
        for state, weight in vector.items():
            checkpoint(_APPLYING)
            if_fails, if_works = self.outcomes(state)
            shares = [(if_works, weight)]
            if if_fails != if_works:
                works = weight.left_shift(1)
                shares = [(if_works, works), (if_fails, weight - works)]
            for outcome, share in shares:
                if outcome is not None:
                    result[outcome] = result[outcome] + share if outcome in result else share
        return result


class Transfer:
    """R of the member with k copies is u M^k v, where M has a row and a column for each state."""

    def __init__(self, cell: Cell, between_ends: bool) -> None:
        self._cell, self._spanning = cell, not between_ends
        width = len(cell._left)
        anchored = [cell._left.index(cell._ends[0])] if between_ends else []
        anchored = list(range(width)) if cell._ring else anchored
        self._anchors = [object() for _ in anchored]
        self._first: Vector = {(*anchored, *range(width)): fmpz_poly([1])}
        self._start = self._steps(cell._left, cell._start, cell._left)
        self._repeated = self._steps(cell._left, cell._edges, cell._right, cell._nodes)
        self._end = self._steps(cell._right, cell._end, cell._right)

    def state_count(self) -> int:
        """The number of states that some member reaches: the size of M."""
        known = fresh = _reached(self._start, self._first)
        while fresh:
            fresh = _reached(self._repeated, fresh) - known
            known |= fresh
        return len(known)

    def terms(self) -> Iterator[Any]:
        """R as an `fmpz_poly` in p, for 0, 1, 2, ... copies."""
        vector = _applied(self._start, self._first)
        while True:
            weights = _applied(self._end, vector).items()
            yield sum((weight for state, weight in weights if self._works(state)), fmpz_poly())
            vector = _applied(self._repeated, vector)

    def _works(self, state: State) -> bool:
        anchors = len(self._anchors)
        if not self._spanning:
            return state[0] == state[anchors + self._cell._right.index(self._cell._ends[1])]
        labels: Sequence[int] = state
        for anchor in range(anchors):
            labels = _joined(labels, anchor, anchors + anchor)
        return len(set(labels)) == 1

    def _steps(
        self,
        left: Sequence[Hashable],
        edges: Sequence[Pair],
        right: Sequence[Hashable],
        nodes: Sequence[Hashable] = (),
    ) -> list[_Step]:
        """The steps across a piece. A last one adds nodes without edges, and orders `right`."""
        live = [*self._anchors, *left]
        lasting, seen = {*self._anchors, *right}, set(live)
        edges_left = Counter(node for edge in edges for node in edge)
        steps = []
        for edge in _in_order(edges, left):
            entering = [node for node in dict.fromkeys(edge) if node not in seen]
            seen.update(entering)
            edges_left.subtract(edge)
            live += entering
            ends = live.index(edge[0]), live.index(edge[1])
            kept = [index for index, node in enumerate(live) if edges_left[node] or node in lasting]
            steps.append(_Step(len(entering), ends, kept, self._spanning))
            live = [live[index] for index in kept]
        entering = [node for node in nodes if node not in seen]
        kept = [[*live, *entering].index(node) for node in [*self._anchors, *right]]
        return [*steps, _Step(len(entering), None, kept, self._spanning)]


def _in_order(edges: Sequence[Pair], left: Iterable[Hashable]) -> Iterator[Pair]:
    """Next is always an edge that brings fewest new nodes, and then one that lets a node go."""
    waiting, seen = list(edges), set(left)
    edges_left = Counter(node for edge in edges for node in edge)
    while waiting:
        checkpoint(_EXPLORING)
        edge = min(
            waiting,
            key=lambda edge: (
                len(set(edge) - seen),
                min((edges_left[node] for node in edge if node in seen), default=0),
            ),
        )
        waiting.remove(edge)
        seen.update(edge)
        edges_left.subtract(edge)
        yield edge


def _joined(labels: Sequence[int], first: int, second: int) -> list[int]:
    kept, gone = labels[first], labels[second]
    return [kept if label == gone else label for label in labels]


def _reached(steps: Iterable[_Step], states: Iterable[State]) -> set[State]:
    for step in steps:
        outcomes: set[State | None] = set()
        for state in states:
            checkpoint(_EXPLORING)
            outcomes.update(step.outcomes(state))
        states = [state for state in outcomes if state is not None]
        if len(states) > _MOST_STATES:
            raise TooLarge(
                f"the cell is too wide for a closed form: it has over {_MOST_STATES:,} states; "
                "compute the polynomials of single members instead"
            )
    return set(states)


def _applied(steps: Iterable[_Step], vector: Vector) -> Vector:
    for step in steps:
        vector = step.apply(vector)
    return vector
