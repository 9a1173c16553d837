"""The result of placing relays, and the rules for stopping that both algorithms share."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count as counting
from typing import Any

from relalg.limits import checkpoint
from relalg.model.network import Network
from relalg.survivability.quantities import share, whole_within
from relalg.survivability.radio.connectivity import PacketConnectivity, packet_connectivity
from relalg.survivability.radio.stations import MOST_STATIONS, Station

# All the stations once a relay is added, that relay last, and the ground nodes that it covers.
Proposal = tuple[Sequence[Station], tuple[Hashable, ...] | None]


@dataclass(frozen=True)
class PlacementStep:
    """One added `relay`, and the `connectivity` with it.

    `gain` is the fall in U, so U' grows 10^gain times; it is 0 while U stays infinite. In local
    placement, `covers` names the ground nodes within the relay's radius; otherwise it is None.
    """

    relay: Station
    connectivity: PacketConnectivity
    gain: float
    covers: tuple[Hashable, ...] | None


@dataclass(frozen=True)
class Placement:
    """The connectivity `before` any relay was added, and the `steps`, one for each."""

    before: PacketConnectivity
    steps: tuple[PlacementStep, ...]

    @property
    def after(self) -> PacketConnectivity:
        """The connectivity with all the relays."""
        return self.steps[-1].connectivity if self.steps else self.before

    @property
    def relays(self) -> tuple[Station, ...]:
        """The added relays, where they stand in the end."""
        return self.after.stations[len(self.before.stations) :]

    @property
    def network(self) -> Network:
        """The radio links of all stations and relays, ready for `reliability`."""
        return self.after.network


def place(
    before: PacketConnectivity, proposals: Iterator[Proposal], count: Any, target: Any
) -> Placement:
    """Take proposals until they run out, `count` is used up, or U' reaches `target`."""
    room = MOST_STATIONS - len(before.stations)
    most = None if count is None else whole_within(count, "the number of relays", 0, room)
    wanted = None if target is None else share(target, "the target")
    steps: list[PlacementStep] = []
    last = before
    while len(steps) != most:
        checkpoint("placing relays", len(steps), most or 0)
        if wanted is not None and last.probability >= wanted and not last.weak_links:
            break
        if (proposal := next(proposals, None)) is None:
            break
        stations, covers = proposal
        new = packet_connectivity(stations, before.radio)
        gain = 0.0 if new.weight == last.weight else last.weight - new.weight
        steps.append(PlacementStep(stations[-1], new, gain, covers))
        last = new
    return Placement(before, tuple(steps))


def new_relay(stations: Sequence[Station], position: Iterable[float]) -> Station:
    """A relay under the first name of "relay 1", "relay 2", ... that is free."""
    taken = {station.name for station in stations}
    name = next(name for number in counting(1) if (name := f"relay {number}") not in taken)
    x, y = position
    return Station(name, x, y, relay=True)
