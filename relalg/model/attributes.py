"""The attributes of nodes and edges that carry meaning: probabilities, names and direction."""

import functools
import re
from collections.abc import Hashable, Mapping
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_probability
from relalg.errors import InputError, Place, one_of, quoted, warn

_WORKS = {"p", "reliability", "availability", "working", "works", "success", "up"}
_FAILS = {"q", "failure", "unreliability", "unavailability", "fail", "fails", "failing", "down"}
_VAGUE = {"probability", "probabilities", "prob", "pr"}
_FILLER = {"of", "edge", "link", "node"}
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False, "": False}


@functools.lru_cache(maxsize=1024)
def probability_meaning(attribute: Hashable) -> str | None:
    """What a column or attribute of this name holds: "p", "q", "vague", or None for no probability.

    A `failure rate` or an `up` time is no probability, so every word has to be a known one.
    """
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", str(attribute))
    words = set(re.split(r"[-\s_.()\[\]]+", spaced.casefold())) - _FILLER - {""}
    rest = words - _VAGUE
    if not rest:
        return "vague" if words else None
    if words in ({"up"}, {"down"}, {"working"}, {"works"}, {"success"}):
        return None  # Alone, these name a status or a speed.
    if rest <= _WORKS:
        return "p"
    return "q" if rest - {"p"} <= _FAILS else None


class ProbabilityReader:
    """Reads the probability of working from attributes, warning once for each vague name."""

    def __init__(self, values: str | None) -> None:
        self._values = values if values is None else one_of("values", values, ("p", "q"))
        self._warned: set[Hashable] = set()

    def read(self, attributes: Mapping[Any, Any], owner: Hashable, place: Place) -> Fraction | None:
        given = [key for key in attributes if probability_meaning(key) and _filled(attributes[key])]
        working = []
        for key in given:
            try:
                value = exact_probability(attributes[key])
            except InputError as error:
                raise InputError(f"{quoted(key)} of {quoted(owner)}: {error}", place) from None
            working.append(value if self._means_works(key, place) else 1 - value)
        if len(working) == 1:
            return working[0]
        found = dict(zip(working, given, strict=True))
        if len(found) > 1:
            (first, first_key), (second, second_key), *_ = found.items()
            # Floats p and 1 - p rarely add up to exactly 1 as decimals.
            rounded = any(isinstance(attributes[key], float) for key in given)
            if len(found) > 2 or not rounded or abs(first - second) > 2**-52:
                names = f"{quoted(first_key)} and {quoted(second_key)}"
                raise InputError(f"{names} of {quoted(owner)} contradict each other", place)
            # The smaller of p and q holds more digits.
            sharper = "q" if first > 0.5 else "p"
            return first if probability_meaning(first_key) == sharper else second
        return next(iter(found), None)

    def _means_works(self, key: Hashable, place: Place) -> bool:
        meaning = probability_meaning(key)
        if meaning != "vague":
            if self._values not in (None, meaning):
                raise InputError(
                    f"values={self._values!r} contradicts the name {quoted(key)}", place
                )
            return meaning == "p"
        if self._values is None and key not in self._warned:
            self._warned.add(key)
            warn(
                "the probabilities do not say whether they are of working or of failing, and are "
                "read as working; name them p or q, or settle it with values='p' or 'q' (--values)",
                place,
            )
        return self._values != "q"


def attribute(attributes: Mapping[Any, Any], name: str) -> Any:
    """The value of an attribute in any letter case, or None if it is missing or blank."""
    for key, value in attributes.items():
        if isinstance(key, str) and key.casefold() == name and _filled(value):
            return value
    return None


def is_both_ways(attributes: Mapping[Any, Any], place: Place) -> bool:
    value = attribute(attributes, "both_ways")
    if value is None:
        return False
    truth = _TRUTH.get(str(value).strip().casefold().removesuffix(".0"))
    if truth is None:
        raise InputError(f"both_ways must be true or false, not {quoted(value)}", place)
    return truth


def _filled(value: object) -> bool:
    return value is not None and not (isinstance(value, str) and not value.strip())
