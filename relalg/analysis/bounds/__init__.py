"""Intervals that are certain to hold the reliability."""

from collections.abc import Container
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_number, whole_number
from relalg.analysis.assignment import Kind
from relalg.analysis.bounds.capped import likeliest_states, truncated
from relalg.analysis.bounds.from_sets import bonferroni, min_max, path_cut
from relalg.analysis.bounds.rounding import decimal_probabilities, in_floats
from relalg.analysis.intervals import Interval, advising, assign_numbers
from relalg.errors import InputError, one_of, quoted
from relalg.limits import budgeted
from relalg.model.system import System

# Each method, and the options that it takes.
_METHODS: dict[str, tuple[Any, tuple[str, ...]]] = {
    "auto": (likeliest_states, ("width",)),
    "truncated": (truncated, ("k", "width")),
    "bonferroni": (bonferroni, ("k",)),
    "path-cut": (path_cut, ()),
    "min-max": (min_max, ()),
}
METHODS = tuple(_METHODS)


@dataclass(frozen=True)
class Bounds(Interval):
    """`low` <= R <= `high` for certain; `unreliability` has its own `low` and `high` for 1 - R.

    >>> import relalg as ra
    >>> result = ra.bounds(ra.parallel("a", "b"), "0.9", method="min-max")
    >>> result.low, result.high, result.unreliability.width
    (Fraction(9, 10), Fraction(99, 100), Fraction(9, 100))
    """

    unreliability: Interval
    method: str


@budgeted
def bounds(
    system: System,
    p: Any = None,
    *,
    q: Any = None,
    method: str = "auto",
    k: int | None = None,
    width: Any = None,
) -> Bounds:
    """An interval that holds the reliability, and one that holds the unreliability.

    `p` and `q` are numbers, given as for `reliability`. Floats give floats, rounded outward, and
    exact numbers give Fractions. The methods:

    - "auto": the engine, keeping only the likeliest states of each level. It is exact if it drops
      none. It stops after a fixed amount of work, or else when it reaches `width`.
    - "truncated": all states with at most `k` failures (3 by default), or with as many as make
      the interval no wider than `width`.
    - "bonferroni": the first `k` sums of inclusion-exclusion, over paths and over cuts.
    - "path-cut": the minimal cuts, and the minimal paths, taken as if independent.
    - "min-max": the best single path and the worst single cut.

    The last three need a monotone system, and mostly cost as much as `minimal_paths`. The first two
    reach networks far too wide for `reliability`, the better the smaller q is.

    >>> import relalg as ra
    >>> result = ra.bounds(ra.read("grid:15x15"), 0.99, width=1e-7)
    >>> f"{result.low:.6f} {result.high:.6f}"
    '0.999538 0.999538'
    """
    function, takes = _METHODS[one_of("method", method, METHODS)]
    options: dict[str, Any] = {}
    if k is not None:
        options["k"] = whole_number(k, "k", least=int(method == "bonferroni"))
    if width is not None:
        options["width"] = _checked_width(width)
    if unused := sorted(options.keys() - takes):
        raise InputError(f"the {method} method takes no {unused[0]}")
    if len(options) > 1:
        raise InputError("give k or width, not both")
    assignment = assign_numbers(system, p, q, "bounds")
    with advising(_way_out(method, options)):
        low, high = function(system, decimal_probabilities(assignment), **options)
    works, fails = (low, high), (1 - high, 1 - low)
    if assignment.kind is Kind.FLOAT:
        works, fails = in_floats(works, assignment), in_floats(fails, assignment)
    return Bounds(*works, Interval(*fails), method)


def _way_out(method: str, options: Container[str]) -> str:
    if method == "auto" and "width" in options:
        return "allow a greater width"
    return "get an estimate from `simulate`" if method == "auto" else "try the auto method"


def _checked_width(width: Any) -> Fraction:
    if (number := exact_number(width)) < 0:
        raise InputError(f"the width must be a number from 0, not {quoted(width)}")
    return number
