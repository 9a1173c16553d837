"""The course of each link in a drawing: straight, bowed beside its parallels, or a loop."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from typing import Any

import numpy as np

from relalg.model.network import Network
from relalg.report.layout import Points


def link_routes(
    network: Network, places: Mapping[Hashable, complex], gap: float
) -> Iterator[Points]:
    """Points along each edge, from its tail. `gap` is the usual distance between nodes."""
    edges = network._data.edges
    bundles = Counter(frozenset(edge[:2]) for edge in edges)
    drawn: Counter[Hashable] = Counter()
    centre = np.mean(list(places.values()))
    for edge in edges:
        ends = frozenset(edge[:2])
        tail, head = places[edge.tail], places[edge.head]
        if tail == head:
            yield _loop(tail, np.angle(tail - centre), gap * (0.16 + 0.06 * drawn[ends]))
        else:
            yield _arc(tail, head, drawn[ends] - (bundles[ends] - 1) / 2, bundles[ends])
        drawn[ends] += 1


def _arc(tail: complex, head: complex, lane: float, lanes: int) -> Points:
    """A link that bows aside by `lane`, to the same side whichever way it runs."""
    side = 1j if (tail.real, tail.imag) < (head.real, head.imag) else -1j
    along = np.linspace(0, 1, 17)
    bow = side * lane * min(0.9, 2.7 / lanes) * along * (1 - along)
    return np.asarray(tail + (head - tail) * (along + bow))


def _loop(node: complex, direction: Any, radius: float) -> Points:
    circle = 1 - np.exp(1j * np.linspace(0, 2 * np.pi, 33))
    return np.asarray(node + radius * np.exp(1j * direction) * circle)
