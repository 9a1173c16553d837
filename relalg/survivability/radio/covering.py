"""Local placement: relays of a fixed radius, put between one pair of stations after another."""

import math
from collections.abc import Hashable, Iterable, Iterator, Sequence
from typing import Any

import numpy as np

from relalg.errors import InputError, quoted, suggestion
from relalg.limits import budgeted
from relalg.model.system import name_list
from relalg.survivability.quantities import positive
from relalg.survivability.radio.channels import Floats
from relalg.survivability.radio.connectivity import packet_connectivity
from relalg.survivability.radio.model import Radio
from relalg.survivability.radio.placement import Placement, Proposal, new_relay, place
from relalg.survivability.radio.stations import MOST_STATIONS, Station, moderate

# A node on the rim of a circle is covered, on whichever side rounding puts it.
_SLACK = 1 + 1e-9


@budgeted
def place_relays_locally(
    stations: Any,
    radio: Radio,
    count: int | None = None,
    *,
    radius: Any,
    pairs: Iterable[tuple[Hashable, Hashable]] | None = None,
    target: Any = None,
) -> Placement:
    """Join each of `pairs` by relays that cover `radius` metres of ground.

    While A and B are two radii or more apart, a relay goes one radius from A toward B, and becomes
    A. The last goes to the centre of the circle, through A, B and another ground node and of at
    most that radius, which covers most ground nodes; or to the midpoint if there is none.

    `pairs` are by default the links of the tree, weakest first. One that a single relay already
    covers is passed over. Placement stops when the pairs or the `count` run out, or U' reaches
    `target`. A relay costs time quadratic in the stations.

    >>> result = place_relays_locally([(0, 0), (700, 0)], Radio(bit_rate=1000), radius=200)
    >>> [(step.relay.x, step.covers) for step in result.steps]
    [(200.0, (0,)), (400.0, ()), (550.0, (1,))]
    """
    before = packet_connectivity(stations, radio)
    reach = moderate(positive(radius, "the radius"), "the radius")
    points = {station.name: np.array([station.x, station.y]) for station in before.stations}
    given = [link.ends for link in before.tree] if pairs is None else name_list(pairs, "pairs")
    segments = [_segment(pair, points) for pair in given]
    needed = sum(math.dist(*segment) // reach for segment in segments)
    if count is None and target is None and len(points) + needed > MOST_STATIONS:
        raise InputError(
            f"a radius of {reach:g} m calls for more than {MOST_STATIONS:,} stations; "
            "widen it, or set the number of relays"
        )
    return place(before, _proposals(before.stations, segments, reach), count, target)


def _segment(pair: Any, points: dict[Hashable, Floats]) -> Floats:
    if not isinstance(pair, tuple | list) or len(pair) != 2 or pair[0] == pair[1]:
        raise InputError(f"{quoted(pair)} is not a pair of two stations")
    for name in pair:
        if not isinstance(name, Hashable) or name not in points:
            raise InputError(f"there is no station {quoted(name)}{suggestion(name, points)}")
    return np.array([points[name] for name in pair])


def _proposals(
    given: Sequence[Station], segments: Iterable[Floats], radius: float
) -> Iterator[Proposal]:
    stations = list(given)
    ground = [station for station in given if not station.relay]
    nodes = np.reshape([(station.x, station.y) for station in ground], (-1, 2))
    for segment in segments:
        if any(_covered(segment, (s.x, s.y), radius).all() for s in stations if s.relay):
            continue
        for position in _positions(segment[0], segment[1], nodes, radius):
            stations.append(new_relay(stations, position))
            covered = np.flatnonzero(_covered(nodes, position, radius))
            yield tuple(stations), tuple(ground[index].name for index in covered)


def _positions(start: Floats, end: Floats, nodes: Floats, radius: float) -> Iterator[Floats]:
    while (length := math.dist(start, end)) >= 2 * radius:
        start = start + (end - start) / length * radius
        yield start
    centres, radii = _circles(start, end, nodes)
    small = radii <= radius * _SLACK
    # Of circles that cover equally many, the smallest gives the shortest links.
    candidates = centres[small][np.argsort(radii[small], kind="stable")]
    middle = (start + end) / 2
    yield max(candidates, key=lambda at: _covered(nodes, at, radius).sum(), default=middle)


def _circles(first: Floats, second: Floats, nodes: Floats) -> tuple[Floats, Floats]:
    """The centres and radii of the circles through two points and a node out of their line."""
    half = (second - first) / 2
    middle, normal = first + half, np.array([-half[1], half[0]])
    offsets = nodes - middle
    heights = offsets @ normal
    # The two points are nodes themselves, and rounding must not lift them off their own line.
    off_line = np.abs(heights) > (_SLACK - 1) * (half @ half)
    along = ((offsets[off_line] ** 2).sum(axis=1) - half @ half) / (2 * heights[off_line])
    return middle + np.outer(along, normal), np.hypot(1, along) * math.hypot(*half)


def _covered(points: Floats, centre: Any, radius: float) -> Any:
    return np.linalg.norm(points - centre, axis=1) <= radius * _SLACK
