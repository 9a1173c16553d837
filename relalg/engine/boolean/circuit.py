"""Logic in few kinds of node, with negation on the wires.

A *literal* is twice the number of a node, plus one if it is negated. Node 0 is the constant.
"""

import math
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence, Set
from enum import IntEnum, auto
from typing import Any, NamedTuple

from relalg.limits import checkpoint
from relalg.model.gates import Kind
from relalg.model.logic import Logic
from relalg.model.topology import Topology

TRUE, FALSE = 0, 1
SIMPLIFYING = "simplifying the logic"

_NODES_BETWEEN_CHECKS = 256


class Op(IntEnum):
    CONSTANT = auto()
    PART = auto()  # `data` is a part of the plan.
    AND = auto()
    XOR = auto()
    VOTE = auto()  # `data` is the threshold and the weights.
    NETWORK = auto()  # `data` is a Topology whose components are places in `inputs`.
    DIAGRAM = auto()  # `data` is a Diagram with a level for each input.


class Node(NamedTuple):
    op: Op
    inputs: tuple[int, ...] = ()
    data: Any = None


class Circuit:
    """Nodes, each after its inputs. Adding one folds constants in, and finds any equal node."""

    def __init__(self) -> None:
        self.nodes = [Node(Op.CONSTANT)]
        self.top = TRUE
        self._literals: dict[Hashable, int] = {}

    def add(self, op: Op, inputs: Iterable[int] = (), data: Any = None) -> int:
        if op is Op.AND:
            return self.all_of(inputs)
        if op is Op.XOR:
            return self._xor(inputs)
        if op is Op.VOTE:
            return self._vote(inputs, *data)
        if op is Op.NETWORK:
            return self._network(list(inputs), data)
        return self._intern(Node(op, tuple(inputs), data))

    def all_of(self, inputs: Iterable[int]) -> int:
        distinct = dict.fromkeys(inputs)
        distinct.pop(TRUE, None)
        if FALSE in distinct or any(literal ^ 1 in distinct for literal in distinct):
            return FALSE
        if len(distinct) < 2:
            return next(iter(distinct), TRUE)
        return self._intern(Node(Op.AND, tuple(distinct)), key=frozenset(distinct))

    def any_of(self, inputs: Iterable[int]) -> int:
        return self.all_of(literal ^ 1 for literal in inputs) ^ 1

    def below(self, literal: int) -> list[int]:
        """The node of `literal` and all that it depends on, inputs first."""
        found = [literal >> 1]
        seen = set(found)
        for number in found:
            for inner in self.nodes[number].inputs:
                if inner >> 1 not in seen:
                    seen.add(inner >> 1)
                    found.append(inner >> 1)
        return sorted(found)

    def extract(self, literal: int) -> "Circuit":
        """A circuit of just what `literal` depends on."""
        result = Circuit()
        new = {0: TRUE}
        for number in filter(None, self.below(literal)):
            op, inputs, data = self.nodes[number]
            new[number] = 2 * len(result.nodes)
            result.nodes.append(Node(op, tuple(translated(inputs, new)), data))
        (result.top,) = translated([literal], new)
        return result

    def uses(self) -> Counter[int]:
        """How many wires leave each node."""
        return Counter(literal >> 1 for node in self.nodes for literal in node.inputs)

    def neighbours(self) -> list[list[int]]:
        """For each node, its inputs and then its users."""
        neighbours = [[literal >> 1 for literal in node.inputs] for node in self.nodes]
        for number, node in enumerate(self.nodes):
            for literal in node.inputs:
                neighbours[literal >> 1].append(number)
        return neighbours

    def private_gates(self) -> set[int]:
        """The gates that are used just once."""
        return {n for n, uses in self.uses().items() if uses == 1 and self.nodes[n].inputs}

    def conjuncts(self, number: int, private: Set[int]) -> tuple[int, ...]:
        """The inputs of an AND, with those that are `private` ANDs opened up, to any depth."""
        found = []
        stack = list(reversed(self.nodes[number].inputs))
        while stack:
            literal = stack.pop()
            node = self.nodes[literal >> 1]
            if node.op is Op.AND and not literal & 1 and literal >> 1 in private:
                stack += reversed(node.inputs)
            else:
                found.append(literal)
        return tuple(found)

    def has_negation(self) -> bool:
        """Whether some way down meets an XOR, or a part under an odd number of negations."""
        literals = {self.top}
        for number, node in reversed(list(enumerate(self.nodes))):
            signs = [sign for sign in (0, 1) if 2 * number + sign in literals]
            if (node.op is Op.XOR and signs) or (node.op is Op.PART and 1 in signs):
                return True
            literals.update(literal ^ sign for literal in node.inputs for sign in signs)
        return False

    def _xor(self, inputs: Iterable[int]) -> int:
        inputs = list(inputs)
        odd = [literal for literal, uses in Counter(i & ~1 for i in inputs).items() if uses % 2]
        negated = (sum(inputs) + (TRUE in odd)) % 2
        odd = [literal for literal in odd if literal != TRUE]
        if len(odd) < 2:
            return (odd[0] if odd else FALSE) ^ negated
        return self._intern(Node(Op.XOR, tuple(odd))) ^ negated

    def _vote(self, inputs: Iterable[int], threshold: int, weights: Sequence[int]) -> int:
        votes: Counter[int] = Counter()
        for literal, weight in zip(inputs, weights, strict=True):
            votes[literal] += weight
        threshold -= votes.pop(TRUE, 0)
        del votes[FALSE]
        total = votes.total()
        if not 0 < threshold <= total:
            return TRUE if threshold <= 0 else FALSE
        lightest, unit = min(votes.values()), math.gcd(*votes.values())
        if lightest >= threshold:
            return self.any_of(votes)
        if total - lightest < threshold:
            return self.all_of(votes)
        data = (-(-threshold // unit), tuple(weight // unit for weight in votes.values()))
        return self._intern(Node(Op.VOTE, tuple(votes), data))

    def _network(self, inputs: list[int], topology: Topology) -> int:
        """The network less what is known to have failed; what is known to work is perfect."""
        working = {place for place, literal in enumerate(inputs) if literal == TRUE}
        failed = {place for place, literal in enumerate(inputs) if literal == FALSE}
        if topology.works(working):
            return TRUE
        if not topology.works(set(range(len(inputs))) - failed):
            return FALSE
        unknown = [place for place, literal in enumerate(inputs) if literal not in (TRUE, FALSE)]
        places: dict[int | None, int] = {old: new for new, old in enumerate(unknown)}
        nodes = topology.node_components
        topology = topology._replace(
            node_components=tuple(map(places.get, nodes)),
            links=tuple(
                link._replace(component=places.get(link.component))
                for link in topology.links
                if failed.isdisjoint((link.component, nodes[link.tail], nodes[link.head]))
            ),
        )
        return self._intern(Node(Op.NETWORK, tuple(inputs[old] for old in unknown), topology))

    def _intern(self, node: Node, key: Hashable = None) -> int:
        literal = self._literals.setdefault(key or node, 2 * len(self.nodes))
        if literal == 2 * len(self.nodes):
            self.nodes.append(node)
            if len(self.nodes) % _NODES_BETWEEN_CHECKS == 0:
                checkpoint(SIMPLIFYING)
        return literal


def translated(literals: Iterable[int], new: dict[int, int]) -> list[int]:
    """`literals` in another circuit, where `new` gives the literal of each old node."""
    return [new[literal >> 1] ^ literal & 1 for literal in literals]


def circuit_of(system: Logic) -> Circuit:
    """The gates of a system. Its parts are the positions of the components."""
    circuit = Circuit()
    literals: list[int] = []
    for gate in system._gates:
        inputs = [literals[index] for index in gate.inputs]
        if gate.kind is Kind.COMPONENT:
            literal = circuit.add(Op.PART, data=system._positions[gate.component])
        elif gate.network is not None:
            literal = circuit.add(Op.NETWORK, inputs, gate.network._topology)
        elif gate.kind is Kind.AT_LEAST:
            literal = circuit.add(Op.VOTE, inputs, (gate.threshold, gate.weights))
        elif gate.kind is Kind.NOT:
            literal = inputs[0] ^ 1
        elif gate.kind is Kind.OR:
            literal = circuit.any_of(inputs)
        else:
            literal = circuit.add(Op.AND if gate.kind is Kind.AND else Op.XOR, inputs)
        literals.append(literal)
    return circuit.extract(literals[-1])
