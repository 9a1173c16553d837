"""With constant failure rates, R(t) is a sum of terms c * exp(-rate * t)."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpz_mpoly_ctx

from relalg.analysis.compiling import compile_system
from relalg.analysis.engine_solver import NODE_COST_OF_EXACT_ANSWERS
from relalg.analysis.reliability import polynomial
from relalg.engine.evaluate import Share, weight_in_ring
from relalg.engine.fold import fold_objects
from relalg.errors import TooLarge
from relalg.limits import checkpoint
from relalg.model.system import System

MOST_TERMS = 1 << 17


def exponential_terms(system: System, rates: Sequence[Any]) -> list[tuple[int, Any]]:
    """The pairs (c, rate), from a Fraction or a sympy expression for each component."""
    if len(set(rates)) == 1:
        coefficients = polynomial(system).coefficients
        return [(c, power * rates[0]) for power, c in enumerate(coefficients) if c]
    # Rates that are rational multiples of one another are powers of one variable, so that terms
    # with equal sums merge as they arise.
    multiples = [_multiple(rate) for rate in rates]
    variables = {unit: index for index, unit in enumerate(dict.fromkeys(u for _, u in multiples))}
    step = Fraction(
        math.gcd(*(factor.numerator for factor, _ in multiples)) or 1,
        math.lcm(*(factor.denominator for factor, _ in multiples)),
    )
    context = fmpz_mpoly_ctx.get(("x", len(variables) or 1), "lex")
    generators, one = context.gens(), _Guarded(context.constant(1))
    shares = [
        Share(_Guarded(generators[variables[unit]] ** int(factor / step)), one)
        for factor, unit in multiples
    ]
    plan = compile_system(system, NODE_COST_OF_EXACT_ANSWERS)
    total = weight_in_ring(plan, shares, one, partial(fold_objects, one=one))
    terms: list[tuple[int, Any]] = []
    for powers, coefficient in total.value.terms():
        checkpoint("writing the terms", len(terms), len(total.value))
        parts = (step * int(n) * unit for n, unit in zip(powers, variables, strict=False) if n)
        terms.append((int(coefficient), sum(parts, Fraction(0))))
    return terms


def _multiple(rate: Any) -> tuple[Fraction, Any]:
    """The rate as a rational factor from 0, times a unit."""
    if isinstance(rate, Fraction):
        return rate, 1
    factor, unit = rate.as_coeff_Mul(rational=True)
    return Fraction(abs(int(factor.p)), int(factor.q)), -unit if factor < 0 else unit


@dataclass(frozen=True, slots=True)
class _Guarded:
    """An `fmpz_mpoly` that refuses to grow too long, before FLINT runs out of memory."""

    value: Any

    def __post_init__(self) -> None:
        checkpoint("adding up the exponentials")
        _require_few(len(self.value))

    def __add__(self, other: _Guarded) -> _Guarded:
        return _Guarded(self.value + other.value)

    def __sub__(self, other: _Guarded) -> _Guarded:
        return _Guarded(self.value - other.value)

    def __mul__(self, other: _Guarded) -> _Guarded:
        if (pairs := len(self.value) * len(other.value)) > 64 * MOST_TERMS:
            degrees = zip(self.value.degrees(), other.value.degrees(), strict=True)
            _require_few(min(pairs, math.prod(int(a + b) + 1 for a, b in degrees)))
        return _Guarded(self.value * other.value)


def _require_few(terms: int) -> None:
    if terms > MOST_TERMS:
        raise TooLarge(
            f"R(t) is a sum of over {MOST_TERMS:,} exponentials; give the rates as floats, or "
            "fewer different ones"
        )
