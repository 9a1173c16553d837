"""Reliability and unreliability together, at many probabilities, from one compilation."""

from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from relalg.algebra.numbers import SMALLEST_SOUND_FLOAT, is_symbolic
from relalg.analysis.assignment import assign
from relalg.analysis.compiling import compile_system
from relalg.analysis.engine_solver import EngineSolver
from relalg.analysis.opposite_arcs import joined
from relalg.analysis.routes import choose_method
from relalg.analysis.solvers import Solver, solver
from relalg.engine.plan import Plan
from relalg.limits import budgeted
from relalg.model.system import System


@budgeted
def outcomes(
    system: System,
    common: Sequence[Any],
    fixed: Mapping[Hashable, Any],
    *,
    exact: bool = False,
    in_q: bool = False,
    method: str = "auto",
) -> list[tuple[Any, Any]]:
    """(R, 1 - R) for each `common` probability of working, which the components in `fixed` ignore.

    Values are Fractions or sympy expressions. Unless `exact`, answers are floats wherever floats
    keep their digits. With `in_q`, expressions are written in the probabilities of failing.
    """
    if method == "auto":
        by_position = {system._position(name): value for name, value in fixed.items()}
        system = joined(system, [by_position.get(i) for i in range(len(system.components))])
    chosen = _solver(system, method, laid_over(system, common[0], fixed))
    failing = {name: 1 - value for name, value in fixed.items()}

    def exactly(value: Any) -> tuple[Any, Any]:
        p, q = (
            (None, laid_over(system, 1 - value, failing))
            if in_q
            else (laid_over(system, value, fixed), None)
        )
        assignment = assign(system, p, q, exact=True)
        works = chosen.probability(system, assignment, True)
        if is_symbolic(works):
            return works, chosen.probability(system, assignment, False)
        return works, 1 - works

    def in_floats(works: bool) -> Any:
        # R is given p, and 1 - R is given q: the digits that each needs.
        column = np.array([value if works else 1 - value for value in common], dtype=float)
        own = {name: float(value) for name, value in (fixed if works else failing).items()}
        given = laid_over(system, column if common[1:] else float(column[0]), own)
        assignment = assign(system, given, None) if works else assign(system, None, given)
        return np.broadcast_to(chosen.probability(system, assignment, works), len(common))

    if not all(isinstance(value, Fraction) for value in [*common, *fixed.values()]):
        return list(map(exactly, common))
    if not isinstance(chosen, EngineSolver) and common[1:] and not fixed:
        curve = chosen.polynomial(system)
        return [(works, 1 - works) for works in map(curve, common)]
    if exact or not isinstance(chosen, EngineSolver):
        return list(map(exactly, common))
    return [
        (float(works), float(fails)) if min(works, fails) >= SMALLEST_SOUND_FLOAT else exactly(p)
        for p, works, fails in zip(common, in_floats(True), in_floats(False), strict=True)
    ]


def laid_over(system: System, common: Any, own: Mapping[Hashable, Any]) -> Any:
    """A value for `p` or `q`, in which components with no value of their `own` have `common`."""
    return dict.fromkeys(system.components, common) | dict(own) if own else common


def _solver(system: System, method: str, p: Any) -> Solver:
    """The solver of `method`. The engine keeps its plan from one question to the next."""
    chosen = solver(method)
    if method == "auto" and choose_method(system, p).method != "dense":
        chosen = EngineSolver(compile_system)
    if not isinstance(chosen, EngineSolver):
        return chosen
    compile_plan = chosen.compile
    plans: list[Plan] = []

    def once(system: System, node_cost: float) -> Plan:
        if not plans:
            plans.append(compile_plan(system, node_cost))
        return plans[0]

    return EngineSolver(once)
