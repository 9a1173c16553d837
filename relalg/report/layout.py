"""Where to draw the nodes of a network. A position is a complex number, with y upward."""

import math
from collections.abc import Hashable, Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.errors import TooLarge
from relalg.limits import checkpoint, reserve
from relalg.model.attributes import attribute
from relalg.model.network import Network
from relalg.model.system import name_text
from relalg.report.sampling import Floats

Points = NDArray[np.complex128]

MOST_NODES = 2000
_MOST_NODES_FOR_RESTARTS = 40
_RESTARTS = 12
_WORTH_OF_SYMMETRY = 1.5


def positions(network: Network) -> dict[Hashable, complex]:
    """The nodes' own coordinates if all have distinct ones, else a layout by stress majorization.

    The layout is the same at every run. It costs cubic time in the nodes.
    """
    nodes = network._data.nodes
    given = [_coordinates(node.attributes) for node in nodes.values()]
    if len(own := [point for point in dict.fromkeys(given) if point is not None]) == len(nodes):
        return dict(zip(nodes, own, strict=True))
    if len(nodes) > MOST_NODES:
        raise TooLarge(
            f"{len(nodes):,} nodes are too many to lay out (at most {MOST_NODES:,}); "
            "give each the attributes x and y"
        )
    numbers = {node: number for number, node in enumerate(nodes)}
    pairs = sorted({(numbers[edge.tail], numbers[edge.head]) for edge in network._data.edges})
    links = np.array([pair for pair in pairs if pair[0] != pair[1]], int).reshape(-1, 2)
    ends = [numbers[terminal] for terminal in network.terminals]
    points = _upright(_layout(len(nodes), links), links, ends)
    return dict(zip(nodes, map(complex, points), strict=True))


def node_label(network: Network, node: Hashable) -> str:
    return name_text(attribute(network._data.nodes[node].attributes, "label") or node)


def usual_gap(points: Points) -> float:
    """The median distance from a point to the nearest other; 1 for a lone point."""
    gaps = (np.abs(points - point) for point in points[:: 1 + len(points) // 500])
    return float(np.median([gap[gap > 0].min() for gap in gaps if gap.any()] or [1]))


def _coordinates(attributes: Mapping[Any, Any]) -> complex | None:
    """From `pos`, as networkx and Graphviz have it; `x` and `y`; or longitude and latitude."""
    position = attribute(attributes, "pos")
    for pair in (
        position.rstrip("!").split(",") if isinstance(position, str) else position,
        [attribute(attributes, name) for name in ("x", "y")],
        [attribute(attributes, name) for name in ("longitude", "latitude")],
    ):
        with suppress(TypeError, ValueError, OverflowError):
            x, y = map(float, pair)
            if math.hypot(x, y) < 1e100:
                return complex(x, y)
    return None


def _layout(count: int, links: NDArray[Any]) -> Points:
    if count < 3:
        return np.arange(count, dtype=complex)
    reserve(count**2 * 96, "the layout")
    distances = _distances(count, links)
    weights = np.divide(1, distances**2, out=np.zeros_like(distances), where=distances > 0)
    # The added constant makes the Laplacian invertible, and keeps the centre in place.
    inverse = np.linalg.inv(np.diag(weights.sum(1)) - weights + 1 / count)
    pull = weights * distances

    def relaxed(points: Points) -> Points:
        for _ in range(min(200, 20 + 30_000 // count)):
            checkpoint("laying out the network")
            ratios = pull / (np.abs(points[:, None] - points) + 1e-9)
            plane = np.column_stack([points.real, points.imag])
            moved = inverse @ (ratios.sum(1)[:, None] * plane - ratios @ plane) @ [1, 1j]
            step, points = np.abs(moved - points).max(), moved
            if step < 2e-4:
                break
        return points

    def fault(points: Points) -> float:
        stress = (weights * (np.abs(points[:, None] - points) - distances) ** 2).sum()
        return round(float(stress * (1 + _hidden_links(points, links))), 6)

    noise = np.random.default_rng(0).normal(size=(_RESTARTS, count, 2)) @ [1, 1j]
    first = relaxed(_classical_scaling(distances) + noise[0] / 20)
    if count > _MOST_NODES_FOR_RESTARTS:
        return first
    best = min([first, *map(relaxed, noise)], key=fault)
    regular = []
    for shape in _regular_shapes(count):
        gaps = np.abs(shape[:, None] - shape)
        regular.append(shape * (pull * gaps).sum() / (weights * gaps**2).sum())
    neatest = min(regular, key=fault)
    return neatest if fault(neatest) <= fault(best) * _WORTH_OF_SYMMETRY else best


def _regular_shapes(count: int) -> list[Points]:
    """The nodes in their own order: on a ring, around a hub, or on two rings."""

    def ring(size: int) -> Points:
        return np.asarray(np.exp(2j * np.pi * np.arange(size) / size))

    two_rings = np.append(ring(count // 2), ring(count - count // 2) / 2)
    return [ring(count), np.append(0, ring(count - 1)), *[two_rings] * (count > 5)]


def _distances(count: int, links: NDArray[Any]) -> Floats:
    """The fewest links between each two nodes; separate pieces are set a little apart."""
    import networkx as nx

    graph = nx.empty_graph(count)
    graph.add_edges_from(links.tolist())
    distances = np.full((count, count), -1.0)
    for node, lengths in nx.all_pairs_shortest_path_length(graph):
        checkpoint("laying out the network", node, count)
        distances[node, list(lengths)] = list(lengths.values())
    return np.where(distances < 0, distances.max() * 0.7 + 1, distances)


def _classical_scaling(distances: Floats) -> Points:
    squares = distances**2
    centred = squares.mean(0) + squares.mean(1)[:, None] - squares - squares.mean()
    axes = np.random.default_rng(0).normal(size=(len(distances), 2))
    for _ in range(30):
        axes, scales = np.linalg.qr(centred @ axes / 2)
    return np.asarray(axes * np.sqrt(np.abs(np.diag(scales))) @ [1, 1j])


def _hidden_links(points: Points, links: NDArray[Any]) -> int:
    """How often a link passes under a node, where it would seem to end."""
    tails, spans = points[links[:, 0]], points[links[:, 1]] - points[links[:, 0]]
    along = (points[:, None] - tails) / (spans + 1e-9)
    return int(((abs(along.real - 0.5) < 0.49) & (abs(along.imag * spans) < 0.09)).sum())


def _upright(points: Points, links: NDArray[Any], terminals: list[int]) -> Points:
    """Turned so that a lattice lies square, two terminals lie left and right, or it lies flat."""
    if len(points) < 2:
        return points
    points = points - points.mean()
    directions = np.exp(4j * np.angle(points[links[:, 0]] - points[links[:, 1]]))
    if len(links) > 4 and abs(directions.mean()) > 0.7:
        points = points * np.exp(-1j * np.angle(directions.mean()) / 4)
        points = points * (1j if np.ptp(points.imag) > np.ptp(points.real) * 1.01 else 1)
    elif len(terminals) == 2:
        points = points * np.exp(-1j * np.angle(points[terminals[1]] - points[terminals[0]]))
    elif abs(elongation := (points**2).sum()) > 0.02 * (abs(points) ** 2).sum():
        points = points * np.exp(-1j * np.angle(elongation) / 2)
    else:
        points = points * np.exp(
            1j * (np.pi / 2 - np.angle(points[np.argmax(abs(points).round(6))]))
        )
    points = -points.conj() if points[terminals[0]].real > 1e-6 else points
    first_aside = points[np.argmax(abs(points.imag) > 1e-3)]
    return np.asarray(points.conj() if first_aside.imag < 0 else points)
