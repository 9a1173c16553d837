"""The options -p and -q of `eval`, which also take formulas."""

import re
import sys
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from relalg.algebra.numbers import exact_number, exact_probability, is_symbolic
from relalg.cli.bundle import bundle
from relalg.cli.probabilities import Probabilities, parse_values
from relalg.errors import InputError, Place, TooLarge, located, quoted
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


def _values(text: str, exact: bool, listed: bool) -> list[Any]:
    if _NUMBERS.fullmatch(text) or _WORD.fullmatch(text) or re.search("[,:\uff0e\uff05]", text):
        return parse_values(text) if listed else [exact_probability(text)]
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
    common: dict[str, list[Any]] = {"-p": [], "-q": []}
    named, in_q = [], False
    for option, texts in (("-p", p), ("-q", q)):
        for text in texts:
            name, equals, rest = text.rpartition("=")
            with located(Place(option)):
                values = _values(rest, exact, listed=not equals)
            if option == "-q":
                values = [1 - value for value in values]
                in_q |= not isinstance(values[0], Fraction)
            if equals:
                named.append((name, values[0]))
            else:
                common[option] += values
    if all(common.values()):
        raise InputError("give the value for all components with -p or with -q, not both")
    return Formulas((*common["-p"], *common["-q"]), tuple(named), exact, in_q)


formula_options = bundle(
    "probabilities",
    _formulas,
    click.option(
        "-p",
        "--p",
        multiple=True,
        metavar="[NAME=]VALUE",
        help="The probability of working, for all components or the one named; may be repeated. "
        "A list (0.9,0.99) or a range (0.1:0.9:0.1) makes a table, and a formula such as "
        "exp(-lambda*t) gives a formula.  [default: the file's values]",
    ),
    click.option(
        "-q", "--q", multiple=True, metavar="[NAME=]VALUE", help="The same, but of failing."
    ),
    click.option("--exact", is_flag=True, help="Compute with fractions, and print every digit."),
)
