"""The ground nodes and relays of a radio network."""

from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from relalg.errors import InputError, quoted
from relalg.survivability.quantities import number, positive

MOST_STATIONS = 2_000

_LARGEST_QUANTITY = 10**60


@dataclass(frozen=True)
class Station:
    """A ground node, or a `relay`, at `x` and `y` in metres.

    A height `z` in metres or a `power` in watts that is None is the `Radio`'s for its kind.

    >>> Station("mast", 120, 40, z=15)
    Station(name='mast', x=120.0, y=40.0, z=15.0, power=None, relay=False)
    """

    name: Hashable
    x: float
    y: float
    z: float | None = None
    power: float | None = None
    relay: bool = False

    def __post_init__(self) -> None:
        if self.name is None or not isinstance(self.name, Hashable):
            raise InputError(f"{quoted(self.name)} cannot be the name of a station")
        if self.relay not in (True, False):
            raise InputError(f"relay must be True or False, not {quoted(self.relay)}")
        for field in ("x", "y", "z", "power"):
            if (value := getattr(self, field)) is not None or field in ("x", "y"):
                what = f"{field} of {quoted(self.name)}"
                exact = (positive if field == "power" else number)(value, what)
                object.__setattr__(self, field, moderate(exact, what, field == "power"))


def moderate(value: Fraction, what: str, is_factor: bool = True) -> float:
    """A float of such a size that the products of the link budget stay within range."""
    if abs(value) > _LARGEST_QUANTITY or (is_factor and value * _LARGEST_QUANTITY < 1):
        raise InputError(f"{what} is too {'large' if abs(value) > 1 else 'small'} to be meant")
    return float(value)


def station_list(given: Any) -> tuple[Station, ...]:
    """Stations from themselves, from points (numbered from 0), or from points by name."""
    if isinstance(given, str | bytes) or not isinstance(given, Iterable):
        raise InputError(
            f"expected stations or points, not {quoted(given)}; read_stations reads a file of them"
        )
    stations: dict[Hashable, Station] = {}
    for name, item in given.items() if isinstance(given, Mapping) else enumerate(given):
        station = item if isinstance(item, Station) else _at_point(name, item)
        if station.name in stations:
            raise InputError(f"two stations are called {quoted(station.name)}")
        stations[station.name] = station
        if len(stations) > MOST_STATIONS:
            raise InputError(f"there are more than {MOST_STATIONS:,} stations")
    if not stations:
        raise InputError("there are no stations")
    return tuple(stations.values())


def _at_point(name: Hashable, point: Any) -> Station:
    values = list(point) if isinstance(point, Iterable) and not isinstance(point, str) else []
    if len(values) not in (2, 3):
        raise InputError(f"station {quoted(name)} is {quoted(point)}; expected (x, y) or (x, y, z)")
    return Station(name, *values)
