"""Inclusion-exclusion over the minimal paths, or over the minimal cuts where those are fewer.

    P(A_1 or ... or A_k) = sum over non-empty S of (-1)^(|S| + 1) P(all A_i with i in S)

and the A_i in S all hold when the union of their components does. Of the 2^k terms, only those
that are sure to cancel in pairs are skipped. See proofs/inclusion_exclusion.md.
"""

from collections import Counter
from typing import Any

from relalg.limits import checkpoint
from relalg.methods.paths import paths_of
from relalg.methods.products import negations, opposite
from relalg.methods.weights import Weights
from relalg.model.system import System

_STAGE = "inclusion-exclusion"


def reliability(system: System, weights: Weights) -> Any:
    paths = paths_of(system)
    cuts = _fewer_cuts(paths, len(system.components))
    return weights.one - none_of(paths, weights) if cuts is None else none_of(cuts, weights)


def none_of(products: list[int], weights: Weights) -> Any:
    """The probability that no product holds: the alternating sum, with 1 for the empty set."""
    # With the short ones last, more terms cancel.
    size, products = len(weights.p), sorted(products, key=int.bit_count, reverse=True)
    signs: Counter[int] = Counter()
    # A set S is its union, its sign, and the first of the products that may still join it.
    stack = [(0, 1, 0)]
    while stack:
        checkpoint(_STAGE)
        union, sign, start = stack.pop()
        # A later product inside the union changes the sign of each extension of S, and no more.
        absent = ~union
        if all(product & absent for product in products[start:]):
            signs[union] += sign
            excluded = opposite(union, size)
            stack += [
                (union | products[index], -sign, index + 1)
                for index in range(start, len(products))
                if not products[index] & excluded
            ]
    total = weights.zero
    for done, (union, sign) in enumerate(signs.items()):
        checkpoint(_STAGE, done, len(signs))
        total += weights.of_product(union) * sign
    return total


def _fewer_cuts(paths: list[int], size: int) -> list[int] | None:
    """The minimal cuts, unless they seem to outnumber the paths."""
    for cuts in negations(paths, size):
        if len(cuts) > 2 * len(paths):
            return None
    return cuts if len(cuts) < len(paths) else None
