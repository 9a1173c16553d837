"""Any logic in the few gates that every tool reads, with a name for each."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterable
from functools import reduce
from itertools import count

from relalg.formats.logic.definitions import with_components
from relalg.limits import checkpoint
from relalg.model.gates import Gate, Kind
from relalg.model.logic import Logic, LogicBuilder, dual_logic


def elementary(logic: Logic) -> Logic:
    """The same function, in gates with two or more distinct inputs and no weights.

    An XOR has two inputs, a NOT one, and only the top can be a constant. `logic` has no network.
    """
    builder = _Simplifier()
    new: list[int] = []
    for gate in logic._gates:
        new.append(builder.rebuilt(gate.rewired(new)))
    for old, name in logic._gate_names.items():
        builder.name(new[old], name)
    return with_components(builder.system(new[-1]), logic.components, dict(logic.probabilities))


def failure_logic(logic: Logic) -> Logic:
    """The elementary gates of a fault tree, with every component below the top."""
    tree = elementary(dual_logic(logic))
    builder = LogicBuilder()
    top = [builder.add(gate) for gate in tree._gates][-1]
    below = {gate.component for gate in tree._gates if gate.kind is Kind.COMPONENT}
    if idle := [builder.component(name) for name in tree.components if name not in below]:
        # A fault tree has no other way to keep a component that cannot matter.
        top = builder.any_of([top, builder.all_of([top, *idle])])
    elif tree._gates[-1].kind is Kind.COMPONENT:
        top = builder.any_of([top])
    if logic._top_event is not None:
        builder.name(top, logic._top_event)
    for index, name in tree._gate_names.items():
        if name != logic._top_event:
            builder.name(index, name)
    return with_components(builder.system(top), logic.components, dict(logic.probabilities))


def unique_names(
    logic: Logic, is_valid: Callable[[str], object] = bool
) -> tuple[dict[Hashable, str], list[str]]:
    """Names by component, and by gate. One that is taken or not valid gives way to a number."""
    given = [*map(str, logic.components), *logic._gate_names.values()]
    taken, used = {name.casefold() for name in given}, set()
    numbers = {"e": count(1), "g": count(1)}

    def chosen(name: str | None, stem: str) -> str:
        if name is None or name in used or not is_valid(name):
            name = next(new for n in numbers[stem] if (new := f"{stem}{n}") not in taken)
        used.add(name)
        return name

    components = {name: chosen(str(name), "e") for name in logic.components}
    known = {len(logic._gates) - 1: "top"} | logic._gate_names
    gates = [
        components[gate.component] if gate.kind is Kind.COMPONENT else chosen(known.get(index), "g")
        for index, gate in reversed(list(enumerate(logic._gates)))
    ]
    return components, gates[::-1]


class _Simplifier(LogicBuilder):
    def __init__(self) -> None:
        super().__init__()
        self._true, self._false = self.constant(True), self.constant(False)

    def rebuilt(self, gate: Gate) -> int:
        match gate.kind:
            case Kind.AND | Kind.OR:
                return self._joined(gate.kind, gate.inputs)
            case Kind.NOT:
                return self._negated(gate.inputs[0])
            case Kind.XOR:
                return reduce(self._differing, gate.inputs, self._false)
            case Kind.AT_LEAST:
                return self._vote(gate)
        assert gate.kind is Kind.COMPONENT
        return self.add(gate)

    def _joined(self, kind: Kind, inputs: Iterable[int]) -> int:
        neutral, deciding = (self._true, self._false)[:: 1 if kind is Kind.AND else -1]
        distinct = tuple(dict.fromkeys(index for index in inputs if index != neutral))
        if deciding in distinct:
            return deciding
        return distinct[0] if len(distinct) == 1 else self.add(Gate(kind, distinct))

    def _negated(self, index: int) -> int:
        if index in (self._true, self._false):
            return self.constant(index == self._false)
        gate = self.gates[index]
        return gate.inputs[0] if gate.kind is Kind.NOT else self.negation(index)

    def _differing(self, first: int, second: int) -> int:
        if first == second:
            return self._false
        for fixed, other in ((first, second), (second, first)):
            if fixed in (self._true, self._false):
                return other if fixed == self._false else self._negated(other)
        return self.xor([first, second])

    def _vote(self, gate: Gate) -> int:
        weights: Counter[int] = Counter()
        for index, weight in zip(gate.inputs, gate.weights, strict=True):
            weights[index] += weight
        needed = gate.threshold - weights.pop(self._true, 0)
        weights.pop(self._false, None)
        if not 0 < needed <= weights.total():
            return self.constant(needed <= 0)
        if len(set(weights.values())) > 1:
            return self._weighted(weights.most_common(), needed)
        k = -(-needed // max(weights.values()))
        if k in (1, len(weights)):
            return self._joined(Kind.OR if k == 1 else Kind.AND, weights)
        return self.at_least(k, weights)

    def _weighted(self, votes: list[tuple[int, int]], needed: int) -> int:
        """A gate for each input and each amount that can still be needed there."""
        amounts, left = [{needed}], sum(weight for _, weight in votes)
        for _, weight in votes:
            checkpoint("spelling out a weighted vote", len(amounts), len(votes))
            left -= weight
            amounts.append({n for m in amounts[-1] for n in (m, m - weight) if 0 < n <= left})
        gates: dict[int, int] = {}

        def gate_for(amount: int) -> int:
            return gates.get(amount, self._true if amount <= 0 else self._false)

        for (index, weight), level in zip(votes[::-1], amounts[-2::-1], strict=True):
            gates = {
                n: self._joined(
                    Kind.OR, [self._joined(Kind.AND, [index, gate_for(n - weight)]), gate_for(n)]
                )
                for n in sorted(level)
            }
        return gates[needed]
