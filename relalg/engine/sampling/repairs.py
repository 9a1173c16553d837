"""Sampling over the order in which components come up, for systems that seldom fail.

Let every component start down, and come up at a random time whose rate is -log q: at time 1 it is
then up with probability p. Run this process, but hold down each component that would make the
system work. A component is *critical* while it alone would do so, and the *exposure* is the
integral, up to time 1, of the rates of the critical ones. The mean of exp(-exposure) is the
probability that none of them would have come up: the unreliability.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.engine import kernel
from relalg.engine.sampling.bitwise import from_bits, to_bits, working
from relalg.model.logic import as_logic
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Topology

Floats = NDArray[np.float64]


def plain_topology(system: System) -> Topology | None:
    """That of an undirected network in which only links fail: what the kernel can take."""
    if not isinstance(system, Network) or not system._topology.is_undirected:
        return None
    return system._topology if set(system._topology.node_components) <= {None} else None


def exposures(system: System, rates: Floats, times: Floats) -> Floats:
    """The exposure for each row of `times`. The system is monotone, and fails if all is down."""
    order = np.argsort(times, axis=1)
    topology = plain_topology(system)
    if kernel.native is None or topology is None:
        return _by_bisection(system, rates, times, order)
    links = [(tail, head) for tail, head, _, _ in topology.links]
    parts = [link.component for link in topology.links]
    ends = dict(zip(parts, links, strict=True))
    perfect = [link for link, part in zip(links, parts, strict=True) if part is None]
    network = (
        topology.node_count,
        topology.terminals,
        perfect,
        [ends[i] for i in range(len(rates))],
    )
    results = np.empty(len(times))
    kernel.native.exposures(*network, rates, times, order.astype(np.int64, copy=False), results)
    return results


def _by_bisection(system: System, rates: Floats, times: Floats, order: NDArray[np.intp]) -> Floats:
    """For any system. Its state after n repairs holds the components whose rank is below n."""
    logic, (size, never) = as_logic(system), times.shape
    ranks = np.empty((never, size), np.min_scalar_type(-never - 2))
    np.put_along_axis(ranks.T, order, np.arange(never), axis=1)
    repairs = (times < 1).sum(axis=1)

    def repairs_needed(ranks: NDArray[Any], most: NDArray[Any]) -> NDArray[Any]:
        """The fewest that make the system work, or `most` + 1."""
        low = np.zeros_like(most)
        high: NDArray[Any] = most + 1
        while (low < high).any():
            middle = (low + high) // 2
            up = to_bits(ranks < middle.astype(ranks.dtype))
            works = from_bits(working(logic, up, len(most)), len(most))
            low = np.where(works, low, np.minimum(middle + 1, high))
            high = np.where(works, middle, high)
        return high

    samples = np.arange(size)
    while len(samples):
        needed = repairs_needed(ranks.take(samples, axis=1), repairs[samples])
        works = needed <= repairs[samples]
        samples, needed = samples[works], needed[works]
        ranks[order[samples, needed - 1], samples] = never

    results = np.zeros(size)
    down = np.argwhere(repairs[:, np.newaxis] <= ranks.T)
    for begin in range(0, len(down), size):
        samples, components = down[begin : begin + size].T
        with_it = ranks.take(samples, axis=1)
        with_it[components, np.arange(len(samples))] = -1
        needed = repairs_needed(with_it, repairs[samples])
        since = np.where(needed > 0, times[samples, order[samples, (needed - 1) % never]], 0)
        spans = np.where(needed <= repairs[samples], 1 - since, 0)
        results += np.bincount(samples, rates[components] * spans, size)
    return results
