"""Minimal path sets and minimal cut sets."""

import sys
from collections.abc import Hashable, Iterable, Iterator, Sequence, Set
from functools import cached_property
from typing import Any

from relalg.algebra.numbers import integer_text
from relalg.analysis.compiling import has_negation, require_monotone, whole_diagram
from relalg.engine.diagram import Diagram
from relalg.engine.minimal_sets import NO_SET, minimal_sets
from relalg.engine.monotone import harmful_level
from relalg.engine.set_families import holds, sets_by_size, size_counts, size_masks, total_weight
from relalg.errors import InputError, TooLarge, quoted, warn
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System, require_system

_SETS_BETWEEN_CHECKS = 256


class SetFamily(Set[frozenset[Hashable]]):
    """Sets of components, as `minimal_paths` and `minimal_cuts` give them.

    They are held in a zero-suppressed decision diagram, not in a list. Iterating yields frozensets
    one at a time, smallest first. Counting takes time linear in the diagram, and `in` in the number
    of components. The other operations of a Python set, such as `==` and `-`, list the sets.

    >>> import relalg as ra
    >>> cuts = ra.minimal_cuts(ra.series("valve", ra.parallel("pump", "spare")))
    >>> [sorted(cut) for cut in cuts], {"pump", "spare"} in cuts
    ([['valve'], ['pump', 'spare']], True)
    """

    def __init__(
        self,
        system: System,
        function: Diagram,
        order: Sequence[int],
        *,
        cuts: bool,
        monotone: bool = True,
    ) -> None:
        self._system, self._order, self._monotone = system, order, monotone
        self._diagram = minimal_sets(function, cuts=cuts, monotone=monotone)

    @property
    def negations_dropped(self) -> bool:
        """Whether these are the cut sets of a system that is not monotone."""
        return not self._monotone

    @budgeted
    def count(self) -> int:
        """The number of sets, exactly, without listing them.

        >>> import relalg as ra
        >>> ra.minimal_paths(ra.read("complete:9")).count() == 9**7
        True
        """
        return self._count

    @budgeted
    def count_by_size(self) -> dict[int, int]:
        """The number of sets of each size that occurs, ascending, without listing them.

        >>> import relalg as ra
        >>> ra.minimal_cuts(ra.read("complete:4")).count_by_size()
        {3: 4, 4: 3}
        """
        return size_counts(self._diagram)

    def __iter__(self) -> Iterator[frozenset[Hashable]]:
        components = self._system.components
        return (frozenset([components[i] for i in positions]) for positions in self._positions())

    def __contains__(self, names: object) -> bool:
        if isinstance(names, str | bytes) or not isinstance(names, Iterable):
            return False
        try:
            positions = self._system._positions_of(names, "a set")
        except InputError:
            return False
        levels = {level for level, position in enumerate(self._order) if position in positions}
        return holds(self._diagram, levels, len(positions))

    def __len__(self) -> int:
        if self.count() > sys.maxsize:
            raise TooLarge(
                "there are more sets than a list can hold or len() can tell; use count()"
            )
        return self.count()

    def __bool__(self) -> bool:
        return self._diagram.root != NO_SET

    def __repr__(self) -> str:
        return f"<SetFamily: {integer_text(self.count())} set{'s' * (self.count() != 1)}>"

    @classmethod
    def _from_iterable(cls, sets: Iterable[Any]) -> frozenset[Any]:
        """The result of `&`, `|`, `-` and `^`."""
        return frozenset(sets)

    def _positions(self) -> Iterator[tuple[int, ...]]:
        """Each set as positions in the system's components."""
        masks = budgeted(size_masks)(self._diagram)
        for done, positions in enumerate(sets_by_size(self._diagram, masks, self._order)):
            if done % _SETS_BETWEEN_CHECKS == 0:
                checkpoint("listing the sets", done)
            yield positions

    @cached_property
    def _count(self) -> int:
        return int(total_weight(self._diagram, [1] * len(self._order), 1))


@budgeted
def minimal_paths(system: System) -> SetFamily:
    """The sets of components whose working makes the system work, and that hold no smaller one.

    A system that never works has none, and one that always works has the empty set. The system
    must be monotone. The cost depends on the size of its diagram, not on the number of sets.

    >>> import relalg as ra
    >>> ra.minimal_paths(ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])).count()
    4
    """
    require_monotone(require_system(system), "finding path sets")
    return SetFamily(system, *whole_diagram(system), cuts=False)


@budgeted
def minimal_cuts(system: System) -> SetFamily:
    """The sets of components whose failure fails the system, and that hold no smaller one.

    A system that never fails has none, and one that always fails has the empty set. The cost is
    that of `minimal_paths`.

    Where the system is not monotone, these are the cut sets with the negated events dropped, as
    fault-tree tools give them: each fails the system while everything else works. A warning says
    so, since together they then describe a system that fails more often.

    >>> import relalg as ra
    >>> bridge = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
    >>> ra.minimal_cuts(bridge).count_by_size()
    {2: 2, 3: 2}
    """
    diagram, order = whole_diagram(require_system(system))
    harmful = harmful_level(diagram) if has_negation(system) else None
    if harmful is not None:
        warn(
            f"the system is not monotone in {quoted(system.components[order[harmful]])}, so "
            "negated events are dropped from the cut sets: each fails it while all else works"
        )
    return SetFamily(system, diagram, order, cuts=True, monotone=harmful is None)


def paths_and_cuts(system: System, purpose: str) -> tuple[SetFamily, SetFamily]:
    """Both families from one compilation. `purpose` names what needs a monotone system."""
    require_monotone(system, purpose)
    compiled = whole_diagram(system)
    return SetFamily(system, *compiled, cuts=False), SetFamily(system, *compiled, cuts=True)
