"""U as a function of where one more relay stands."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from relalg.errors import InputError, quoted
from relalg.limits import budgeted, checkpoint, reserve
from relalg.survivability.quantities import number, whole_within
from relalg.survivability.radio.channels import Floats
from relalg.survivability.radio.connectivity import spanning_tree
from relalg.survivability.radio.model import Layout, Radio
from relalg.survivability.radio.stations import Station, moderate, station_list

_LINKS_AT_ONCE = 1 << 17
_MARGIN = 0.05
# A finite weight is at most this for each bit, since 1 - P_u is at least 2^-53 in floats.
_MOST_WEIGHT_A_BIT = 16


@dataclass(frozen=True, eq=False)
class RelayMap:
    """`weight[j, i]` is U for the `stations` and one more relay at (`x[i]`, `y[j]`)."""

    stations: tuple[Station, ...]
    x: Floats
    y: Floats
    weight: Floats

    @property
    def probability(self) -> Floats:
        """U' = 10^-U at each position."""
        return np.asarray(10.0**-self.weight)


@budgeted
def relay_map(stations: Any, radio: Radio, points: int = 100, *, area: Any = None) -> RelayMap:
    """U with one more relay at each position of a grid of `points` by `points`.

    `area` is (least x, greatest x, least y, greatest y); by default the stations' box and a
    margin. The cost of a position is linear in the stations.

    >>> result = relay_map([(0, 0), (500, 0)], Radio(bit_rate=1000), 3, area=(0, 500, -50, 50))
    >>> result.probability[1].round(3).tolist()
    [0.0, 0.99, 0.0]
    """
    layout = Layout(station_list(stations), radio)
    points = whole_within(points, "the number of points on a side", 2, 10_000)
    reserve(48 * points**2, f"a map of {points:,} by {points:,} points")
    left, right, bottom, top = _surroundings(layout) if area is None else _checked_area(area)
    x, y = np.linspace(left, right, points), np.linspace(bottom, top, points)
    return RelayMap(layout.stations, x, y, Landscape(layout).at(grid(x, y)))


def grid(x: Floats, y: Floats) -> Floats:
    """The positions (x[i], y[j]) at [j, i]."""
    return np.stack(np.meshgrid(x, y), axis=-1)


class Landscape:
    """The weight of the best tree through a layout and one more relay.

    With `penalised`, a weak link costs more than any tree without one, and the more the longer it
    is. That gives a search a slope to follow where U itself is infinite.
    """

    def __init__(self, layout: Layout, penalised: bool = False) -> None:
        self.layout, self._penalised = layout, penalised
        self.extent = float(np.linalg.norm(np.ptp(layout.points[:, :2], axis=0))) or 1.0
        self.tree = spanning_tree(layout)
        self._tree_costs = self._costs(*np.reshape(self.tree, (-1, 4)).T[2:])
        self.without_relay = float(self._tree_costs.sum())

    def at(self, positions: Floats) -> Floats:
        """The value at each (x, y) along the last axis."""
        flat = positions.reshape(-1, 2)
        values = np.empty(len(flat))
        batch = _LINKS_AT_ONCE // len(self.layout.stations)
        for start in range(0, len(flat), batch):
            checkpoint("trying positions for a relay", start, len(flat) * (len(flat) > batch))
            values[start : start + batch] = self._inserted(flat[start : start + batch])
        return values.reshape(positions.shape[:-1])

    def _inserted(self, positions: Floats) -> Floats:
        # The new tree needs only the old one's links and the relay's. From the leaves up, `exits`
        # is the dearest link on the way from a station to the relay: the one that may yet go.
        exits = self._costs(*self.layout.links_of_relays(positions)).T.copy()
        total = np.zeros(len(positions))
        for (parent, child, *_), cost in zip(self.tree[::-1], self._tree_costs[::-1], strict=True):
            total += np.minimum(exits[child], cost)
            exits[parent] = np.minimum(exits[parent], np.maximum(exits[child], cost))
        return np.asarray(total + exits[0])

    def _costs(self, lengths: Floats, weights: Floats) -> Floats:
        if not self._penalised:
            return weights
        radio = self.layout.radio
        penalty = _MOST_WEIGHT_A_BIT * radio.packet_bits * len(self.layout.stations)
        is_weak = radio._is_weak(weights)
        return np.where(is_weak, penalty * (1 + lengths / self.extent), weights)


def _surroundings(layout: Layout) -> list[float]:
    low, high = layout.points[:, :2].min(axis=0), layout.points[:, :2].max(axis=0)
    side = (high - low).max() or 1.0
    # Stations on a line still get a map of some height.
    margins = np.maximum(_MARGIN * side, (side / 2 - (high - low)) / 2)
    return list(np.column_stack([low - margins, high + margins]).flat)


def _checked_area(area: Any) -> list[float]:
    if isinstance(area, tuple | list | np.ndarray) and len(area) == 4:
        sides = [moderate(number(side, "the area"), "the area", is_factor=False) for side in area]
        if sides[0] < sides[1] and sides[2] < sides[3]:
            return sides
    raise InputError(f"the area is (least x, greatest x, least y, greatest y), not {quoted(area)}")
