"""A system whose diagrams have yet to be built, with whatever pruning is asked for."""

import copy
from collections.abc import Callable, Sequence
from typing import NamedTuple

from relalg.engine.capped.expansion import Frontier, Pruner, expand_capped
from relalg.engine.evaluate import Chances, float_rule
from relalg.engine.plan import Plan, Rule


class Core(NamedTuple):
    """`parts` are the variables of a diagram. `state_cost` is 1 for a state in the kernel."""

    parts: list[int]
    start: Callable[[], Frontier]
    state_cost: int


class Outline(NamedTuple):
    """The system works when the `required` parts of `plan` and all the cores do."""

    plan: Plan
    required: list[int | None]
    cores: list[Core]
    first_cap: int = 16  # A smaller one would save no time.

    def cost(self, cap: int) -> int:
        """The most work that plans with `cap` states on a level can take."""
        return sum(cap * len(core.parts) * core.state_cost for core in self.cores)

    def part_weights(self, weights: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        """(works, fails) for each part so far, from those of the components."""
        parts = [Chances(*pair) for pair in weights]
        for rule, operands, _ in self.plan.operations:
            # The only diagram so far can be the constant of a network that never works.
            is_constant = rule is Rule.DIAGRAM
            parts.append(
                Chances(0.0, 1.0)
                if is_constant
                else float_rule(rule, *(parts[operand] for operand in operands))
            )
        return [(part.works, part.fails) for part in parts]

    def plans(self, pruner: Callable[[Core], Pruner]) -> tuple[Plan, Plan]:
        """A plan that works no more often than the system, and one that works no less often.

        They are the same object if nothing was dropped.
        """
        brackets = [expand_capped(c.start(), len(c.parts), pruner(c)) for c in self.cores]

        def finished(side: int) -> Plan:
            plan = copy.copy(self.plan)
            plan.operations = self.plan.operations.copy()
            added = [
                plan.add(Rule.DIAGRAM, *core.parts, diagram=bracket[side])
                for core, bracket in zip(self.cores, brackets, strict=True)
            ]
            return plan.finish(plan.series(*self.required, *added))

        below = finished(0)
        return below, below if all(low is high for low, high in brackets) else finished(1)
