"""Lengths and powers with their units, as in `1.2 km`, `100 mW` or `20 dBm`."""

import re
from fractions import Fraction

from relalg.algebra.numbers import exact_number
from relalg.errors import InputError, quoted

_METRES = {"m": Fraction(1), "km": Fraction(1000), "ft": Fraction("0.3048")}
_METRES |= dict.fromkeys(("metre", "metres", "meter", "meters"), _METRES["m"])
_WATTS = dict.fromkeys(("w", "watt", "watts"), Fraction(1)) | {"mw": Fraction(1, 1000)}
_DECIBELS = {"dbw": _WATTS["w"], "dbm": _WATTS["mw"]}
_MOST_DECIBELS = 300

LENGTH_UNITS = "|".join(_METRES)
POWER_UNITS = "|".join(_WATTS | _DECIBELS)

_WITH_UNIT = re.compile(r"(.*[0-9.])\s*([^\W\d_]+)")


def split_unit(text: str) -> tuple[str, str]:
    """The number, and its unit in lower case or ""."""
    match = _WITH_UNIT.fullmatch(text)
    return (match[1], match[2].casefold()) if match else (text, "")


def metres(value: Fraction, unit: str) -> Fraction:
    if unit and unit not in _METRES:
        raise InputError(f"{quoted(unit)} is no unit of length; use m, km or ft")
    return value * _METRES[unit or "m"]


def watts(value: Fraction, unit: str) -> Fraction:
    if unit in _DECIBELS:
        if abs(value) > _MOST_DECIBELS:
            raise InputError(f"a power lies within {_MOST_DECIBELS} dB of its unit")
        return exact_number(10 ** float(value / 10)) * _DECIBELS[unit]
    if unit and unit not in _WATTS:
        raise InputError(f"{quoted(unit)} is no unit of power; use W, mW, dBW or dBm")
    return value * _WATTS[unit or "w"]
