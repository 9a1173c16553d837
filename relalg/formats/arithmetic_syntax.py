"""Arithmetic as people type it, to a list of steps in postfix order. Nothing is evaluated."""

import re
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token, Transformer, v_args

from relalg.errors import InputError, quoted, suggestion
from relalg.formats.document import Document
from relalg.formats.grammar import parsed

FUNCTIONS = ("exp", "log", "ln", "sqrt")
MOST_TOKENS = 300_000
HIGHEST_DEGREE = 1_000_000

_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
_LETTER = r"[^\W\d⁰¹²³⁴⁵⁶⁷⁸⁹]"
_NAME = rf"(?!\\(cdot|times)(?![a-zA-Z]))\\?{_LETTER}({_LETTER}|[0-9])*((?<=_)\{{\w+\}})?"
_CALLED = rf"(?:{'|'.join(FUNCTIONS)})(?!\w)"

# A factor that follows another with no sign between them cannot start with a number.
_GRAMMAR = rf"""
start: sum
sum: product | sum PLUS product -> add | sum MINUS product -> subtract
product: signed | product TIMES signed -> multiply | product OVER signed -> divide
       | product juxtaposed -> juxtapose
?signed: power | MINUS signed -> negate | PLUS signed -> keep
?power: juxtaposed | number | number exponent -> raised
?juxtaposed: atom | atom exponent -> raised
exponent: CARET signed | SUPERSCRIPT -> superscript
number: NUMBER
?atom: NAME -> name | group | FUNCTION group -> call | _FRACTION group group -> fraction
group: "(" sum ")" | "[" sum "]" | "{{" sum "}}"

PLUS: "+"
MINUS: /[-\u2212\u2013]/
TIMES: /\*(?!\*)|[\u00b7\u00d7\u22c5\u2217]|\\(cdot|times)(?![a-zA-Z])/
OVER: "/"
CARET: "^" | "**"
SUPERSCRIPT: /⁻?[⁰¹²³⁴⁵⁶⁷⁸⁹]+/
NUMBER: /([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?%?/
FUNCTION.2: /\\?{_CALLED}/
_FRACTION.2: /\\[dt]?frac(?![a-zA-Z])/
LAYOUT.3: /(\s|[&$]|\\[\\,;! ]|\\(left|right|q?quad|displaystyle|[bB]igg?[lr]?)(?![a-zA-Z]))+/
%ignore LAYOUT
"""


class Step(NamedTuple):
    """A "number" or "name" with its text, or an operation on the last `arity` values."""

    operation: str
    text: str = ""
    arity: int = 0


def steps(text: str, letters: str = "") -> list[Step]:
    """The operations are "sum", "product", "negate", "invert", "power" and "call".

    A name made only of `letters` is their product: `pq^2` is then p times q^2.
    """
    if not isinstance(text, str):
        raise InputError(f"expected a formula as text, not {quoted(text)}")
    tree = parsed(_parser(letters), Document(text), MOST_TOKENS, _advice, _refuse_unknown_function)
    return _flattened(tree)


def _advice(rest: str) -> str:
    return "; write decimals with a point" if rest.startswith(",") else ""


def _refuse_unknown_function(name: Token, bracket: Token) -> None:
    """`p(1-p)` is a product, but `sin(t)` must not become one."""
    touching = bracket == "(" and name.type == "NAME" and name.end_pos == bracket.start_pos
    if touching and (word := re.fullmatch(r"\\?([a-zA-Z]{2}\w*)", name)):
        raise InputError(
            f"unknown function {quoted(word[1])} (there are {', '.join(FUNCTIONS)}; "
            f"for a product write *){suggestion(word[1], FUNCTIONS)}"
        )


def _flattened(tree: Any) -> list[Step]:
    """Nested lists of steps, in order."""
    result, pending = [], [tree]
    while pending:
        item = pending.pop()
        if isinstance(item, Step):
            result.append(item)
        else:
            pending.extend(reversed(item))
    return result


def _closed(operation: str, operands: list[Any]) -> Any:
    return [operands, Step(operation, arity=len(operands))] if operands[1:] else operands[0]


@v_args(inline=True)
class _Postfix(Transformer[Token, Any]):
    """Each rule gives nested lists of steps; a sum or product stays a list of its operands."""

    def sum(self, factors: list[Any]) -> Any:
        return [_closed("product", factors)]

    def add(self, terms: list[Any], _sign: Token, factors: list[Any]) -> Any:
        terms.append(_closed("product", factors))
        return terms

    def subtract(self, terms: list[Any], sign: Token, factors: list[Any]) -> Any:
        terms.append(self.negate(sign, _closed("product", factors)))
        return terms

    def product(self, factor: Any) -> Any:
        return [factor]

    def multiply(self, factors: list[Any], _sign: Token | None, factor: Any) -> Any:
        factors.append(factor)
        return factors

    def divide(self, factors: list[Any], sign: Token, factor: Any) -> Any:
        return self.multiply(factors, sign, [factor, _INVERT])

    def juxtapose(self, factors: list[Any], factor: Any) -> Any:
        if factors[-1][-1] is _INVERT:
            raise InputError("a/b c could be (a/b)*c or a/(b*c); write brackets or *")
        return self.multiply(factors, None, factor)

    def negate(self, _sign: Token, value: Any) -> Any:
        return [value, Step("negate", arity=1)]

    def keep(self, _sign: Token, value: Any) -> Any:
        return value

    exponent = keep

    def superscript(self, digits: Token) -> Any:
        return Step("number", digits.translate(_SUPERSCRIPTS))

    def raised(self, base: Any, exponent: Any) -> Any:
        if base == Step("name", "e"):
            return [exponent, Step("call", "exp", 1)]
        return [base, exponent, Step("power", arity=2)]

    def number(self, digits: Token) -> Any:
        return Step("number", str(digits))

    def name(self, word: Token) -> Any:
        return Step("name", re.sub(r"[\\{}]", "", word))

    def call(self, function: Token, argument: Any) -> Any:
        return [argument, Step("call", function.lstrip("\\"), 1)]

    def fraction(self, numerator: Any, denominator: Any) -> Any:
        return _closed("product", [numerator, [denominator, _INVERT]])

    def group(self, terms: list[Any]) -> Any:
        return [_closed("sum", terms)]

    def start(self, terms: list[Any]) -> Any:
        return _closed("sum", terms)


_INVERT = Step("invert", arity=1)


@cache
def _parser(letters: str) -> Lark:
    single = f"[{letters}](?=[{letters}]+(?!{_LETTER}|[0-9]))|" if letters else ""
    grammar = f"{_GRAMMAR}NAME: /{single}{_NAME}/"
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_Postfix())
