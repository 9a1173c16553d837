"""Convolutional codes of rate 1/n, and their distance spectra."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache, reduce
from typing import Any

from flint import nmod_poly

from relalg.errors import InputError, quoted
from relalg.limits import budgeted, checkpoint
from relalg.survivability.quantities import whole_within

LONGEST_CONSTRAINT = 15
MOST_GENERATORS = 8
MOST_TERMS = 30


@budgeted
def distance_spectrum(code: str | Iterable[str] = "171,133", terms: int = 5) -> dict[int, int]:
    """a_d, the number of error events at Hamming distance d, for the first `terms` that occur.

    `code` holds the generators in octal, as text; "1" is no coding. An error event leaves the zero
    state once and ends on its return. The cost is exponential in the constraint length.

    >>> distance_spectrum("7,5", terms=3)
    {5: 1, 6: 2, 7: 4}
    """
    terms = whole_within(terms, "the number of terms", 1, MOST_TERMS)
    return dict(_spectrum(generators(code), terms))


def generators(code: object) -> tuple[int, ...]:
    """The taps of each output, as the bits of an odd number."""
    given = re.split(r"[\s,;]+", code.strip("() ")) if isinstance(code, str) else code
    words: list[Any] = list(given) if isinstance(given, Iterable) else [given]
    # The integer 171 could be meant in octal or in decimal.
    if not all(isinstance(word, str) and re.fullmatch("0*[1-7][0-7]*", word) for word in words):
        raise InputError(f"give the code as octal text such as '171,133', not {quoted(code)}")
    # Zeros at the end only delay an output; some tables pad generators with them.
    taps = tuple(value // (value & -value) for value in (int(word, 8) for word in words))
    if not 0 < len(taps) <= MOST_GENERATORS or max(taps).bit_length() > LONGEST_CONSTRAINT:
        raise InputError(
            f"a code has 1 to {MOST_GENERATORS} generators of at most {LONGEST_CONSTRAINT} bits"
        )
    polynomials = (nmod_poly([int(bit) for bit in f"{value:b}"], 2) for value in taps)
    if reduce(nmod_poly.gcd, polynomials).degree() > 0:
        raise InputError(f"the code {quoted(code)} is catastrophic: its generators share a factor")
    return taps


@lru_cache(maxsize=32)
def _spectrum(taps: tuple[int, ...], terms: int) -> tuple[tuple[int, int], ...]:
    states = 1 << max(taps).bit_length() - 1
    # The paths that have left the zero state, by their weight and then by their present state.
    paths: defaultdict[int, Counter[int]] = defaultdict(Counter)

    def extend(register: int, weight: int, count: int) -> None:
        weight += sum((register & value).bit_count() & 1 for value in taps)
        paths[weight][register % states] += count

    extend(1, 0, 1)
    spectrum: Counter[int] = Counter()
    while paths and (len(spectrum) < terms or min(paths) in spectrum):
        checkpoint("finding the distance spectrum", len(spectrum), terms)
        weight = min(paths)
        for state, count in paths.pop(weight).items():
            if state:
                extend(2 * state, weight, count)
                extend(2 * state + 1, weight, count)
            else:
                spectrum[weight] += count
    return tuple(spectrum.items())
