"""The sum of disjoint products, or trajectory method.

Take the paths shortest first, and split each into products that exclude all the earlier paths. An
earlier path that still lacks a, b and c is excluded in three ways, of which no two overlap:

    not a;   a, not b;   a, b, not c.

R is then the plain sum of the products' probabilities. See proofs/disjoint_products.md.
"""

from collections.abc import Iterator
from typing import Any

from relalg.limits import checkpoint
from relalg.methods.paths import paths_of
from relalg.methods.products import bits, given, opposite
from relalg.methods.weights import Weights
from relalg.model.system import System


def reliability(system: System, weights: Weights) -> Any:
    return sum(map(weights.of_product, terms(system)), weights.zero)


def terms(system: System) -> Iterator[int]:
    """Products of which exactly one holds when the system works, and none when it fails."""
    paths, size = paths_of(system), len(system.components)
    for j, path in enumerate(paths):
        # Each product stands with what the earlier paths that it does not yet exclude still lack.
        stack = [(path, given(paths[:j], path, size))]
        while stack:
            checkpoint("forming disjoint products", j, len(paths))
            product, earlier = stack.pop()
            if not earlier:
                yield product
                continue
            first, *others = earlier
            ways, holding = [], 0
            for bit in bits(first):
                way = holding | opposite(1 << bit, size)
                ways.append((product | way, given(others, way, size)))
                holding |= 1 << bit
            stack += reversed(ways)
