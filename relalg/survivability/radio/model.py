"""The link budget: from a distance and two powers to the chance that a packet arrives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.errors import InputError, quoted
from relalg.survivability.quantities import number, positive, share, whole_within
from relalg.survivability.radio.channels import Floats, gaussian_error, rayleigh_error
from relalg.survivability.radio.codes import distance_spectrum, generators
from relalg.survivability.radio.stations import Station, moderate

_FACTORS = ("bit_rate", "noise_density", "exponent", "gain", "ground_power", "relay_power")


@dataclass(frozen=True, kw_only=True)
class Radio:
    """What all links share. Units are bits, seconds, watts, hertz and metres; none is in decibels.

    At distance d, Eb/N0 = power gain d^(-exponent) / (noise_density bit_rate), with the lesser
    power of the two ends. A packet arrives with p = (1 - P_u)^packet_bits, where
    P_u = min(1, sum of a_d P_2(d)) over the first `spectrum_terms` of the `code`. The channel is
    Gaussian between relays, and fades elsewhere. `max_packet_error` bounds 1 - p on tree links.

    >>> Radio(bit_rate=1000).relay_height
    100.0
    """

    bit_rate: float
    noise_density: float = 1e-12
    exponent: float = 3
    gain: float = 1
    packet_bits: int = 1000
    code: str = "171,133"
    spectrum_terms: int = 5
    ground_power: float = 0.1
    relay_power: float = 0.3
    relay_height: float = 100
    max_packet_error: float = 1

    def __post_init__(self) -> None:
        checked: dict[str, float] = {
            name: moderate(positive(getattr(self, name), name), name) for name in _FACTORS
        }
        height = number(self.relay_height, "relay_height")
        checked["relay_height"] = moderate(height, "relay_height", is_factor=False)
        checked["packet_bits"] = whole_within(self.packet_bits, "packet_bits", 1, 10**9)
        checked["max_packet_error"] = float(share(self.max_packet_error, "max_packet_error"))
        for name, value in checked.items():
            object.__setattr__(self, name, value)
        self._spectrum  # noqa: B018  (A bad code is refused now.)

    @cached_property
    def _spectrum(self) -> dict[int, int]:
        return distance_spectrum(self.code, self.spectrum_terms)

    @cached_property
    def _code_rate(self) -> float:
        return 1 / len(generators(self.code))

    def _is_weak(self, weights: Any) -> Any:
        """Whether links of these weights have p = 0, or a packet error over the limit."""
        return np.isinf(weights) | (-np.expm1(-weights * math.log(10)) > self.max_packet_error)

    def _weights(self, distances: Floats, powers: Floats, clear: NDArray[np.bool_]) -> Floats:
        """-log10 p of each link, finite even where p underflows. `clear` links do not fade."""
        scale = self._code_rate * self.gain / (self.noise_density * self.bit_rate)
        with np.errstate(divide="ignore", over="ignore"):
            snr = scale * powers * distances**-self.exponent
            clear = np.broadcast_to(clear, snr.shape)
            bound = np.empty_like(snr)
            for chosen, error in ((clear, gaussian_error), (~clear, rayleigh_error)):
                if (ratios := snr[chosen]).size:
                    bound[chosen] = sum(
                        float(a) * error(d, ratios) for d, a in self._spectrum.items()
                    )
            return np.log1p(-np.minimum(bound, 1)) * (-self.packet_bits / math.log(10))


class Layout:
    """Stations as arrays, with the radio's heights and powers filled in."""

    def __init__(self, stations: Sequence[Station], radio: Radio) -> None:
        if not isinstance(radio, Radio):
            raise InputError(f"expected a Radio, such as Radio(bit_rate=1000), not {quoted(radio)}")
        self.stations, self.radio = tuple(stations), radio
        self.relays = np.array([station.relay for station in stations], dtype=bool)
        heights = [radio.relay_height * s.relay if s.z is None else s.z for s in stations]
        self.points = np.array([(s.x, s.y, z) for s, z in zip(stations, heights, strict=True)])
        defaults = (radio.ground_power, radio.relay_power)
        self.powers = np.array([s.power or defaults[bool(s.relay)] for s in stations])

    def links_of(self, station: int) -> tuple[Floats, Floats]:
        """The length and the weight of the link from one station to each."""
        return self._links(self.points[station], self.powers[station], bool(self.relays[station]))

    def links_of_relays(self, positions: Floats) -> tuple[Floats, Floats]:
        """The same for a new relay at each of `positions`, a row each."""
        points = np.column_stack([positions, np.full(len(positions), self.radio.relay_height)])
        return self._links(points[:, np.newaxis], self.radio.relay_power, True)

    def _links(self, points: Floats, power: float, is_relay: bool) -> tuple[Floats, Floats]:
        distances = np.linalg.norm(points - self.points, axis=-1)
        powers = np.minimum(self.powers, power)
        return distances, self.radio._weights(distances, powers, self.relays & is_relay)
