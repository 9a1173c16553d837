"""Numbers as people type them: `1,250.5`, `1.2 km`, `100 mW` or `20 dBm`."""

import re
from collections.abc import Iterable
from fractions import Fraction

from relalg.algebra.numbers import exact_number, looks_like_number, parse_number
from relalg.errors import InputError, quoted

_METRES = {"m": Fraction(1), "km": Fraction(1000), "ft": Fraction("0.3048")}
_METRES |= dict.fromkeys(("metre", "metres", "meter", "meters"), _METRES["m"])
_WATTS = dict.fromkeys(("w", "watt", "watts"), Fraction(1)) | {"mw": Fraction(1, 1000)}
_DECIBELS = {"dbw": _WATTS["w"], "dbm": _WATTS["mw"]}
_MOST_DECIBELS = 300

LENGTH_UNITS = "|".join(_METRES)
POWER_UNITS = "|".join(_WATTS | _DECIBELS)

_WITH_UNIT = re.compile(r"(.*[0-9.])\s*([^\W\d_]+)")
_GROUPED = re.compile(
    r"[+\-\N{MINUS SIGN}]?[1-9][0-9]{0,2}(?P<mark>[,.'\N{RIGHT SINGLE QUOTATION MARK}\s])[0-9]{3}"
    r"(?P<more>(?:(?P=mark)[0-9]{3})*(?:(?!(?P=mark))(?P<decimal>[.,])[0-9]+)?)"
)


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


class Numbers:
    """Reads the numeric cells of one table, where `1,250` is what the others show it to be."""

    def __init__(self, cells: Iterable[str], separator: str) -> None:
        self._marks = set(map(_decimal_mark, cells)) - {None}
        # Spreadsheets write semicolons where the comma is the decimal mark.
        self._trusts_points = separator != ";"

    def read(self, cell: str) -> Fraction:
        if not (grouped := _GROUPED.fullmatch(cell)):
            return parse_number(cell)
        mark = grouped["mark"]
        if mark in ".," and not grouped["more"]:
            if self._marks == {mark} or (mark == "." and not self._marks and self._trusts_points):
                return parse_number(cell)
            if len(self._marks) != 1:
                whole, decimal = cell.replace(mark, ""), cell + "0"
                raise InputError(f"{quoted(cell)} is ambiguous; write {whole} or {decimal}")
        return parse_number(cell.replace(mark, ""))


def _decimal_mark(cell: str) -> str | None:
    """The decimal mark that this number proves to be in use."""
    if grouped := _GROUPED.fullmatch(cell):
        return grouped["decimal"]
    return next((mark for mark in ".," if mark in cell and looks_like_number(cell)), None)
