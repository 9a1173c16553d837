"""The nine measures of importance."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from relalg.analysis.assignment import Assignment, Kind, assign
from relalg.analysis.compiling import compile_system, require_monotone
from relalg.analysis.importance.barlow_proschan import barlow_proschan
from relalg.analysis.importance.fussell_vesely import fussell_vesely_formula
from relalg.analysis.importance.quotients import Formula, quotients
from relalg.engine.gradient import gradient
from relalg.engine.plan import Plan
from relalg.errors import NotApplicable, one_of, quoted
from relalg.limits import budgeted
from relalg.model.system import System, require_system

MEASURES = (
    "birnbaum",
    "structural",
    "improvement",
    "criticality",
    "diagnostic",
    "fussell-vesely",
    "raw",
    "rrw",
    "barlow-proschan",
)
# These depend on no probabilities, and those on the system being monotone.
OF_STRUCTURE_ALONE = ("structural", "barlow-proschan")
OF_MONOTONE_SYSTEMS = ("fussell-vesely", "barlow-proschan")

# The work for each node of a diagram, where building it and folding it in floats is 1.
NODE_COST = 2


class _Component(NamedTuple):
    """What the measures of one component are made from."""

    one: Any
    p: Any
    birnbaum: Any
    unreliability: Any

    @property
    def q(self) -> Any:
        return self.one - self.p

    @property
    def unreliability_if_up(self) -> Any:
        return self.unreliability - self.q * self.birnbaum

    @property
    def unreliability_if_down(self) -> Any:
        return self.unreliability + self.p * self.birnbaum


_QUOTIENTS: dict[str, Callable[[_Component], tuple[Any, Any]]] = {
    "birnbaum": lambda c: (c.birnbaum, c.one),
    "improvement": lambda c: (c.q * c.birnbaum, c.one),
    "criticality": lambda c: (c.q * c.birnbaum, c.unreliability),
    "diagnostic": lambda c: (c.q * c.unreliability_if_down, c.unreliability),
    "raw": lambda c: (c.unreliability_if_down, c.unreliability),
    "rrw": lambda c: (c.unreliability, c.unreliability_if_up),
}


@budgeted
def importance(
    system: System, p: Any = None, *, q: Any = None, measure: str = "birnbaum", exact: bool = False
) -> dict[Hashable, Any]:
    """How much each component matters, as a dict by component.

    With Q = 1 - R, and q the probability that component i fails, `measure` is one of:

    - `birnbaum`: dR/dp_i = R(i up) - R(i down), which is negative where i does harm
    - `structural`: the same with every p at 1/2
    - `improvement`: R(i up) - R
    - `criticality`: birnbaum * q / Q
    - `diagnostic`: P(i down | system down)
    - `fussell-vesely`: P(some minimal cut that holds i is all down) / Q, with no approximation
    - `raw`: Q(i down) / Q, the risk achievement worth
    - `rrw`: Q / Q(i up), the risk reduction worth
    - `barlow-proschan`: the integral of birnbaum over a common p from 0 to 1

    `p`, `q` and `exact` are those of `reliability`, and decide the type of the values in the same
    way. Floats are right to the last place, however small. `structural` and `barlow-proschan` need
    no probabilities, and are Fractions if there are none. x/0 is `math.inf`, or `sympy.oo`; 0/0
    raises `NotApplicable`, as do `fussell-vesely` and `barlow-proschan` unless the system is
    monotone.

    All components together cost a few times one `reliability`; `barlow-proschan` costs m/2 times
    that, and `fussell-vesely`, except on all-terminal networks, a diagram for each component.

    >>> import relalg as ra
    >>> system = ra.series("valve", ra.parallel("pump", "spare"))
    >>> ra.importance(system, "0.9")
    {'valve': Fraction(99, 100), 'pump': Fraction(9, 100), 'spare': Fraction(9, 100)}
    >>> ra.importance(system, q=1e-12, measure="raw")["pump"]
    1.999999999997
    """
    one_of("measure", measure, MEASURES)
    known = len(require_system(system).probabilities) == len(system.components)
    if measure in OF_STRUCTURE_ALONE and p is None and q is None and not known:
        p = Fraction(1, 2)
    assignment = assign(system, p, q, exact)
    if measure in OF_MONOTONE_SYSTEMS:
        require_monotone(system, f"the {measure} measure")
    values = measured(system, compile_system(system, NODE_COST), assignment, measure)
    for name, value in zip(system.components, values, strict=True):
        if isinstance(value, float | np.ndarray) and np.isnan(value).any():
            where = "some of these" if assignment.kind is Kind.ARRAY else "these"
            raise NotApplicable(
                f"the {measure} measure of {quoted(name)} is 0/0, since the system cannot fail "
                f"at {where} probabilities"
            )
    return system._by_component(values)


def measured(system: System, plan: Plan, assignment: Assignment, measure: str) -> Sequence[Any]:
    """The measure by position, with `math.nan` for 0/0."""
    size = plan.component_count
    if measure == "barlow-proschan":
        exact = assignment.kind in (Kind.FRACTION, Kind.SYMBOLIC)
        return _typed(barlow_proschan(plan, exact), assignment)
    if measure == "structural":
        halves = Assignment(Kind.FRACTION, [Fraction(1, 2)] * size, [False] * size)
        return _typed(measured(system, plan, halves, "birnbaum"), assignment)
    formula: Formula = (
        fussell_vesely_formula(system, plan)
        if measure == "fussell-vesely"
        else partial(_from_gradient, plan, _QUOTIENTS[measure])
    )
    return quotients(formula, assignment, size)


def _from_gradient(
    plan: Plan, quotient: Callable[[_Component], tuple[Any, Any]], p: list[Any], one: Any
) -> list[tuple[Any, Any]]:
    reliability, slopes = gradient(plan, p, one)
    unreliability = one - reliability
    return [quotient(_Component(one, *pair, unreliability)) for pair in zip(p, slopes, strict=True)]


def _typed(values: Iterable[Fraction | float], assignment: Assignment) -> list[Any]:
    if assignment.kind is Kind.SYMBOLIC:
        import sympy

        return [sympy.Rational(value) for value in values]
    if assignment.kind is Kind.ARRAY:
        return [np.full(assignment.shape, float(value)) for value in values]
    return [float(value) if assignment.kind is Kind.FLOAT else value for value in values]
