"""Rewriting a circuit so that it is smaller, and falls into more modules."""

from relalg.engine.boolean.circuit import FALSE, SIMPLIFYING, TRUE, Circuit, Op, translated
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint

_MOST_ROUNDS = 12
_MOST_WIRES_REWRITTEN = 100_000
_MOST_FACTORING_DEPTH = 12


def simplified(circuit: Circuit) -> Circuit:
    """The same function. Each round takes linear time, and they stop when one gains nothing."""
    effort = 0
    for _ in range(_MOST_ROUNDS):
        wires = _wire_count(circuit)
        effort += wires
        circuit = _grouped(_Rewriter(circuit).result())
        is_tree = _wire_count(circuit) < len(circuit.nodes) - 1
        if is_tree or _wire_count(circuit) >= wires or effort > _MOST_WIRES_REWRITTEN:
            break
    return circuit


def _wire_count(circuit: Circuit) -> int:
    return sum(len(node.inputs) for node in circuit.nodes)


class _Rewriter:
    """Rewrites the gates that have one user, since no one else can see them change.

    a & (b & c) becomes a & b & c; a & f(a) becomes a & f(true); (a | b) & (a | c) becomes
    a | (b & c). By De Morgan's laws, that covers the same with & and | exchanged.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._old, self._new = circuit, Circuit()
        self._private = circuit.private_gates()
        self._literals = {0: TRUE}
        self._known: set[int] = set()

    def result(self) -> Circuit:
        for number in range(1, len(self._old.nodes)):
            if number not in self._private:
                self._literals[number] = unwound(self._rewrite(number))
        return self._new.extract(*translated([self._old.top], self._literals))

    def _rewrite(self, number: int) -> Recursive[int]:
        op, inputs, data = self._old.nodes[number]
        if op is Op.AND:
            inputs = self._old.conjuncts(number, self._private)
        new = {i: self._shared(i) for i in inputs if i >> 1 not in self._private}
        assumed = set(new.values()) - {TRUE, FALSE} if op is Op.AND else set()
        self._known |= assumed
        for literal in inputs:
            if literal not in new:
                new[literal] = (yield self._rewrite(literal >> 1)) ^ literal & 1
        self._known -= assumed
        literals = [new[literal] for literal in inputs]
        if op is not Op.AND:
            return self._new.add(op, literals, data)
        clauses = {new[i] for i in inputs if i >> 1 in self._private}
        return self._factored(literals, clauses, 0)

    def _shared(self, old: int) -> int:
        literal = self._literals[old >> 1] ^ old & 1
        return TRUE if literal in self._known else FALSE if literal ^ 1 in self._known else literal

    def _factored(self, literals: list[int], private: set[int], depth: int) -> int:
        nodes = self._new.nodes
        clauses = {
            literal: nodes[literal >> 1].inputs
            for literal in literals
            if literal & 1 and literal in private and nodes[literal >> 1].op is Op.AND
        }
        if len(clauses) < 2 or depth == _MOST_FACTORING_DEPTH:
            return self._new.all_of(literals)
        checkpoint(SIMPLIFYING)
        holders: dict[int, list[int]] = {}
        for clause, terms in clauses.items():
            for term in terms:
                holders.setdefault(term, []).append(clause)
        merged: dict[int, int] = {}
        for holding in sorted(holders.values(), key=len, reverse=True):
            if len(group := [clause for clause in holding if clause not in merged]) > 1:
                common = set(clauses[group[0]]).intersection(*(clauses[c] for c in group))
                rests = [
                    self._new.all_of(term for term in clauses[clause] if term not in common) ^ 1
                    for clause in group
                ]
                rest = self._factored(rests, set(rests), depth + 1)
                terms = tuple(term for term in clauses[group[0]] if term in common)
                merged.update(dict.fromkeys(group, self._new.all_of([*terms, rest ^ 1]) ^ 1))
        return self._new.all_of(merged.get(literal, literal) for literal in literals)


def _grouped(circuit: Circuit) -> Circuit:
    """Literals that occur in just the same ANDs, two or more, move into an AND of their own."""
    users: dict[int, list[int]] = {}
    for number, node in enumerate(circuit.nodes):
        for literal in node.inputs:
            users.setdefault(literal, []).append(number)
    twins: dict[tuple[int, ...], list[int]] = {}
    for literal, numbers in users.items():
        if len(numbers) > 1 and all(circuit.nodes[number].op is Op.AND for number in numbers):
            twins.setdefault(tuple(numbers), []).append(literal)
    groups = {literal: group for group in twins.values() if len(group) > 1 for literal in group}
    if not groups:
        return circuit
    result = Circuit()
    new = {0: TRUE}
    joined: dict[int, int] = {}
    for number, (op, inputs, data) in enumerate(circuit.nodes[1:], 1):
        for literal in inputs:
            if literal in groups and literal not in joined:
                group = groups[literal]
                joined.update(dict.fromkeys(group, result.all_of(translated(group, new))))
        literals = (
            joined.get(old, literal)
            for old, literal in zip(inputs, translated(inputs, new), strict=True)
        )
        new[number] = result.add(op, literals, data)
    return result.extract(*translated([circuit.top], new))
