"""Pair reliabilities, found block by block and shared between the pairs that cross a block."""

import copy
from collections.abc import Collection, Hashable, Mapping
from contextlib import suppress
from typing import Any

import networkx as nx
import numpy as np

from relalg.errors import TooLarge
from relalg.model.network import Network
from relalg.survivability.parts import Parts, variant_reliability

_PROBE = -1
# Measured: a diagram with a probe costs as much as 4 to 15 for one pair.
_FEWEST_HEADS_TO_PROBE = 12


class PairSolver:
    """Pair reliabilities at fixed `values` by part. Those that are certain may come as 0 or 1."""

    def __init__(self, parts: Parts, values: Mapping[int, Any]) -> None:
        self._parts, self._values = parts, values
        self._known: dict[tuple[int, int], Any] = {}
        self._networks: dict[int, Network] = {}
        # A route's hops add up over its blocks, so under a hop limit they are not independent.
        is_free = parts.network.max_hops is None
        in_floats = set(map(type, values.values())) == {float}
        self._can_probe = in_floats and is_free and parts.is_symmetric
        ends = parts.live_ends()
        split = nx.biconnected_components if is_free else nx.connected_components
        self._blocks: list[set[int]] = list(split(nx.Graph(list(ends.values()))))
        self._blocks_at: list[set[int]] = [set() for _ in parts.nodes]
        for block, members in enumerate(self._blocks):
            for node in members:
                self._blocks_at[node].add(block)
        self._links: list[list[int]] = [[] for _ in self._blocks]
        for link, (tail, head) in ends.items():
            (block,) = self._blocks_at[tail] & self._blocks_at[head]
            self._links[block].append(link)

    def from_source(self, source: int, targets: Collection[int]) -> list[Any]:
        """The probability that `source` reaches each target: a product over the blocks between."""
        entries = self._entries(source)
        needed: dict[tuple[int, int], set[int]] = {}
        for node in entries.keys() & targets:
            while node != source and node not in needed.setdefault(entries[node], set()):
                needed[entries[node]].add(node)
                node = entries[node][0]
        for (entry, block), nodes in needed.items():
            if heads := [node for node in nodes if (entry, node) not in self._known]:
                self._solve(block, entry, heads)
        reached = {source: 0 if source in self._parts.lost else self._values.get(source, 1)}
        for node, (entry, block) in entries.items():
            if node in needed.get((entry, block), ()):
                crossing = self._known[entry, node] * self._values.get(node, 1)
                reached[node] = reached[entry] * crossing
        return [reached.get(target, 0) for target in targets]

    def _entries(self, source: int) -> dict[int, tuple[int, int]]:
        """For each other node in reach, nearest first: where routes enter its block, and which."""
        entries = {}
        queue = [(source, block) for block in self._blocks_at[source]]
        for entry, block in queue:
            for node in self._blocks[block] - {entry}:
                entries[node] = entry, block
                queue += [(node, other) for other in self._blocks_at[node] if other != block]
        return entries

    def _solve(self, block: int, tail: int, heads: list[int]) -> None:
        """Find the probability of a route within a block to each head, given that its ends work."""
        found = None
        if self._can_probe and len(heads) >= _FEWEST_HEADS_TO_PROBE:
            with suppress(TooLarge):  # The pairs may still fit in memory one at a time.
                found = self._probed(block, tail, heads)
        for head, value in zip(heads, found or self._singly(block, tail, heads), strict=True):
            self._known[tail, head] = value
            if self._parts.is_symmetric:
                self._known[head, tail] = value

    def _singly(self, block: int, tail: int, heads: list[int]) -> list[Any]:
        if block not in self._networks:
            self._networks[block] = self._parts.variant(self._values, links=self._links[block])
        pairs = (_between(self._networks[block], tail, head) for head in heads)
        return [variant_reliability(pair, self._values) for pair in pairs]

    def _probed(self, block: int, tail: int, heads: list[int]) -> list[float]:
        """One diagram for all heads: each has a link to a probe, and those links work in turn."""
        links, nodes = self._links[block], self._blocks[block]
        edges: list[Any] = [(*self._parts.ends[link], {"name": link}) for link in links]
        values: dict[Hashable, Any] = {
            part: self._values.get(part, 1.0) for part in (*links, *nodes)
        }
        for turn, head in zip(np.eye(len(heads)), heads, strict=True):
            edges.append((head, _PROBE, {"name": (head, _PROBE)}))
            values[head, _PROBE] = turn
            values[head] = np.maximum(turn, values[head])
        perfect = [_PROBE, tail, *(node for node in nodes if node not in self._values)]
        network = Network(edges, [tail, _PROBE], failing="both", perfect=perfect)
        return list(variant_reliability(network, values).tolist())


def _between(variant: Network, tail: int, head: int) -> Network:
    """The variant with these two terminals, known to work. A copy is far cheaper than a new one."""
    network = copy.copy(variant)
    network._terminals = tail, head
    ends = {network._position(end) for end in (tail, head) if end in network._failing_nodes}
    return network._given(ends, set()) if ends else network
