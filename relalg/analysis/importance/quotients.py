"""Evaluating quotients of probabilities, in the type of number that the question was asked in."""

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache
from typing import Any

import numpy as np
from flint import arb, fmpq, fmpq_mpoly

from relalg.algebra.balls import certain_floats, certain_integers, to_ball
from relalg.algebra.numbers import from_flint
from relalg.analysis.assignment import Assignment, Kind
from relalg.limits import checkpoint, reserve

# From each probability of working and the 1 of their ring to pairs (dividend, divisor). Both are
# multilinear with integer coefficients, and a divisor is the probability of some event.
Formula = Callable[[list[Any], Any], list[tuple[Any, Any]]]


def quotients(formula: Formula, assignment: Assignment, count: int) -> list[Any]:
    """The `count` values of the formula. x/0 is an infinity, and 0/0 is `math.nan`."""
    if assignment.kind is Kind.FRACTION:
        return _exact(formula, assignment.fractions())
    if assignment.kind is Kind.FLOAT:
        return _floats(formula, assignment.fractions())
    if assignment.kind is Kind.ARRAY:
        return _arrays(formula, assignment, count)
    return _expressions(formula, assignment)


def _exact(formula: Formula, probabilities: Sequence[Fraction]) -> list[Any]:
    def compute() -> list[Any]:
        pairs = formula(list(map(to_ball, probabilities)), arb(1))
        return [ball for pair in pairs for ball in pair]

    scale = math.prod(p.denominator for p in probabilities)
    reserve(scale.bit_length() * len(probabilities), "the exact values")
    integers = certain_integers(compute, scale)
    values: list[Any] = []
    for dividend, divisor in zip(integers[::2], integers[1::2], strict=True):
        checkpoint("reducing the fractions", len(values), len(integers) // 2)
        if divisor:
            values.append(from_flint(fmpq(dividend, divisor)))
        else:
            values.append(math.inf if dividend > 0 else -math.inf if dividend else math.nan)
    return values


def pattern(probabilities: Sequence[Any]) -> list[Fraction]:
    """Probabilities at which the same events can occur, and exact values are short."""
    return [Fraction(int(p)) if p in (0, 1) else Fraction(1, 2) for p in probabilities]


def _poles(formula: Formula, probabilities: Sequence[Any]) -> dict[int, float]:
    """The values whose divisor is 0, by position: no ball around it could show that."""
    values = _exact(formula, pattern(probabilities))
    return {index: value for index, value in enumerate(values) if isinstance(value, float)}


def _floats(formula: Formula, probabilities: Sequence[Fraction]) -> list[float]:
    if all(p.denominator == 1 for p in probabilities):
        # Most values are then 0, which takes balls many passes to tell from a tiny float.
        return list(map(float, _exact(formula, probabilities)))
    poles: dict[int, float] = {}
    find_poles = cache(lambda: poles.update(_poles(formula, probabilities)))

    def compute() -> list[Any]:
        pairs = formula(list(map(to_ball, probabilities)), arb(1))
        if not all(divisor > 0 for _, divisor in pairs):
            find_poles()
        return [arb(0) if index in poles else a / b for index, (a, b) in enumerate(pairs)]

    # A product of three such probabilities leaves too few of 128 bits.
    is_extreme = any(0 < min(p, 1 - p) < 1e-5 for p in set(probabilities))
    values = certain_floats(compute, 256 if is_extreme else 128)
    return [poles.get(index, value) for index, value in enumerate(values)]


def _arrays(formula: Formula, assignment: Assignment, count: int) -> list[Any]:
    size = math.prod(assignment.shape)
    reserve(8 * count * size, "the table of values")
    table = np.empty((count, *assignment.shape))
    columns = [
        np.broadcast_to(value, assignment.shape) if isinstance(value, np.ndarray) else value
        for value in assignment.values
    ]
    for done, index in enumerate(np.ndindex(assignment.shape)):
        checkpoint("going through the array", done, size)
        values = [column[index] if isinstance(column, np.ndarray) else column for column in columns]
        point = Assignment(Kind.FLOAT, values, assignment.of_failing)
        table[:, *index] = _floats(formula, point.fractions())
    return [table[row, ...] for row in range(count)]


def _expressions(formula: Formula, assignment: Assignment) -> list[Any]:
    import sympy

    from relalg.engine.symbolic import in_sympy, of_working

    def compute(inputs: list[Any], one: Any) -> list[Any]:
        pairs = formula(of_working(inputs, assignment.of_failing, one), one)
        return [term for pair in pairs for term in _cancelled(*pair)]

    values = assignment.expressions()
    terms = in_sympy(values, range(len(values)), compute)
    poles = {}
    if any(divisor is not sympy.S.One for divisor in terms[1::2]):
        given = [sympy.Rational(value) if value.is_Float else value for value in values]
        poles = _poles(formula, of_working(given, assignment.of_failing, 1))
    return [
        _symbolic_pole(poles[index]) if index in poles else dividend / divisor
        for index, (dividend, divisor) in enumerate(zip(terms[::2], terms[1::2], strict=True))
    ]


def _cancelled(dividend: Any, divisor: Any) -> tuple[Any, Any]:
    if not isinstance(divisor, fmpq_mpoly) or divisor.is_zero() or divisor.is_one():
        return dividend, divisor
    checkpoint("reducing the fractions")
    common = dividend.gcd(divisor)
    # The lowest term of the divisor is made positive, as that of a probability is.
    common *= 1 if (divisor / common).coeffs()[-1] > 0 else -1
    return dividend / common, divisor / common


def _symbolic_pole(value: float) -> Any:
    import sympy

    return value if math.isnan(value) else sympy.oo if value > 0 else -sympy.oo
