"""What every model has: named components, and a rule for when it works."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Hashable, Iterable, Mapping, Set
from fractions import Fraction
from types import MappingProxyType
from typing import Any, TypeVar

from relalg.errors import InputError, quoted, suggestion

_Value = TypeVar("_Value")


class ComponentMap(dict[Hashable, _Value]):
    """A dict by component in which other names of a component, such as (v, u), find it too."""

    def __init__(
        self, items: Iterable[tuple[Hashable, _Value]], aliases: Mapping[Hashable, Hashable]
    ) -> None:
        super().__init__(items)
        self._aliases = aliases

    def __missing__(self, name: Hashable) -> _Value:
        if name in self._aliases and self._aliases[name] in self:
            return self[self._aliases[name]]
        raise KeyError(name)


class System(ABC):
    """Components that work or fail independently, and a structure function over them.

    Build one with `Network`, `read`, `from_paths`, `series` and the like. `a & b` works when both
    do, `a | b` when either does, and `~a` when `a` fails. A system never changes, and can be
    pickled.

    >>> import relalg as ra
    >>> line = ra.Network([("a", "b"), ("b", "c")])
    >>> isinstance(line, ra.System), line.components
    (True, (('a', 'b'), ('b', 'c')))
    """

    def __init__(
        self,
        components: Iterable[Hashable],
        probabilities: Mapping[Hashable, Fraction],
        aliases: Mapping[Hashable, Hashable],
    ) -> None:
        self._components = tuple(components)
        self._positions = {name: position for position, name in enumerate(self._components)}
        self._aliases = {
            alias: name
            for alias, name in aliases.items()
            if name in self._positions and alias not in self._positions
        }
        self._probabilities = ComponentMap(
            ((name, probabilities[name]) for name in self._components if name in probabilities),
            self._aliases,
        )

    @property
    def components(self) -> tuple[Hashable, ...]:
        """The names of everything that can fail, irrelevant parts included."""
        return self._components

    @property
    def probabilities(self) -> Mapping[Hashable, Fraction]:
        """The probability of working, for each component whose file or graph gave one."""
        return MappingProxyType(self._probabilities)

    def works(self, up: Iterable[Hashable]) -> bool:
        """Whether the system works when exactly the components in `up` do. Linear time.

        >>> import relalg as ra
        >>> ra.Network([(0, 1), (1, 2), (2, 0)]).works([(0, 1), (2, 1)])
        True
        """
        return self._works(self._positions_of(up, "up"))

    def given(self, up: Iterable[Hashable] = (), down: Iterable[Hashable] = ()) -> System:
        """The system with `up` known to work and `down` to have failed. Linear time.

        Those components are gone from the result; the others keep their names.

        >>> import relalg as ra
        >>> print(ra.polynomial(ra.Network([(0, 1), (1, 2), (2, 0)]).given(down=[(0, 1)])))
        p**2
        """
        working, failed = self._positions_of(up, "up"), self._positions_of(down, "down")
        if both := working & failed:
            raise InputError(f"{quoted(self._components[min(both)])} is given as both up and down")
        return self._given(working, failed)

    def renamed(self, prefix: str) -> System:
        """An independent copy: text names start with `prefix`, others become (prefix, name).

        Linear time.

        >>> import relalg as ra
        >>> ra.Network([(0, 1, {"name": "cable"})]).renamed("spare ").components
        ('spare cable',)
        """
        if not isinstance(prefix, str):
            raise InputError(f"the prefix must be text, not {quoted(prefix)}")
        return self._renamed(prefix)

    def __and__(self, other: System | Hashable) -> System:
        from relalg.model.combinators import series

        return series(self, other)

    def __rand__(self, other: Hashable) -> System:
        from relalg.model.combinators import series

        return series(other, self)

    def __or__(self, other: System | Hashable) -> System:
        from relalg.model.combinators import parallel

        return parallel(self, other)

    def __ror__(self, other: Hashable) -> System:
        from relalg.model.combinators import parallel

        return parallel(other, self)

    def __invert__(self) -> System:
        from relalg.model.combinators import negation

        return negation(self)

    @abstractmethod
    def _works(self, up: Set[int]) -> bool:
        """The structure function, on positions in `components`."""

    @abstractmethod
    def _given(self, up: Set[int], down: Set[int]) -> System: ...

    @abstractmethod
    def _renamed(self, prefix: str) -> System: ...

    def _position(self, name: Hashable) -> int:
        """Where the component of this name, or alias, stands in `components`."""
        try:
            return self._positions[self._aliases.get(name, name)]
        except (KeyError, TypeError):
            hint = suggestion(name, self._components)
            raise InputError(f"there is no component {quoted(name)}{hint}") from None

    def _positions_of(self, names: Iterable[Hashable], what: str) -> set[int]:
        return {self._position(name) for name in name_list(names, what)}

    def _by_component(self, values: Iterable[_Value]) -> dict[Hashable, _Value]:
        return ComponentMap(zip(self._components, values, strict=True), self._aliases)


def require_system(value: object) -> System:
    """`value`, which a user passed where a system belongs."""
    if not isinstance(value, System):
        raise InputError(
            f"expected a system, not a value of type {type(value).__name__}; "
            "use Network(graph) for a graph, or read(name) for a file"
        )
    return value


def name_list(names: Any, what: str) -> list[Any]:
    """A user's collection of names. Text is refused, since it would split into letters."""
    if isinstance(names, str | bytes) or not isinstance(names, Iterable):
        raise InputError(f"{what} must be a collection of names, such as [{quoted(names)}]")
    return list(names)


def prefixed(prefix: str, name: Hashable) -> Hashable:
    return prefix + name if isinstance(name, str) else (prefix, name)


def name_text(name: Hashable) -> str:
    """A name as users see and type it: `pump A`, or `(a, b)` for an edge."""
    if isinstance(name, tuple):
        return "(" + ", ".join(map(name_text, name)) + ")"
    return str(name)
