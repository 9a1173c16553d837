"""A formula as a reader finds it, and the gates that each connective stands for."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from relalg.errors import NOWHERE, InputError, Place, quoted, warn
from relalg.model.logic import LogicBuilder


@dataclass(slots=True, eq=False)
class Formula:
    """One of `CONNECTIVES`, or with the connective "name" a use of a gate or a component."""

    connective: str
    arguments: Sequence["Formula"] = ()
    place: Place = NOWHERE
    bounds: tuple[int, ...] = ()
    name: str = ""


def named(name: str, place: Place = NOWHERE) -> Formula:
    return Formula("name", place=place, name=name)


def constant(value: bool, place: Place = NOWHERE) -> Formula:
    return Formula("true" if value else "false", place=place)


def bound(text: str, place: Place) -> int:
    """The k of a voting gate."""
    if not (text.isascii() and text.strip().isdecimal() and len(text) < 19):
        raise InputError(f"a vote needs a whole number from 0, not {quoted(text)}", place)
    return int(text)


class Connective(NamedTuple):
    """`build(builder, inputs, *bounds)`; `arity` is None for one or more inputs."""

    build: Callable[..., int]
    arity: int | None = None
    bounds: int = 0
    counts_repeats: bool = False


def _between(builder: LogicBuilder, inputs: list[int], low: int, high: int) -> int:
    too_many = builder.at_least(high + 1, inputs)
    return builder.all_of([builder.at_least(low, inputs), builder.negation(too_many)])


def _chained_iff(builder: LogicBuilder, inputs: list[int]) -> int:
    odd = builder.xor(inputs)
    return odd if len(inputs) % 2 else builder.negation(odd)


def _all_equal(builder: LogicBuilder, inputs: list[int]) -> int:
    return builder.any_of([builder.all_of(inputs), builder.negation(builder.any_of(inputs))])


def _if_then_else(builder: LogicBuilder, inputs: list[int]) -> int:
    test, then, otherwise = inputs
    cases = [test, then], [builder.negation(test), otherwise]
    return builder.any_of(map(builder.all_of, cases))


CONNECTIVES = {
    "true": Connective(lambda b, _: b.constant(True), 0),
    "false": Connective(lambda b, _: b.constant(False), 0),
    "and": Connective(LogicBuilder.all_of),
    "or": Connective(LogicBuilder.any_of),
    "not": Connective(lambda b, x: b.negation(x[0]), 1),
    "nand": Connective(lambda b, x: b.negation(b.all_of(x))),
    "nor": Connective(lambda b, x: b.negation(b.any_of(x))),
    "xor": Connective(LogicBuilder.xor, counts_repeats=True),
    "xnor": Connective(lambda b, x: b.negation(b.xor(x)), counts_repeats=True),
    "iff": Connective(_chained_iff, counts_repeats=True),
    "equal": Connective(_all_equal),
    "imply": Connective(lambda b, x: b.any_of([b.negation(x[0]), x[1]]), 2),
    "ite": Connective(_if_then_else, 3),
    "atleast": Connective(lambda b, x, k: b.at_least(k, x), None, 1, True),
    "atmost": Connective(lambda b, x, k: b.negation(b.at_least(k + 1, x)), None, 1, True),
    "exactly": Connective(lambda b, x, k: _between(b, x, k, k), None, 1, True),
    "cardinality": Connective(_between, None, 2, True),
}


def add_gate(builder: LogicBuilder, formula: Formula, inputs: list[int]) -> int:
    """The gate of a formula whose arguments have the gates `inputs`."""
    name, place, bounds = formula.connective, formula.place, formula.bounds
    build, arity, _, _ = CONNECTIVES[name]
    if len(inputs) != arity and not (arity is None and inputs):
        wanted = {None: "one or more arguments", 1: "one argument"}.get(arity, f"{arity} arguments")
        raise InputError(f"{name} takes {wanted}, not {len(inputs)}", place)
    if bounds and name != "atmost" and bounds[0] > min(len(inputs), bounds[-1]):
        most = min(len(inputs), bounds[-1])
        warn(f"{name} asks for {bounds[0]} of at most {most}, so it is never true", place)
    return build(builder, inputs, *bounds)
