"""A compiled system: a tree of independent parts, each made from smaller ones by one rule."""

from collections.abc import Iterable
from enum import Enum, auto
from typing import NamedTuple

from relalg.engine.diagram import FAILS, WORKS, Diagram


class Rule(Enum):
    """How a part follows from its operands.

    A part works, fails, or is *lost*: a terminal inside it is cut off, which fails the system
    whatever the rest does. Only CHAIN gives rise to that, and every rule passes it on.
    """

    SERIES = auto()
    PARALLEL = auto()
    CHAIN = auto()  # Two links that meet at a terminal: lost if both fail.
    IGNORED = auto()  # Works unless lost.
    NEGATION = auto()
    DIAGRAM = auto()  # The operands are its variables, level by level.


class Operation(NamedTuple):
    rule: Rule
    operands: tuple[int, ...]
    diagram: Diagram | None = None


class Plan:
    """Parts are numbered: first the components, then one for each operation, the system last.

    No part is an operand twice, so operands are independent. Components that cannot matter may be
    left out. None stands for a part that always works.
    """

    def __init__(self, component_count: int) -> None:
        self.component_count = component_count
        self.operations: list[Operation] = []

    def add(self, rule: Rule, *operands: int, diagram: Diagram | None = None) -> int:
        self.operations.append(Operation(rule, operands, diagram))
        return self.component_count + len(self.operations) - 1

    def constant(self, works: bool) -> int:
        return self.add(Rule.DIAGRAM, diagram=Diagram([], WORKS if works else FAILS))

    def join(self, rule: Rule, parts: Iterable[int]) -> int:
        """SERIES or PARALLEL of any number of parts; in pairs, so that exact values grow evenly."""
        layer = list(parts) or [self.constant(rule is Rule.SERIES)]
        while len(layer) > 1:
            pairs = [self.add(rule, *layer[i : i + 2]) for i in range(0, len(layer) - 1, 2)]
            layer = pairs + layer[2 * len(pairs) :]
        return layer[0]

    def series(self, *parts: int | None) -> int | None:
        failing = [part for part in parts if part is not None]
        return self.join(Rule.SERIES, failing) if failing else None

    def finish(self, system: int | None) -> "Plan":
        """Make `system` the last part."""
        if system is None:
            self.constant(True)
        elif not self.operations or system != self.component_count + len(self.operations) - 1:
            self.add(Rule.SERIES, system, self.constant(True))
        return self

    def used_components(self) -> list[int]:
        operands = (part for operation in self.operations for part in operation.operands)
        return [part for part in operands if part < self.component_count]
