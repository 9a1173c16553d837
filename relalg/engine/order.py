"""Choosing the order in which the frontier sweeps over the nodes."""

import heapq
import math
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.limits import checkpoint
from relalg.model.topology import Topology

_ORDERING = "ordering the links"
_WIDEST, _MOST_MARKS = 256, 6
_FRESH_STARTS_A_ROUND = 2
_BEAM_GROWTH = 4
_MOST_HUBS, _HUB_GAP = 16, 1.5
# Measured: extending one prefix by one node takes as long as building this many diagram nodes,
# for each decimal digit of their number.
_COST_OF_A_MOVE = 7
# The share of the diagram's cost that the search may spend, and the most in any case.
_SHARE = 0.1
_MOST_EFFORT = 2e8
_MOST_EFFORT_IN_PYTHON = 5e6
# No machine holds such a diagram, so the search goes on only while a round cuts it tenfold.
_HOPELESS, _WORTHWHILE_GAIN = 1e13, 0.1


class Order(NamedTuple):
    """`cost` estimates the number of nodes in the diagram."""

    cost: float
    nodes: list[int]


def choose_order(topology: Topology, node_cost: float = 1, first: int | None = None) -> Order:
    """A good order for a connected topology, starting from `first` if that is given.

    The search widens until it has spent a share of the work ahead. `node_cost` is that work for
    each node of the diagram, where building a node and folding it in floats is 1.
    """
    search = BeamSearch(topology)
    most = _MOST_EFFORT if kernel.native else _MOST_EFFORT_IN_PYTHON
    sweeps = _breadth_first_orders(search.neighbours, first)
    best = search.run(next(sweeps)[:1], 1)
    # A hub stays on the frontier wherever it enters, and its neighbours wait there until it does.
    hubs = [] if first is not None else _hubs(search.neighbours)
    spent, beam_width, last_cost = 0.0, 1, math.inf
    while best.cost < _HOPELESS or best.cost < last_cost * _WORTHWHILE_GAIN or beam_width < 64:
        last_cost = best.cost
        # A sweep that ends well somewhere often starts well there too.
        ends = [best.nodes[-1], best.nodes[0]][: 1 + (beam_width > 1)]
        beginnings = [hubs, *([start] for start in (ends if first is None else [first]))]
        trials = [(beginning, beam_width) for beginning in beginnings if beginning]
        for beginning, width in chain(trials, _fresh_trials(sweeps, beam_width, first)):
            # The cost of a move grows with the frontier, and so with the logarithm of the states.
            spent += _COST_OF_A_MOVE * width * topology.node_count * math.log10(10 + best.cost)
            if spent > min(_SHARE * node_cost * best.cost, most):
                return best
            best = min(best, search.run(beginning, width))
        beam_width *= _BEAM_GROWTH
    return best


def _hubs(neighbours: Sequence[Sequence[int]]) -> list[int]:
    """The few nodes, if any, that have far more links than all the others."""
    busiest = heapq.nlargest(_MOST_HUBS + 1, range(len(neighbours)), lambda n: len(neighbours[n]))
    gaps = [len(neighbours[a]) / len(neighbours[b]) for a, b in pairwise(busiest)]
    return busiest[: 1 + gaps.index(max(gaps))] if max(gaps, default=0) >= _HUB_GAP else []


def _fresh_trials(
    sweeps: Iterator[list[int]], beam_width: int, first: int | None
) -> Iterator[tuple[list[int], int]]:
    """Breadth-first orders, which suit lattices, and searches from where they start."""
    for nodes in islice(sweeps, _FRESH_STARTS_A_ROUND):
        yield nodes, 1
        if first is None and beam_width > 1:
            yield nodes[:1], beam_width


def _breadth_first_orders(
    neighbours: Sequence[Sequence[int]], first: int | None
) -> Iterator[list[int]]:
    """From `first`, or else from nodes far apart and with few links: the network's corners."""
    by_degree = [sorted(around, key=lambda node: len(neighbours[node])) for around in neighbours]
    remoteness = [(len(neighbours), -len(around)) for around in neighbours]
    while True:
        start = remoteness.index(max(remoteness)) if first is None else first
        nodes, hops = [start], {start: 0}
        for node in nodes:
            remoteness[node] = min(remoteness[node], (hops[node], remoteness[node][1]))
            for other in by_degree[node]:
                if other not in hops:
                    hops[other] = hops[node] + 1
                    nodes.append(other)
        yield nodes


@cache
def _state_estimates() -> NDArray[np.float64]:
    """The states of a frontier, by the number of blocks that may be marked and by its width.

    These count the partitions that a planar network allows. Other networks have more, but rank
    their orders much alike.
    """
    width = np.arange(_WIDEST + 1)
    catalan = np.cumprod(np.maximum(1, (4 * width - 2) / (width + 1)))
    blocks = (width + 1) / 3
    marked = np.arange(_MOST_MARKS)[:, np.newaxis]
    choices = np.cumprod(np.maximum(0, blocks - marked) / (marked + 1), axis=0)
    return np.vstack([catalan, catalan * np.maximum(1, np.cumsum(choices, axis=0))])


class _Prefix(NamedTuple):
    """The start of an order. `frontier` counts each node's neighbours that are still to come."""

    cost: float
    placed: int
    frontier: dict[int, int]
    terminals: int
    history: tuple["_Prefix", int] | None


class BeamSearch:
    """Extends the most promising prefixes of an order, one node at a time."""

    def __init__(self, topology: Topology) -> None:
        around: list[set[int]] = [set() for _ in range(topology.node_count)]
        for tail, head, _, _ in topology.links:
            around[tail].add(head)
            around[head].add(tail)
        self.neighbours = [sorted(nodes) for nodes in around]
        self._offsets = np.cumsum([0, *map(len, around)], dtype=np.int32)
        self._flat = np.fromiter(chain.from_iterable(self.neighbours), np.int32)
        self._is_terminal = np.zeros(topology.node_count, np.uint8)
        self._is_terminal[list(topology.terminals)] = 1

    def run(self, beginning: list[int], beam_width: int) -> Order:
        """The best order found that starts with the nodes of `beginning`."""
        checkpoint(_ORDERING)
        if kernel.native is None:
            return self._run_in_python(beginning, beam_width)
        graph = (self._offsets, self._flat, self._is_terminal)
        return Order(
            *kernel.native.beam_search(
                *graph, _state_estimates(), beginning, beam_width, lambda: checkpoint(_ORDERING)
            )
        )

    def _run_in_python(self, beginning: list[int], beam_width: int) -> Order:
        beam = [_Prefix(0, 0, {}, 0, None)]
        estimates = _state_estimates().tolist()
        for step in range(len(self.neighbours)):
            moves = sorted(
                (score, index, node, cost)
                for index, prefix in enumerate(beam)
                for score, node, cost in self._moves(
                    prefix, step, beginning[step : step + 1], estimates
                )
            )
            chosen: dict[int, _Prefix] = {}
            for _, index, node, cost in moves:
                if (placed := beam[index].placed | 1 << node) not in chosen:
                    chosen[placed] = self._extended(beam[index], node, cost)
                    if len(chosen) == beam_width:
                        break
            beam = list(chosen.values())
        nodes, prefix = [], beam[0]
        while prefix.history is not None:
            prefix, node = prefix.history
            nodes.append(node)
        return Order(beam[0].cost, nodes[::-1])

    def _moves(
        self, prefix: _Prefix, step: int, forced: list[int], estimates: list[list[float]]
    ) -> Iterator[tuple[float, int, float]]:
        """The score of each node that could come next, and the cost so far if it does."""
        checkpoint(_ORDERING)
        behind: dict[int, list[int]] = {node: [] for node in forced}
        for node, still_open in prefix.frontier.items():
            for other in self.neighbours[node]:
                if not prefix.placed >> other & 1:
                    behind.setdefault(other, []).append(still_open)
        entered, cut = len(prefix.frontier) + 1, sum(prefix.frontier.values())
        for node in forced or behind:
            opens = behind[node]
            terminals = prefix.terminals + int(self._is_terminal[node])
            states = estimates[min(terminals, step + 1 - terminals, _MOST_MARKS)]
            closed, ahead = opens.count(1), len(self.neighbours[node]) - len(opens)
            after = states[min(entered - closed - (ahead == 0), _WIDEST)]
            cost = prefix.cost + after
            for done in range(1, len(opens)):
                cost += states[min(entered - min(done, closed), _WIDEST)]
            # Each link across the cut has yet to be paid for, at about this width.
            yield cost + after * (cut + ahead - len(opens)), node, cost

    def _extended(self, prefix: _Prefix, node: int, cost: float) -> _Prefix:
        frontier = {**prefix.frontier, node: 0}
        for other in self.neighbours[node]:
            if other in frontier:
                frontier[other] -= 1
            else:
                frontier[node] += 1
        frontier = {other: still_open for other, still_open in frontier.items() if still_open}
        terminals = prefix.terminals + int(self._is_terminal[node])
        return _Prefix(cost, prefix.placed | 1 << node, frontier, terminals, (prefix, node))
