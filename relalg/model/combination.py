"""A system made of other systems and of names, and the rules on what they may share."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, MappingView, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_text, is_symbolic
from relalg.errors import InputError, quoted
from relalg.model.logic import Logic, LogicBuilder, as_logic
from relalg.model.system import System

# Adds the gates above the parts, given the number of each part, and returns the top one.
Wiring = Callable[[LogicBuilder, list[int]], int]


class Combination(Logic):
    """A `Logic` that copies the gates of its parts only when they are first needed.

    So a system that is built up a step at a time costs time in proportion to its size, not to
    the square of it. What the parts say of their components is checked at once.
    """

    def __init__(self, parts: Sequence[Any], wiring: Wiring, shared: bool) -> None:
        parts = [
            as_logic(part) if isinstance(part, System) else checked_name(part) for part in parts
        ]
        # By identity, since a part that occurs twice agrees with itself.
        systems = {id(part): part for part in parts if isinstance(part, Logic)}
        records = [_Claims.taken_from(part) for part in systems.values()]
        claims = max(records, key=_Claims.size, default=_Claims())
        for record in records:
            if record is not claims:
                claims.absorb(record, shared)
        self._claims = claims
        self._recipe = (parts, wiring)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") and not name.startswith("__") and "_recipe" in vars(self):
            self._assemble()
        return object.__getattribute__(self, name)

    def __reduce__(self) -> tuple[Any, ...]:
        names = (self._components, dict(self._probabilities), self._aliases)
        return Logic, (self._gates, *names, self._gate_names, None, self._origins)

    def _assemble(self) -> None:
        steps = list(self._steps())
        systems = [part for part, recipe in steps if isinstance(part, Logic) and not recipe]
        spellings = _spellings(systems)
        builder = LogicBuilder()
        numbers: dict[int, int] = {}
        for part, recipe in steps:
            if recipe:
                parts, wiring = recipe
                numbers[id(part)] = wiring(builder, [numbers[id(inner)] for inner in parts])
            elif isinstance(part, Logic):
                numbers[id(part)] = builder.include(part, spellings)
            else:
                numbers[id(part)] = builder.component(spellings.get(part, part))
        claims = _Claims()
        for system in systems:
            for name, probability in system._probabilities.items():
                claims.set_probability(spellings.get(name, name), probability)
            for name, graphs in system._origins.items():
                claims.add_origin(spellings[name], graphs)
        whole = builder.system(numbers[id(self)])
        aliases = _unambiguous_aliases(systems) | spellings
        super().__init__(
            whole._gates, whole.components, claims.probabilities, aliases, origins=claims.origins
        )
        vars(self).pop("_recipe", None)

    def _steps(self) -> Iterator[tuple[Any, Any]]:
        """Each part at any depth, after its own parts; with its recipe if it is not assembled."""
        seen = set()
        stack: list[tuple[Any, Any]] = [(self, None)]
        while stack:
            part, recipe = stack.pop()
            if recipe:
                yield part, recipe
            elif id(part) not in seen:
                seen.add(id(part))
                if isinstance(part, Logic) and (recipe := vars(part).get("_recipe")):
                    stack.append((part, recipe))
                    stack.extend((inner, None) for inner in reversed(recipe[0]))
                else:
                    yield part, None


@dataclass
class _Claims:
    """What systems say of their components, under every spelling of an automatic name."""

    probabilities: dict[Hashable, Fraction] = field(default_factory=dict)
    origins: dict[Hashable, frozenset[bytes]] = field(default_factory=dict)

    @classmethod
    def taken_from(cls, system: Logic) -> _Claims:
        """Taking over a combination's own record saves copying it; a second use makes another."""
        own: _Claims | None = vars(system).pop("_claims", None)
        if own is not None:
            if not own.size():
                vars(system)["_claims"] = cls()
            return own
        claims = cls(dict(system._probabilities), dict(system._origins))
        for alias, name in system._aliases.items():
            if name in system._origins:
                claims.origins[alias] = system._origins[name]
                if name in system._probabilities:
                    claims.probabilities[alias] = system._probabilities[name]
        return claims

    def size(self) -> int:
        return len(self.probabilities) + len(self.origins)

    def absorb(self, other: _Claims, shared: bool) -> None:
        for name, graphs in other.origins.items():
            if not shared and graphs.isdisjoint(self.origins.get(name, graphs)):
                raise InputError(
                    f"two different graphs both have a component {quoted(name)}; use "
                    ".renamed(prefix) on one if they fail independently, or pass shared=True "
                    "to series, parallel or k_out_of_n if it is one component"
                )
            self.add_origin(name, graphs)
        for name, probability in other.probabilities.items():
            self.set_probability(name, probability)

    def add_origin(self, name: Hashable, graphs: frozenset[bytes]) -> None:
        self.origins[name] = self.origins[name] | graphs if name in self.origins else graphs

    def set_probability(self, name: Hashable, probability: Fraction) -> None:
        if (known := self.probabilities.setdefault(name, probability)) != probability:
            raise InputError(
                f"the component {quoted(name)} works with probability {exact_text(known)} in one "
                f"part and {exact_text(probability)} in another; if they are two components, use "
                ".renamed(prefix) on one part"
            )


def _spellings(systems: Iterable[Logic]) -> dict[Hashable, Hashable]:
    """The one name to use for each spelling of an automatic name, such as (u, v) and (v, u)."""
    groups: list[list[Hashable]] = []
    for system in systems:
        own = {name: [name] for name in system._origins}
        for alias, name in system._aliases.items():
            if name in own:
                own[name].append(alias)
        groups += own.values()
    chosen: dict[Hashable, Hashable] = {}
    # Two-way edges come first, so that the arcs along them find them.
    for group in sorted(groups, key=len, reverse=True):
        name = next((chosen[spelling] for spelling in group if spelling in chosen), group[0])
        for spelling in group:
            chosen.setdefault(spelling, name)
    return chosen


def _unambiguous_aliases(systems: Iterable[Logic]) -> dict[Hashable, Hashable]:
    meanings: dict[Hashable, set[Hashable]] = {}
    for system in systems:
        for alias, name in system._aliases.items():
            meanings.setdefault(alias, set()).add(name)
    return {alias: names.pop() for alias, names in meanings.items() if len(names) == 1}


def checked_name(name: object) -> Hashable:
    """`name`, unless it is something that no one would mean as the name of a component."""
    if isinstance(name, str | int):
        return name
    if hasattr(name, "adj"):
        raise InputError("a graph is not a part; use Network(graph)")
    if isinstance(name, list | set | dict | range | Iterator | MappingView):
        raise InputError(
            f"a {type(name).__name__} is not the name of a component; "
            "to pass several parts, unpack them, as in series(*parts)"
        )
    if hasattr(name, "to_cnf") or (is_symbolic(name) and not getattr(name, "is_Atom", False)):
        raise InputError("an expression is not a part; use from_expression")
    try:
        hash(name)
    except TypeError:
        name = None
    inner = name if isinstance(name, tuple | frozenset) else [name]
    if name is None or any(isinstance(item, System) for item in inner):
        raise InputError("the name of a component must be text, a number or a tuple of them")
    return name
