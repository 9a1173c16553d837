"""Series and parallel reduction, for decomposition. See proofs/series_parallel.md."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any, NamedTuple

from relalg.limits import checkpoint
from relalg.methods.weights import Weights

SOURCE = 0
PERFECT = 0

# The probabilities that a part works and that it fails. What they lack of 1 is the probability
# that a terminal inside the part is cut off.
Chances = tuple[Any, Any]


class Branch(NamedTuple):
    """A link, or several merged. `turn` is its place among the pivots, `length` its hops."""

    turn: int
    tail: int
    head: int
    one_way: bool
    length: int
    part: int

    def far_end(self, node: int) -> int:
        return self.head if node == self.tail else self.tail

    def leads_from(self, node: int) -> bool:
        return node == self.tail or not self.one_way


def series(a: Chances, b: Chances) -> Chances:
    return a[0] * b[0], a[0] * b[1] + a[1] * (b[0] + b[1])


def parallel(a: Chances, b: Chances) -> Chances:
    return series(a[::-1], b[::-1])[::-1]


def chain(a: Chances, b: Chances) -> Chances:
    """Two links that meet at a terminal, which is cut off if both fail."""
    return a[0] * b[0], a[0] * b[1] + a[1] * b[0]


class Parts:
    """`chances` by number: PERFECT, the components, then their combinations, each formed once."""

    def __init__(self, weights: Weights) -> None:
        self.chances = [weights.of_part(None), *zip(weights.p, weights.q, strict=True)]
        self._numbers: dict[tuple[object, int, int], int] = {}

    @staticmethod
    def of_component(component: int | None) -> int:
        return PERFECT if component is None else component + 1

    def combined(self, rule: Callable[[Chances, Chances], Chances], a: int, b: int) -> int:
        if PERFECT in (a, b):
            return max(a, b) if rule is series else PERFECT
        number = self._numbers.setdefault((rule, min(a, b), max(a, b)), len(self.chances))
        if number == len(self.chances):
            checkpoint("reducing the network")
            self.chances.append(rule(self.chances[a], self.chances[b]))
        return number


class Reduction:
    """Removes nodes with one or two branches, and merges parallel branches as they arise.

    `fragile` gives the part of each node that can fail. Terminals are removed only if `is_plain`:
    all links are two-way and can fail, and hops are not counted. `targets` are those that remain,
    and `required` the parts that have to work for the others.
    """

    def __init__(
        self, parts: Parts, targets: Iterable[int], fragile: Mapping[int, int], is_plain: bool
    ) -> None:
        self._parts, self._fragile, self._is_plain = parts, fragile, is_plain
        self._around: dict[int, dict[tuple[int, int, bool, int], Branch]] = {}
        self.targets = set(targets)
        self.required: list[int] = []

    def apply(self, branches: Iterable[Branch]) -> list[Branch]:
        around = self._around
        for branch in branches:
            self._add(branch)
        waiting = list(around)
        for node in waiting:
            if len(around[node]) <= 2 and self._can_remove(node):
                removed, around[node] = around[node], {}
                for key, branch in removed.items():
                    waiting.append(branch.far_end(node))
                    del around[waiting[-1]][key]
                if len(removed) == 2:
                    self._bypass(node, *sorted(removed.values()))
                elif node in self.targets:
                    self.required += [branch.part for branch in removed.values()]
                self.targets.discard(node)
        return [
            branch for node in around for branch in around[node].values() if branch.tail == node
        ]

    def _can_remove(self, node: int) -> bool:
        if node not in self.targets:
            return node != SOURCE
        neighbours = {branch.far_end(node) for branch in self._around[node].values()}
        return self._is_plain and neighbours - {SOURCE} <= self.targets

    def _bypass(self, node: int, first: Branch, second: Branch) -> None:
        a, b = first.far_end(node), second.far_end(node)
        onward = first.leads_from(a) and second.leads_from(node)
        back = second.leads_from(b) and first.leads_from(node)
        if a != b and (onward or back):
            rule = chain if node in self.targets else series
            part = self._parts.combined(series, first.part, self._fragile.get(node, PERFECT))
            part = self._parts.combined(rule, part, second.part)
            ends = (a, b) if onward else (b, a)
            self._add(Branch(first.turn, *ends, onward != back, first.length + second.length, part))

    def _add(self, branch: Branch) -> None:
        _, tail, head, one_way, length, part = branch
        key = (head, tail, one_way, length) if tail > head and not one_way else branch[1:5]
        if twin := self._around.setdefault(tail, {}).get(key):
            branch = min(branch, twin)._replace(
                part=self._parts.combined(parallel, twin.part, part)
            )
        self._around[tail][key] = self._around.setdefault(head, {})[key] = branch
