"""The frontier of a circuit of gates: what each gate that has been touched still waits for.

A gate's state is a pair. For a vote it is the weight of true inputs that would make it true, and
that of false ones that would make it false. For a parity it is the number of inputs to come, and
the parity so far. A gate that is decided, or no longer matters, is (0, 0).
"""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from relalg.engine.capped.expansion import CAPPING, Indices
from relalg.engine.capped.outline import Core, Outline
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Level
from relalg.engine.plan import Plan
from relalg.limits import checkpoint, reserve
from relalg.model.gates import Gate, Kind

_STATE_COST = 16
_FIRST_CAP = 256
_PARITIES = (Kind.XOR, Kind.NOT)

_Flags = NDArray[np.bool_]


class _Wiring(NamedTuple):
    gates: Sequence[Gate]
    users: list[list[tuple[int, int]]]  # Each gate that takes this one, and with what weight.
    leaves: list[list[int]]  # The gates without inputs that each level decides.
    last_levels: list[int]


def circuit_outline(
    gates: Sequence[Gate], positions: dict[Any, int], component_count: int
) -> Outline | None:
    """The last gate as one core; None if it has a network, a vast weight or no component."""
    if any(gate.kind is Kind.NETWORK or sum(gate.weights) >> 62 for gate in gates):
        return None
    users: list[list[tuple[int, int]]] = [[] for _ in gates]
    for index, gate in enumerate(gates):
        for place, operand in enumerate(gate.inputs):
            users[operand].append((index, gate.weights[place] if gate.weights else 1))
    order = [index for index in _depth_first(gates) if gates[index].kind is Kind.COMPONENT]
    if not order:
        return None
    leaves = [[index] for index in order]
    leaves[0] += [i for i, g in enumerate(gates) if not g.inputs and g.kind is not Kind.COMPONENT]
    levels = {index: level for level, index in enumerate(order)}
    last_levels: list[int] = []
    for index, gate in enumerate(gates):
        last_levels.append(max((last_levels[i] for i in gate.inputs), default=levels.get(index, 0)))
    start = partial(_CircuitFrontier, _Wiring(gates, users, leaves, last_levels))
    parts = [positions[gates[index].component] for index in order]
    return Outline(Plan(component_count), [], [Core(parts, start, _STATE_COST)], _FIRST_CAP)


def _depth_first(gates: Sequence[Gate]) -> list[int]:
    seen: dict[int, None] = {}
    waiting = [len(gates) - 1]
    while waiting:
        if (index := waiting.pop()) not in seen:
            seen[index] = None
            waiting += reversed(gates[index].inputs)
    return list(seen)


def _untouched(gate: Gate) -> tuple[int, int]:
    if gate.kind in _PARITIES:
        return len(gate.inputs), int(gate.kind is Kind.NOT)
    if gate.kind is Kind.AT_LEAST:
        return gate.threshold, sum(gate.weights) - gate.threshold + 1
    return (len(gate.inputs), 1) if gate.kind is Kind.AND else (1, len(gate.inputs))


class _CircuitFrontier:
    def __init__(self, wiring: _Wiring) -> None:
        self._wiring = wiring
        largest = max(sum(gate.weights) or len(gate.inputs) for gate in wiring.gates)
        self._type = np.min_scalar_type(-largest - 1)
        self._open: list[int] = []
        self._states = np.zeros((1, 0, 2), self._type)

    def advance(self, level: int) -> tuple[Level, int]:
        reserve(16 * self._states.nbytes, CAPPING)
        both = np.tile(self._states.transpose(1, 2, 0), 2)
        pairs = dict(zip(self._open, both, strict=True))
        works = np.repeat([False, True], len(self._states))
        true, false = self._propagate(level, pairs, works)
        self._open = sorted(gate for gate in pairs if self._wiring.last_levels[gate] > level)
        for gate in reversed(self._open):
            users = [user for user, _ in self._wiring.users[gate]]
            if users and all(user in pairs for user in users):
                pairs[gate] *= np.any([pairs[user][0] for user in users], axis=0)
        children = np.where(true, WORKS, FAILS).astype(np.uint32)
        undecided = np.flatnonzero(~(true | false))
        states = np.array([pairs[gate] for gate in self._open], self._type)
        states = states.reshape(len(self._open), 2, len(works)).transpose(2, 0, 1)[undecided]
        found: dict[bytes, int] = {}
        children[undecided] = [
            found.setdefault(s.tobytes(), FIRST_NODE + len(found)) for s in states
        ]
        self._states = states[np.unique(children[undecided], return_index=True)[1]]
        return Level(*np.split(children, 2)), len(found)

    def keep(self, kept: Indices) -> None:
        self._states = self._states[kept]

    def _propagate(
        self, level: int, pairs: dict[int, NDArray[Any]], works: _Flags
    ) -> tuple[_Flags, _Flags]:
        """Pass each new verdict upward. Returns where the last gate became true, and false."""
        gates, users, leaves, last_levels = self._wiring
        never = np.zeros_like(works)
        # For each gate with news: where an input became true, where false, and its weight.
        news: dict[int, list[tuple[_Flags, _Flags, int]]] = {leaf: [] for leaf in leaves[level]}
        while news:
            checkpoint(CAPPING, level, len(leaves))
            index = min(news)
            gate, inputs = gates[index], news.pop(index)
            if not gate.inputs:
                true = works if gate.kind is Kind.COMPONENT else never | gate.value([])
                false = ~true
            else:
                if index not in pairs:
                    pairs[index] = np.outer(_untouched(gate), ~never).astype(self._type)
                true, false = _update(gate, pairs[index], inputs)
            if index == len(gates) - 1:
                return true, false
            # A gate's last news is passed on even if empty, so that its users count as touched.
            if last_levels[index] == level or (true | false).any():
                for user, weight in users[index]:
                    news.setdefault(user, []).append((true, false, weight))
        return never, never


def _update(
    gate: Gate, pair: NDArray[Any], inputs: Sequence[tuple[_Flags, _Flags, int]]
) -> tuple[_Flags, _Flags]:
    """Count `inputs` into a gate's pair. Returns where that makes it true, and where false."""
    was_open = pair[0] > 0
    for true, false, weight in inputs:
        if gate.kind in _PARITIES:
            pair[0] -= true | false
            pair[1] ^= true
        else:
            pair -= np.array([true, false], pair.dtype) * weight
    true, false = was_open & (pair <= 0)
    if gate.kind in _PARITIES:
        true, false = true & ~false, true & false
    pair *= was_open & ~(true | false)
    return true, false
