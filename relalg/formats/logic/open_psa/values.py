"""The values of parameters and of the expressions that give probabilities."""

import math
import operator
from collections.abc import Callable, Container
from fractions import Fraction
from functools import reduce
from itertools import pairwise
from typing import Any

from relalg.algebra.numbers import MOST_DIGITS, nearest_float, parse_number
from relalg.errors import InputError, located, warn
from relalg.formats.building import truth
from relalg.formats.logic import laws
from relalg.formats.logic.definitions import cycle_error
from relalg.formats.logic.open_psa.model import Names, Scope, content, name_of, only, unsupported
from relalg.formats.logic.walk import Cycle, Visit, Walk, each
from relalg.formats.xml_tree import Element

_ANY = range(1, 2**63)
_UNCONVERTED_UNITS = ("years", "years-1", "fit")

_Node = tuple[Element, Scope]


class NoMissionTime(Exception):
    pass


def _checked(value: Fraction) -> Fraction:
    laws.require(laws.bits(value) < laws.MOST_BITS, f"a value has over {MOST_DIGITS:,} digits")
    return value


def _chained(step: Callable[[Fraction, Fraction], Fraction]) -> Callable[..., Fraction]:
    return lambda *values: reduce(lambda a, b: _checked(step(a, b)), values)


def _histogram_mean(start: Fraction, *bins: Fraction) -> Fraction:
    edges, weights = list(pairwise([start, *bins[::2]])), bins[1::2]
    laws.require(all(a < b for a, b in edges), "the bounds of a histogram must rise")
    laws.require(all(weight >= 0 for weight in weights), "a weight cannot be negative")
    moments = (weight * (a + b) / 2 for weight, (a, b) in zip(weights, edges, strict=True))
    return sum(moments, Fraction(0)) / sum(weights)


def _lognormal_mean(first: Fraction, spread: Fraction, level: Fraction | None = None) -> Fraction:
    """From the mean, error factor and level; or from mu and sigma of the logarithm."""
    return laws.exp(first + spread**2 / 2) if level is None else first


_MEANS: dict[str, tuple[Container[int], Callable[..., Any]]] = {
    "uniform-deviate": ([2], lambda low, high: (low + high) / 2),
    "normal-deviate": ([2], lambda mean, _: mean),
    "lognormal-deviate": ([2, 3], _lognormal_mean),
    "gamma-deviate": ([2], operator.mul),
    "beta-deviate": ([2], lambda alpha, beta: alpha / (alpha + beta)),
    "histogram": (range(3, 2**63, 2), _histogram_mean),
}
_ROUNDED = ("acos", "asin", "atan", "cos", "cosh", "log", "log10", "sin", "sinh", "tan", "tanh")
_COMPARISONS = {"eq": "eq", "df": "ne", "lt": "lt", "gt": "gt", "leq": "le", "geq": "ge"}

# Each operation's numbers of arguments, and its function.
_OPERATIONS: dict[str, tuple[Container[int], Callable[..., Any]]] = {
    **_MEANS,
    **{name: ([1], laws.rounded(getattr(math, name))) for name in (*_ROUNDED, "sqrt")},
    **{tag: ([2], getattr(operator, name)) for tag, name in _COMPARISONS.items()},
    "neg": ([1], operator.neg),
    "add": (_ANY, _chained(operator.add)),
    "sub": (_ANY, _chained(operator.sub)),
    "mul": (_ANY, _chained(operator.mul)),
    "div": (_ANY, _chained(operator.truediv)),
    "pi": ([0], laws.rounded(lambda: math.pi)),
    "abs": ([1], abs),
    "exp": ([1], laws.exp),
    "mod": ([2], lambda a, b: a - b * math.trunc(a / b)),
    "pow": ([2], laws.power),
    "ceil": ([1], math.ceil),
    "floor": ([1], math.floor),
    "min": (_ANY, lambda *values: min(values)),
    "max": (_ANY, lambda *values: max(values)),
    "mean": (_ANY, lambda *values: _chained(operator.add)(*values) / len(values)),
    "not": ([1], operator.not_),
    "and": (_ANY, lambda *values: all(values)),
    "or": (_ANY, lambda *values: any(values)),
    "exponential": ([2], laws.exponential),
    "GLM": ([4], laws.repairable),
    "Weibull": ([4], laws.weibull),
}


class Values:
    """Works out expressions, each once; raises `NoMissionTime` if one needs a missing time."""

    def __init__(self, parameters: Names, mission_time: Fraction | None) -> None:
        self._parameters, self._mission_time = parameters, mission_time
        self._walk = Walk(self._visit, lambda node: id(node[0]))
        self._warned: set[str] = set()

    def probability(self, owner: Element, scope: Scope, what: str) -> Fraction:
        """The value inside `owner`, which must lie between 0 and 1."""
        value = self._value(only(owner), scope)
        if not 0 <= value <= 1:
            cause = f"{what} is {nearest_float(value):.6g}, which is not between 0 and 1"
            raise InputError(cause, owner.place)
        return value

    def rate(self, owner: Element, scope: Scope) -> Fraction | None:
        """The failure rate, if `owner` holds an exponential law in the mission time."""
        law = only(owner)
        parts = content(law)
        if law.tag != "exponential" or len(parts) != 2 or parts[1].tag != "system-mission-time":
            return None
        return self._value(parts[0], scope)

    def _value(self, expression: Element, scope: Scope) -> Fraction:
        try:
            return self._walk((expression, scope))
        except Cycle as cycle:
            members = [element for element, _ in cycle.nodes if element.tag == "define-parameter"]
            raise cycle_error(
                "parameters", list(map(name_of, members)), members[-1].place
            ) from None

    def _visit(self, node: _Node) -> Visit[_Node, Fraction]:
        element, scope = node
        tag, children = element.tag, content(element)
        if (unit := element.attributes.get("unit")) in _UNCONVERTED_UNITS:
            self._warn_once("unit", f"units such as {unit} are not converted", element)
        if tag in ("float", "int") and not children:
            with located(element.place):
                return parse_number(element.required("value"))
        if tag in ("bool", "constant") and not children:
            return Fraction(truth(element.required("value"), f"<{tag}>", element.place))
        if tag == "parameter" and not children:
            definition = self._parameters.find(element, scope)
            return (yield definition.element, definition.scope)
        if tag == "define-parameter":
            return (yield only(element), scope)
        if tag == "system-mission-time" and not children:
            if self._mission_time is None:
                raise NoMissionTime
            return self._mission_time
        if tag in ("ite", "switch"):
            # Only the chosen branch is worked out: another may divide by zero.
            parts = _unpacked(children, "case") if tag == "switch" else children
            if len(parts) % 2 == 0 or (tag == "ite" and len(parts) != 3):
                cause = f"<{tag}> needs a value for each condition, and a default"
                raise InputError(cause, element.place)
            for condition, value in zip(parts[:-1:2], parts[1::2], strict=True):
                if (yield condition, scope):
                    return (yield value, scope)
            return (yield parts[-1], scope)
        if tag not in _OPERATIONS:
            raise unsupported(element)
        if tag in _MEANS:
            self._warn_once("mean", f"<{tag}>, like any distribution, stands for its mean", element)
        arguments = _unpacked(children, "bin") if tag == "histogram" else children
        return _applied(element, (yield from each((child, scope) for child in arguments)))

    def _warn_once(self, topic: str, cause: str, element: Element) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            warn(cause, element.place)


def _unpacked(children: list[Element], tag: str) -> list[Element]:
    """The children, with the two values of each `tag` in its place."""
    parts = []
    for child in children:
        if child.tag == tag and len(content(child)) != 2:
            raise InputError(f"<{tag}> needs two values", child.place)
        parts += content(child) if child.tag == tag else [child]
    return parts


def _applied(element: Element, values: list[Fraction]) -> Fraction:
    tag = "GLM" if (element.tag, len(values)) == ("exponential", 4) else element.tag
    counts, function = _OPERATIONS[tag]
    with located(element.place):
        laws.require(len(values) in counts, f"<{tag}> cannot take {len(values)} arguments")
        try:
            return _checked(Fraction(function(*values)))
        except InputError:
            raise
        except (ArithmeticError, ValueError):
            shown = ", ".join(f"{nearest_float(value):.6g}" for value in values[:4])
            raise InputError(f"<{tag}> has no finite value at {shown}") from None
