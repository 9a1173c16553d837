"""Confidence intervals: for a share of failures, and for a mean of uneven weights."""

import math
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from relalg.limits import checkpoint

# Binomial terms further than this many standard deviations from the last are negligible.
_REACH = 12
_HALVINGS = 60


def clopper_pearson(count: int, samples: int, confidence: float) -> tuple[float, float]:
    """The exact interval for a probability whose event occurred `count` times.

    >>> [round(end, 4) for end in clopper_pearson(0, 100, 0.95)]
    [0.0, 0.0362]
    """
    tail = (1 - confidence) / 2
    low = _logistic(-_largest_log_odds(samples - count, samples, tail)) if count else 0.0
    high = _logistic(_largest_log_odds(count, samples, tail)) if count < samples else 1.0
    return low, high


def _logistic(log_odds: float) -> float:
    return 1 / (1 + math.exp(-log_odds))


def _largest_log_odds(count: int, samples: int, tail: float) -> float:
    """Of the probability at which `count` events or fewer have the probability `tail`."""
    reach = _REACH * math.isqrt(min(count, samples - count)) + 4 * _REACH
    counts = np.arange(max(0, count - reach), min(samples, count + 3 * reach) + 1, dtype=float)
    # The terms are known by their ratios, and add up to one.
    log_ways = np.cumsum(np.log([1, *((samples - counts[:-1]) / counts[1:])]))
    low, high = -100.0, 100.0
    for _ in range(_HALVINGS):
        checkpoint("finding the confidence interval")
        middle = (low + high) / 2
        logs = log_ways + middle * (counts - count)
        terms = np.exp(logs - logs.max())
        if terms[counts <= count].sum() > tail * terms.sum():
            low = middle
        else:
            high = middle
    return high


class Weights(NamedTuple):
    """The sum and the sum of squares of weights, in units of the largest: exp(`log_unit`)."""

    log_unit: float = -math.inf
    total: float = 0.0
    squares: float = 0.0

    @classmethod
    def of(cls, logarithms: NDArray[np.float64]) -> "Weights":
        weights = np.exp(logarithms - logarithms.max())
        return cls(float(logarithms.max()), float(weights.sum()), float((weights**2).sum()))

    def joined(self, other: "Weights") -> "Weights":
        smaller, larger = sorted([self, other])
        scale = math.exp(smaller.log_unit - larger.log_unit)
        total, squares = smaller.total * scale, smaller.squares * scale**2
        return Weights(larger.log_unit, larger.total + total, larger.squares + squares)

    @property
    def effective_count(self) -> float:
        """The number of equal weights that would be as informative (Kish), the largest aside."""
        return (self.total - 1) ** 2 / (self.squares - 1) if self.squares > 1 else 0.0

    def mean(self, samples: int, confidence: float) -> tuple[float, float, float]:
        """The mean, and the ends of its interval.

        The normal interval falls short where large weights are rare. So it is given only half of
        the allowed chance to miss, its upper end allows for a further weight as large as the
        largest, and its lower end for a further one of zero.
        """
        z = -NormalDist().inv_cdf((1 - confidence) / 4)
        spread = max(0, self.squares - self.total**2 / samples)
        low = self.total - z * math.sqrt(spread) - self.total / samples
        high = self.total + z * math.sqrt(spread + 1) + 1
        unit = math.exp(self.log_unit) / samples
        value, low, high = (min(1.0, max(0.0, end * unit)) for end in (self.total, low, high))
        # An unreliability too small for a float is still not zero.
        return value, low, max(high, math.ulp(0))
