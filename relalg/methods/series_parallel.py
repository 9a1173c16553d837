"""Series and parallel reduction, for decomposition. See proofs/series_parallel.md."""

from collections.abc import Iterable, Mapping, Set
from typing import NamedTuple

from relalg.limits import checkpoint
from relalg.methods.weights import Weights

PERFECT = 0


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


class Parts:
    """(p, q) by number: PERFECT, the components, then their combinations, each formed once."""

    def __init__(self, weights: Weights) -> None:
        self.chances = [weights.of_part(None), *zip(weights.p, weights.q, strict=True)]
        self._one = weights.one
        self._numbers: dict[tuple[bool, int, int], int] = {}

    @staticmethod
    def of_component(component: int | None) -> int:
        return PERFECT if component is None else component + 1

    def series(self, a: int, b: int) -> int:
        return max(a, b) if PERFECT in (a, b) else self._combined(True, a, b)

    def parallel(self, a: int, b: int) -> int:
        return PERFECT if PERFECT in (a, b) else self._combined(False, a, b)

    def _combined(self, in_series: bool, a: int, b: int) -> int:
        number = self._numbers.setdefault((in_series, min(a, b), max(a, b)), len(self.chances))
        if number == len(self.chances):
            checkpoint("reducing the network")
            (p_a, q_a), (p_b, q_b) = self.chances[a], self.chances[b]
            p = p_a * p_b if in_series else self._one - q_a * q_b
            self.chances.append((p, self._one - p))
        return number


def merge(
    branches: Iterable[Branch], terminals: Set[int], fragile: Mapping[int, int], parts: Parts
) -> list[Branch]:
    """The branches once no two are in parallel or in series, and none is a dead end.

    `fragile` gives the part of each node that can fail.
    """
    around: dict[int, dict[tuple[int, int, bool, int], Branch]] = {}

    def add(branch: Branch) -> None:
        _, tail, head, one_way, length, part = branch
        if tail > head and not one_way:
            tail, head = head, tail
        key = (tail, head, one_way, length)
        if twin := around.setdefault(tail, {}).get(key):
            branch = min(branch, twin)._replace(part=parts.parallel(twin.part, part))
        around[tail][key] = around.setdefault(head, {})[key] = branch

    for branch in branches:
        add(branch)
    waiting = list(around)
    for node in waiting:
        if len(around[node]) > 2 or node in terminals:
            continue
        removed, around[node] = around[node], {}
        for key, branch in removed.items():
            waiting.append(branch.far_end(node))
            del around[waiting[-1]][key]
        if len(removed) == 2:
            first, second = sorted(removed.values())
            a, b = first.far_end(node), second.far_end(node)
            onward = first.leads_from(a) and second.leads_from(node)
            back = second.leads_from(b) and first.leads_from(node)
            if a != b and (onward or back):
                part = parts.series(first.part, fragile.get(node, PERFECT))
                part = parts.series(part, second.part)
                ends = (a, b) if onward else (b, a)
                add(Branch(first.turn, *ends, onward != back, first.length + second.length, part))
    return [branch for node in around for branch in around[node].values() if branch.tail == node]
