"""Global packet connectivity, its spanning tree, and the network of all radio links."""

import math
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import numpy as np

from relalg.algebra.numbers import LARGEST_EXPONENT, exact_number
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.graph_data import Edge, GraphData, Node
from relalg.model.network import Network
from relalg.survivability.quantities import share
from relalg.survivability.radio.model import Layout, Radio
from relalg.survivability.radio.stations import Station, station_list


@dataclass(frozen=True)
class RadioLink:
    """The names of its two `ends`, its `length` in metres, and its `weight`, -log10 p."""

    ends: tuple[Hashable, Hashable]
    length: float
    weight: float

    @property
    def p(self) -> float:
        """The probability that a packet arrives; 0.0 where that is too small for a float."""
        return math.pow(10, -self.weight)

    @property
    def q(self) -> float:
        """The packet error rate, computed directly."""
        return -math.expm1(-self.weight * math.log(10))


@dataclass(frozen=True)
class PacketConnectivity:
    """The `stations`, their `radio`, and the best spanning `tree`, its weakest link first."""

    stations: tuple[Station, ...]
    radio: Radio
    tree: tuple[RadioLink, ...]

    @property
    def weight(self) -> float:
        """U, the tree's weight. It is infinite if every tree has a link with p = 0."""
        return math.fsum(link.weight for link in self.tree)

    @property
    def probability(self) -> float:
        """U' = 10^-U, a lower bound on the all-terminal reliability."""
        return math.pow(10, -self.weight)

    @property
    def weak_links(self) -> tuple[RadioLink, ...]:
        """The tree's links with p = 0 or over `max_packet_error`. No other tree has fewer."""
        return tuple(link for link in self.tree if self.radio._is_weak(link.weight))

    @cached_property
    def network(self) -> Network:
        """`radio_network` of these stations."""
        return radio_network(self.stations, self.radio)


@budgeted
def packet_connectivity(stations: Any, radio: Radio) -> PacketConnectivity:
    """The minimum spanning tree under -log10 p, with its weight U and U' = 10^-U.

    `stations` are `Station`s, points (x, y) or (x, y, z), or a mapping from names to points.
    Quadratic time.

    >>> points = {"a": (0, 0), "b": (250, 0), "c": (500, 0)}
    >>> result = packet_connectivity(points, Radio(bit_rate=1000))
    >>> [link.ends for link in result.tree], round(result.probability, 3)
    ([('a', 'b'), ('b', 'c')], 0.998)
    """
    layout = Layout(station_list(stations), radio)
    names = [station.name for station in layout.stations]
    tree = [
        RadioLink((names[min(ends)], names[max(ends)]), length, weight)
        for *ends, length, weight in spanning_tree(layout)
    ]
    tree.sort(key=lambda link: (-link.weight, -link.length))
    return PacketConnectivity(layout.stations, radio, tuple(tree))


def spanning_tree(layout: Layout) -> list[tuple[int, int, float, float]]:
    """Prim's tree from station 0: each link's parent, child, length and weight, parents first.

    Among links of equal weight, such as those with p = 0, the shorter wins.
    """
    size = len(layout.stations)
    lengths, weights = layout.links_of(0)
    parents, outside, tree = np.zeros(size, int), np.arange(1, size), []
    while outside.size:
        checkpoint("finding the spanning tree", size - outside.size, size)
        child = int(outside[np.lexsort((lengths[outside], weights[outside]))[0]])
        tree.append((int(parents[child]), child, float(lengths[child]), float(weights[child])))
        outside = outside[outside != child]
        new_lengths, new_weights = layout.links_of(child)
        better = (new_weights < weights) | ((new_weights == weights) & (new_lengths < lengths))
        parents[better] = child
        lengths[better], weights[better] = new_lengths[better], new_weights[better]
    return tree


@budgeted
def radio_network(
    stations: Any, radio: Radio, terminals: Iterable[Hashable] | None = None, *, least_p: Any = 0
) -> Network:
    """The `Network` of the links whose p is above `least_p`, each with its `p` and `length`.

    Nodes have `x`, `y`, `z` and `relay`. A p too small for a float is kept, down to 1e-10000.
    Leaving weak links out makes a large network sparse, and its reliability a lower bound.
    Quadratic time.

    >>> import relalg as ra
    >>> network = radio_network([(0, 0), (300, 0), (150, 260)], Radio(bit_rate=1000))
    >>> len(network.components), round(ra.reliability(network), 3)
    (3, 0.989)
    """
    layout = Layout(station_list(stations), radio)
    floor = share(least_p, "least_p")
    data = GraphData()
    for station, (x, y, z) in zip(layout.stations, layout.points.tolist(), strict=True):
        data.nodes[station.name] = Node({"x": x, "y": y, "z": z, "relay": bool(station.relay)})
    names = list(data.nodes)
    for tail, name in enumerate(names):
        checkpoint("finding the radio links", tail, len(names))
        lengths, weights = layout.links_of(tail)
        for head in np.flatnonzero(weights < LARGEST_EXPONENT):
            link = RadioLink((name, names[head]), float(lengths[head]), float(weights[head]))
            if head > tail and (p := _exact_p(link)) > floor:
                data.edges.append(Edge(*link.ends, {"p": p, "length": link.length}))
    reserve(2000 * len(data.edges), f"a network of {len(data.edges):,} radio links")
    return Network(data, terminals)


def _exact_p(link: RadioLink) -> Fraction:
    """p as a Fraction that keeps the digits of both p and q, however small either is."""
    if link.q < 0.5:
        return 1 - exact_number(link.q)
    decades, rest = divmod(link.weight, 1)
    return exact_number(math.pow(10, -rest)) / Fraction(10) ** int(decades)
