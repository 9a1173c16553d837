"""The integral of each Birnbaum importance over a common p from 0 to 1."""

import math
from fractions import Fraction
from functools import partial
from typing import Any

from flint import arb

from relalg.algebra.balls import certain_floats, certain_integers
from relalg.engine.gradient import gradient
from relalg.engine.plan import Plan


def barlow_proschan(plan: Plan, exact: bool) -> list[Fraction] | list[float]:
    terms = len(plan.used_components())
    if not exact:
        return certain_floats(partial(_integrals, plan, terms))
    # The integrands have integer coefficients, and p^(k - 1) integrates to 1/k.
    scale = math.lcm(*range(1, terms + 1))
    integers = certain_integers(partial(_integrals, plan, terms), scale)
    return [Fraction(int(integer), scale) for integer in integers]


def _integrals(plan: Plan, terms: int) -> list[Any]:
    """Gauss's rule with n points has no error on a polynomial of 2n terms."""
    count = (terms + 1) // 2
    sums = [arb(0)] * plan.component_count
    for index in range(count):
        point, weight = arb.legendre_p_root(count, index, weight=True)
        heights = gradient(plan, [(1 + point) / 2] * len(sums), arb(1)).by_component
        sums = [total + weight / 2 * height for total, height in zip(sums, heights, strict=True)]
    return sums
