"""The correlation method: R is the sum of what each path adds to those before it.

    R = sum over j of P(path j) Q_j

Q_j is the probability that paths 1 to j - 1 all fail, given that path j works. Strike the
components of path j from them, and drop those then absorbed: Q_j is 1 - R of what is left, by the
same rule. See proofs/correlation.md.
"""

from collections.abc import Iterator
from typing import Any

from relalg.methods.paths import paths_of
from relalg.methods.products import given
from relalg.methods.recursion import Rule, memoised
from relalg.methods.weights import Weights
from relalg.model.system import System


def reliability(system: System, weights: Weights) -> Any:
    return sum((works * needed for _, works, needed in terms(system, weights)), weights.zero)


def terms(system: System, weights: Weights) -> Iterator[tuple[int, Any, Any]]:
    """Each path, shortest first, with P(path j) and Q_j."""
    size = len(system.components)

    def all_fail(paths: tuple[int, ...]) -> Rule[tuple[int, ...]]:
        total = weights.one
        for j, path in enumerate(paths):
            total -= weights.of_product(path) * (yield tuple(given(paths[:j], path, size)))
        return total

    solve = memoised(all_fail, "correlating the paths")
    paths = paths_of(system)
    for j, path in enumerate(paths):
        yield path, weights.of_product(path), solve(tuple(given(paths[:j], path, size)))
