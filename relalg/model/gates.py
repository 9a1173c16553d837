"""The gates of a logic system, and the arithmetic of their truth values."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from relalg.model.network import Network


class Kind(IntEnum):
    """When a gate is true. The constants are an AND (true) and an OR (false) of no inputs."""

    COMPONENT = auto()  # When the component named `component` works. No inputs.
    AND = auto()
    OR = auto()
    NOT = auto()  # One input.
    XOR = auto()  # When an odd number of inputs is true.
    AT_LEAST = auto()  # When the `weights` of the true inputs add up to `threshold` or more.
    NETWORK = auto()  # When `network` works, with input i standing for its component i.


class Gate(NamedTuple):
    """One step of a structure function. `inputs` are positions of earlier gates, and may repeat.

    AT_LEAST has a whole, positive weight for each input (all 1 for k out of n), and a threshold
    from 1 to their sum.
    """

    kind: Kind
    inputs: tuple[int, ...] = ()
    threshold: int = 0
    weights: tuple[int, ...] = ()
    component: Hashable = None
    network: Network | None = None

    def value(self, inputs: Sequence[bool]) -> bool:
        """The truth of any gate but a COMPONENT, from that of each of its inputs."""
        if self.network is not None:
            return self.network._works({index for index, value in enumerate(inputs) if value})
        if self.kind is Kind.AT_LEAST:
            votes = zip(self.weights, inputs, strict=True)
            return sum(weight for weight, value in votes if value) >= self.threshold
        if self.kind is Kind.XOR:
            return sum(inputs) % 2 == 1
        if self.kind is Kind.NOT:
            return not inputs[0]
        return all(inputs) if self.kind is Kind.AND else any(inputs)

    def renamed(self, new: Callable[[Hashable], Hashable]) -> Gate:
        """The same gate, with its component, if it is one, under a new name."""
        return self._replace(component=new(self.component)) if self.kind is Kind.COMPONENT else self

    def rewired(self, new: Sequence[int] | dict[int, int]) -> Gate:
        """The same gate with `new[i]` in place of each input i."""
        return Gate(self.kind, tuple([new[index] for index in self.inputs]), *self[2:])


TRUE, FALSE = Gate(Kind.AND), Gate(Kind.OR)


def reachable(gates: Sequence[Gate], top: int) -> list[int]:
    """The positions of `top` and of the gates below it, ascending."""
    needed = {top}
    for index in range(top, -1, -1):
        if index in needed:
            needed.update(gates[index].inputs)
    return sorted(needed)
