"""Sampling over the order in which components come up, for systems that seldom fail.

Let every component start down, and come up at a random time whose rate is -log q: at time 1 it is
then up with probability p. A component is *critical* while it alone would make the system work.
Hold the critical ones down: what is left at the end is a minimal cut. The run is weighed by the
probability that this cut has failed, and corrected for how likely it was to be chosen. The mean
weight is the unreliability; proofs/repair_sampling.md shows why.
"""

import numpy as np
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.sampling.bitwise import SAMPLING, from_bits, to_bits, working
from relalg.limits import checkpoint
from relalg.model.logic import as_logic
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Topology

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

NOT_HELD = _PERFECT = -1


def plain_topology(system: System) -> Topology | None:
    """That of an undirected network in which only links fail."""
    if not isinstance(system, Network) or not system._topology.is_undirected:
        return None
    return system._topology if set(system._topology.node_components) <= {None} else None


def log_weights(system: System, rates: Floats, orders: Integers, clocks: Floats) -> Floats:
    """The logarithm of the weight of each row of `orders`, in which components take their turns.

    `clocks` holds a standard exponential number for each turn. The system is monotone, and fails
    when everything is down.
    """
    if kernel.native is None or not isinstance(system, Network):
        return _weighed(critical_turns(system, orders), rates[orders], clocks)
    topology, results = system._topology, np.empty(len(orders))
    samples = (rates, orders, clocks, results)
    if plain_topology(system):
        ends = {link.component: link[:2] for link in topology.links}
        perfect = [link[:2] for link in topology.links if link.component is None]
        links = [ends[component] for component in range(len(rates))]
        network = (topology.node_count, topology.terminals, perfect, links)
        kernel.native.weigh_by_blocks(*network, *samples)
    else:
        kernel.native.weigh_by_search(*_rooted(topology), lambda: checkpoint(SAMPLING), *samples)
    return results


def _rooted(topology: Topology) -> tuple[int, list[int], list[tuple[int, ...]], int]:
    """The number of nodes, those that a new node 0 must reach, the arcs, and the most hops or 0.

    Strong connectivity gets a second copy of the network, with its arcs reversed.
    """
    size, nodes = topology.node_count, topology.node_components
    source = topology.terminals[0]
    targets: list[int] = []
    arcs: list[tuple[int | None, ...]] = []
    for first in [1, 1 + size][: 1 + topology.strongly]:
        targets += [first + terminal for terminal in topology.terminals]
        arcs.append((0, first + source, None, nodes[source]))
        for tail, head, one_way, link in topology.links:
            both = [(tail, head), (head, tail)][:: 1 if first == 1 else -1]
            arcs += [(first + a, first + b, link, nodes[b]) for a, b in both[: 2 - one_way]]
    numbers = [tuple(_PERFECT if part is None else part for part in arc) for arc in arcs]
    most_hops = 0 if topology.max_hops is None else min(topology.max_hops, size) + 1
    return 1 + 2 * size, targets, numbers, most_hops


def _weighed(critical: Integers, rate: Floats, clocks: Floats) -> Floats:
    size, length = critical.shape
    comes_up = critical == NOT_HELD
    samples, turns = np.nonzero(~comes_up)
    places = samples * (length + 1) + critical[samples, turns]
    joining = np.bincount(places, rate[samples, turns], size * (length + 1)).reshape(size, -1)
    # At each turn: the rate of the cut's components not yet critical, and of the others still down.
    waiting = np.cumsum(joining[:, ::-1], axis=1)[:, ::-1]
    others = np.cumsum((rate * comes_up)[:, ::-1], axis=1)[:, ::-1]
    pause = np.divide(1, others, out=np.zeros_like(others), where=comes_up)
    in_time = np.cumsum(clocks * pause, axis=1) < 1
    corrections: Floats = np.log1p(waiting[:, 1:] * pause * in_time).sum(axis=1)
    return np.subtract(corrections, waiting[:, 0])


def critical_turns(system: System, orders: Integers) -> Integers:
    """For the component of each turn: after how many turns it is critical, or NOT_HELD.

    Found by bisection. The state after n turns holds the components whose rank is below n.
    """
    critical = np.full(orders.shape, NOT_HELD, np.int64)
    logic, (size, never) = as_logic(system), orders.shape
    ranks = np.empty((never, size), np.min_scalar_type(-never - 2))
    np.put_along_axis(ranks.T, orders, np.arange(never), axis=1)

    def turns_needed(ranks: NDArray[np.signedinteger]) -> Integers:
        """The fewest that make the system work, or one more than there are."""
        count = ranks.shape[1]
        low, high = np.zeros(count, np.int64), np.full(count, never + 1, np.int64)
        while (low < high).any():
            middle = np.minimum((low + high) // 2, never)
            up = to_bits(ranks < middle.astype(ranks.dtype))
            works = from_bits(working(logic, up, count), count)
            low, high = np.where(works, low, middle + 1), np.where(works, middle, high)
        return high

    samples = np.arange(size)
    while len(samples):
        needed = turns_needed(ranks.take(samples, axis=1))
        samples, turns = samples[needed <= never], needed[needed <= never] - 1
        ranks[orders[samples, turns], samples], critical[samples, turns] = never, 0
    held = np.argwhere(critical != NOT_HELD)
    for begin in range(0, len(held), size):
        samples, turns = held[begin : begin + size].T
        with_it = ranks.take(samples, axis=1)
        with_it[orders[samples, turns], np.arange(len(samples))] = -1
        critical[samples, turns] = turns_needed(with_it)
    return critical
