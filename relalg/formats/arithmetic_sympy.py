"""One step of arithmetic in sympy, refused if sympy could not finish with its result.

sympy walks expressions by recursion, tests whole numbers for primality, factors those under a
root, and finds the minimal polynomial of a root in order to tell its sign.
"""

import math
from typing import Any, NamedTuple

import sympy

from relalg.algebra.numbers import LARGEST_EXPONENT, parse_number
from relalg.errors import InputError
from relalg.formats.arithmetic_syntax import HIGHEST_DEGREE, Step

DEEPEST_EXPRESSION = 50
MOST_DIGITS = 2_000
_MOST_DIGITS_UNDER_A_ROOT = 300
_HIGHEST_ROOT = 1000


class Sized(NamedTuple):
    """An expression, with bounds on the digits of its numbers, on its degree and on its depth."""

    value: Any
    digits: float
    degree: float
    depth: int


def apply(step: Step, operands: list[Sized]) -> Sized:
    values = [operand.value for operand in operands]
    depth = 1 + max((operand.depth for operand in operands), default=0)
    if depth > DEEPEST_EXPRESSION:
        raise InputError(f"the formula is more than {DEEPEST_EXPRESSION} levels deep")
    combine = max if step.operation == "sum" else sum
    digits = combine([0.0, *(operand.digits for operand in operands)])
    degree = combine([0.0, *(operand.degree for operand in operands)])
    match step.operation, step.text:
        case "number", text:
            value = sympy.Rational(parse_number(text))
        case "name", name:
            value, degree = sympy.Symbol(name), 1
        case "sum", _:
            denominators = {int(term.as_coeff_Mul(rational=True)[0].q) for term in values}
            common = 1
            for denominator in denominators:
                common = math.lcm(common, denominator)
                _check_digits(math.log10(common))
            value = sympy.Add(*values)
        case "product", _:
            _check_digits(digits)
            value = sympy.Mul(*values)
        case "negate", _:
            value = -values[0]
        case "invert", _:
            value = 1 / values[0]
        case "call", "exp":
            if values[0].has(sympy.log):  # sympy turns exp(n log x) into x^n.
                _check_digits(digits * _largest_power(values[0]))
                values[0] = _without_high_roots(values[0])
            elif values[0].is_number:
                _largest_power(values[0])
            value = sympy.exp(values[0])
        case "call", "log" | "ln":
            value = sympy.log(values[0])
        case _:
            base, exponent = operands[0], values[1] if values[1:] else sympy.S.Half
            power = _largest_power(exponent)
            digits, degree = base.digits * power, base.degree * power
            _check_digits(digits)
            if degree > HIGHEST_DEGREE:
                raise InputError(f"the formula has a degree beyond {HIGHEST_DEGREE:,}")
            if not exponent.is_Integer:
                _check_digits(base.digits, _MOST_DIGITS_UNDER_A_ROOT)
            value = base.value ** (_without_high_roots(exponent) if base.digits else exponent)
    if value.has(sympy.nan, sympy.zoo):
        raise InputError("the formula divides by zero, or takes the logarithm of zero")
    if not value.is_Rational:
        return Sized(value, digits, degree, depth)
    _check_digits(digits := math.log10(max(abs(int(value.p)), int(value.q))))
    return Sized(value, digits, 0, 0)


def _largest_power(exponent: Any) -> float:
    """A bound on the powers that sympy may work out when it is given this exponent."""
    ratios = exponent.atoms(sympy.Rational)
    sizes = [abs(number.evalf(9)) for number in ([exponent] if exponent.is_number else ratios)]
    if not all(size.is_Number and size <= LARGEST_EXPONENT for size in sizes):
        raise InputError(f"an exponent in the formula is beyond {LARGEST_EXPONENT:,}")
    return float(max([1, *sizes]))


def _without_high_roots(exponent: Any) -> Any:
    """A fitted shape such as 1.23456789 becomes a Float: as a ratio it is a root of degree 10^8."""
    high = (ratio for ratio in exponent.atoms(sympy.Rational) if ratio.q > _HIGHEST_ROOT)
    return exponent.xreplace({x: sympy.Float(x, 30 + int(math.log10(x.q))) for x in high})


def _check_digits(digits: float, most: int = MOST_DIGITS) -> None:
    if digits > most:
        raise InputError(f"a number in the formula would have more than {most:,} digits")
