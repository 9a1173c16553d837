"""Running a plan on sympy values."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import sympy
from flint import fmpq, fmpq_mpoly_ctx

from relalg.engine.evaluate import Share, weight_in_ring
from relalg.engine.fold import fold_objects
from relalg.engine.plan import Plan
from relalg.errors import TooLarge
from relalg.limits import checkpoint

_MOST_TERMS_PREFERRED = 1 << 14
_MOST_TERMS = 5_000_000
_ADVICE = "give numbers to most components, or one symbol to many"


def plan_expression(
    plan: Plan, values: Sequence[Any], of_failing: Sequence[bool], works: bool
) -> Any:
    """The probability that the system works, or fails, from one sympy value for each component.

    `of_failing` marks the values that are probabilities of failing. The result is expanded in the
    distinct values where that is short, and otherwise keeps the nesting of the system.
    """
    used = [values[component] for component in plan.used_components()]
    degrees = Counter(value for value in used if not (value.is_Rational or value.is_Float))
    terms = math.prod(degree + 1 for degree in degrees.values())
    if terms > _MOST_TERMS_PREFERRED:
        length = _in_ring(plan, [_Length(1)] * len(values), of_failing, _Length(0), works).symbols
        if min(terms, length) > _MOST_TERMS:
            raise TooLarge(f"the expression would have over {_MOST_TERMS:,} terms; {_ADVICE}")
        if length < terms:
            try:
                return _in_ring(plan, values, of_failing, sympy.Integer(1), works)
            except RecursionError:
                raise TooLarge(
                    f"the expression is nested too deeply for sympy; {_ADVICE}"
                ) from None

    context = fmpq_mpoly_ctx.get([f"x{index}" for index in range(len(degrees) or 1)], "lex")
    generators = dict(zip(degrees, context.gens(), strict=False))
    inputs = [
        generators[value] if value in generators else context.constant(_rational(value))
        for value in values
    ]
    expanded = _in_ring(plan, inputs, of_failing, context.constant(1), works)
    precision = min((value._prec for value in used if value.is_Float), default=None)
    summands: list[Any] = []
    for powers, coefficient in expanded.to_dict().items():
        checkpoint("writing the expression", len(summands), len(expanded))
        number = sympy.Rational(int(coefficient.p), int(coefficient.q))
        factors = (
            value ** int(power) for value, power in zip(degrees, powers, strict=False) if power
        )
        rounded = number if precision is None else sympy.Float(number, precision=precision)
        summands.append(sympy.Mul(rounded, *factors))
    return sympy.Add(*summands)


def _rational(value: Any) -> Any:
    """A number as an `fmpq`. Other values belong to components that the plan does not use."""
    number = sympy.Rational(value if value.is_Rational or value.is_Float else 0)
    return fmpq(int(number.p), int(number.q))


def _in_ring(
    plan: Plan, values: Sequence[Any], of_failing: Sequence[bool], one: Any, works: bool
) -> Any:
    shares = [
        Share(one - value if failing else value, one)
        for value, failing in zip(values, of_failing, strict=True)
    ]
    result = weight_in_ring(
        plan, shares, one, lambda diagram, weights: fold_objects(diagram, weights, one)
    )
    return result if works else one - result


@dataclass(frozen=True, slots=True)
class _Length:
    """Stands in for an expression, to count its symbols before it is built."""

    symbols: int

    def __add__(self, other: "_Length") -> "_Length":
        return _Length(min(self.symbols + other.symbols, 2 * _MOST_TERMS))

    __sub__ = __mul__ = __add__
