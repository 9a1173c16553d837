"""Answers from a classical method, in the type of number that the question was asked in."""

from dataclasses import dataclass
from importlib import import_module
from typing import Any

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment, Kind
from relalg.analysis.rings import polynomial_ring, ring_of
from relalg.methods.weights import Weights
from relalg.model.system import System


@dataclass(frozen=True)
class ClassicalSolver:
    """`name` is a value of `method=`, and names a module of `relalg.methods`."""

    name: str

    def polynomial(self, system: System) -> ReliabilityPolynomial:
        weights, answer = polynomial_ring(len(system.components))
        result: ReliabilityPolynomial = answer(self._reliability(system, weights))
        return result

    def probability(self, system: System, assignment: Assignment, works: bool) -> Any:
        weights, answer = ring_of(assignment)
        if assignment.kind >= Kind.ARRAY and len(set(map(id, weights.p))) <= 1:
            # With one common value, the method runs once and not on every entry or term.
            common = weights.p[0] if weights.p else weights.one
            value = weights.zero
            for coefficient in reversed(self.polynomial(system).coefficients):
                value = value * common + weights.one * coefficient
        else:
            value = self._reliability(system, weights)
        return answer(value if works else weights.one - value)

    def _reliability(self, system: System, weights: Weights) -> Any:
        method = import_module(f"relalg.methods.{self.name.replace('-', '_')}")
        return method.reliability(system, weights)
