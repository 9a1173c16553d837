"""What someone else says the answer is: a polynomial, or values with their printed precision."""

import re
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, NamedTuple

from relalg.algebra.numbers import exact_number, is_symbolic, looks_like_number, parse_number

# A float is not printed matter, and its last digits are rounding error.
_FLOAT_ERROR = Fraction(1, 10**13)
_POWER_OF_TEN = re.compile(
    r"\s*(?:[x*\u00d7\u00b7]|\\times|\\cdot)\s*10(?:\^|\*\*)[{(]?([-+\u2212]?[0-9]+)[})]?$"
)
_MANTISSA = re.compile(r"[\d.,\uff0c\uff0e]+")


class ClaimedPolynomial(NamedTuple):
    """`coefficients` are of powers of p from 0, and describe 1 - R if `of_failing`.

    `form` is how it was written: in "p", in "q", in both ("pq"), or as a bare "list".
    """

    coefficients: list[Fraction]
    of_failing: bool
    form: str


class ClaimedValue(NamedTuple):
    """R, or 1 - R if `of_failing`, at a common `p`; or with None, at the probabilities given apart.

    `unit` is the worth of the last digit of `text`, and 0 for an exact value.
    """

    p: Fraction | None
    of_failing: bool
    text: str
    value: Fraction
    unit: Fraction
    row: str = ""


Claim = ClaimedPolynomial | list[ClaimedValue]


def claimed_value(p: Fraction | None, printed: object, of_failing: bool = False) -> ClaimedValue:
    """A number or its text. Whole numbers and ratios are exact; a decimal is as good as its digits.

    >>> [str(claimed_value(None, text).unit) for text in ("0.970", "97%", "1.5e-3", "9/10", "1")]
    ['1/1000', '1/100', '1/10000', '0', '0']
    """
    if isinstance(printed, Rational):
        return ClaimedValue(p, of_failing, "", exact_number(printed), Fraction(0))
    # sympy pads a float with zeros to 15 digits, which are no claim to precision.
    if is_symbolic(printed) and isinstance(printed, Real) and _is_double(printed):
        printed = float(printed)
    text = _plain(printed) if isinstance(printed, str) else str(printed)
    value = exact_number(text if isinstance(printed, str) else printed)
    if re.search("[/\u2044\uff0f]", text) or text.lstrip("+-").isdecimal():
        return ClaimedValue(p, of_failing, text, value, Fraction(0))
    last_digit = _MANTISSA.sub(
        lambda digits: re.sub(r"0(\D?)$", r"1\1", re.sub(r"\d", "0", digits[0])), text, count=1
    )
    unit = abs(parse_number(last_digit))
    if isinstance(printed, float):
        unit = max(unit, 2 * _FLOAT_ERROR * abs(value))
    return ClaimedValue(p, of_failing, text, value, unit)


def _is_double(number: Any) -> bool:
    return str(number) == str(type(number)(float(number)))


def is_value(text: str) -> bool:
    """Whether `claimed_value` would take the text."""
    return looks_like_number(_plain(text))


def _plain(text: str) -> str:
    return _POWER_OF_TEN.sub(r"e\1", " ".join(text.split()))
