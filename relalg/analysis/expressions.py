"""A structure function as an expression of sympy or pyeda."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from relalg.engine.boolean.circuit import FALSE, TRUE, Op, circuit_of
from relalg.engine.boolean.spelling import SPELLING, spelled_out
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint
from relalg.model.logic import as_logic
from relalg.model.system import System


class Connectives(NamedTuple):
    """A library's operations. Those of many operands must take none, too."""

    all_of: Callable[..., Any]
    any_of: Callable[..., Any]
    xor: Callable[..., Any]
    negation: Callable[[Any], Any]


class Expression:
    """The gates of a system, with votes and networks spelled out."""

    def __init__(self, system: System) -> None:
        self._circuit = spelled_out(circuit_of(as_logic(system)))
        self._private = self._circuit.private_gates()

    def length(self) -> int:
        """The number of names in print, where a shared part is written out each time."""
        length: int = self.written(lambda position: 1, _measure(sum))
        return length

    def depth(self) -> int:
        depth: int = self.written(
            lambda position: 0, _measure(lambda inner: 1 + max(inner, default=0))
        )
        return depth

    def written(self, variable: Callable[[int], Any], connectives: Connectives) -> Any:
        """Negations move down to the variables, so that monotone logic has none."""
        if self._circuit.top in (TRUE, FALSE):
            return connectives.all_of() if self._circuit.top == TRUE else connectives.any_of()
        done: dict[int, Any] = {}

        def write(literal: int) -> Recursive[None]:
            checkpoint(SPELLING, len(done))
            op, inputs, position = self._circuit.nodes[literal >> 1]
            is_negated = literal & 1
            if op is Op.AND:
                conjuncts = self._circuit.conjuncts(literal >> 1, self._private)
                inputs = tuple(inner ^ is_negated for inner in conjuncts)
            for inner in inputs:
                if inner not in done:
                    yield write(inner)
            operands = [done[inner] for inner in inputs]
            if op is Op.AND:
                done[literal] = (connectives.any_of if is_negated else connectives.all_of)(
                    *operands
                )
            else:
                plain = variable(position) if op is Op.PART else connectives.xor(*operands)
                done[literal] = connectives.negation(plain) if is_negated else plain

        unwound(write(self._circuit.top))
        return done[self._circuit.top]


def _measure(combine: Callable[[Sequence[int]], int]) -> Connectives:
    def gate(*inner: int) -> int:
        return combine(inner)

    return Connectives(gate, gate, gate, lambda value: value)
