"""Exact numbers to and from text, free of Python's limit of 4,300 digits."""

import math
import re
import sys
import unicodedata
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Rational, Real
from typing import Any, NamedTuple

from flint import fmpq, fmpz

from relalg.errors import InputError, quoted

# Below this a float, or a term that went into it, may have lost digits to underflow.
SMALLEST_SOUND_FLOAT = 1e-290
MOST_DIGITS = 100_000
LARGEST_EXPONENT = 10_000

_DECIMAL = re.compile(r"([+-]?)(?=[.,]?[0-9])([0-9]*)(?:[.,]([0-9]*))?(?:[eE]([+-]?)([0-9]+))?")
_RATIO = re.compile(r"([+-]?[0-9]+) ?/ ?([0-9]+)")
_TYPOGRAPHIC = str.maketrans({"\N{MINUS SIGN}": "-", "\N{FRACTION SLASH}": "/"})


def parse_number(text: str) -> Fraction:
    """The exact value of `0.9`, `0,9`, `90%`, `9e-1` or `9/10`."""
    if len(text) > MOST_DIGITS:
        raise InputError(f"the number {quoted(text)} has more than {MOST_DIGITS:,} digits")
    body, scale = _plain(text)
    if match := _RATIO.fullmatch(body):
        numerator, denominator = (int(fmpz(part.lstrip("+"))) for part in match.groups())
        if denominator == 0:
            raise InputError(f"{quoted(text)} divides by zero")
        return Fraction(numerator, denominator * scale)
    if not (match := _DECIMAL.fullmatch(body)):
        raise InputError(f"{quoted(text)} is not a number")
    sign, whole, decimals, exponent_sign, exponent = match.groups("")
    if fmpz(exponent or "0") > LARGEST_EXPONENT:
        raise InputError(f"the exponent of {quoted(text)} is beyond {LARGEST_EXPONENT:,}")
    power = int(exponent_sign + (exponent.lstrip("0") or "0")) - len(decimals)
    digits = int(fmpz(whole + decimals))
    value = Fraction(digits * 10 ** max(power, 0), scale * 10 ** max(-power, 0))
    return -value if sign == "-" else value


def looks_like_number(text: str) -> bool:
    """Whether `text` is spelled as `parse_number` expects, whatever its size."""
    body = _plain(text)[0]
    return bool(_RATIO.fullmatch(body) or _DECIMAL.fullmatch(body))


def _plain(text: str) -> tuple[str, int]:
    """The text in ASCII where it has such a form, and the divisor that a percent sign implies."""
    body = (text if text.isascii() else _narrowed(text)).strip()
    return (body[:-1].rstrip(), 100) if body.endswith("%") else (body, 1)


def _narrowed(text: str) -> str:
    # Only width and spacing are normalised: a full NFKC would turn a superscript into a digit.
    return "".join(
        unicodedata.normalize("NFKC", letter)
        if unicodedata.decomposition(letter).startswith(("<wide>", "<noBreak>"))
        else letter
        for letter in text
    ).translate(_TYPOGRAPHIC)


def exact_number(value: object) -> Fraction:
    """Any real number or numeric text as a Fraction. A float is read as it prints: 0.9 is 9/10."""
    if isinstance(value, Fraction):
        return value
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, str | Decimal | Real):
        return parse_number(str(value))
    raise InputError(f"{quoted(value)} is not a number")


def exact_probability(value: object) -> Fraction:
    """`exact_number`, refused unless it lies between 0 and 1."""
    number = exact_number(value)
    if not 0 <= number.numerator <= number.denominator:
        raise InputError(f"the probability {quoted(value)} is not between 0 and 1")
    return number


def is_symbolic(value: object) -> bool:
    """Whether `value` is a sympy object, told without importing sympy."""
    sympy = sys.modules.get("sympy")
    return isinstance(value, getattr(sympy, "Basic", ()))


def to_flint(value: Fraction) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def whole_number(value: Any, what: str, least: int = 0) -> int:
    """An argument that counts something. `what` is its name."""
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise InputError(f"{what} must be a whole number from {least}, not {quoted(value)}")
    return int(value)


def from_flint(value: Any) -> Fraction:
    """An `fmpq` or `fmpz` as a Fraction."""
    terms: Any = _LowestTerms(int(value.numerator), int(value.denominator))
    return Fraction(terms)


@Rational.register
class _LowestTerms(NamedTuple):
    """Fraction copies a Rational as it is, but spends quadratic time on the gcd of two integers."""

    numerator: int
    denominator: int


def integer_text(value: int) -> str:
    return str(fmpz(value))


def fraction_text(value: Fraction) -> str:
    """`9/10`, or `1` for a whole number."""
    return str(to_flint(value))


def exact_text(value: Fraction) -> str:
    """Text that `parse_number` reads back exactly: a decimal where there is one, else a ratio."""
    places = value.denominator.bit_length()
    scaled, remainder = divmod(abs(value.numerator) * 10**places, value.denominator)
    if remainder:
        return fraction_text(value)
    digits = integer_text(scaled).rjust(places + 1, "0")
    text = f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
    return "-" + text if value < 0 else text


def nearest_float(value: Fraction) -> float:
    """The nearest float, or an infinity where `float` would raise."""
    try:
        return float(value)
    except OverflowError:
        return math.inf if value > 0 else -math.inf
