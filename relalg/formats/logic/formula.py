"""Boolean formulas as text, in which true means "works"."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from lark import Lark, Token, Transformer, v_args

from relalg.errors import NOWHERE, InputError, Place, quoted, suggestion, warn
from relalg.formats.building import warn_of_twin_names
from relalg.formats.document import Document
from relalg.formats.grammar import parsed, place_of
from relalg.formats.logic.connectives import CONNECTIVES, Formula, constant, named
from relalg.formats.logic.declarations import QUOTED, Declarations, unquoted
from relalg.formats.logic.definitions import Choices, Definitions
from relalg.model.logic import Logic

MOST_TOKENS = 3_000_000

# No name in a formula is empty.
_UNNAMED = ""

_FUNCTIONS = {name: name for name in CONNECTIVES if name not in ("true", "false")} | {
    "series": "and",
    "parallel": "or",
    "koutofn": "atleast",
    "implies": "imply",
    "equivalent": "equal",
}
# Marks that belong to the letter before them, as in Devanagari or a decomposed accent.
_LETTER = r"[\w\u0300-\u036f\u0483-\u0489\u0591-\u05c7\u064b-\u065f\u0900-\u0eff\u3099\u309a]"
_WORD = rf"{_LETTER}+([.\-]{_LETTER}+)*(\[[0-9]+(,[0-9]+)*\])?"
_ALONE = rf"(?![.\-]?{_LETTER})"

_GRAMMAR = rf"""
start: [formula ";"?] definition*
definition: DEFINED formula ";"?
?formula: implication | formula IFF implication -> join
?implication: disjunction | disjunction IMPLY implication -> imply
?disjunction: parity | disjunction OR parity -> join
?parity: conjunction | parity XOR conjunction -> join
?conjunction: negation | conjunction AND negation -> join
?negation: atom | NOT negation -> negate
?atom: WORD -> word | STRING -> string | "(" formula ")" | "[" formula "]"
     | (WORD | AND | OR | XOR) "(" arguments ")" -> call
arguments: formula | arguments "," formula -> more

DEFINED.3: /({_WORD}|{QUOTED})\s*=(?![=>])/
IFF.2: /<=>|<->|[\u2194\u21d4]/
IMPLY.2: /=>|->|[\u2192\u21d2]/
OR.2: /\|\|?|[+\u2228]|[oO][rR]{_ALONE}/
XOR.2: /[\^\u2295\u22bb]|[xX][oO][rR]{_ALONE}/
AND.2: /&&?|[*\u2227\u00b7]|[aA][nN][dD]{_ALONE}/
NOT.2: /[~!\u00ac]+|[nN][oO][tT]{_ALONE}/
WORD: /{_WORD}/
STRING: /{QUOTED}/
LAYOUT.4: /\s+|(#|\/\/).*/
%ignore LAYOUT
"""


def parse(documents: Sequence[Document], choices: Choices) -> Logic:
    declarations = Declarations(documents[0])
    document = declarations.rest
    bare, *statements = parsed(_parser(), document, MOST_TOKENS, _advice)
    definitions = Definitions()
    for token, formula in statements:
        name, place = unquoted(token[:-1].rstrip()), place_of(token, document)
        if token[:-1].rstrip().casefold() in ("true", "false"):
            raise InputError(f"{name} is a constant; quote it if it is a name", place)
        definitions.check_new(name, place)
        formula.place = place
        definitions.gates[name] = formula
    if bare is not None:
        definitions.gates = {_UNNAMED: bare} | definitions.gates
    elif not statements:
        raise InputError("there is no formula", document.place())
    uses = definitions.uses()
    if (digits := {use.name for use in uses if use.bounds}) and digits <= {"0", "1"}:
        warn("a bare 0 or 1 is read as a name; quote it, or write false or true", document.place())
    if bare is not None and choices.top is None:
        used = {_UNNAMED, *(use.name for use in uses)}
        for name in (name for name in definitions.gates if name not in used):
            cause = f"{quoted(name)} is defined, but the formula does not use it"
            raise InputError(cause, definitions.gates[name].place)
    warn_of_twin_names({use.name: use.place for use in uses}.items())
    top = definitions.top(choices.top)
    logic = definitions.logic(bare if top == _UNNAMED else named(top))
    elsewhere = (use.name for use in uses if use.name not in definitions.gates)
    return declarations.applied(logic, elsewhere)


def _advice(rest: str) -> str:
    if rest.startswith(('"', "'")):
        return "; a sign is missing before it, or the name is empty or not closed"
    return "; put a sign such as & between names, or quote a name with spaces" * rest[0].isalnum()


def _line(token: Token) -> Place:
    return NOWHERE if token.line == 1 else Place(None, token.line)


@v_args(inline=True)
class _Formulas(Transformer[Token, Any]):
    def start(self, *parts: Any) -> Any:
        return parts

    definition = start

    def join(self, left: Formula, sign: Token, right: Formula) -> Formula:
        """These connectives are associative, so a chain becomes one gate."""
        if left.connective != sign.type.lower():
            return Formula(sign.type.lower(), [left, right], _line(sign))
        assert isinstance(left.arguments, list)
        left.arguments.append(right)
        return left

    def imply(self, left: Formula, sign: Token, right: Formula) -> Formula:
        return Formula("imply", [left, right], _line(sign))

    def negate(self, sign: Token, operand: Formula) -> Formula:
        """The sign is the word, whose length is odd, or a run of marks."""
        return Formula("not", [operand], _line(sign)) if len(sign) % 2 else operand

    def word(self, word: Token) -> Formula:
        if word.casefold() in ("true", "false"):
            return constant(word.casefold() == "true", _line(word))
        if word.startswith("1-") and word[2].isalpha():
            warn(f"{quoted(str(word))} is read as one name; for a negation write ~", _line(word))
        formula = named(str(word), _line(word))
        # A bare number carries its value, in case it is the k of a vote.
        formula.bounds = (int(word),) if word.isdecimal() and len(word) < 19 else ()
        return formula

    def string(self, string: Token) -> Formula:
        return named(unquoted(str(string)), _line(string))

    def arguments(self, first: Formula) -> list[Formula]:
        return [first]

    def more(self, arguments: list[Formula], last: Formula) -> list[Formula]:
        arguments.append(last)
        return arguments

    def call(self, word: Token, arguments: list[Formula]) -> Formula:
        if (connective := _FUNCTIONS.get(word.casefold().replace("_", ""))) is None:
            hint = suggestion(word, _FUNCTIONS) or "; for a conjunction write &"
            raise InputError(f"unknown function {quoted(str(word))}{hint}", _line(word))
        count = CONNECTIVES[connective].bounds
        bounds = tuple(
            value for argument in arguments[:count] if argument.name for value in argument.bounds
        )
        if len(bounds) < count:
            numbers = "a whole number" if count == 1 else "two whole numbers"
            raise InputError(f"{word}(...) must begin with {numbers}", _line(word))
        return Formula(connective, arguments[count:], _line(word), bounds)


@cache
def _parser() -> Lark:
    return Lark(_GRAMMAR, parser="lalr", lexer="basic", transformer=_Formulas())
