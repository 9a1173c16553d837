"""Answers from the engine, in the type of number that the question was asked in."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment, Kind
from relalg.engine.evaluate import plan_floats, plan_fraction, plan_polynomial
from relalg.engine.plan import Plan
from relalg.model.system import System

# The work for each node of a diagram, where building it and folding it in floats is 1.
NODE_COST_OF_EXACT_ANSWERS = 6


@dataclass(frozen=True)
class EngineSolver:
    """Answers from a plan. `compile` takes the system and the cost of a node in the fold."""

    compile: Callable[[System, float], Plan]

    def polynomial(self, system: System) -> ReliabilityPolynomial:
        return plan_polynomial(self.compile(system, NODE_COST_OF_EXACT_ANSWERS))

    def probability(self, system: System, assignment: Assignment, works: bool) -> Any:
        if assignment.kind in (Kind.FLOAT, Kind.ARRAY):
            plan = self.compile(system, 1 + math.prod(assignment.shape) // 10)
            wanted, other = plan_floats(plan, assignment.floats())[:: 1 if works else -1]
            # Rounding must not make a certainty look like less.
            return assignment.shaped(np.where(other == 0, 1.0, wanted))
        if assignment.kind is Kind.FRACTION:
            plan = self.compile(system, NODE_COST_OF_EXACT_ANSWERS)
            value = plan_fraction(plan, assignment.fractions())
            return value if works else 1 - value
        return self._expression(system, assignment, works)

    def _expression(self, system: System, assignment: Assignment, works: bool) -> Any:
        from relalg.engine.symbolic import plan_expression

        values = assignment.expressions()
        if (
            len(set(zip(values, assignment.of_failing, strict=True))) == 1
            and values[0].free_symbols
        ):
            polynomial = self.polynomial(system)
            return at_common_value(polynomial, values[0], assignment.of_failing[0], works)
        plan = self.compile(system, NODE_COST_OF_EXACT_ANSWERS)
        return plan_expression(plan, values, assignment.of_failing, works)


def at_common_value(
    polynomial: ReliabilityPolynomial, value: Any, of_failing: bool, works: bool
) -> Any:
    """R or 1 - R in powers of the one sympy value that every component has."""
    import sympy

    polynomial = polynomial if works else polynomial.complement()
    form = "q" if of_failing else "p"
    return polynomial.as_expr(form).xreplace({sympy.Symbol(form): value})
