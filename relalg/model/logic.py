"""A system given by Boolean logic, and the builder that readers and combinators make one with."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping, Set
from fractions import Fraction
from types import MappingProxyType
from typing import Any

from relalg.limits import checkpoint
from relalg.model.gates import FALSE, TRUE, Gate, Kind, reachable
from relalg.model.network import Network
from relalg.model.origins import Origins, origins_of
from relalg.model.system import System, prefixed

_NOTHING: Mapping[Any, Any] = MappingProxyType({})
_GATES_BETWEEN_CHECKS = 4096


class Logic(System):
    """A system whose structure function is a circuit of gates, in which true means "works".

    `_gates` is flat: each gate's inputs come before it, every gate lies below the last, and the
    last is the system. So one loop evaluates it, however deep it is. A component has at most one
    gate, and none if nothing mentions it; `_positions[gate.component]` is its place in
    `components`. `_gate_names` holds, by position, the names that a file gave to gates.

    `_top_event` is the name of the top gate if the system was read as a fault tree, else None.
    The gates mean "works" even then: they are the dual of those in the file. `_origins` tells
    which graphs gave a component its automatic name.
    """

    def __init__(
        self,
        gates: Iterable[Gate],
        components: Iterable[Hashable],
        probabilities: Mapping[Hashable, Fraction] = _NOTHING,
        aliases: Mapping[Hashable, Hashable] = _NOTHING,
        gate_names: Mapping[int, str] = _NOTHING,
        top_event: str | None = None,
        origins: Origins = _NOTHING,
    ) -> None:
        super().__init__(components, probabilities, aliases)
        self._gates = tuple(gates)
        self._gate_names = dict(gate_names)
        self._top_event = top_event
        self._origins = {name: origins[name] for name in origins if name in self._positions}

    def _works(self, up: Set[int]) -> bool:
        values: list[bool] = []
        for gate in self._gates:
            if gate.kind is Kind.COMPONENT:
                values.append(self._positions[gate.component] in up)
            else:
                values.append(gate.value([values[index] for index in gate.inputs]))
        return values[-1]

    def _given(self, up: Set[int], down: Set[int]) -> Logic:
        fixed = {self._components[index]: TRUE if index in up else FALSE for index in up | down}
        return Logic(
            (
                fixed.get(gate.component, gate) if gate.kind is Kind.COMPONENT else gate
                for gate in self._gates
            ),
            (name for name in self._components if name not in fixed),
            self._probabilities,
            self._aliases,
            self._gate_names,
            self._top_event,
            self._origins,
        )

    def _renamed(self, prefix: str) -> Logic:
        def new(name: Hashable) -> Hashable:
            return prefixed(prefix, name)

        return Logic(
            (gate.renamed(new) for gate in self._gates),
            map(new, self._components),
            {new(name): value for name, value in self._probabilities.items()},
            {new(alias): new(name) for alias, name in self._aliases.items()},
            {index: prefix + name for index, name in self._gate_names.items()},
            None if self._top_event is None else prefix + self._top_event,
            {new(name): graphs for name, graphs in self._origins.items()},
        )

    def __repr__(self) -> str:
        what = "Logic system" if self._top_event is None else f"Fault tree {self._top_event!r}"
        gates = sum(gate.kind is not Kind.COMPONENT for gate in self._gates)
        return f"<{what}: {len(self._components)} components, {gates} gates>"


class LogicBuilder:
    """Collects gates from the bottom up. Each method returns a number, to use as an input.

    Equal gates get one number. Every name passed to `component` becomes a component, in that
    order, whether or not the top gate depends on it.

    >>> builder = LogicBuilder()
    >>> pump, spare, valve = map(builder.component, ["pump", "spare", "valve"])
    >>> builder.system(builder.all_of([builder.any_of([pump, spare]), valve])).works(["pump"])
    False

    For a fault tree, write the gates as the file has them, with true meaning "has occurred":

    >>> top = builder.any_of([builder.all_of([pump, spare]), valve])
    >>> builder.fault_tree(top, "no flow").works(["pump", "valve"])
    True
    """

    def __init__(self) -> None:
        self.gates: list[Gate] = []
        self._numbers: dict[Gate, int] = {}
        self._names: dict[int, str] = {}

    def add(self, gate: Gate) -> int:
        number = self._numbers.setdefault(gate, len(self.gates))
        if number == len(self.gates):
            self.gates.append(gate)
            if len(self.gates) % _GATES_BETWEEN_CHECKS == 0:
                checkpoint("collecting the gates", len(self.gates))
        return number

    def component(self, name: Hashable) -> int:
        return self.add(Gate(Kind.COMPONENT, component=name))

    def constant(self, value: bool) -> int:
        return self.add(TRUE if value else FALSE)

    def all_of(self, inputs: Iterable[int]) -> int:
        return self.add(Gate(Kind.AND, tuple(inputs)))

    def any_of(self, inputs: Iterable[int]) -> int:
        return self.add(Gate(Kind.OR, tuple(inputs)))

    def negation(self, operand: int) -> int:
        return self.add(Gate(Kind.NOT, (operand,)))

    def xor(self, inputs: Iterable[int]) -> int:
        """True when an odd number of the inputs is."""
        return self.add(Gate(Kind.XOR, tuple(inputs)))

    def at_least(
        self, threshold: int, inputs: Iterable[int], weights: Iterable[int] | None = None
    ) -> int:
        """True when `threshold` inputs are, or when their positive `weights` add up to it.

        An input that is repeated counts each time. Any threshold will do.
        """
        inputs = tuple(inputs)
        weights = (1,) * len(inputs) if weights is None else tuple(weights)
        if not 0 < threshold <= sum(weights):
            return self.constant(threshold <= 0)
        return self.add(Gate(Kind.AT_LEAST, inputs, threshold, weights))

    def include(self, system: Logic, names: Mapping[Hashable, Hashable] = _NOTHING) -> int:
        """Add a system's components and gates; `names` gives new names to some components."""
        inputs = {name: self.component(names.get(name, name)) for name in system.components}
        new: list[int] = []
        for gate in system._gates:
            is_input = gate.kind is Kind.COMPONENT
            new.append(inputs[gate.component] if is_input else self.add(gate.rewired(new)))
        return new[-1]

    def name(self, gate: int, name: str) -> None:
        """Remember what a file calls a gate, for writers. Of several names the first is kept."""
        if self.gates[gate].kind is not Kind.COMPONENT:
            self._names.setdefault(gate, name)

    def system(self, top: int, probabilities: Mapping[Hashable, Fraction] = _NOTHING) -> Logic:
        """The system that works when `top` is true. `probabilities` are those of working."""
        new = {old: number for number, old in enumerate(reachable(self.gates, top))}
        return Logic(
            (self.gates[old].rewired(new) for old in new),
            (gate.component for gate in self.gates if gate.kind is Kind.COMPONENT),
            probabilities,
            gate_names={new[old]: name for old, name in self._names.items() if old in new},
        )

    def fault_tree(
        self, top: int, name: str, probabilities: Mapping[Hashable, Fraction] = _NOTHING
    ) -> Logic:
        """The system that fails when the top event `top`, called `name`, occurs.

        `probabilities` are those of *working*: that a basic event has not occurred.
        """
        return dual_logic(self.system(top, probabilities), top_event=name)


def as_logic(system: System) -> Logic:
    """Any system as gates, with the same components in the same order."""
    if isinstance(system, Logic):
        return system
    assert isinstance(system, Network)
    gates = [Gate(Kind.COMPONENT, component=name) for name in system.components]
    gates.append(Gate(Kind.NETWORK, tuple(range(len(gates))), network=system))
    return Logic(
        gates, system.components, system._probabilities, system._aliases, origins=origins_of(system)
    )


def dual_logic(system: Logic, top_event: str | None = None) -> Logic:
    """The dual, not f(not x), gate by gate; so also the gates of a fault tree for `system`."""
    builder = LogicBuilder()
    new: list[int] = []
    for gate in system._gates:
        new.append(_add_dual(builder, gate.rewired(new)))
    for old, name in system._gate_names.items():
        builder.name(new[old], name)
    dual = builder.system(new[-1])
    return Logic(
        dual._gates,
        system.components,
        system._probabilities,
        system._aliases,
        dual._gate_names,
        top_event,
        system._origins,
    )


def _add_dual(builder: LogicBuilder, gate: Gate) -> int:
    inputs = gate.inputs
    if gate.kind is Kind.AND:
        return builder.any_of(inputs)
    if gate.kind is Kind.OR:
        return builder.all_of(inputs)
    if gate.kind is Kind.AT_LEAST:
        return builder.at_least(sum(gate.weights) - gate.threshold + 1, inputs, gate.weights)
    if gate.kind is Kind.NETWORK:
        negated = tuple(map(builder.negation, inputs))
        return builder.negation(builder.add(gate._replace(inputs=negated)))
    if gate.kind is Kind.XOR and len(inputs) % 2 == 0:
        return builder.negation(builder.add(gate))
    return builder.add(gate)
