"""The hazard rate of a system whose components follow laws in time."""

import math
from collections.abc import Container, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from relalg.algebra.balls import certain_floats
from relalg.algebra.expressions import expression_ball
from relalg.algebra.numbers import exact_number
from relalg.analysis.compiling import compile_system, require_monotone
from relalg.analysis.importance.derivatives import Trend
from relalg.analysis.importance.measures import NODE_COST
from relalg.analysis.lifetime.laws import Laws, read_laws
from relalg.analysis.reliability import reliability
from relalg.errors import InputError, NotApplicable, quoted
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System


class Moment(NamedTuple):
    """A system at one time. Only what cannot happen has probability 0; `math.nan` is no value."""

    reliability: float
    unreliability: float
    hazard_rate: float


@budgeted
def hazard_rate(
    system: System, p: Any = None, *, q: Any = None, time: Any = "t", at: Any = None
) -> Any:
    """-R'(t) / R(t): the rate at which a system that still works at time t fails.

    `p` or `q` is given as to `reliability`, and holds sympy expressions in `time`, a symbol or its
    name. The result is an expression, at the cost of a symbolic `reliability`. With `at`, a time
    or an array of times, it is a float or an array instead, at the cost of one `importance` for
    each. A system that is not monotone, or has surely failed, raises `NotApplicable`.

    >>> import relalg as ra, sympy
    >>> rate, t = sympy.symbols("lambda t")
    >>> ra.hazard_rate(ra.series("pump", "valve"), sympy.exp(-rate * t))
    2*lambda
    >>> ra.hazard_rate(ra.series("pump", "valve"), sympy.exp(-(t / 10) ** 2), at=[0, 5])
    array([0. , 0.2])
    """
    import sympy

    laws = read_laws(system, p, q, time)
    require_monotone(system, "a hazard rate")
    if at is None:
        survival = sympy.sympify(reliability(system, p, q=q), strict=True)
        if survival == 0:
            raise NotApplicable("the system never works, so it has no hazard rate")
        checkpoint("differentiating the expression")
        return sympy.factor_terms(-survival.diff(laws.time)) / sympy.factor_terms(survival)
    times = np.array(at, object)
    rates = [moment.hazard_rate for moment in moments(system, laws, list(times.flat))]
    for when, rate in zip(times.flat, rates, strict=True):
        if math.isnan(rate):
            raise NotApplicable(
                f"there is no hazard rate at {laws.time} = {when}: the system has surely failed, "
                "or a law has no finite slope there"
            )
    return np.reshape(rates, times.shape) if isinstance(at, np.ndarray) or times.ndim else rates[0]


def moments(system: System, laws: Laws, times: Sequence[Any]) -> list[Moment]:
    """Of a monotone system."""
    import sympy

    if laws.parameters:
        raise InputError(f"values at given times need a number for {quoted(laws.parameters[0])}")
    # Knowing that time is positive, sympy cancels the t / t in the slope of a Weibull law.
    time = sympy.Symbol(str(laws.time), positive=True)
    positive = {law: law.xreplace({laws.time: time}) for law in set(laws.values)}
    values = [positive[law] for law in laws.values]
    trend = Trend(compile_system(system, NODE_COST * len(times)), values, time)

    def balls(point: dict[Any, Any], may_work: bool) -> list[Any]:
        survival, slope = trend.at(point)
        hazard = [-slope / survival] if may_work and slope is not None else []
        return [survival, 1 - survival, *hazard]

    def works_with(laws: Container[Any]) -> bool:
        return system._works({i for i, law in enumerate(values) if law in laws})

    found: list[Moment] = []
    for when in times:
        checkpoint("going through the times", len(found), len(times))
        point = {time: sympy.Rational(_checked_time(when))}
        dead = {law for law in positive.values() if expression_ball(law, point) == 0}
        sure = {law for law in positive.values() if expression_ball(1 - law, point) == 0}
        may_work, may_fail = works_with(set(positive.values()) - dead), not works_with(sure)
        works, fails, hazard, *_ = *certain_floats(partial(balls, point, may_work)), math.nan
        if hazard < 0:
            raise InputError(
                f"a law rises at {time} = {when}, so it is not the probability of still working"
            )
        least = math.ulp(0)
        found.append(Moment(works or least * may_work, fails or least * may_fail, hazard))
    return found


def _checked_time(value: Any) -> Fraction:
    if (number := exact_number(value)) < 0:
        raise InputError(f"the time {value} is negative")
    return number
