"""Long integers by their residues: one pass of the kernel in words for each modulus."""

import math
import operator
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from typing import Any

import numpy as np
from flint import fmpz
from numpy.typing import NDArray

from relalg.limits import checkpoint, memory_left, processor_count, reserve

_RESTORING = "restoring the coefficients"
_BYTES_OF_A_SMALL_BATCH = 1 << 25
_VALUES_A_CALL = 1 << 14


def moduli_for(bits: float, modulus_bits: int) -> list[int]:
    """Primes of `modulus_bits` bits whose product exceeds 2^`bits`."""
    primes: list[int] = []
    candidate, covered = (1 << modulus_bits) - 1, 0.0
    while covered <= bits:
        if fmpz(candidate).is_prime():
            primes.append(candidate)
            covered += math.log2(candidate)
        candidate -= 2
    return primes


def batches(moduli: Sequence[int], bytes_a_pass: int, what: str) -> Iterator[Sequence[int]]:
    """The moduli in groups that run side by side: one a processor, or more if passes are small."""
    reserve(bytes_a_pass, what)
    size = max(processor_count(), _BYTES_OF_A_SMALL_BATCH // bytes_a_pass)
    if min(size, len(moduli)) * bytes_a_pass > _BYTES_OF_A_SMALL_BATCH // 32:
        size = max(1, min(size, int(0.8 * memory_left()) // bytes_a_pass))
    for begin in range(0, len(moduli), size):
        yield moduli[begin : begin + size]


@contextmanager
def side_by_side() -> Iterator[Callable[[Sequence[Callable[[], Any]], bool], Any]]:
    """Gives `run(calls, in_threads)`, which makes every call and returns the first one's result."""
    with ThreadPoolExecutor(processor_count()) as pool:

        def run(calls: Sequence[Callable[[], Any]], in_threads: bool) -> Any:
            spread = pool.map if in_threads and len(calls) > 1 else map
            first, *_ = spread(operator.call, calls)
            return first

        yield run


def restored(residues: Sequence[NDArray[Any]], moduli: Sequence[int]) -> list[int]:
    """The integers nearest to zero that have these residues."""
    product = math.prod(moduli)
    reserve(len(residues[0]) * (64 + product.bit_length() // 4), _RESTORING)
    units = [product // modulus * pow(product // modulus, -1, modulus) for modulus in moduli]
    values: list[int] = []
    step = max(1, _VALUES_A_CALL // len(moduli))
    for begin in range(0, len(residues[0]), step):
        checkpoint(_RESTORING, begin, len(residues[0]))
        part = np.array([row[begin : begin + step] for row in residues]).astype(object)
        total = np.array(units, object) @ part
        values += ((total + product // 2) % product - product // 2).tolist()
    return values
