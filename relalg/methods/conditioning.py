"""What is left of a circuit of gates once some components are known, for decomposition."""

from collections.abc import Hashable, Mapping, Sequence

from networkx.utils import UnionFind

from relalg.model.gates import Gate, Kind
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
    return _below(builder.gates[new[-1]], builder.gates)


def independent_parts(circuit: Circuit) -> list[Circuit]:
    """Circuits with no component in common, whose AND or OR is the last gate; or just `circuit`."""
    kind = circuit[-1].kind
    if kind not in (Kind.AND, Kind.OR):
        return [circuit]
    # The last gate and those of its kind right under it are one wide gate, with these operands.
    wide, operands = {len(circuit) - 1}, set[int]()
    groups, grouped = UnionFind(), set[int]()
    for index in reversed(range(len(circuit))):
        if index in wide:
            for operand in circuit[index].inputs:
                (wide if circuit[operand].kind is kind else operands).add(operand)
        if index in operands or index in grouped:
            groups.union(index, *circuit[index].inputs)
            grouped.update(circuit[index].inputs)
    parts: dict[int, list[int]] = {}
    for operand in sorted(operands):
        parts.setdefault(groups[operand], []).append(operand)
    if len(parts) == 1:
        return [circuit]
    tops = (Gate(kind, tuple(part)) if part[1:] else circuit[part[0]] for part in parts.values())
    return [_below(top, circuit) for top in tops]


def most_repeated(circuit: Circuit) -> Hashable:
    """The component that would occur most often if the circuit were written out as a formula."""
    uses = [0] * (len(circuit) - 1) + [1]
    for index in reversed(range(len(circuit))):
        for operand in circuit[index].inputs:
            uses[operand] += uses[index]
    components = (index for index, gate in enumerate(circuit) if gate.kind is Kind.COMPONENT)
    return circuit[max(components, key=uses.__getitem__)].component


def _below(top: Gate, gates: Sequence[Gate]) -> Circuit:
    """The circuit of `top` and of the gates that it needs."""
    needed, waiting = set(), list(top.inputs)
    for index in waiting:
        if index not in needed:
            needed.add(index)
            waiting += gates[index].inputs
    new = {old: number for number, old in enumerate(sorted(needed))}
    return tuple(
        gate.rewired(new) if gate.inputs else gate for gate in [*map(gates.__getitem__, new), top]
    )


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
