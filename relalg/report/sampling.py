"""The values of p and q at which a curve is drawn."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from relalg.algebra.numbers import exact_probability
from relalg.errors import InputError, quoted

Floats = NDArray[np.float64]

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
