"""Arithmetic in text to sympy expressions and to polynomials, with no `eval`."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple, TypeVar

from flint import fmpq_poly

from relalg.algebra.numbers import MOST_DIGITS, from_flint, parse_number, to_flint
from relalg.errors import InputError, quoted
from relalg.formats.arithmetic_syntax import HIGHEST_DEGREE, Step, steps
from relalg.limits import budgeted, checkpoint

MOST_POLYNOMIAL_BITS = 2**29

_Value = TypeVar("_Value")


@budgeted
def parse_expression(text: str) -> Any:
    """A sympy expression with exact numbers, in which every name is a plain `Symbol`.

    Powers are `^` or `**`, and `*` may be left out. The functions are exp, log, ln and sqrt, and
    `e^x` is exp(x). LaTeX's braces, `\\frac`, `\\cdot` and `\\left` are understood.

    >>> parse_expression("0.9 exp(-(t/eta)^beta) + 2E")
    2*E + 9*exp(-(t/eta)**beta)/10
    """
    program = steps(text)
    from relalg.formats.arithmetic_sympy import apply

    try:
        return _evaluated(program, apply).value
    except ArithmeticError:  # sympy's numerical checks can divide by a difference that they lost.
        raise InputError(f"cannot work out the value of {quoted(text)}") from None


@budgeted
def parse_polynomial(text: str) -> list[Fraction]:
    """The coefficients from p^0 upward of a polynomial in p and q = 1 - p; zero is `[0]`.

    The syntax is that of `parse_expression`, and `pq` is p*q. sympy is not used.

    >>> [int(value) for value in parse_polynomial("p^{3} + 3p^2(1-p)")]
    [0, 0, 3, -2]
    """
    polynomial = _expanded(_evaluated(steps(text, letters="pq"), _polynomial))
    return [from_flint(value) for value in polynomial.coeffs()] or [Fraction(0)]


def _evaluated(program: list[Step], apply: Callable[[Step, list[_Value]], _Value]) -> _Value:
    stack: list[_Value] = []
    for done, step in enumerate(program):
        checkpoint("working out the formula", done, len(program))
        start = len(stack) - step.arity
        stack[start:] = [apply(step, stack[start:])]
    return stack[0]


class _Factored(NamedTuple):
    """p^of_p q^of_q times an `fmpq_poly`, so that high powers are expanded as late as possible."""

    rest: Any
    of_p: int = 0
    of_q: int = 0


_ONE, _Q = fmpq_poly([1]), fmpq_poly([1, -1])


def _polynomial(step: Step, operands: list[_Factored]) -> _Factored:
    match step.operation:
        case "number":
            return _Factored(_ONE * to_flint(parse_number(step.text)))
        case "name" if step.text in ("p", "q"):
            return _Factored(_ONE, int(step.text == "p"), int(step.text == "q"))
        case "negate":
            return operands[0]._replace(rest=-operands[0].rest)
        case "invert":
            if (divisor := _constant(operands[0], "a divisor")) == 0:
                raise InputError("the formula divides by zero")
            return _Factored(_ONE / to_flint(divisor))
        case "sum":
            total = _balanced(operands, _add)
            return _Factored(_ONE, total.of_p, total.of_q + 1) if total.rest == _Q else total
        case "product":
            return _balanced(operands, _multiply)
        case "power":
            return _power(operands[0], _constant(operands[1], "an exponent"))
    raise InputError(f"a polynomial in p and q = 1 - p cannot hold {quoted(step.text)}")


def _balanced(values: list[_Value], join: Callable[[_Value, _Value], _Value]) -> _Value:
    """Join neighbours in rounds, so that most of the work is on short polynomials."""
    while values[1:]:
        values = [*map(join, values[::2], values[1::2]), *values[len(values) // 2 * 2 :]]
    return values[0]


def _expanded(value: _Factored, of_p: int = 0, of_q: int = 0) -> Any:
    """The value divided by p^of_p q^of_q, as an `fmpq_poly`."""
    checkpoint("working out the formula")
    n = value.of_q - of_q
    _check_size(value.of_p - of_p, len(value.rest) + n, _bits(value) + n)
    return (value.rest * _Q**n if n else value.rest).left_shift(value.of_p - of_p)


def _add(a: _Factored, b: _Factored) -> _Factored:
    common = min(a.of_p, b.of_p), min(a.of_q, b.of_q)
    if a.rest.denom() != b.rest.denom():
        _check_size(0, len(a.rest) + len(b.rest), _bits(a) + _bits(b))
    return _Factored(_expanded(a, *common) + _expanded(b, *common), *common)


def _multiply(a: _Factored, b: _Factored) -> _Factored:
    checkpoint("working out the formula")
    of_p, of_q = a.of_p + b.of_p, a.of_q + b.of_q
    _check_size(of_p + of_q, len(a.rest) + len(b.rest) - 1, _bits(a) + _bits(b))
    return _Factored(a.rest * b.rest, of_p, of_q)


def _power(base: _Factored, exponent: Fraction) -> _Factored:
    if exponent > HIGHEST_DEGREE:
        raise InputError(f"an exponent in the formula is beyond {HIGHEST_DEGREE:,}")
    if exponent < 0 or exponent.denominator != 1:
        raise InputError("the exponents of a polynomial are whole numbers from 0")
    n = int(exponent)
    _check_size((base.of_p + base.of_q) * n, (len(base.rest) - 1) * n + 1, _bits(base) * n)
    return _Factored(base.rest**n, base.of_p * n, base.of_q * n)


def _constant(value: _Factored, role: str) -> Fraction:
    if len(value.rest) and value.of_p + value.of_q + value.rest.degree():
        raise InputError(f"in a polynomial, {role} cannot depend on p")
    return from_flint(value.rest[0])


def _bits(value: _Factored) -> int:
    """About the logarithm of the sum of the coefficients' sizes, which adds up in a product."""
    height = max(value.rest.numer().height_bits(), value.rest.denom().bit_length())
    return int(height) - 1 + max(0, len(value.rest) - 1).bit_length()


def _check_size(shift: int, length: int, bits: int) -> None:
    if shift + length - 1 > HIGHEST_DEGREE:
        raise InputError(f"the formula has a degree beyond {HIGHEST_DEGREE:,}")
    if bits * 3 > MOST_DIGITS * 10:
        raise InputError(f"a number in the formula would have more than {MOST_DIGITS:,} digits")
    if length * bits > MOST_POLYNOMIAL_BITS:
        raise InputError(f"the polynomial would fill more than {MOST_POLYNOMIAL_BITS >> 23} MiB")
