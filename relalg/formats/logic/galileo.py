"""Static fault trees in the Galileo format."""

import re
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from relalg.algebra.numbers import exact_probability, exact_text, parse_number
from relalg.errors import InputError, located, quoted, suggestion, warn
from relalg.formats.document import Document
from relalg.formats.logic import laws
from relalg.formats.logic.connectives import Formula, bound, named
from relalg.formats.logic.definitions import Choices, Definitions, undefined, warn_of_missing_time
from relalg.formats.logic.elementary import failure_logic, unique_names
from relalg.formats.logic.rated_tree import RatedTree
from relalg.formats.tokens import Token, tokens
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic

_TOKEN = re.compile(
    r'(?P<skip>\s+|(?://|#).*|/\*(?s:.*?)\*/)|(?P<string>"[^"\n]+"|\u201c[^\u201c\u201d\n]+\u201d)'
    r'|(?P<stop>;)|(?P<setting>\w++\s*+=\s*+(?:[^\s;"/]|/(?![/*]))*+(?:\s%)?)'
    r'|(?P<word>(?:[^\s;"/]|/(?![/*]))++)'
)
_VOTE = re.compile(r"([0-9]+)of([0-9]+)|vot([0-9]+)")
_DYNAMIC = re.compile(r"(pand|por|[whc]sp|spare|seq|mutex|fdep|pdep|\d+insp)(?![a-z])")
_GATES = ("and", "or", "not", "xor", "nand", "nor")
# The value at which each of these settings leaves the answer alone; None if it always does.
_NEUTRAL = {"dorm": None, "cov": 1, "res": 0, "repl": 1, "repair": 0, "phases": 1}


def parse(documents: Sequence[Document], choices: Choices) -> Logic:
    definitions = Definitions()
    settings: dict[str, dict[str, Fraction]] = {}
    tops: list[Token] = []
    for first, *rest in _statements(documents[0]):
        if first.kind == "word" and first.text.casefold() == "toplevel":
            if len(rest) != 1 or tops:
                cause = "there must be one toplevel, with one name and then a ;"
                raise InputError(cause, first.place)
            tops = rest
            continue
        if first.kind == "word" and first.text == "param":
            raise InputError("param is not supported; write the value out", first.place)
        definitions.check_new(name := _name(first), first.place)
        if rest and (rest[0].kind != "setting" or _DYNAMIC.match(rest[0].text.casefold())):
            definitions.gates[name] = _gate(rest[0], rest[1:])
        else:
            definitions.events[name], settings[name] = first.place, _settings(rest)
    definitions.check_defined()
    timeless = []

    def failure(name: str) -> Fraction | None:
        if "lambda" not in settings[name]:
            return settings[name].get("prob")
        if choices.mission_time is None:
            timeless.append(name)
            return None
        return laws.exponential(settings[name]["lambda"], choices.mission_time)

    if tops and choices.top is None:
        top = _name(tops[0])
        if top not in definitions.gates and top not in definitions.events:
            raise undefined("toplevel event", top, definitions.gates, tops[0].place)
    else:
        top = definitions.top(choices.top)
    tree = definitions.fault_tree(top, failure)
    if timeless:
        warn_of_missing_time(timeless, definitions.events[timeless[0]])
    rates: dict[Hashable, Fraction] = {n: s["lambda"] for n, s in settings.items() if "lambda" in s}
    return RatedTree(tree, rates) if rates else tree


def render(system: Logic) -> str:
    tree = failure_logic(system)
    names = [f'"{name}"' for name in unique_names(tree)[1]]
    if not tree.components:
        raise InputError("a Galileo tree needs a component")
    lines = [f"toplevel {names[-1]};"]
    for gate, name in zip(tree._gates[::-1], names[::-1], strict=True):
        if gate.kind is not Kind.COMPONENT:
            inputs = [names[index] for index in gate.inputs] or [f'"{tree.components[0]}"']
            lines.append(" ".join([name, _type(gate), *inputs]) + ";")
    for event in tree.components:
        known = event in tree.probabilities
        value = f" prob={exact_text(1 - tree.probabilities[event])}" if known else ""
        lines.append(f'"{event}"{value};')
    if any(gate.kind in (Kind.NOT, Kind.XOR) for gate in tree._gates):
        warn("not and xor gates are no part of Galileo, and other tools may refuse them")
    return "\n".join([*lines, ""])


def _type(gate: Gate) -> str:
    if not gate.inputs:  # Galileo has no constants, but a vote can be certain or hopeless.
        return "0of1" if gate.kind is Kind.AND else "2of1"
    is_vote = gate.kind is Kind.AT_LEAST
    return f"{gate.threshold}of{len(gate.inputs)}" if is_vote else gate.kind.name.lower()


def _statements(document: Document) -> Iterator[list[Token]]:
    statement: list[Token] = []
    for token in tokens(document, _TOKEN):
        if token.kind not in ("stop", "end"):
            statement.append(token)
        elif statement:
            if token.kind == "end":  # The file may have been cut short.
                raise token.unexpected("a ;")
            yield statement
            statement = []
        elif token.kind == "end":
            return


def _name(token: Token) -> str:
    if token.kind == "setting":
        raise token.unexpected("a name (is a ; missing before it?)")
    return token.text[1:-1] if token.kind == "string" else token.text


def _gate(kind: Token, inputs: list[Token]) -> Formula:
    word = kind.text.casefold()
    if dynamic := _DYNAMIC.match(word):
        cause = f"{dynamic[0]} is a dynamic gate, and only static trees are supported"
        raise InputError(cause, kind.place)
    arguments = [named(_name(token), token.place) for token in inputs]
    if word in _GATES:
        return Formula(word, arguments, kind.place)
    if not (vote := _VOTE.fullmatch(word)):
        raise kind.unexpected("a gate (and, or, 2of3) or a setting (prob=, lambda=)")
    if vote[2] and bound(vote[2], kind.place) != len(inputs):
        raise InputError(f"the gate {quoted(kind.text)} has {len(inputs)} inputs", kind.place)
    return Formula("atleast", arguments, kind.place, (bound(vote[1] or vote[3], kind.place),))


def _settings(items: list[Token]) -> dict[str, Fraction]:
    values: dict[str, Fraction] = {}
    for item in items:
        if item.kind != "setting":
            raise item.unexpected("a ; or a setting such as prob=0.1")
        key, _, text = (part.strip() for part in item.text.casefold().partition("="))
        with located(item.place):
            known = ("prob", "lambda", *_NEUTRAL)
            laws.require(key in known, f"{quoted(key)} is not supported{suggestion(key, known)}")
            laws.require(key not in values, f"{key} is given twice")
            value = values[key] = exact_probability(text) if key == "prob" else parse_number(text)
            laws.require(value >= 0, f"{key} cannot be negative")
            laws.require(not values.keys() >= {"prob", "lambda"}, "give prob or lambda, not both")
            if (neutral := _NEUTRAL.get(key)) not in (None, value):
                raise InputError(f"{key} is not supported, except as {key}={neutral}")
    return values
