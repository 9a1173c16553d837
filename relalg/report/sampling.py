"""The points at which a curve is drawn, and its values there."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.algebra.numbers import exact_probability
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.errors import InputError, quoted
from relalg.limits import checkpoint

Floats = NDArray[np.float64]
Function = Callable[[Floats], Floats]

_POINTS = 241
_DECADES_OF_Q = 4


def checked_range(p_range: Any) -> tuple[float, float]:
    if isinstance(p_range, str) or not hasattr(p_range, "__len__") or len(p_range) != 2:
        raise InputError(f"the range of p must be a pair such as (0.9, 1), not {quoted(p_range)}")
    low, high = (float(exact_probability(end)) for end in p_range)
    if low >= high:
        raise InputError(f"the range of p must rise, but goes from {low} to {high}")
    return low, high


def linear_grid(low: float, high: float) -> Floats:
    """Values of p, closest at the ends, where a curve of high degree turns sharply."""
    shares = np.sin(np.linspace(0, np.pi / 2, _POINTS)) ** 2
    return np.asarray(np.clip(low + (high - low) * shares, low, high))


def logarithmic_grid(low: float, high: float) -> Floats:
    """Values of q, each of which is exactly 1 - p for a float p in the range."""
    least = 1 - high or (1 - low) / 10**_DECADES_OF_Q
    q = 1 - (1 - np.geomspace(least, 1 - low, _POINTS // 2))
    return np.unique(q[q > 0])


def curves_of(polynomial: ReliabilityPolynomial) -> tuple[Function, Function]:
    """R and 1 - R as functions of p. A point takes linear time in floats, at any degree."""
    working, failed, states = polynomial.counts, [], 1
    for size, count in enumerate(working):
        failed.append(states - count)
        states = states * (len(working) - 1 - size) // (size + 1)
    if min(*working, *failed) < 0:  # The polynomial is that of no system with so many components.
        return polynomial, polynomial.complement()
    return partial(_from_counts, working), partial(_from_counts, failed)


def _from_counts(counts: Sequence[int], points: Floats) -> Floats:
    """The sum of N_k p^k q^(m-k). Terms go by logarithms, as their factors pass a float's range."""
    logarithms = np.array([math.log(count) if count else -math.inf for count in counts])
    sizes = np.arange(len(counts))
    values: list[float] = []
    for p in points:
        checkpoint("drawing the curves", len(values), len(points))
        if p in (0, 1):
            values.append(counts[-1 if p else 0])
        else:
            values.append(np.exp(logarithms + sizes * np.log(p) + sizes[::-1] * np.log1p(-p)).sum())
    return np.minimum(values, 1.0)
