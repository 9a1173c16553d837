"""Numbers as they are printed."""

from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction

from relalg.algebra.numbers import exact_text, fraction_text
from relalg.report.tables import Math

# Rounding errors in a fold over thousands of components stay below the last of these digits.
DIGITS = 13


def rounded(value: Fraction | float, *, keep_zeros: bool = False, digits: int = DIGITS) -> Math:
    r"""The value to so many significant digits, however far beyond the range of floats.

    >>> rounded(Fraction(2, 3 * 10**400))
    Math(text='6.666666666667e-401', latex='6.666666666667 \\times 10^{-401}')
    """
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    number = context.divide(*map(Decimal, value.as_integer_ratio())).normalize(context)
    if keep_zeros:
        number = number.quantize(Decimal(f"1e{number.adjusted() + 1 - digits}"), context=context)
    return _decimal(number)


def ratio(value: Fraction) -> Math:
    """The exact value in lowest terms, at any length."""
    text = fraction_text(value)
    numerator, _, denominator = text.partition("/")
    return Math(text, rf"\frac{{{numerator}}}{{{denominator}}}" if denominator else text)


def as_typed(value: Fraction) -> Math:
    """The exact value as a decimal where it has one, else as a ratio.

    >>> [as_typed(Fraction(1, n)).text for n in (4, 3, 10**12)]
    ['0.25', '1/3', '1e-12']
    """
    text = exact_text(value)
    return ratio(value) if "/" in text else _decimal(Decimal(text))


def _decimal(number: Decimal) -> Math:
    text = format(number, "f" if -4 <= number.adjusted() < DIGITS else "e")
    mantissa, _, exponent = text.partition("e")
    return Math(text, rf"{mantissa} \times 10^{{{int(exponent)}}}" if exponent else text)
