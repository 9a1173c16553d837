"""Probabilities of failure at a time. Fractions in and out; a step with no exact value is rounded.

Each law keeps about 15 digits of whichever is smaller, the probability or its complement.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from relalg.algebra.numbers import MOST_DIGITS, exact_number, nearest_float
from relalg.errors import InputError

MOST_BITS = MOST_DIGITS * 10 // 3
_LINEAR_BELOW = Fraction(1, 10**20)


def rounded(function: Callable[..., float]) -> Callable[..., Fraction]:
    """A function of floats, as one of Fractions."""
    return lambda *values: exact_number(function(*map(float, values)))


def exp(x: Fraction) -> Fraction:
    if abs(x) < _LINEAR_BELOW:
        return 1 + x
    if abs(x) < 1:
        return 1 + exact_number(math.expm1(x))
    return exact_number(math.exp(nearest_float(x)))


def power(base: Fraction, exponent: Fraction) -> Fraction:
    if exponent.denominator == 1 and bits(base) * abs(exponent) < MOST_BITS // 100:
        return base ** int(exponent)
    return rounded(math.pow)(base, exponent)


def bits(value: Fraction) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def exponential(rate: Fraction, time: Fraction) -> Fraction:
    require(rate >= 0 and time >= 0, "a rate or a time cannot be negative")
    return 1 - exp(-rate * time)


def repairable(on_demand: Fraction, rate: Fraction, repair: Fraction, time: Fraction) -> Fraction:
    """The GLM law: from `on_demand` at time 0 towards rate / (rate + repair)."""
    require(0 <= on_demand <= 1, "the probability of failure on demand is not between 0 and 1")
    require(rate >= 0 and repair >= 0, "a rate cannot be negative")
    settled = exponential(rate + repair, time)
    return on_demand * (1 - settled) + (settled and settled * rate / (rate + repair))


def weibull(scale: Fraction, shape: Fraction, shift: Fraction, time: Fraction) -> Fraction:
    require(scale > 0 and shape > 0, "the scale and shape of a Weibull law must be positive")
    require(shift >= 0 and time >= 0, "a time cannot be negative")
    return 1 - exp(-power(max(time - shift, Fraction(0)) / scale, shape))


def require(condition: bool, cause: str) -> None:
    if not condition:
        raise InputError(cause)
