"""Reading a claim from text, a file, sympy or plain Python values."""

import os
import re
from collections.abc import Iterable, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from numbers import Real
from typing import Any

import numpy as np

from relalg.algebra.numbers import exact_number, exact_probability, integer_text, is_symbolic
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.errors import InputError, Place, located, quoted
from relalg.formats.claim_table import is_table, read_claim_table
from relalg.formats.claimed import Claim, ClaimedPolynomial, ClaimedValue, claimed_value, is_value
from relalg.formats.document import Document, load, normalised
from relalg.formats.table import Line, Table

_FILE_NAME = re.compile(r".*\.[A-Za-z]{2,4}")
_WHOLE = re.compile(r"[-+\u2212]?[0-9]+")
_LEFT_SIDE = re.compile(
    r"(?P<one_minus>1 ?[-\u2212] ?)?"
    r"(?:(?P<fails>[QUF]|(?i:unreliability))|[RrP]|(?i:rel|reliability))"
    r"(?:_\w+|_\{[^{}]*\})? ?(?:\((?P<point>[^()]*)\))?"
)


def read_claim(claim: Any, has_point: bool) -> Claim:
    """Any form of `claim=`. `has_point` says that a whole number is a value, not a polynomial."""
    is_name = isinstance(claim, str) and (
        claim == "-" or os.path.isfile(claim) or _FILE_NAME.fullmatch(claim)
    )
    if is_name or isinstance(claim, os.PathLike) or hasattr(claim, "read"):
        document = load(claim)
        with located(document.place()):
            return _from_text(document, has_point)
    with located(Place("the claim")):
        if not isinstance(claim, str):
            return _from_object(claim, has_point)
        if not claim.strip():
            raise InputError("the text is empty")
        return _from_text(Document(normalised(claim, None)), has_point)


def _from_text(document: Document, has_point: bool) -> Claim:
    table = Table(document)
    lines = [line.text for line in table.lines]
    text = _unwrapped(" ".join(lines))
    if text in ("0,1", "1,0"):
        raise InputError(f"{quoted(text)} could be a value or two coefficients; write [{text}]")
    if is_value(text):
        return _from_number(text, has_point)
    is_bracketed = text[:1] + text[-1:] in ("[]", "()")
    items = re.split(r" ?[,;] ?| ", (text[1:-1] if is_bracketed else text).strip(" ,;"))
    if all(map(_WHOLE.fullmatch, items)) and (is_bracketed or len(lines) in (1, len(items))):
        return ClaimedPolynomial(list(map(exact_number, items)), False, "list")
    if is_bracketed:
        if len(items) > 1 and all(map(is_value, items)):
            return _from_object(items, has_point)
    elif len(lines) > 1 and all("=" in line for line in lines):
        return [value for line in table.lines for value in _value_on(line)]
    elif is_table(rows := table.rows()):
        return read_claim_table(rows)
    return _from_equation(text, has_point)


def _unwrapped(text: str) -> str:
    """The text on one line, without the marks that surround a formula in a paper."""
    return " ".join(text.split()).lstrip("$ ").rstrip("$. ")


def _value_on(line: Line) -> list[ClaimedValue]:
    with located(line.place):
        claim = _from_equation(_unwrapped(line.text), has_point=True)
        if isinstance(claim, ClaimedPolynomial) or claim[0].p is None:
            raise InputError("of several equations, each must be a value such as R(0.9) = 0.972")
        return claim


def _from_equation(text: str, has_point: bool) -> Claim:
    """A formula or a value, after an optional `R =`, `1 - R(p) =` or `Q(q=0.01) =`."""
    from relalg.formats.arithmetic import parse_polynomial

    left, equals, right = (part.strip() for part in text.replace("\u2248", "=").rpartition("="))
    if not (match := _LEFT_SIDE.fullmatch(left if equals else "R")):
        raise InputError(f"before = there must stand R, 1 - R, Q or R(0.9), not {quoted(left)}")
    of_failing = bool(match["one_minus"]) != bool(match["fails"])
    point = (match["point"] or "").strip()
    if is_value(point.rpartition("=")[2]) or (is_value(right) and re.search(r"\d", point)):
        name, _, number = (part.strip() for part in point.rpartition("="))
        if name not in ("", "p", "q"):
            raise InputError(f"a value is claimed at p or at q, not at {quoted(name)}")
        p = 1 - exact_probability(number) if name == "q" else exact_probability(number)
        return [claimed_value(p, right, of_failing)]
    if is_value(right):
        return _from_number(right, has_point, of_failing)
    return ClaimedPolynomial(
        parse_polynomial(right), of_failing, _form(re.sub(r"\\[A-Za-z]+", "", right))
    )


def _form(letters: Iterable[str]) -> str:
    return "".join(sorted(set(letters) & {"p", "q"})) or "p"


def _from_number(number: Any, has_point: bool, of_failing: bool = False) -> Claim:
    claimed = claimed_value(None, number, of_failing)
    if has_point or claimed.unit or claimed.value.denominator > 1:
        return [claimed]
    return ClaimedPolynomial([claimed.value], of_failing, "p")


def _from_object(claim: Any, has_point: bool) -> Claim:
    if isinstance(claim, ReliabilityPolynomial):
        return ClaimedPolynomial(list(map(Fraction, claim.coefficients)), False, "p")
    if isinstance(claim, np.poly1d):  # It lists the highest power first.
        return ClaimedPolynomial(list(map(exact_number, claim.coeffs[::-1])), False, "p")
    if isinstance(claim, Real | Decimal):
        return _from_number(claim, has_point)
    if is_symbolic(claim):
        return _from_sympy(claim)
    if hasattr(claim, "items"):
        items = list(claim.items())
    elif (
        isinstance(claim, Iterable)
        and not isinstance(claim, Set | bytes)
        and getattr(claim, "ndim", True)
    ):
        items = list(claim)
    else:
        raise InputError(f"{quoted(claim)} is not a polynomial, a value, a table or a file")
    if not items:
        raise InputError("there is nothing in it to check")
    if not any(map(_is_row, items)):
        numbers = list(map(exact_number, items))
        if len(numbers) != 2 or all(number.denominator == 1 for number in numbers):
            return ClaimedPolynomial(numbers, False, "list")
        return [claimed_value(exact_probability(items[0]), items[1])]
    values = []
    for number, row in enumerate(items, 1):
        if not _is_row(row) or len(pair := list(row)) != 2:
            raise InputError(f"row {number}, {quoted(row)}, is not a pair (p, R)")
        values.append(
            claimed_value(exact_probability(pair[0]), pair[1])._replace(row=f"row {number}")
        )
    return values


def _is_row(item: Any) -> bool:
    return isinstance(item, Iterable) and not isinstance(item, str | bytes | Set | Mapping)


def _from_sympy(claim: Any) -> Claim:
    """Through text, so that the parser's limits on size hold here too."""
    import sympy

    from relalg.formats.arithmetic import parse_polynomial

    expression = claim.as_expr() if isinstance(claim, sympy.Poly) else claim
    names = {str(symbol) for symbol in expression.free_symbols}
    if others := sorted(names - {"p", "q"}):
        raise InputError(f"a claimed polynomial is in p and q, not in {quoted(others[0])}")
    if not isinstance(expression, sympy.Expr):
        raise InputError(f"{quoted(claim)} is not a polynomial in p")
    if expression.is_polynomial() is not True:
        expression = sympy.cancel(expression)
    return ClaimedPolynomial(parse_polynomial(_text(expression)), False, _form(names))


def _text(expression: Any) -> str:
    from sympy.printing.str import StrPrinter

    class Printer(StrPrinter):  # type: ignore[misc]
        """Python refuses to print an integer of more than 4,300 digits."""

        def _print_Integer(self, number: Any) -> str:
            return integer_text(int(number))

    return str(Printer({"order": "none"}).doprint(expression))
