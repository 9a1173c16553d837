"""What is left of a circuit of gates once some components are known, for decomposition."""

from collections.abc import Hashable, Mapping

from relalg.model.gates import Gate, Kind, reachable
from relalg.model.logic import LogicBuilder

# Gates from the inputs up, with the system last.
Circuit = tuple[Gate, ...]

_FALSE, _TRUE = 0, 1


def condition(circuit: Circuit, known: Mapping[Hashable, bool]) -> Circuit:
    """The circuit with constants for the `known` components, and those carried up the gates."""
    builder = LogicBuilder()
    builder.constant(False), builder.constant(True)
    new: list[int] = []
    for gate in circuit:
        if gate.kind is not Kind.COMPONENT:
            new.append(_add_simplified(builder, gate.rewired(new)))
        else:
            new.append(int(known[gate.component]) if gate.component in known else builder.add(gate))
    kept = {old: number for number, old in enumerate(reachable(builder.gates, new[-1]))}
    gates = (builder.gates[old] for old in kept)
    return tuple(gate.rewired(kept) if gate.inputs else gate for gate in gates)


def first_component(circuit: Circuit) -> Hashable:
    """The component that is met first on the way down, so that one gate is finished at a time."""
    gate = circuit[-1]
    while gate.kind is not Kind.COMPONENT:
        inputs = (circuit[operand] for operand in gate.inputs)
        gate = next(below for below in inputs if below.inputs or below.kind is Kind.COMPONENT)
    return gate.component


def _add_simplified(builder: LogicBuilder, gate: Gate) -> int:
    unknown = [operand for operand in gate.inputs if operand > _TRUE]
    at_worst = gate.value([operand == _TRUE for operand in gate.inputs])
    if not unknown:
        return int(at_worst)
    if gate.kind is Kind.NOT:
        return builder.add(gate)
    if gate.kind is Kind.XOR:
        return builder.xor([_TRUE] * at_worst + unknown)
    # The other gates are monotone, so they are settled when the worst and best cases agree.
    if at_worst == gate.value([operand != _FALSE for operand in gate.inputs]):
        return int(at_worst)
    if gate.kind is Kind.NETWORK:
        return builder.add(gate)
    if len(unknown) == 1:
        return unknown[0]
    if gate.kind is Kind.AT_LEAST:
        votes = list(zip(gate.inputs, gate.weights, strict=True))
        cast = sum(weight for operand, weight in votes if operand == _TRUE)
        weights = [weight for operand, weight in votes if operand > _TRUE]
        return builder.at_least(gate.threshold - cast, unknown, weights)
    return builder.add(Gate(gate.kind, tuple(unknown)))
