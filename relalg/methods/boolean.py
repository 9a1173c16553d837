"""The Boolean method: multiply out the structure function 1 - (1 - P_1)(1 - P_2)...(1 - P_k).

Each path P_j is a product of variables that are 0 or 1, so x * x = x. Once no variable is repeated
in a term, putting p_i for x_i gives the expectation, which is the reliability.
See proofs/inclusion_exclusion.md.
"""

from typing import Any

from relalg.limits import checkpoint, reserve
from relalg.methods.paths import paths_of
from relalg.methods.products import opposite
from relalg.methods.weights import Weights
from relalg.model.system import System

_STAGE = "multiplying out the paths"
_BYTES_A_TERM = 200


def reliability(system: System, weights: Weights) -> Any:
    # In this order components come into play one at a time, so there are fewer terms at first.
    terms = all_fail(sorted(paths_of(system)), len(system.components))
    total = weights.one
    for done, (product, coefficient) in enumerate(terms.items()):
        checkpoint("adding up the terms", done, len(terms))
        total -= weights.of_product(product) * coefficient
    return total


def all_fail(paths: list[int], size: int) -> dict[int, int]:
    """The coefficient of each product in (1 - P_1)...(1 - P_k)."""
    terms = {0: 1}
    for done, path in enumerate(paths):
        reserve((_BYTES_A_TERM + size // 8) * len(terms), _STAGE)
        excluded = opposite(path, size)
        for index, (product, coefficient) in enumerate(terms.copy().items()):
            if index % 4096 == 0:
                checkpoint(_STAGE, done, len(paths))
            if not product & excluded:
                union = product | path
                if remainder := terms.pop(union, 0) - coefficient:
                    terms[union] = remainder
    return terms
