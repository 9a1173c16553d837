"""Systems from path sets, cut sets and block diagrams."""

import math
from collections.abc import Hashable, Iterable, Mapping, Set
from functools import cache
from typing import Any

from relalg.algebra.numbers import exact_number, whole_number
from relalg.errors import InputError, one_of, quoted
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.combination import Combination, checked_name
from relalg.model.logic import LogicBuilder, as_logic, dual_logic
from relalg.model.system import System, name_list, name_text, require_system

Part = System | Hashable


@budgeted
def from_paths(sets: Iterable[Iterable[Hashable]]) -> System:
    """The system that works when all components of some set work.

    The sets need not be minimal. Linear time.

    >>> import relalg as ra
    >>> print(ra.polynomial(ra.from_paths([["a", "b"], ["a", "c"]])))
    -p**3 + 2*p**2
    """
    builder = LogicBuilder()
    paths = [builder.all_of(map(builder.component, names)) for names in _sets(sets, "path")]
    return builder.system(builder.any_of(paths))


@budgeted
def from_cuts(sets: Iterable[Iterable[Hashable]]) -> System:
    """The system that fails when all components of some set fail.

    The sets need not be minimal. Linear time.

    >>> import relalg as ra
    >>> print(ra.polynomial(ra.from_cuts([["a"], ["b", "c"]])))
    -p**3 + 2*p**2
    """
    builder = LogicBuilder()
    cuts = [builder.any_of(map(builder.component, names)) for names in _sets(sets, "cut")]
    return builder.system(builder.all_of(cuts))


@budgeted
def series(*parts: Part, shared: bool = False) -> System:
    """The system that works when every part does; `a & b` is `series(a, b)`. Linear time.

    Parts are names or systems, and the same name is the same component. Where two different
    graphs have an automatic name such as (0, 1) in common, say which you mean: `shared=True` makes
    it one component, and `.renamed(prefix)` on one network keeps them apart.

    >>> import relalg as ra
    >>> print(ra.polynomial(ra.series("valve", ra.parallel("pump", "spare"))))
    -p**3 + 2*p**2
    """
    return Combination(parts, LogicBuilder.all_of, shared)


@budgeted
def parallel(*parts: Part, shared: bool = False) -> System:
    """The system that works when some part does; `a | b` is `parallel(a, b)`. Linear time.

    Parts and `shared` are as in `series`.

    >>> import relalg as ra
    >>> ra.reliability(ra.parallel("pump", "spare"), "0.9")
    Fraction(99, 100)
    """
    return Combination(parts, LogicBuilder.any_of, shared)


@budgeted
def k_out_of_n(k: int, *parts: Part, shared: bool = False) -> System:
    """The system that works when at least `k` parts do. Its diagram has k (n - k + 1) nodes.

    Parts and `shared` are as in `series`; a part that is repeated counts each time.

    >>> import relalg as ra
    >>> print(ra.polynomial(ra.k_out_of_n(2, "a", "b", "c")))
    -2*p**3 + 3*p**2
    """
    k = whole_number(k, "k")
    return Combination(parts, lambda builder, inputs: builder.at_least(k, inputs), shared)


@budgeted
def consecutive_k_out_of_n(
    k: int, *parts: Part, kind: str = "F", circular: bool = False, shared: bool = False
) -> System:
    """The system that fails when `k` parts in a row fail, or with `kind="G"` works when they work.

    If `circular`, the last part is next to the first. Parts and `shared` are as in `series`. The
    diagram has up to k n nodes for a line, and k^2 n for a circle.

    >>> import relalg as ra
    >>> relays = ra.consecutive_k_out_of_n(2, "a", "b", "c")
    >>> relays.works(["b"]), relays.works(["a"])
    (True, False)
    """
    k = whole_number(k, "k", least=1)
    gates = (LogicBuilder.any_of, LogicBuilder.all_of)
    within, across = gates if one_of("kind", kind, "FG") == "F" else reversed(gates)
    reserve(32 * k * (len(parts) - (0 if circular else k - 1)), "the list of runs")

    def wire(builder: LogicBuilder, inputs: list[int]) -> int:
        row = inputs + inputs[: k - 1] if circular and k < len(inputs) else inputs
        return across(builder, [within(builder, row[i : i + k]) for i in range(len(row) - k + 1)])

    return Combination(parts, wire, shared)


@budgeted
def weighted_voting(
    threshold: Any, weights: Mapping[Any, Any] | Iterable[tuple[Part, Any]], *, shared: bool = False
) -> System:
    """The system that works when the weights of the working parts add up to `threshold` or more.

    `weights` maps each part to a number from 0, or lists such pairs. Sums are exact: 0.1 is 1/10.
    Parts and `shared` are as in `series`. The diagram has, for each part, at most one node for
    each sum below the threshold.

    >>> import relalg as ra
    >>> plant = ra.weighted_voting(100, {"coal": 80, "gas": 60, "wind": 20})
    >>> plant.works(["coal", "wind"]), plant.works(["gas", "wind"])
    (True, False)
    """
    try:
        pairs = weights.items() if isinstance(weights, Mapping) else weights
        votes = [(part, weight) for part, weight in map(_not_text, pairs)]
    except (TypeError, ValueError):
        raise InputError("weights must map each part to a number, as in {'a': 2, 'b': 1}") from None
    numbers = [exact_number(weight) for _, weight in votes]
    for (part, weight), number in zip(votes, numbers, strict=True):
        if number < 0:
            raise InputError(f"the weight of {quoted(part)} is negative: {quoted(weight)}")
    scale = math.lcm(*(number.denominator for number in numbers))
    needed = math.ceil(exact_number(threshold) * scale)
    whole = {index: int(number * scale) for index, number in enumerate(numbers) if number}

    def wire(builder: LogicBuilder, inputs: list[int]) -> int:
        return builder.at_least(needed, (inputs[index] for index in whole), whole.values())

    return Combination([part for part, _ in votes], wire, shared)


@budgeted
def dual(system: System) -> System:
    """The system whose path sets are the cut sets of `system`: not f(not x). Linear time.

    Its polynomial is 1 - R(1 - p). Components keep their probabilities of working.

    >>> import relalg as ra
    >>> ra.equivalent(ra.dual(ra.series("a", "b")), ra.parallel("a", "b"))
    True
    """
    return dual_logic(as_logic(require_system(system)))


def negation(system: System) -> System:
    return Combination([system], lambda builder, inputs: builder.negation(*inputs), shared=False)


def _sets(sets: Any, kind: str) -> Iterable[list[Hashable]]:
    """Each set as a list. Python's sets are sorted, since their order differs from run to run."""
    if isinstance(sets, str | bytes) or not isinstance(sets, Iterable):
        raise InputError(f"expected a collection of {kind} sets, such as [['a', 'b'], ['c']]")

    @cache
    def text(name: Hashable) -> str:
        return name_text(checked_name(name))

    def listed(names: Any) -> list[Hashable]:
        checkpoint(f"reading the {kind} sets")
        if isinstance(names, Set):
            return sorted(names, key=text)
        return list(map(checked_name, name_list(names, f"each {kind} set")))

    if isinstance(sets, Set):
        return sorted(map(listed, sets), key=lambda names: list(map(text, names)))
    return map(listed, sets)


def _not_text(pair: Any) -> Any:
    """Text of two letters would pass for a pair."""
    return None if isinstance(pair, str) else pair
