"""Common-cause groups: each member becomes an OR of the events in which it fails."""

import math
from collections.abc import Callable
from fractions import Fraction
from functools import cached_property
from itertools import combinations

from relalg.errors import InputError, located, one_of, quoted, warn
from relalg.formats.logic.connectives import Formula, bound, named
from relalg.formats.logic.definitions import Definitions
from relalg.formats.logic.open_psa.model import Group, Names, content, name_of, only, unsupported
from relalg.formats.logic.open_psa.values import Values
from relalg.formats.xml_tree import Element
from relalg.limits import checkpoint

MOST_EVENTS = 100_000
_SUM_TOLERANCE = Fraction(1, 10**4)

_Factors = dict[int, Fraction]


def _beta(factors: _Factors, size: int, level: int) -> Fraction:
    return factors[size] if level == size else 1 - factors[size]


def _greek_letters(factors: _Factors, size: int, level: int) -> Fraction:
    reached = math.prod((factors[k] for k in range(2, level + 1)), start=Fraction(1))
    return reached * (1 - factors.get(level + 1, Fraction(0))) / math.comb(size - 1, level - 1)


def _alpha(factors: _Factors, size: int, level: int) -> Fraction:
    total = sum(k * factor for k, factor in factors.items())
    return level * factors[level] / total / math.comb(size - 1, level - 1)


# The share of a member's probability that goes to each one event of `level` members.
_SHARES: dict[str, Callable[[_Factors, int, int], Fraction]] = {
    "beta-factor": _beta,
    "MGL": _greek_letters,
    "alpha-factor": _alpha,
    "phi-factor": lambda factors, _, level: factors[level],
}


class CommonCause:
    """One group. Making it declares its members, if nothing else has."""

    def __init__(self, group: Group, events: Names, values: Values) -> None:
        self._group, self._values = group, values
        element = group.element
        self.place, self._name = element.place, quoted(name_of(element))
        for child in content(element):
            if child.tag not in ("members", "distribution", "factors", "factor"):
                raise unsupported(child)
        with located(self.place):
            self._model = one_of("common-cause model", element.required("model").strip(), _SHARES)
        self.members = []
        for use in content(only(element, "<members>", element.all("members"))):
            if use.tag != "basic-event":
                raise unsupported(use)
            found = None if group.private else events.get(name_of(use), group.scope)
            self.members.append(found or events.add(use, group.scope, group.private))
        if len(self.members) < 2:
            raise InputError(f"the group {self._name} needs two or more members", self.place)
        self._distribution = only(element, "<distribution>", element.all("distribution"))
        self._factor_elements = self._by_level()

    def expand(self, definitions: Definitions) -> dict[str, int]:
        """Define the members as gates. The result is the level of each new event, by name."""
        size, names = len(self.members), [member.name for member in self.members]
        highest = max(self._factor_elements)
        levels = [1, size] if self._model == "beta-factor" else range(1, highest + 1)
        causes: dict[str, list[Formula]] = {name: [] for name in names}
        for member in self.members:
            if member.kind != "basic-event" or member.name in definitions.inner:
                cause = f"{quoted(member.name)} must be a basic event, and a member only once"
                raise InputError(cause, self.place)
            definitions.events.pop(member.name, None)
            definitions.gates[member.name] = Formula("or", causes[member.name], self.place)
            definitions.inner.add(member.name)
        events: dict[str, int] = {}
        for level in levels:
            checkpoint("expanding the common causes")
            if len(events) + math.comb(size, level) > MOST_EVENTS:
                cause = f"the group {self._name} makes more than {MOST_EVENTS:,} events"
                raise InputError(cause, self.place)
            for failed in combinations(names, level):
                event = named(f"[{' '.join(failed)}]", self.place)
                events[event.name] = level
                for name in failed:
                    causes[name].append(event)
                definitions.check_new(event.name, self.place)
                definitions.events[event.name] = self.place
        return events

    def probability(self, level: int) -> Fraction:
        return self._total * _SHARES[self._model](self._factors, len(self.members), level)

    @cached_property
    def _total(self) -> Fraction:
        what = f"the probability of the group {self._name}"
        total = self._values.probability(self._distribution, self._group.scope, what)
        for name, element, scope in self.members:
            if content(element) and self._values.probability(element, scope, what) != total:
                cause = f"{quoted(name)} and its group {self._name} have different probabilities"
                raise InputError(cause, element.place)
        return total

    @cached_property
    def _factors(self) -> _Factors:
        factors = {
            level: self._values.probability(element, self._group.scope, "the factor")
            for level, element in self._factor_elements.items()
        }
        total = sum(factors.values(), Fraction(0))
        if self._model in ("alpha-factor", "phi-factor") and abs(total - 1) > _SUM_TOLERANCE:
            cause = f"the factors of the group {self._name} add up to {float(total):g}, not 1"
            if total == 0 or self._model == "phi-factor":
                raise InputError(cause, self.place)
            warn(cause, self.place)
        return factors

    def _by_level(self) -> dict[int, Element]:
        group, size = self._group.element, len(self.members)
        factors = group.all("factor") + [f for box in group.all("factors") for f in content(box)]
        lowest = {"beta-factor": size, "MGL": 2}.get(self._model, 1)
        by_level: dict[int, Element] = {}
        level = lowest - 1
        for factor in factors:
            if factor.tag != "factor":
                raise unsupported(factor)
            stated = factor.attributes.get("level")
            level = level + 1 if stated is None else bound(stated, factor.place)
            # The one beta factor is often labelled as the second Greek letter.
            level = size if (self._model, level, len(factors)) == ("beta-factor", 2, 1) else level
            by_level[level] = factor
        wanted = list(range(lowest, lowest + len(factors)))
        if not factors or sorted(by_level) != wanted or wanted[-1] > size:
            raise InputError(
                f"the group {self._name} needs one factor for each level from {lowest}, "
                f"and none above {size}",
                self.place,
            )
        return by_level
