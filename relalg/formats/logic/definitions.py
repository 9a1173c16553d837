"""Named gates in any order, checked and put together as one system."""

from collections import Counter
from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import NamedTuple

from relalg.errors import InputError, Place, quoted, suggestion, warn
from relalg.formats.logic.connectives import CONNECTIVES, Formula, add_gate, named
from relalg.formats.logic.walk import Cycle, Visit, Walk, each
from relalg.model.logic import Logic, LogicBuilder, dual_logic

_MOST_NAMES_LISTED = 6


class Choices(NamedTuple):
    """What the caller of `read` chose."""

    top: str | None = None
    mission_time: Fraction | None = None


@dataclass
class Definitions:
    """A name that is not one of `gates` is a component. `events` are those that the file declares.

    `inner` are gates that can never be the top, such as house events.
    """

    gates: dict[str, Formula] = field(default_factory=dict)
    events: dict[str, Place] = field(default_factory=dict)
    inner: set[str] = field(default_factory=set)

    def check_new(self, name: str, place: Place) -> None:
        if name in self.gates or name in self.events:
            first = self.gates[name].place if name in self.gates else self.events[name]
            raise defined_twice(name, first, place)

    def uses(self) -> list[Formula]:
        """Every use of a name in a gate, in the order of the file."""
        uses, pending = [], list(self.gates.values())[::-1]
        while pending:
            formula = pending.pop()
            pending += formula.arguments[::-1]
            if formula.connective == "name":
                uses.append(formula)
        return uses

    def check_defined(self) -> None:
        for use in self.uses():
            if use.name not in self.gates and use.name not in self.events:
                raise undefined("event", use.name, [*self.gates, *self.events], use.place)

    def top(self, wanted: str | None) -> str:
        """The gate that the caller wants, or else the one that no other uses."""
        gates = [name for name in self.gates if name not in self.inner]
        if wanted is not None:
            if wanted not in gates:
                raise InputError(f"there is no gate {quoted(wanted)}{suggestion(wanted, gates)}")
            return wanted
        if not gates:
            raise InputError("no gate is defined")
        used = {use.name for use in self.uses()}
        # With no unused gate there is a cycle, which building reports.
        first, *others = [name for name in gates if name not in used] or gates[:1]
        if others:
            raise InputError(
                f"there are {len(others) + 1:,} top gates ({listed([first, *others])}); "
                "choose one with top= (--top)",
                self.gates[others[0]].place,
            )
        return first

    def logic(self, top: Formula) -> Logic:
        """The logic of `top`, with the components below it: the declared ones first."""
        builder = LogicBuilder()

        def visit(formula: Formula) -> Visit[Formula, int]:
            if formula.connective != "name":
                return add_gate(builder, formula, (yield from each(formula.arguments)))
            if formula.name not in self.gates:
                return builder.component(formula.name)
            gate = yield self.gates[formula.name]
            builder.name(gate, formula.name)
            return gate

        walk = Walk(visit, lambda formula: formula.name or id(formula))
        try:
            logic = builder.system(walk(top))
            for formula in self.gates.values():  # A fault outside the top is still a fault.
                walk(formula)
        except Cycle as cycle:
            uses = [formula for formula in cycle.nodes if formula.name]
            place = self.gates[uses[-1].name].place
            raise cycle_error("gates", [use.name for use in uses], place) from None
        below = set(logic.components)
        order = dict.fromkeys([*(name for name in self.events if name in below), *logic.components])
        return Logic(logic._gates, order, gate_names=logic._gate_names)

    def fault_tree(self, top: str, failure: Callable[[str], Fraction | None]) -> Logic:
        """The system that fails when `top` occurs. `failure` gives an event's probability."""
        tree = self.logic(named(top))
        self._warn_of_oddities(top)
        values = ((name, failure(str(name))) for name in tree.components)
        working = {name: 1 - value for name, value in values if value is not None}
        return dual_logic(with_components(tree, tree.components, working), top_event=top)

    def _warn_of_oddities(self, top: str) -> None:
        used = {top, *(use.name for use in self.uses())}
        if unused := [name for name in self.events if name not in used]:
            warn(f"left out, since no gate uses them: {listed(unused)}", self.events[unused[0]])
        for formula in self.gates.values():
            if formula.arguments and CONNECTIVES[formula.connective].counts_repeats:
                names = Counter(use.name for use in formula.arguments if use.name)
                if repeated := [name for name, count in names.items() if count > 1]:
                    cause = f"{formula.connective} repeats {listed(repeated)}; each use counts"
                    warn(cause, formula.place)


def with_components(
    logic: Logic, components: Iterable[Hashable], probabilities: dict[Hashable, Fraction]
) -> Logic:
    return Logic(logic._gates, components, probabilities, gate_names=logic._gate_names)


def listed(names: Sequence[Hashable]) -> str:
    shown = ", ".join(map(quoted, names[:_MOST_NAMES_LISTED]))
    more = len(names) - _MOST_NAMES_LISTED
    return shown + (f" and {more:,} more" if more > 0 else "")


def defined_twice(name: str, first: Place, second: Place) -> InputError:
    where = f"line {first.line}" if first.file == second.file else first
    return InputError(f"{quoted(name)} is defined twice; the first time at {where}", second)


def undefined(what: str, name: str, known: Collection[str], place: Place) -> InputError:
    return InputError(f"the {what} {quoted(name)} is not defined{suggestion(name, known)}", place)


def cycle_error(what: str, names: list[str], place: Place) -> InputError:
    shown = list(map(quoted, [*names, names[0]]))
    if len(names) > _MOST_NAMES_LISTED:
        shown[3:-3] = ["..."]
    return InputError(f"the {what} form a cycle: {' -> '.join(shown)}", place)


def warn_of_missing_time(names: list[str], place: Place) -> None:
    warn(
        f"without a mission time there is no probability for {listed(names)}; "
        "give mission_time= (--mission-time)",
        place,
    )
