"""Connectivity as the traffic sees it: H from the loads, and Q with blocking as well."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations, permutations
from operator import itemgetter
from typing import Any, NamedTuple

from relalg.algebra.numbers import SMALLEST_SOUND_FLOAT
from relalg.analysis.assignment import Assignment, Kind, assign
from relalg.errors import InputError, one_of, quoted
from relalg.limits import budgeted, checkpoint, reserve
from relalg.survivability.pair_solver import PairSolver
from relalg.survivability.pairs import PAIRING
from relalg.survivability.parts import Parts
from relalg.survivability.quantities import amount, share

BLOCKING_PLACES = ("link", "pair")

# A float this near the required minimum, or this small, is computed again with fractions.
_TOO_CLOSE_TO_CALL = 1e-10


class Load(NamedTuple):
    """`lost` is None where only the structure loses anything."""

    offered: Fraction
    lost: Fraction | None


@dataclass(frozen=True)
class PairConnectivity:
    """One pair's `reliability` P, and its `structural` (H) and `informational` (Q) connectivity.

    `passes` says whether H reaches the required minimum, and `passes_with_blocking` whether Q
    does; both are None if no minimum was set.
    """

    source: Hashable
    target: Hashable
    offered: Fraction
    reliability: Fraction | float
    structural: Fraction | float
    informational: Fraction | float
    passes: bool | None
    passes_with_blocking: bool | None


@dataclass(frozen=True)
class LoadConnectivity:
    """The `pairs` that offer a load, by rising H and then Q, and the `required` minimum."""

    pairs: tuple[PairConnectivity, ...]
    required: Fraction | None

    @property
    def passes(self) -> bool | None:
        """Whether every H reaches the minimum; None if there is none."""
        return None if self.required is None else all(pair.passes for pair in self.pairs)

    @property
    def passes_with_blocking(self) -> bool | None:
        """Whether every Q does."""
        return self.passes and all(pair.passes_with_blocking for pair in self.pairs)

    @property
    def failing(self) -> tuple[PairConnectivity, ...]:
        """The pairs whose H is below the minimum, the weakest first."""
        return tuple(pair for pair in self.pairs if pair.passes is False)


@budgeted
def load_connectivity(
    graph: Any,
    p: Any = None,
    *,
    q: Any = None,
    exact: bool = False,
    loads: Mapping[tuple[Hashable, Hashable], Any] | None = None,
    blocking: Any = 0,
    blocking_on: str = "link",
    required: Any = None,
) -> LoadConnectivity:
    """H and Q for each pair that offers a load, and the verdict against a `required` minimum.

    `loads` maps a pair to its offered load Z, or to (Z, L) with the lost load L; by default every
    pair offers 1. H = (Z - L) / Z, which without L is the pair's reliability P. `blocking` is the
    probability b that no channel is free. On each "link", Q = H P' / P, where P' is P with each
    link's p lowered to p (1 - b); once for the "pair", Q = H (1 - b).

    `graph`, `p`, `q`, `exact` and the cost are as in `pair_matrix`, for single numbers. The verdict
    is exact even where the values are floats.

    >>> result = load_connectivity([("a", "b"), ("b", "c")], "0.9", blocking=0.5, required=0.85)
    >>> weakest = result.pairs[0]
    >>> result.passes, weakest.source, weakest.target, weakest.structural, weakest.informational
    (False, 'a', 'c', Fraction(81, 100), Fraction(81, 400))
    """
    parts = Parts(graph)
    assignment = assign(parts.network, p, q, exact)
    if assignment.kind > Kind.FLOAT:
        raise InputError("a verdict needs single numbers; pair_matrix takes symbols and arrays")
    on_links = one_of("place of blocking", blocking_on, BLOCKING_PLACES) == "link"
    free = 1 - share(blocking, "the probability of blocking")
    minimum = None if required is None else share(required, "the required minimum")
    by_source = _loads_by_source(parts, loads)
    in_fractions = _Measures(parts, assign(parts.network, p, q, True), free, on_links)
    in_floats = assignment.kind is Kind.FLOAT
    measures = _Measures(parts, assignment, free, on_links) if in_floats else in_fractions

    ranked = []
    for done, (source, row) in enumerate(by_source.items()):
        checkpoint(PAIRING, done, len(by_source))
        for (target, load), values in zip(row.items(), measures.of(source, row), strict=True):
            if values is None or (in_floats and _is_close(values[1:], minimum)):
                (values,) = in_fractions.of(source, {target: load})
            names = parts.names[source], parts.names[target]
            if values is None:
                raise InputError(f"{quoted(names)} has no route, yet some of its load arrives")
            shown: list[Any] = [(float if in_floats else Fraction)(value) for value in values]
            verdicts = [None if minimum is None else value >= minimum for value in values[1:]]
            ranked.append((values[1:], PairConnectivity(*names, load.offered, *shown, *verdicts)))
    return LoadConnectivity(tuple(pair for _, pair in sorted(ranked, key=itemgetter(0))), minimum)


def checked_load(value: Any) -> Load:
    """A load given as Z or as (Z, L)."""
    offered, lost = value if isinstance(value, tuple | list) and len(value) == 2 else (value, None)
    load = Load(
        amount(offered, "the offered load"), None if lost is None else amount(lost, "the lost load")
    )
    if load.lost is not None and load.lost > load.offered:
        raise InputError("the lost load is more than the offered load")
    return load


class _Measures:
    """P, H and Q in one kind of number."""

    def __init__(self, parts: Parts, assignment: Assignment, free: Fraction, on_links: bool):
        values = parts.probabilities(assignment)
        self._in_floats = assignment.kind is Kind.FLOAT
        self._free_for_pair = 1 if on_links else free
        self._plain = self._blocked = PairSolver(parts, values)
        if on_links and free < 1:
            factor = float(free) if self._in_floats else free
            lowered = {link: values.get(link, 1) * factor for link in parts.links}
            self._blocked = PairSolver(parts, values | lowered)

    def of(self, source: int, row: Mapping[int, Load]) -> list[tuple[Any, Any, Any] | None]:
        """The three for each target; None where Q would need a division by a vanishing P."""
        plain, blocked = (s.from_source(source, row) for s in (self._plain, self._blocked))
        return list(map(self._of_pair, row.values(), plain, blocked))

    def _of_pair(self, load: Load, plain: Any, blocked: Any) -> tuple[Any, Any, Any] | None:
        if load.lost is None:
            return plain, plain, blocked * self._free_for_pair
        if not (delivered := 1 - load.lost / load.offered):
            return plain, 0, 0
        if plain <= (SMALLEST_SOUND_FLOAT if self._in_floats else 0):
            return None
        return plain, delivered, delivered * blocked / plain * self._free_for_pair


def _is_close(values: tuple[Any, ...], minimum: Fraction | None) -> bool:
    return minimum is not None and any(abs(x - minimum) < _TOO_CLOSE_TO_CALL for x in values)


def _loads_by_source(parts: Parts, loads: Any) -> dict[int, dict[int, Load]]:
    """The loads above zero, since H is undefined for the others."""
    given: dict[tuple[int, ...], Load] = {}
    if loads is None:
        reserve(400 * len(parts.nodes) ** 2, f"the pairs of {len(parts.nodes):,} nodes")
        every_pair = (combinations if parts.is_symmetric else permutations)(parts.nodes, 2)
        given = dict.fromkeys(every_pair, Load(Fraction(1), None))
    elif not isinstance(loads, Mapping):
        raise InputError("loads must map pairs of nodes to loads; read_loads reads a file of them")
    for names, value in (loads or {}).items():
        try:
            if not isinstance(names, tuple) or len(names) != 2:
                raise InputError("this is not a pair of nodes")
            pair, load = tuple(map(parts.node, names)), checked_load(value)
            if given.setdefault(pair, load) != load:
                raise InputError("this pair has two loads")
        except InputError as error:
            raise InputError(f"the load of {quoted(names)}: {error}") from None
    by_source: dict[int, dict[int, Load]] = {}
    for (source, target), load in given.items():
        if load.offered:
            by_source.setdefault(source, {})[target] = load
    if not by_source:
        raise InputError("no pair of nodes offers a load, so there is nothing to judge")
    return by_source
