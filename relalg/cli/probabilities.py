"""The options -p, -q and --exact."""

from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from relalg.algebra.numbers import exact_probability, looks_like_number, parse_number
from relalg.cli.bundle import bundle
from relalg.cli.names import ComponentFinder
from relalg.errors import InputError, Place, first_of, located, quoted
from relalg.model.system import System, name_text

MOST_VALUES_IN_A_RANGE = 10_001

_Reader = Callable[[str], Fraction]


@dataclass(frozen=True)
class Probabilities:
    """What the user typed, all as exact probabilities of working.

    Each of `common` is a value for every component, and makes one row of a table; if there is
    none, the model's own values hold. `named` overrides either.
    """

    common: tuple[Fraction, ...]
    named: tuple[tuple[str, Fraction], ...]
    exact: bool

    def fixed(self, system: System) -> dict[Hashable, Fraction]:
        """The value of each component that does not take `common`: all, if there is none."""
        named = self._named_by_component(system) if self.named else {}
        if self.common:
            return named
        values = dict(system.probabilities) | named
        if missing := [name_text(name) for name in system.components if name not in values]:
            raise InputError(
                f"there is no probability for {first_of(missing)}; give one "
                "for all with -p VALUE, or for one component with -p NAME=VALUE"
            )
        return values

    def _named_by_component(self, system: System) -> dict[Hashable, Fraction]:
        finder = ComponentFinder(system)
        values: dict[Hashable, Fraction] = {}
        for text, value in self.named:
            component = finder.find(text)
            if values.setdefault(component, value) != value:
                raise InputError(f"{quoted(name_text(component))} is given two probabilities")
        return values


def parse_values(text: str, number: _Reader = exact_probability) -> list[Fraction]:
    """The values in a list whose items are numbers or ranges FIRST:LAST:STEP.

    >>> [str(value) for value in parse_values("0:0.5:0.25,90%")]
    ['0', '1/4', '1/2', '9/10']
    """
    if "," not in text or not looks_like_number(text):
        return _listed(text, number)
    as_list = None
    with suppress(InputError):
        as_list = _listed(text, number)
    if as_list is not None:
        raise InputError(
            f"{quoted(text)} could be one number or two; write a decimal point for one, "
            "or repeat the option for two"
        )
    return [number(text)]


def _listed(text: str, number: _Reader) -> list[Fraction]:
    return [
        value
        for item in text.split(",")
        for value in (_range(item, number) if ":" in item else [number(item)])
    ]


def _range(text: str, number: _Reader) -> list[Fraction]:
    if len(parts := text.split(":")) != 3:
        raise InputError(f"the range {quoted(text)} is not of the form FIRST:LAST:STEP")
    first, last = map(number, parts[:2])
    step = parse_number(parts[2])
    if step == 0 or (steps := (last - first) / step) < 0 or steps.denominator != 1:
        raise InputError(f"the steps of {quoted(text)}, read as FIRST:LAST:STEP, miss its end")
    if steps >= MOST_VALUES_IN_A_RANGE:
        raise InputError(f"{quoted(text)} has more than {MOST_VALUES_IN_A_RANGE:,} values")
    return [first + index * step for index in range(int(steps) + 1)]


def numbers(text: str, listed: bool) -> list[Fraction]:
    """One probability, or where `listed` allows it a list of them."""
    return parse_values(text) if listed else [exact_probability(text)]


def read_options(
    p: tuple[str, ...], q: tuple[str, ...], read: Callable[[str, bool], list[Any]] = numbers
) -> tuple[tuple[Any, ...], tuple[tuple[str, Any], ...]]:
    """The `common` and `named` values of `Probabilities`, from the texts of -p and -q."""
    common: dict[str, list[Any]] = {"-p": [], "-q": []}
    named = []
    for option, texts in (("-p", p), ("-q", q)):
        for text in texts:
            name, equals, rest = text.rpartition("=")
            with located(Place(option)):
                values = read(rest, not equals)
            if option == "-q":
                values = [1 - value for value in values]
            if equals:
                named.append((name, values[0]))
            else:
                common[option] += values
    if all(common.values()):
        raise InputError("give the value for all components with -p or with -q, not both")
    return (*common["-p"], *common["-q"]), tuple(named)


def options(more_help: str = "") -> list[Any]:
    return [
        click.option(
            "-p",
            "--p",
            multiple=True,
            metavar="[NAME=]VALUE",
            help="The probability of working, for all components or the one named; may be "
            f"repeated. A list (0.9,0.99) or a range (0.1:0.9:0.1) makes a table{more_help}.  "
            "[default: the file's values]",
        ),
        click.option(
            "-q", "--q", multiple=True, metavar="[NAME=]VALUE", help="The same, but of failing."
        ),
        click.option(
            "--exact", is_flag=True, help="Compute with fractions, and print every digit."
        ),
    ]


def _probabilities(p: tuple[str, ...], q: tuple[str, ...], exact: bool) -> Probabilities:
    return Probabilities(*read_options(p, q), exact)


probability_options = bundle("probabilities", _probabilities, *options())
