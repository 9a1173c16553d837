"""The survivability coefficient."""

from fractions import Fraction
from numbers import Rational, Real
from typing import Any

from relalg.algebra.numbers import nearest_float
from relalg.errors import InputError, quoted
from relalg.limits import budgeted
from relalg.survivability.quantities import amount, share


@budgeted
def survivability_coefficient(
    *, effectiveness: Any, survival: Any, minimum: Any
) -> Fraction | float:
    """K = (E S - E_min) / (E - E_min): the share of the margin in effectiveness that survives.

    E is the `effectiveness` when intact, S the probability of `survival`, and E_min the least
    acceptable effectiveness. K is negative where E S falls short of E_min; 0.7 to 0.8 is the usual
    requirement. It is a float if any argument is, else a Fraction. Constant time.

    >>> survivability_coefficient(effectiveness=100, survival="0.9", minimum=60)
    Fraction(3, 4)
    """
    intact, least = amount(effectiveness, "the effectiveness"), amount(minimum, "the minimum")
    if intact <= least:
        raise InputError(
            f"the effectiveness {quoted(effectiveness)} must be above the minimum {quoted(minimum)}"
        )
    value = (intact * share(survival, "the probability of survival") - least) / (intact - least)
    given = (effectiveness, survival, minimum)
    is_float = any(isinstance(x, Real) and not isinstance(x, Rational) for x in given)
    return nearest_float(value) if is_float else value
