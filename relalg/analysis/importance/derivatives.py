"""Second derivatives by two components, and derivatives by a symbol inside the probabilities."""

from collections.abc import Mapping, Sequence
from typing import Any

from flint import arb

from relalg.algebra.balls import certain_floats
from relalg.algebra.expressions import expression_ball, find_symbol, free_symbols, rationalised
from relalg.algebra.numbers import exact_number
from relalg.analysis.assignment import Assignment, assign
from relalg.analysis.compiling import compile_system
from relalg.analysis.importance.measures import NODE_COST
from relalg.analysis.importance.quotients import quotients
from relalg.analysis.reliability import reliability
from relalg.engine.gradient import gradient
from relalg.engine.plan import Plan
from relalg.errors import InputError, NotApplicable, quoted
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System


@budgeted
def joint_importance(
    system: System, first: Any, second: Any, p: Any = None, *, q: Any = None, exact: bool = False
) -> Any:
    """The mixed second derivative of R by the probabilities that two components work.

    It is positive where each makes the other matter more, as in series, and negative where they
    stand in for each other. Arguments, type and accuracy are those of `importance`, at twice its
    cost.

    >>> import relalg as ra
    >>> system = ra.series("valve", ra.parallel("pump", "spare"))
    >>> ra.joint_importance(system, "pump", "spare", "0.9")
    Fraction(-9, 10)
    """
    assignment = assign(system, p, q, exact)
    position, other = system._position(first), system._position(second)
    return joint_values(compile_system(system, NODE_COST), assignment, position, [other])[0]


def joint_values(
    plan: Plan, assignment: Assignment, position: int, others: Sequence[int]
) -> list[Any]:
    def formula(p: list[Any], one: Any) -> list[tuple[Any, Any]]:
        up, down = (
            gradient(plan, [*p[:position], state, *p[position + 1 :]], one).by_component
            for state in (one, one - one)
        )
        return [(one - one if i == position else up[i] - down[i], one) for i in others]

    return quotients(formula, assignment, len(others))


@budgeted
def derivative(
    system: System,
    symbol: Any,
    p: Any = None,
    *,
    q: Any = None,
    at: Mapping[Any, Any] | None = None,
) -> Any:
    """dR/d`symbol`, where `p` or `q`, given as to `reliability`, holds sympy expressions.

    `symbol` is a sympy symbol or its name. The result is an expression, at the cost of a symbolic
    `reliability`. If `at` maps every symbol to a number, it is a float instead, at the cost of one
    `importance`, which serves for systems whose expression would be too long.

    >>> import relalg as ra, sympy
    >>> x = sympy.Symbol("x")
    >>> system = ra.parallel("pump", "spare")
    >>> ra.derivative(system, x, q={"pump": x, "spare": x**2})
    -3*x**2
    >>> ra.derivative(system, x, q={"pump": x, "spare": x**2}, at={x: 0.5})
    -0.75
    """
    import sympy

    laws = working_expressions(assign(system, p, q))
    symbols = free_symbols(laws)
    symbol = find_symbol(symbol, symbols)
    if at is None:
        return sympy.diff(sympy.sympify(reliability(system, p, q=q), strict=True), symbol)
    if not isinstance(at, Mapping):
        raise InputError(f"at must map each symbol to a number, unlike {quoted(at)}")
    point = {find_symbol(key, symbols): sympy.Rational(exact_number(at[key])) for key in at}
    if missing := sorted(map(str, symbols - point.keys())):
        raise InputError(f"at gives no value for {quoted(missing[0])}")
    trend = Trend(compile_system(system, NODE_COST), laws, symbol)

    def compute() -> list[Any]:
        if (slope := trend.at(point)[1]) is None:
            raise NotApplicable(f"a probability has no finite derivative at {_text(point)}")
        return [slope]

    return certain_floats(compute)[0]


class Trend:
    """R and its derivative by one symbol, in balls: the chain rule over the components."""

    def __init__(self, plan: Plan, laws: Sequence[Any], symbol: Any) -> None:
        numbers: dict[Any, int] = {}
        self._plan, self._symbol = plan, symbol
        self._choices = [numbers.setdefault(law, len(numbers)) for law in laws]
        self._laws = [(law, law.diff(symbol)) for law in numbers]

    def at(self, point: Mapping[Any, Any]) -> tuple[Any, Any]:
        """The derivative is None if that of some probability is not finite."""
        values: list[Any] = []
        rates = []
        for law, rate in self._laws:
            checkpoint("evaluating the probabilities", len(values), len(self._laws))
            values.append(expression_ball(law, point))
            rates.append(expression_ball(rate, point))
            if values[-1] is None or values[-1] < 0 or values[-1] > 1:
                raise InputError(f"{quoted(law)} is not between 0 and 1 at {_text(point)}")
        value, slopes = gradient(self._plan, [values[i] for i in self._choices], arb(1))
        if any(rate is None for rate in rates):
            return value, None
        terms = (slope * rates[i] for slope, i in zip(slopes, self._choices, strict=True))
        return value, sum(terms, arb(0))


def _text(point: Mapping[Any, Any]) -> str:
    return ", ".join(f"{symbol} = {float(value):g}" for symbol, value in point.items())


def working_expressions(assignment: Assignment) -> list[Any]:
    """Each probability of working in sympy, with floats read as they print."""
    if assignment.shape:
        raise InputError("give sympy expressions or single numbers, not arrays")
    exact = {value: rationalised(value) for value in set(assignment.expressions())}
    pairs = zip(assignment.expressions(), assignment.of_failing, strict=True)
    return [1 - exact[value] if failing else exact[value] for value, failing in pairs]
