"""The networks inside a logic system that share no component, and so can be bounded apart."""

from collections import Counter
from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from relalg.model.gates import FALSE, TRUE, Gate, Kind
from relalg.model.logic import Logic, LogicBuilder
from relalg.model.network import Network


class InnerNetwork(NamedTuple):
    """`chances` are the probabilities that its links and nodes work."""

    network: Network
    chances: list[Fraction]


def without_inner_networks(
    system: Logic, probabilities: Sequence[Fraction]
) -> tuple[Logic, dict[Hashable, InnerNetwork]]:
    """The system with a component in the place of each such network, and the networks by name.

    Every other component is named by its position.
    """
    gates = system._gates
    uses = Counter(index for gate in gates for index in gate.inputs)
    builder, inner = LogicBuilder(), {}
    new: list[int] = []
    # The probability of each constant, and of each component or its negation that is used once.
    apart: dict[int, Fraction] = {}
    for index, gate in enumerate(gates):
        is_apart = all(i in apart for i in gate.inputs)
        if gate in (TRUE, FALSE):
            apart[index] = Fraction(gate == TRUE)
        elif gate.kind is Kind.NOT and is_apart and uses[index] == 1:
            apart[index] = 1 - apart[gate.inputs[0]]
        elif gate.network is not None and is_apart:
            name: Hashable = ("network", len(new))
            inner[name] = InnerNetwork(gate.network, [apart[i] for i in gate.inputs])
            gate = Gate(Kind.COMPONENT, component=name)
        elif gate.kind is Kind.COMPONENT:
            position = system._positions[gate.component]
            gate = gate._replace(component=position)
            if uses[index] == 1:
                apart[index] = probabilities[position]
        new.append(builder.add(gate.rewired(new)))
    return builder.system(new[-1]), inner
