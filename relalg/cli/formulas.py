"""The options -p and -q of `eval`, which also take formulas."""

import re
import sys
from dataclasses import dataclass
from functools import partial
from typing import Any

from relalg.algebra.numbers import exact_number, exact_probability, is_symbolic
from relalg.cli.bundle import bundle
from relalg.cli.probabilities import Probabilities, numbers, options, read_options
from relalg.errors import InputError, TooLarge, quoted
from relalg.report.tables import Math

_NUMBERS = re.compile(r"(?:[-+]?[\d.]*+(?:(?<=[\d.])[eE][-+]?\d*+)?+(?:[\s,:/%]++|\Z))*+")
# A lone word is far more often a slip than a symbol.
_WORD = re.compile(r"\s*[^\W\d_]{2,}\s*")
_DIGITS = 16


@dataclass(frozen=True)
class Formulas(Probabilities):
    """Values may be sympy expressions. `in_q` says that some were given with -q."""

    in_q: bool = False

    @property
    def are_symbolic(self) -> bool:
        return any(map(is_symbolic, [*self.common, *(value for _, value in self.named)]))


def formula_cell(value: Any) -> Math:
    import sympy

    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return Math(str(value), sympy.latex(value))
    except RecursionError:
        raise TooLarge("the expression is nested too deeply to print") from None
    finally:
        sys.set_int_max_str_digits(limit)


def _values(text: str, listed: bool, exact: bool) -> list[Any]:
    if _NUMBERS.fullmatch(text) or _WORD.fullmatch(text) or re.search("[,:\uff0e\uff05]", text):
        return numbers(text, listed)
    from relalg.formats.arithmetic import parse_expression

    value = parse_expression(text)
    if not value.is_number:
        return [value]
    if value.is_Rational:
        return [exact_probability(value)]
    try:
        p, q = (side.evalf(_DIGITS, maxn=2_000) for side in (value, 1 - value))
    except ArithmeticError:
        raise InputError(f"cannot work out the value of {quoted(text)}") from None
    if not all(side.is_comparable and side.is_Number and side >= 0 for side in (p, q)):
        raise InputError(f"the probability {quoted(text)} is not between 0 and 1")
    if exact:
        return [value]
    # The smaller of the two holds more digits.
    return [exact_number(str(p)) if p < q else 1 - exact_number(str(q))]


def _formulas(p: tuple[str, ...], q: tuple[str, ...], exact: bool) -> Formulas:
    read = partial(_values, exact=exact)
    in_q = Formulas(*read_options((), q, read), exact).are_symbolic
    return Formulas(*read_options(p, q, read), exact, in_q)


formula_options = bundle(
    "probabilities", _formulas, *options(", and a formula such as exp(-lambda*t) gives a formula")
)
