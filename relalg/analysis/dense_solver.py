"""Answers by the dense route: for every block of a network, or for those that it suits."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import fmpz_poly

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment, Kind
from relalg.analysis.compiling import compile_system
from relalg.analysis.engine_solver import EngineSolver, at_common_value
from relalg.analysis.opposite_arcs import joined_at
from relalg.analysis.routes import blocks, can_work, compare_blocks, dense_obstacle
from relalg.engine.dense.recursions import reliability
from relalg.engine.dense.twins import NodeSets
from relalg.engine.frontier import compile_topology
from relalg.errors import NotApplicable
from relalg.model.network import Network
from relalg.model.system import System


class DenseSolver:
    def polynomial(self, system: System) -> ReliabilityPolynomial:
        return self._polynomial(system, None)

    def probability(self, system: System, assignment: Assignment, works: bool) -> Any:
        return _at(self._polynomial(system, assignment), assignment, works)

    def _polynomial(self, system: System, assignment: Assignment | None) -> ReliabilityPolynomial:
        if not isinstance(system, Network):
            raise NotApplicable("the dense method takes networks only")
        if obstacle := dense_obstacle(system, assignment):
            raise NotApplicable(obstacle)
        if not can_work(system._topology):
            return ReliabilityPolynomial([0], len(system.components))
        product = _product(map(NodeSets, blocks(system._topology)))
        return ReliabilityPolynomial(map(int, product.coeffs()), len(system.components))


class AutomaticSolver:
    """Blocks are independent: R is that of the dense ones, times R with their links perfect."""

    def polynomial(self, system: System) -> ReliabilityPolynomial:
        system = joined_at(system, None)
        split = _split(system, None)
        if split is None:
            return EngineSolver(compile_system).polynomial(system)
        return split.polynomial(system)

    def probability(self, system: System, assignment: Assignment, works: bool) -> Any:
        system = joined_at(system, assignment)
        split = _split(system, assignment)
        if split is None:
            return EngineSolver(compile_system).probability(system, assignment, works)
        if assignment.kind is Kind.SYMBOLIC:
            return _at(split.polynomial(system), assignment, works)
        value = _at(split.dense, assignment, True) * split.rest.probability(
            system, assignment, works
        )
        if not works:
            value = value + _at(split.dense, assignment, False)
        if assignment.kind is Kind.FRACTION:
            return value
        return assignment.shaped(value.ravel() if assignment.kind is Kind.ARRAY else value)


@dataclass(frozen=True)
class _Split:
    dense: ReliabilityPolynomial
    rest: EngineSolver

    def polynomial(self, system: System) -> ReliabilityPolynomial:
        product = self.dense._flint() * self.rest.polynomial(system)._flint()
        return ReliabilityPolynomial(map(int, product.coeffs()), len(system.components))


def _split(system: System, assignment: Assignment | None) -> _Split | None:
    if not isinstance(system, Network) or dense_obstacle(system, assignment):
        return None
    topology = system._topology
    chosen = [one for one in compare_blocks(topology) if one.favours_dense]
    if not chosen:
        return None
    solved = {link.component for one in chosen for link in one.block.links}
    links = tuple(
        link._replace(component=None) if link.component in solved else link
        for link in topology.links
    )
    rest, size = topology._replace(links=links), len(system.components)
    return _Split(
        ReliabilityPolynomial(map(int, _product(one.sets for one in chosen).coeffs()), len(solved)),
        EngineSolver(lambda _, node_cost: compile_topology(rest, size, node_cost)),
    )


def _product(all_sets: Iterable[NodeSets]) -> Any:
    return math.prod(map(reliability, all_sets), start=fmpz_poly([1]))


def _at(polynomial: ReliabilityPolynomial, assignment: Assignment, works: bool) -> Any:
    """R or 1 - R at the one value that every component has, with no digit lost to rounding."""
    # With no components the polynomial is constant, and any value will do.
    value, of_failing = next(zip(assignment.values, assignment.of_failing, strict=True), (0, False))
    if assignment.kind is Kind.SYMBOLIC:
        import sympy

        value = sympy.sympify(value, strict=True)
        if value.free_symbols:
            return at_common_value(polynomial, value, of_failing, works)
    curve = polynomial if works else polynomial.complement()
    if of_failing:
        in_q = curve._flint()(fmpz_poly([1, -1]))
        curve = ReliabilityPolynomial(map(int, in_q.coeffs()), curve.component_count)
    if assignment.kind is Kind.ARRAY:
        return curve(np.broadcast_to(value, assignment.shape))
    return float(curve(value)) if assignment.kind is Kind.FLOAT else curve(value)
