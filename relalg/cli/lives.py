"""The options of `lifetime`: --rate, --law, --repair and --at."""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import click

from relalg.algebra.numbers import parse_number
from relalg.cli.bundle import bundle
from relalg.cli.names import ComponentFinder
from relalg.cli.probabilities import parse_values
from relalg.cli.source import top_event
from relalg.errors import InputError, Place, first_of, located, quoted, warn
from relalg.model.system import System, name_text

_ByComponent = dict[Hashable, Any]
_Chosen = dict[Hashable, tuple[str, Any]]


@dataclass(frozen=True)
class Lives:
    """Each text is [NAME=]FORMULA."""

    rates: tuple[str, ...]
    laws: tuple[str, ...]
    repairs: tuple[str, ...]
    times: Sequence[Fraction]

    def by_component(self, system: System) -> tuple[_ByComponent, _ByComponent, _ByComponent]:
        """The laws of life; the failure rates, unless some component has none; the repair rates."""
        import sympy

        options = [*(("--rate", text) for text in self.rates), *(("--law", t) for t in self.laws)]
        failures = _assigned(system, options, "failure rate or law", "--rate", _from_file(system))
        laws = {
            name: value if option == "--law" else sympy.exp(-value * sympy.Symbol("t"))
            for name, (option, value) in failures.items()
        }
        rates = {name: value for name, (option, value) in failures.items() if option == "--rate"}
        if not self.repairs:
            return laws, rates if len(rates) == len(laws) else {}, {}
        if len(rates) < len(laws):
            raise InputError("--repair needs a --rate for every component, and no --law")
        options = [("--repair", text) for text in self.repairs]
        repairs = _assigned(system, options, "repair rate", "--repair", {})
        return laws, rates, {name: value for name, (_, value) in repairs.items()}


def _from_file(system: System) -> _Chosen:
    """A fault tree's constant rates; and beside them, its probabilities that never change."""
    import sympy

    from relalg.formats.logic.rated_tree import RatedTree

    if not isinstance(system, RatedTree):
        return {}
    constants = {name: ("--law", sympy.Rational(p)) for name, p in system.probabilities.items()}
    return constants | {
        name: ("--rate", sympy.Rational(rate)) for name, rate in system._failure_rates.items()
    }


def _assigned(
    system: System, options: Sequence[tuple[str, str]], what: str, usual: str, from_file: _Chosen
) -> _Chosen:
    """For each component, the option that concerns it and its formula."""
    finder, everyone = ComponentFinder(system), object()
    chosen: _Chosen = {}
    for option, text in options:
        name, equals, formula = text.rpartition("=")
        with located(Place(option)):
            key = finder.find(name) if equals else everyone
            value = option, _formula(formula, is_law=option == "--law")
            if chosen.setdefault(key, value) != value:
                whom = quoted(name_text(key)) if equals else "all components"
                raise InputError(f"there is more than one {what} for {whom}")
    if everyone not in chosen:
        chosen = from_file | chosen
    elif from_file:
        warn(f"{chosen[everyone][0]} for all components takes the place of the rates in the file")
    if everyone not in chosen and (missing := [n for n in system.components if n not in chosen]):
        hint = ""
        if usual == "--rate" and (system.probabilities or top_event(system)):
            hint = " (of a file, only the exponential laws of basic events give rates)"
        raise InputError(
            f"there is no {what} for {first_of(list(map(name_text, missing)))}{hint}; give one for "
            f"all with {usual} VALUE, or for one component with {usual} NAME=VALUE"
        )
    return {name: chosen.get(name) or chosen[everyone] for name in system.components}


def _formula(text: str, is_law: bool) -> Any:
    from relalg.formats.arithmetic import parse_expression

    value = parse_expression(text)
    has_time = "t" in map(str, value.free_symbols)
    if is_law and value.free_symbols and not has_time:
        raise InputError(f"the law {quoted(text)} does not hold the time t as a name of its own")
    if not is_law and has_time:
        raise InputError(f"the rate {quoted(text)} changes with the time t; give a --law instead")
    if not is_law and value.is_nonnegative is False:
        raise InputError(f"the rate {quoted(text)} is not a number from 0")
    return value


def _lives(
    rate: tuple[str, ...], law: tuple[str, ...], repair: tuple[str, ...], at: tuple[str, ...]
) -> Lives:
    with located(Place("--at")):
        times = [time for text in at for time in parse_values(text, parse_number)]
    return Lives(rate, law, repair, times)


def _formula_option(name: str, meaning: str) -> Any:
    text = f"{meaning}; for all components or the one named, and may be repeated."
    return click.option(name, multiple=True, metavar="[NAME=]VALUE", help=text)


life_options = bundle(
    "lives",
    _lives,
    _formula_option("--rate", "A constant failure rate, such as 1e-4 or lambda"),
    _formula_option("--law", "The probability of still working, such as exp(-(t/eta)^beta)"),
    _formula_option("--repair", "A repair rate, for the availability A"),
    click.option(
        "--at",
        multiple=True,
        metavar="TIMES",
        help="Add a table for these times: a list (100,8760) or a range (0:1000:100).",
    ),
)
