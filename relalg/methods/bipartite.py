"""The bipartite-graph method: grow outward from the first terminal, a layer at a time.

A state is (A, U): the newest layer, and the nodes not yet touched. The links from A into U form a
bipartite graph. A node v of U, with its links from A, is one linking unit; if c is the probability
that those links all fail, it is

    reached, (1 - c) p_v;   dead, (1 - c) q_v;   or still untouched, c.

The reached nodes are the next layer. Sets of nodes are bit masks. See proofs/bipartite.md.
"""

import math
from collections.abc import Iterator
from functools import cache
from typing import Any

from relalg.errors import NotApplicable
from relalg.limits import checkpoint
from relalg.methods.products import bits
from relalg.methods.recursion import Rule, memoised
from relalg.methods.weights import Weights
from relalg.model.network import Network
from relalg.model.system import System

_STAGE = "growing the layers"

# The newest layer, the untouched nodes, and the hops left.
_State = tuple[int, int, float]


def reliability(system: System, weights: Weights) -> Any:
    growth = _Growth(system, weights)

    def completes(state: _State) -> Rule[_State]:
        layer, untouched, hops = state
        if not untouched & growth.targets:
            return weights.one
        if not layer or not hops:
            return weights.zero
        total = weights.zero
        for reached, left, chance in growth.outcomes(layer, untouched)[0]:
            total += chance * (yield (*growth.essence(reached, left), hops - 1))
        return total

    return growth.source_works * memoised(completes, _STAGE)(growth.start)


def layers(system: System, weights: Weights) -> Iterator[tuple[Any, Any]]:
    """For layers 0, 1, 2, ...: the probability that the connection is complete there, and broken.

    It breaks at a layer that is empty, holds a dead terminal, or lies beyond the limit on hops.
    """
    growth = _Growth(system, weights)
    states, broken = {growth.start: growth.source_works}, weights.one - growth.source_works
    while True:
        complete, next_broken = weights.zero, weights.zero
        following: dict[_State, Any] = {}
        going_on = False
        for (layer, untouched, hops), weight in states.items():
            if not untouched & growth.targets:
                complete += weight
            elif not layer:
                broken += weight
            else:
                going_on = True
                outcomes, fatal = growth.outcomes(layer, untouched) if hops else ([], weights.one)
                next_broken += weight * fatal
                for reached, left, chance in outcomes:
                    checkpoint(_STAGE)
                    state = (reached, left, hops - 1)
                    following[state] = following.get(state, weights.zero) + weight * chance
        yield complete, broken
        if not going_on:
            return
        states, broken = following, next_broken


class _Growth:
    def __init__(self, system: System, weights: Weights) -> None:
        if not isinstance(system, Network):
            raise NotApplicable("the bipartite method takes networks only")
        topology = system._topology
        if topology.strongly:
            raise NotApplicable("the bipartite method does not apply to strong connectivity")
        self._weights, self._nodes = weights, topology.node_components
        self._arcs_into: list[list[tuple[int, int | None]]] = [[] for _ in self._nodes]
        self._after, self._before = [0] * len(self._nodes), [0] * len(self._nodes)
        for *ends, one_way, component in topology.links:
            checkpoint(_STAGE)
            for tail, head in [ends] if one_way else [ends, ends[::-1]]:
                self._arcs_into[head].append((tail, component))
                self._after[tail] |= 1 << head
                self._before[head] |= 1 << tail
        source = sum(1 << node for node in topology.terminals[:1])
        self.targets = sum(1 << node for node in topology.terminals[1:])
        self.source_works = weights.of_part(next((self._nodes[s] for s in bits(source)), None))[0]
        hops = math.inf if topology.max_hops is None else topology.max_hops
        self.start: _State = (source, (1 << len(self._nodes)) - 1 - source, hops)
        self.essence = cache(self._essence)

    def outcomes(self, layer: int, untouched: int) -> tuple[list[tuple[int, int, Any]], Any]:
        """Each next state with its probability, and the probability that a terminal dies."""
        one = self._weights.one
        outcomes, survives = [(0, untouched, one)], one
        for node in bits(_neighbours(layer, self._after) & untouched):
            unit, component = 1 << node, self._nodes[node]
            links = [link for tail, link in self._arcs_into[node] if layer >> tail & 1]
            cut = math.prod((self._weights.of_part(link)[1] for link in links), start=one)
            reached, dead = ((one - cut) * value for value in self._weights.of_part(component))
            fates = [(unit, unit, reached)]
            if None not in links:
                fates.append((0, 0, cut))
            if unit & self.targets:
                survives *= one - dead
            elif component is not None:
                fates.append((0, unit, dead))
            before, outcomes = outcomes, []
            for new, left, chance in before:
                checkpoint(_STAGE)
                outcomes += [(new | joins, left ^ leaves, chance * p) for joins, leaves, p in fates]
        return outcomes, one - survives

    def _essence(self, layer: int, untouched: int) -> tuple[int, int]:
        """The state without the nodes that lie on no route to a terminal, so that more merge."""
        wanted = untouched & self.targets
        ahead = _closure(_neighbours(layer, self._after) & untouched, untouched, self._after)
        if wanted & ~ahead:
            return 0, self.targets
        useful = _closure(wanted, ahead, self._before)
        return layer & _neighbours(useful, self._before), useful


def _neighbours(nodes: int, adjacent: list[int]) -> int:
    found = 0
    for node in bits(nodes):
        found |= adjacent[node]
    return found


def _closure(start: int, within: int, adjacent: list[int]) -> int:
    found = newest = start
    while newest := _neighbours(newest, adjacent) & within & ~found:
        found |= newest
    return found
