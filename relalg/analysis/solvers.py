"""The values of `method=`, and what each has to provide."""

from typing import Any, Protocol

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment
from relalg.analysis.compiling import compile_by_bdd, compile_by_frontier
from relalg.analysis.dense_solver import AutomaticSolver, DenseSolver
from relalg.analysis.engine_solver import EngineSolver
from relalg.errors import one_of
from relalg.model.system import System

CLASSICAL_METHODS = (
    "enumeration",
    "inclusion-exclusion",
    "boolean",
    "decomposition",
    "correlation",
    "disjoint-products",
    "bipartite",
    "tutte",
)


class Solver(Protocol):
    def polynomial(self, system: System) -> ReliabilityPolynomial: ...

    def probability(self, system: System, assignment: Assignment, works: bool) -> Any:
        """That the system works, or that it fails, in the type that the assignment asks for."""


_SOLVERS: dict[str, Solver] = {
    "auto": AutomaticSolver(),
    "frontier": EngineSolver(compile_by_frontier),
    "dense": DenseSolver(),
    "bdd": EngineSolver(compile_by_bdd),
}
METHODS = (*_SOLVERS, *CLASSICAL_METHODS)


def solver(method: str) -> Solver:
    one_of("method", method, METHODS)
    if method in _SOLVERS:
        return _SOLVERS[method]
    from relalg.analysis.classical import ClassicalSolver

    return ClassicalSolver(method)
