"""Systems whose components are repaired, each on its own."""

from typing import Any

from relalg.analysis.assignment import Assignment
from relalg.analysis.lifetime.rates import read_rates
from relalg.analysis.solvers import solver
from relalg.errors import InputError, quoted
from relalg.limits import budgeted
from relalg.model.system import System


@budgeted
def availability(
    system: System, failure_rate: Any, repair_rate: Any, *, exact: bool = False
) -> Any:
    """The share of time in which the system works, in the long run.

    It is R at p = repair_rate / (failure_rate + repair_rate), and costs what `reliability` does.
    Each rate is one value for all or a mapping by component. Floats give a float, exact numbers or
    `exact=True` a Fraction, and sympy values an expression.

    >>> import relalg as ra
    >>> ra.availability(ra.parallel("pump", "spare"), 1, 9)
    Fraction(99, 100)
    """
    return _steady_state(system, failure_rate, repair_rate, exact, works=True)


@budgeted
def unavailability(
    system: System, failure_rate: Any, repair_rate: Any, *, exact: bool = False
) -> Any:
    """The share of time in which the system is down. Arguments and cost are `availability`'s.

    It is computed directly, so it keeps its digits however small.

    >>> import relalg as ra, sympy
    >>> ra.unavailability(ra.parallel("pump", "spare"), *sympy.symbols("lambda mu"))
    lambda**2/(lambda + mu)**2
    """
    return _steady_state(system, failure_rate, repair_rate, exact, works=False)


def _steady_state(
    system: System, failure_rate: Any, repair_rate: Any, exact: bool, works: bool
) -> Any:
    failures = read_rates(system, failure_rate, "failure rate", exact)
    repairs = read_rates(system, repair_rate, "repair rate", exact)
    shares = []
    for name, failure, repair in zip(
        system.components, failures.values, repairs.values, strict=True
    ):
        if failure + repair == 0:
            raise InputError(f"{quoted(name)} neither fails nor is repaired; give it a repair rate")
        shares.append((repair if works else failure) / (failure + repair))
    assignment = Assignment(max(failures.kind, repairs.kind), shares, [not works] * len(shares))
    return solver("auto").probability(system, assignment, works)
