"""The networks inside a logic system that share no component, and so can be bounded apart."""

from collections import Counter
from collections.abc import Hashable
from typing import NamedTuple

from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic, LogicBuilder
from relalg.model.network import Network


class InnerNetwork(NamedTuple):
    """`positions` are those of its components in the whole system."""

    network: Network
    positions: list[int]


def without_inner_networks(system: Logic) -> tuple[Logic, dict[Hashable, InnerNetwork]]:
    """The system with a component in the place of each such network, and the networks by name.

    Every other component is named by its position.
    """
    gates = system._gates
    uses = Counter(index for gate in gates for index in gate.inputs)
    builder, inner = LogicBuilder(), {}
    new: list[int] = []
    for gate in gates:
        is_apart = all(gates[i].kind is Kind.COMPONENT and uses[i] == 1 for i in gate.inputs)
        if gate.network is not None and is_apart:
            name: Hashable = ("network", len(new))
            positions = [system._positions[gates[index].component] for index in gate.inputs]
            inner[name] = InnerNetwork(gate.network, positions)
            gate = Gate(Kind.COMPONENT, component=name)
        elif gate.kind is Kind.COMPONENT:
            gate = gate._replace(component=system._positions[gate.component])
        new.append(builder.add(gate.rewired(new)))
    return builder.system(new[-1]), inner
