"""Any system as a sum of products, for the four methods that start from one."""

from collections import deque
from itertools import accumulate
from typing import NamedTuple

from relalg.methods.products import LISTING, absorb, bits, multiply, negations
from relalg.methods.recursion import Rule, memoised
from relalg.methods.routes import network_paths
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic, as_logic
from relalg.model.network import Network
from relalg.model.system import System


def paths_of(system: System) -> list[int]:
    """Products whose sum says that the system works, shortest first.

    For a network, and for logic without negations, they are the minimal paths. Otherwise they may
    also require components to fail.
    """
    if isinstance(system, Network):
        return network_paths(system._topology, len(system.components))
    logic = as_logic(system)
    paths: list[int] = memoised(_Expansion(logic).rule, LISTING)(_Goal(len(logic._gates) - 1, True))
    return paths


class _Goal(NamedTuple):
    """That a gate has a value; or that its inputs from `start` on give it `need` more votes."""

    gate: int
    value: bool
    start: int = 0
    need: int | None = None


class _Expansion:
    def __init__(self, logic: Logic) -> None:
        self._logic, self._size = logic, len(logic.components)
        self._votes_left = [
            list(accumulate(gate.weights[::-1], initial=0))[::-1] for gate in logic._gates
        ]

    def rule(self, goal: _Goal) -> Rule[_Goal]:
        gate = self._logic._gates[goal.gate]
        if gate.kind is Kind.COMPONENT:
            position = self._logic._positions[gate.component]
            return [1 << position + (0 if goal.value else self._size)]
        if gate.kind is Kind.NOT:
            return (yield _Goal(gate.inputs[0], not goal.value))
        if gate.kind is Kind.XOR:
            return (yield from self._parity(gate, goal))
        if gate.kind is Kind.AT_LEAST:
            return (yield from self._vote(gate, goal))
        products = []
        for inputs in _deciding_inputs(gate, goal.value):
            conjunction = [0]
            for operand in inputs:
                conjunction = multiply(conjunction, (yield _Goal(operand, goal.value)), self._size)
            products += conjunction
        return absorb(products)

    def _parity(self, gate: Gate, goal: _Goal) -> Rule[_Goal]:
        if goal.start == len(gate.inputs):
            return [] if goal.value else [0]
        products = []
        for first in (True, False):
            rest = yield goal._replace(value=goal.value != first, start=goal.start + 1)
            products += multiply((yield _Goal(gate.inputs[goal.start], first)), rest, self._size)
        return absorb(products)

    def _vote(self, gate: Gate, goal: _Goal) -> Rule[_Goal]:
        left, need = self._votes_left[goal.gate][goal.start], goal.need
        if need is None:
            need = gate.threshold if goal.value else left - gate.threshold + 1
        if not 0 < need <= left:
            return [0] if need <= 0 else []
        without = goal._replace(start=goal.start + 1, need=need)
        rest = yield without._replace(need=max(0, need - gate.weights[goal.start]))
        first = yield _Goal(gate.inputs[goal.start], goal.value)
        return absorb(multiply(first, rest, self._size) + (yield without))


def _deciding_inputs(gate: Gate, value: bool) -> list[list[int]]:
    """The least sets of inputs that give an AND, an OR or a network `value`, by having it too."""
    if gate.network is None:
        needs_all = (gate.kind is Kind.AND) == value
        return [list(gate.inputs)] if needs_all else [[operand] for operand in gate.inputs]
    size = len(gate.inputs)
    products = network_paths(gate.network._topology, size)
    if not value:
        products = deque(negations(products, size), maxlen=1)[0]
    return [[gate.inputs[bit % size] for bit in bits(product)] for product in products]
