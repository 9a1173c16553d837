"""Global placement: each relay goes where steepest descent from many starts finds the least U."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from relalg.limits import budgeted
from relalg.survivability.quantities import positive
from relalg.survivability.radio.channels import Floats
from relalg.survivability.radio.connectivity import packet_connectivity
from relalg.survivability.radio.landscape import Landscape, grid
from relalg.survivability.radio.model import Layout, Radio
from relalg.survivability.radio.placement import Placement, Proposal, new_relay, place
from relalg.survivability.radio.stations import Station, moderate

_GRID_POINTS = 32
_DESCENTS = 24
_MOST_STEPS = 200
_MOST_ROUNDS = 50
# The line search tries these multiples of the last step.
_STRIDES = 2.0 ** np.arange(-8, 4)
# At the edge of a link's range the steepest way is barred, and one along the edge may be open.
_STRAIGHT = np.ones(1, complex)
_ASIDE = np.exp(1j * np.radians([-88, -80, -65, -45, -20, 20, 45, 65, 80, 88]))


@budgeted
def place_relays_globally(
    stations: Any,
    radio: Radio,
    count: int = 1,
    *,
    target: Any = None,
    refine: bool = False,
    tolerance: Any = 0.01,
) -> Placement:
    """Add up to `count` relays, one at a time, each where it makes U least.

    Steepest descent with a line search starts from the hollows of a grid and from the centroids of
    neighbours in the tree, and ends at steps under `tolerance` metres. Positions without weak links
    come first. Placement stops early once U' reaches `target`, or if a relay would not help. With
    `refine`, all added relays then descend in turn until none moves. It is a search, with no proof
    that its result is the best. A relay costs time quadratic in the stations.

    >>> result = place_relays_globally([(0, 0), (500, 0)], Radio(bit_rate=1000))
    >>> round(result.relays[0].x), round(result.after.probability, 3)
    (250, 0.99)
    """
    before = packet_connectivity(stations, radio)
    least_step = moderate(positive(tolerance, "the tolerance"), "the tolerance")
    proposals = _proposals(before.stations, radio, refine, least_step)
    return place(before, proposals, count, target)


def _proposals(
    given: tuple[Station, ...], radio: Radio, refine: bool, tolerance: float
) -> Iterator[Proposal]:
    stations = list(given)
    while True:
        landscape = Landscape(Layout(stations, radio), penalised=True)
        position, value = _descend(landscape, _starts(landscape), tolerance)
        if value >= landscape.without_relay:
            return
        stations.append(new_relay(stations, position))
        if refine and len(stations) > len(given) + 1:
            _refine(stations, len(given), radio, tolerance)
        yield tuple(stations), None


def _starts(landscape: Landscape) -> Floats:
    """The most promising starts. Outside the stations' box every link is longer than on its rim."""
    points = landscape.layout.points[:, :2]
    mesh = grid(*np.linspace(points.min(axis=0), points.max(axis=0), _GRID_POINTS).T)
    values = landscape.at(mesh)
    windows = sliding_window_view(np.pad(values, 1, constant_values=np.inf), (3, 3))
    hollows = mesh[values <= windows.min(axis=(2, 3))]

    neighbours: list[list[int]] = [[] for _ in points]
    for parent, child, *_ in landscape.tree:
        neighbours[parent].append(child)
        neighbours[child].append(parent)
    groups = [[parent, child] for parent, child, *_ in landscape.tree]
    for station, around in enumerate(neighbours):
        # In a plane six neighbours surround a station; more are stacked on one another.
        groups += [[station, *pair] for pair in combinations(around[:6], 2)]
    centroids = [points[group].mean(axis=0) for group in groups]
    # Where no position joins anything yet, a chain has to begin beside an end of a weak link.
    ends = [points[end] for link in landscape.tree for end in link[:2]]
    starts = np.unique(np.vstack([hollows, *centroids, *ends]), axis=0)
    return starts[np.argsort(landscape.at(starts), kind="stable")[:_DESCENTS]]


def _descend(landscape: Landscape, starts: Floats, tolerance: float) -> tuple[Floats, float]:
    """The best end, and its value, of the descents from all `starts`, which advance together."""
    positions, values = starts.copy(), landscape.at(starts)
    steps = np.full(len(starts), landscape.extent / _GRID_POINTS)
    probes = tolerance / 16 * np.array([[(1, 0), (-1, 0)], [(0, 1), (0, -1)]])

    def search(chosen: Any, turns: Any) -> Any:
        """Move the chosen ones along the best line, and return those that hardly moved."""
        around = landscape.at(positions[chosen, np.newaxis, np.newaxis] + probes)
        downhill = np.exp(1j * np.angle((around[..., 1] - around[..., 0]) @ [1, 1j]))
        moves = np.outer(downhill * steps[chosen], np.outer(turns, _STRIDES))
        tried = positions[chosen, np.newaxis] + np.stack([moves.real, moves.imag], axis=-1)
        found = landscape.at(tried)
        best = np.arange(len(chosen)), found.argmin(axis=1)
        better = found[best] < values[chosen]
        moved, lengths = chosen[better], np.abs(moves[best]) * better
        positions[moved], values[moved] = tried[best][better], found[best][better]
        # A search that failed even at its shortest stride goes on from there.
        lengths[~better] = steps[chosen][~better] * _STRIDES[0]
        going = lengths >= tolerance
        steps[chosen[going]] = lengths[going]
        return chosen[~going]

    active = np.arange(len(starts))
    for _ in range(_MOST_STEPS):
        active = np.setdiff1d(active, search(search(active, _STRAIGHT), _ASIDE))
        if not active.size:
            break
    return positions[values.argmin()], float(values.min())


def _refine(stations: list[Station], first: int, radio: Radio, tolerance: float) -> None:
    """Let each station from `first` on descend in turn, with the others held still."""
    for _ in range(_MOST_ROUNDS):
        farthest = 0.0
        for index, relay in enumerate(stations[first:], first):
            others = Layout(stations[:index] + stations[index + 1 :], radio)
            start = np.array([(relay.x, relay.y)])
            position, _ = _descend(Landscape(others, penalised=True), start, tolerance)
            stations[index] = replace(relay, x=position[0], y=position[1])
            farthest = max(farthest, float(np.linalg.norm(position - start)))
        if farthest < tolerance:
            return
