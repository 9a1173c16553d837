"""What `bounds` and `simulate` share: intervals, and the probabilities that they are asked at."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from relalg.analysis.assignment import Assignment, Kind, assign
from relalg.errors import InputError, TooLarge
from relalg.limits import ADVICE
from relalg.model.system import System

UNIT_ROUNDOFF = Fraction(1, 2**53)


@dataclass(frozen=True)
class Interval:
    """The numbers from `low` to `high`, both included; `in` tests for one."""

    low: Any
    high: Any

    @property
    def width(self) -> Any:
        """`high` - `low`."""
        return self.high - self.low

    def __contains__(self, value: Any) -> bool:
        return bool(self.low <= value <= self.high)


def float_below(value: Fraction) -> float:
    nearest = float(value)
    return nearest if nearest <= value else math.nextafter(nearest, -math.inf)


def float_above(value: Fraction) -> float:
    return -float_below(-value) + 0.0


def rounding_allowance(component_count: int) -> Fraction:
    """The share of its value by which `reliability`, held against an interval, may be off."""
    return (component_count + 4) * UNIT_ROUNDOFF


def minus_log(chance: Fraction) -> float:
    """With all its digits, however near to 0 or to 1 the chance is."""
    if 2 * chance > 1:
        return -math.log1p(chance - 1)
    return math.log(chance.denominator) - math.log(chance.numerator)


@contextmanager
def advising(way_out: str) -> Iterator[None]:
    """The usual advice of `TooLarge` points to `bounds` and `simulate`, so these give their own."""
    try:
        yield
    except TooLarge as error:
        advice = f"raise the limits (--memory, --seconds), or {way_out}"
        error.args = (str(error).replace(ADVICE, advice),)
        raise


def assign_numbers(system: System, p: Any, q: Any, question: str) -> Assignment:
    """`assign`, for a question that takes one number for each component."""
    assignment = assign(system, p, q)
    if assignment.kind is Kind.ARRAY:
        raise InputError(f"{question} takes one probability for each component, not an array")
    if assignment.kind is Kind.SYMBOLIC:
        if not all(getattr(value, "is_Rational", True) for value in assignment.values):
            raise InputError(f"{question} takes numbers, not sympy expressions")
        return assign(system, p, q, exact=True)
    return assignment
