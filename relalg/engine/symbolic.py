"""Running a plan on sympy values."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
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

    `of_failing` marks the values that are probabilities of failing.
    """

    def compute(inputs: list[Any], one: Any) -> list[Any]:
        shares = [Share(p, one) for p in of_working(inputs, of_failing, one)]
        result = weight_in_ring(
            plan, shares, one, lambda diagram, weights: fold_objects(diagram, weights, one)
        )
        return [result if works else one - result]

    return in_sympy(values, plan.used_components(), compute)[0]


def of_working(values: Sequence[Any], of_failing: Sequence[bool], one: Any) -> list[Any]:
    pairs = zip(values, of_failing, strict=True)
    return [one - value if failing else value for value, failing in pairs]


def in_sympy(
    values: Sequence[Any], positions: Iterable[int], compute: Callable[[list[Any], Any], list[Any]]
) -> list[Any]:
    """The results of `compute(values, one)`, which are multilinear in the values at `positions`.

    It is run in the ring that suits: the results are expanded in the distinct values where that
    is short, and otherwise keep the nesting of the system.
    """
    used = [values[position] for position in positions]
    degrees = Counter(value for value in used if not (value.is_Rational or value.is_Float))
    terms = math.prod(degree + 1 for degree in degrees.values())
    if terms > _MOST_TERMS_PREFERRED:
        lengths = [result.symbols for result in compute([_Length(1)] * len(values), _Length(0))]
        is_nested = sum(lengths) < terms * len(lengths)
        # Nested results share their parts, so many take little more room than one.
        if (max(lengths, default=0) if is_nested else terms * len(lengths)) > _MOST_TERMS:
            raise TooLarge(f"the expression would have over {_MOST_TERMS:,} terms; {_ADVICE}")
        if is_nested:
            try:
                return compute(list(values), sympy.Integer(1))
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
    precision = min((value._prec for value in used if value.is_Float), default=None)
    results = compute(inputs, context.constant(1))
    return [_written(result, list(degrees), precision) for result in results]


def _written(polynomial: Any, bases: Sequence[Any], precision: int | None) -> Any:
    summands: list[Any] = []
    for powers, coefficient in polynomial.to_dict().items():
        checkpoint("writing the expression", len(summands), len(polynomial))
        number = sympy.Rational(int(coefficient.p), int(coefficient.q))
        factors = (base ** int(power) for base, power in zip(bases, powers, strict=False) if power)
        rounded = number if precision is None else sympy.Float(number, precision=precision)
        summands.append(sympy.Mul(rounded, *factors))
    return sympy.Add(*summands)


def _rational(value: Any) -> Any:
    """A number as an `fmpq`. Other values belong to components that the plan does not use."""
    number = sympy.Rational(value if value.is_Rational or value.is_Float else 0)
    return fmpq(int(number.p), int(number.q))


@dataclass(frozen=True, slots=True)
class _Length:
    """Stands in for an expression, to count its symbols before it is built."""

    symbols: int

    def __add__(self, other: "_Length") -> "_Length":
        return _Length(min(self.symbols + other.symbols, 2 * _MOST_TERMS))

    __sub__ = __mul__ = __add__
