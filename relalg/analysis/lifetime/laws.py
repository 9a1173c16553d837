"""Laws of life: each component's probability of still working, as a sympy expression in time."""

import math
from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from relalg.algebra.expressions import find_symbol, free_symbols, real_function
from relalg.analysis.assignment import assign
from relalg.analysis.importance.derivatives import working_expressions
from relalg.analysis.lifetime.quadrature import Survival
from relalg.engine.fold import Floats
from relalg.errors import InputError, quoted
from relalg.limits import checkpoint
from relalg.model.system import System

_ROUNDING = 1e-14


class Laws(NamedTuple):
    """`parameters` names the symbols other than `time`."""

    values: list[Any]
    time: Any
    parameters: list[str]


def read_laws(system: System, p: Any, q: Any, time: Any) -> Laws:
    import sympy

    values = working_expressions(assign(system, p, q))
    symbols = free_symbols(values)
    time = find_symbol(time, symbols) if symbols or time != "t" else sympy.Symbol("t")
    return Laws(values, time, sorted(map(str, symbols - {time})))


def weibull_form(law: Any, time: Any) -> tuple[Any, Any] | None:
    """(rate, shape) if the law is exp(-rate * time^shape). A law of 1 has rate 0 and no shape."""
    import sympy

    if law == 1:
        return sympy.S.Zero, None
    positive = sympy.Dummy(positive=True)
    law = sympy.powsimp(law.xreplace({time: positive}))
    if not isinstance(law, sympy.exp):
        return None
    exponent = sympy.expand_power_base(sympy.factor_terms(-law.args[0]), force=True)
    rate, rest = exponent.as_independent(positive, as_Add=False)
    base, shape = sympy.powsimp(rest).as_base_exp()
    if base != positive or shape.has(positive) or rate.is_negative or shape.is_negative:
        return None
    return rate, shape


def survival_function(law: Any, time: Any) -> Survival:
    """A law with no parameters, as a function on arrays."""
    form = weibull_form(law, time)
    if form is not None and all(x is not None and x.is_positive for x in form):
        rate, shape = form
        return partial(weibull, float(rate ** (1 / shape.evalf(30))), float(shape))
    return partial(_point_by_point, law, time, real_function(law, time))


def weibull(inverse_scale: float, shape: float, times: Floats) -> Floats:
    with np.errstate(over="ignore"):
        return np.exp(-((inverse_scale * times) ** shape))


def _point_by_point(
    law: Any, time: Any, function: Callable[[float], float], times: Floats
) -> Floats:
    chances = np.zeros(len(times))
    for index, when in enumerate(times):
        checkpoint("evaluating the laws", index, len(times))
        # A law such as the lognormal has no value at 0, but a limit.
        chances[index] = function(max(when, math.ulp(0)))
        if not -_ROUNDING <= chances[index] <= 1 + _ROUNDING:
            raise InputError(f"{quoted(law)} is not between 0 and 1 at {time} = {when:g}")
        if index and chances[index] > chances[index - 1] + _ROUNDING:
            raise InputError(
                f"{quoted(law)} rises before {time} = {when:g}, so it is not the probability of "
                "still working"
            )
    return np.clip(chances, 0, 1)
