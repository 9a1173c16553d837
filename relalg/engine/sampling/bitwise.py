"""The structure function on many states at once: bit i of each integer belongs to state i."""

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import and_, or_, xor

import numpy as np
from numpy.typing import NDArray

from relalg.limits import checkpoint
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic
from relalg.model.topology import Topology

SAMPLING = "sampling"


def to_bits(flags: NDArray[np.bool_]) -> list[int]:
    """An integer for each row."""
    rows = np.packbits(flags, axis=1, bitorder="little")
    return [int.from_bytes(row.tobytes(), "little") for row in rows]


def from_bits(bits: int, size: int) -> NDArray[np.bool_]:
    packed = np.frombuffer(bits.to_bytes((size + 7) // 8, "little"), np.uint8)
    return np.unpackbits(packed, count=size, bitorder="little").view(bool)


def working(system: Logic, up: Sequence[int], size: int) -> int:
    """In which of `size` states the system works, given in which each component does."""
    everywhere = (1 << size) - 1
    checkpoint(SAMPLING)
    values: list[int] = []
    for gate in system._gates:
        if gate.kind is Kind.COMPONENT:
            values.append(up[system._positions[gate.component]])
        else:
            values.append(_gate(gate, [values[index] for index in gate.inputs], everywhere))
    return values[-1]


def _gate(gate: Gate, inputs: Sequence[int], everywhere: int) -> int:
    if gate.network is not None:
        return _connected(gate.network._topology, inputs, everywhere)
    if gate.kind is Kind.AT_LEAST:
        return _at_least(gate.threshold, zip(gate.weights, inputs, strict=True), everywhere)
    if gate.kind is Kind.AND:
        return reduce(and_, inputs, everywhere)
    if gate.kind is Kind.OR:
        return reduce(or_, inputs, 0)
    return reduce(xor, inputs, everywhere if gate.kind is Kind.NOT else 0)


def _at_least(threshold: int, votes: Iterable[tuple[int, int]], everywhere: int) -> int:
    """A binary counter for each state, started so that it overflows at the threshold."""
    length = threshold.bit_length()
    digits = [everywhere * (-threshold >> place & 1) for place in range(length)]
    reached = 0
    for weight, vote in votes:
        weight, carry = min(weight, threshold), 0
        for place, digit in enumerate(digits):
            if not carry and not weight >> place:
                break
            added = vote * (weight >> place & 1)
            digits[place] = digit ^ added ^ carry
            carry = digit & added | carry & (digit ^ added)
        reached |= carry
    return reached


def _connected(topology: Topology, up: Sequence[int], everywhere: int) -> int:
    alive = [everywhere if part is None else up[part] for part in topology.node_components]
    result = everywhere
    for backward in [False, True][: 1 + topology.strongly]:
        arcs: list[list[tuple[int, int]]] = [[] for _ in alive]
        for tail, head, one_way, part in topology.links:
            works = everywhere if part is None else up[part]
            if not one_way or not backward:
                arcs[tail].append((head, works))
            if not one_way or backward:
                arcs[head].append((tail, works))
        unreached = alive.copy()
        fresh = {source: alive[source] for source in topology.terminals[:1]}
        for _ in range(len(alive) if topology.max_hops is None else topology.max_hops + 1):
            checkpoint(SAMPLING)
            arrivals, fresh = fresh, {}
            for node, states in arrivals.items():
                if states := states & unreached[node]:
                    unreached[node] ^= states
                    for other, works in arcs[node]:
                        if onward := states & works & unreached[other]:
                            fresh[other] = fresh.get(other, 0) | onward
            if not fresh:
                break
        result = reduce(and_, (alive[t] ^ unreached[t] for t in topology.terminals), result)
    return result
