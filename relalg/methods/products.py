"""Products of literals, and sums of them.

Among `size` components, a product is an integer: bit i says that component i works, and bit
`size + i` that it fails. So `a | b` is the product of two, and `a & ~b` is a with b struck out.
A sum is a list of products: `[]` is false, and `[0]` is true.
"""

from collections.abc import Iterable, Iterator
from itertools import groupby

from relalg.limits import checkpoint

LISTING = "listing the minimal paths"

_WORTH_A_CHECKPOINT = 16


def bits(mask: int) -> Iterator[int]:
    """The positions of the set bits, ascending."""
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


def up_and_down(product: int, size: int) -> tuple[Iterator[int], Iterator[int]]:
    """The components that work in a product, and those that fail."""
    return bits(product & (1 << size) - 1), bits(product >> size)


def opposite(product: int, size: int) -> int:
    """Each literal negated. A product that has one of these contradicts `product`."""
    return product >> size | (product & (1 << size) - 1) << size


def absorb(products: Iterable[int]) -> list[int]:
    """The same sum without the products that contain another, shortest first.

    >>> absorb([0b111, 0b011, 0b100, 0b011])
    [4, 3]
    """
    if len(distinct := sorted(set(products))) < 2:
        return distinct
    kept: list[int] = []
    for _, group in groupby(sorted(distinct, key=int.bit_count), int.bit_count):
        shorter = kept.copy()
        kept += [product for product in group if not _is_absorbed(product, shorter)]
    return kept


def _is_absorbed(product: int, others: list[int]) -> bool:
    if len(others) > _WORTH_A_CHECKPOINT:
        checkpoint("absorbing products")
    absent = ~product
    return not all(other & absent for other in others)


def multiply(first: list[int], second: list[int], size: int) -> list[int]:
    """The conjunction of two sums."""
    products: set[int] = set()
    for product in first:
        checkpoint(LISTING)
        excluded = opposite(product, size)
        products.update(product | other for other in second if not other & excluded)
    return absorb(products)


def negations(products: Iterable[int], size: int) -> Iterator[list[int]]:
    """By De Morgan's law, the negation of the first 0, 1, 2, ... products of a sum.

    From the minimal paths of a monotone system, the last is the sum of its minimal cuts.
    """
    negation = [0]
    yield negation
    for product in products:
        checkpoint("listing the minimal cuts")
        literals = opposite(product, size)
        # A term that already denies the product stays; any other takes on one of its literals.
        kept = [term for term in negation if term & literals]
        grown = [term for term in negation if not term & literals]
        grown = multiply(grown, [1 << bit for bit in bits(literals)], size)
        negation = kept + [term for term in grown if not _is_absorbed(term, kept)]
        yield negation


def given(products: Iterable[int], known: int, size: int) -> list[int]:
    """What is left of a sum once the literals of `known` hold."""
    excluded, unknown = opposite(known, size), ~known
    return absorb(product & unknown for product in products if not product & excluded)
