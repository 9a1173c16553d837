"""Rates of failure and repair, checked and brought to exact values."""

import math
from collections.abc import Mapping
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple

from relalg.algebra.expressions import rationalised
from relalg.algebra.numbers import exact_number, is_symbolic
from relalg.analysis.assignment import Kind, by_position
from relalg.errors import InputError, first_of, quoted
from relalg.model.system import System, require_system


class Rates(NamedTuple):
    """A Fraction or a sympy expression for each component, and the type of answer they ask for."""

    kind: Kind
    values: list[Any]


def read_rates(system: System, given: Any, what: str, exact: bool) -> Rates:
    """One value for all components, or a mapping that holds each. Floats are read as they print."""
    size = len(require_system(system).components)
    if not isinstance(given, Mapping) and not hasattr(given, "to_dict"):
        return Rates(_kind(given, exact), [_checked(given, what)] * size)
    chosen = by_position(system, given, lambda value: _checked(value, what), f"{what}s")
    kind = max((_kind(value, exact) for _, value in given.items()), default=Kind.FRACTION)
    if missing := [name for i, name in enumerate(system.components) if i not in chosen]:
        raise InputError(f"no {what} is given for {first_of(missing)}")
    return Rates(kind, [chosen[position] for position in range(size)])


def _checked(value: Any, what: str) -> Any:
    if is_symbolic(value):
        import sympy

        is_rate = isinstance(value, sympy.Expr) and not value.has(sympy.nan, sympy.oo, sympy.zoo)
        if is_rate and value.is_commutative and value.is_nonnegative is not False:
            return rationalised(value)
    elif not isinstance(value, float) or math.isfinite(value):
        number: Fraction = exact_number(value)
        if number >= 0:
            return number
    raise InputError(f"the {what} {quoted(value)} is not a finite number from 0")


def _kind(value: Any, exact: bool) -> Kind:
    if is_symbolic(value):
        return Kind.SYMBOLIC
    is_float = isinstance(value, Real) and not isinstance(value, Rational)
    return Kind.FLOAT if is_float and not exact else Kind.FRACTION
