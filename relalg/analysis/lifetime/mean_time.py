"""The mean time to failure."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from flint import fmpq

from relalg.algebra.numbers import from_flint, nearest_float, to_flint
from relalg.analysis.assignment import Kind
from relalg.analysis.compiling import compile_system, require_monotone
from relalg.analysis.lifetime.exponentials import exponential_terms
from relalg.analysis.lifetime.laws import Laws, read_laws, survival_function, weibull, weibull_form
from relalg.analysis.lifetime.quadrature import mean_life
from relalg.analysis.lifetime.rates import Rates, read_rates
from relalg.errors import InputError, NotApplicable, quoted
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System

# The integral takes some hundreds of points.
_NODE_COST = 50
# Beside a rate of 1, any greater rate is as good as this one.
_INSTANT = Fraction(10**40)


@budgeted
def mttf(
    system: System,
    rate: Any = None,
    *,
    p: Any = None,
    q: Any = None,
    time: Any = "t",
    exact: bool = False,
) -> Any:
    """The mean time to failure, with no repair: the integral of R(t) from 0 to infinity.

    `rate` is a constant failure rate for all components, or a mapping by component. Exact numbers
    or `exact=True` give a Fraction, sympy values an expression, and floats a float.

    For other laws of life give `p` or `q` instead, as to `hazard_rate`. The result is then a float,
    good to about 12 digits; or an expression, if they are Weibull laws of one shape with symbols
    for parameters. It is infinite if the system may never fail. A system that is not monotone
    raises `NotApplicable`.

    One common rate costs what `polynomial` does, and floats some hundreds of `reliability`. An
    exact result has a term for each distinct sum of rates, so up to 2^m.

    >>> import relalg as ra, sympy
    >>> pair = ra.parallel("pump", "spare")
    >>> ra.mttf(pair, "1/1000"), ra.mttf(pair, sympy.Symbol("lambda"))
    (Fraction(1500, 1), 3/(2*lambda))
    >>> round(ra.mttf(pair, p=sympy.exp(-(sympy.Symbol("t") / 1000) ** 2)), 6)
    1145.796782
    """
    if (rate is None) == (p is None and q is None):
        raise InputError("give either a failure rate, or laws of life as p or q")
    given = (
        read_laws(system, p, q, time) if rate is None else read_rates(system, rate, "rate", exact)
    )
    if isinstance(given, Rates) and given.kind is Kind.SYMBOLIC:
        _require_constant(given.values, time)
    require_monotone(system, "a mean time to failure")
    if isinstance(given, Rates):
        return _at_constant_rates(system, given)
    if given.parameters or exact:
        return _of_weibull_laws(system, given)
    functions = {law: survival_function(law, given.time) for law in set(given.values)}
    return mean_life(compile_system(system, _NODE_COST), [functions[law] for law in given.values])


def _require_constant(rates: Sequence[Any], time: Any) -> None:
    for rate in dict.fromkeys(rates):
        if str(time) in map(str, getattr(rate, "free_symbols", ())):
            raise InputError(
                f"the rate {quoted(rate)} changes with the time {time}; give a law of life as p=, "
                "or name another symbol as time="
            )


def _at_constant_rates(system: System, rates: Rates) -> Any:
    if rates.kind is Kind.SYMBOLIC:
        return _expression(exponential_terms(system, rates.values), 1)

    def works_up_to(limit: Fraction) -> bool:
        return system._works({i for i, rate in enumerate(rates.values) if rate <= limit})

    if works_up_to(Fraction(0)):
        return math.inf
    distinct = sorted(set(rates.values))
    if rates.kind is Kind.FLOAT and distinct[1:]:
        # The mean is within a factor m of 1/unit, so floats have the range for its integral.
        unit = distinct[bisect_left(distinct, True, hi=len(distinct) - 1, key=works_up_to)]
        functions = {r: partial(weibull, float(min(r / unit, _INSTANT)), 1.0) for r in distinct}
        plan = compile_system(system, _NODE_COST)
        return nearest_float(Fraction(mean_life(plan, [functions[r] for r in rates.values])) / unit)
    terms = [c / to_flint(rate) for c, rate in exponential_terms(system, rates.values)] or [fmpq()]
    while terms[1:]:  # In pairs, so that the fractions grow evenly.
        checkpoint("adding up the terms")
        terms = [sum(terms[index : index + 2], fmpq()) for index in range(0, len(terms), 2)]
    value = from_flint(terms[0])
    return nearest_float(value) if rates.kind is Kind.FLOAT else value


def _of_weibull_laws(system: System, laws: Laws) -> Any:
    forms = {law: weibull_form(law, laws.time) for law in dict.fromkeys(laws.values)}
    rates = {law: form[0] for law, form in forms.items() if form}
    shapes = {form[1] for form in forms.values() if form} - {None}
    if len(rates) < len(forms) or len(shapes) > 1:
        advice = (
            f"give a number for {quoted(laws.parameters[0])}"
            if laws.parameters
            else "ask for a float"
        )
        raise NotApplicable(
            "the mean time to failure has a formula only for exponential laws, or Weibull laws "
            f"of one shape; {advice}"
        )
    terms = exponential_terms(system, [rates[law] for law in laws.values])
    return _expression(terms, shapes.pop() if shapes else 1)


def _expression(terms: Sequence[tuple[int, Any]], shape: Any) -> Any:
    """exp(-rate * t^shape) integrates to gamma(1 + 1/shape) * rate^(-1/shape)."""
    import sympy

    if isinstance(shape, sympy.Float):
        # The terms are then floats too, and cancel by as many bits as their coefficients have.
        bits = max((coefficient.bit_length() for coefficient, _ in terms), default=0)
        shape = sympy.Float(shape, precision=shape._prec + bits)
    power = sympy.S.One / shape
    summands: list[Any] = []
    for coefficient, rate in terms:
        checkpoint("writing the expression", len(summands), len(terms))
        if rate == 0:
            return sympy.oo
        life = sympy.sympify(rate, strict=True) ** -power
        if shape != 1:
            life = sympy.powdenest(sympy.expand_power_base(life, force=True), force=True)
        summands.append(coefficient * life)
    total = sympy.Add(*summands)
    return total if shape == 1 else sympy.gamma(1 + power) * sympy.factor_terms(total)
