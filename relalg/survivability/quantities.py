"""The numeric arguments of the models, checked and named in any complaint."""

from fractions import Fraction

from relalg.algebra.numbers import exact_number, exact_text
from relalg.errors import InputError, quoted


def number(value: object, what: str) -> Fraction:
    """Any finite number, exactly; a float is read as it prints."""
    try:
        return exact_number(value)
    except InputError as error:
        raise InputError(f"{what}: {error}") from None


def amount(value: object, what: str) -> Fraction:
    if (result := number(value, what)) < 0:
        raise InputError(f"{what} cannot be negative, and is {_shown(value)}")
    return result


def positive(value: object, what: str) -> Fraction:
    if (result := number(value, what)) <= 0:
        raise InputError(f"{what} must be above 0, not {_shown(value)}")
    return result


def share(value: object, what: str) -> Fraction:
    if not 0 <= (result := number(value, what)) <= 1:
        raise InputError(f"{what} must lie between 0 and 1, not {_shown(value)}")
    return result


def whole_within(value: object, what: str, least: int, most: int) -> int:
    result = number(value, what)
    if result.denominator != 1 or not least <= result <= most:
        raise InputError(
            f"{what} must be a whole number from {least:,} to {most:,}, not {_shown(value)}"
        )
    return int(result)


def _shown(value: object) -> str:
    """The commands pass fractions for what the user typed as decimals."""
    return quoted(exact_text(value)).strip("'") if isinstance(value, Fraction) else quoted(value)
