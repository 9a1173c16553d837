"""A fleet of interchangeable units that are lost and repaired during an operation."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import product
from typing import Any

from relalg.errors import InputError
from relalg.limits import budgeted, checkpoint, reserve
from relalg.survivability.quantities import amount, positive, share, whole_within

MOST_UNITS = 100_000

_HALF = Fraction(1, 2)
_ROUNDING_ERROR = 1e-14
_LARGEST_DENOMINATOR_MEANT = 10**6


@dataclass(frozen=True)
class Fleet:
    """The arguments of `fleet`, and the five steps of its model, all exact.

    1. `failure_intensity` = exposed (1 - resistance) / (start hours), for each unit and hour.
    2. `recovery_intensity` = repair_rate / start.
    3. `working` = start (1 - (failure - recovery) hours), rounded half up and at most start.
    4. `needed` = start (1 - allowed_loss), rounded up.
    5. `index`: the probability that two random sets of `working` units share `needed` or more.
    """

    start: int
    exposed: int
    hours: Fraction
    resistance: Fraction
    repair_rate: Fraction
    allowed_loss: Fraction
    failure_intensity: Fraction
    recovery_intensity: Fraction
    working: int
    needed: int
    index: Fraction


@budgeted
def fleet(
    *, start: int, exposed: int, hours: Any, resistance: Any, repair_rate: Any, allowed_loss: Any
) -> Fleet:
    """The survivability index of a fleet, with the steps that lead to it: see `Fleet`.

    Of `start` units, `exposed` come under a hazard for `hours`, and each withstands it with
    probability `resistance`. `repair_rate` units an hour return, and the share `allowed_loss` may
    be missing. A float is read as it prints, less any rounding error: 1 - 0.55 is 0.45, and 1 / 3
    a third. The cost is quadratic in `start`.

    >>> result = fleet(
    ...     start=20, exposed=20, hours=48, resistance=0.2, repair_rate=0.22, allowed_loss=0.45
    ... )
    >>> result.working, result.needed, result.index
    (15, 11, Fraction(4167, 5168))
    """
    start = whole_within(start, "the number of units at the start", 1, MOST_UNITS)
    exposed = whole_within(exposed, "the number of exposed units", 0, start)
    hours = positive(_meant(hours), "the number of hours")
    resistance = share(_meant(resistance), "the resistance")
    repair_rate = amount(_meant(repair_rate), "the repair rate")
    allowed_loss = share(_meant(allowed_loss), "the allowed loss")
    failure = exposed * (1 - resistance) / (start * hours)
    recovery = repair_rate / start
    working = min(start, math.floor(start * (1 - (failure - recovery) * hours) + _HALF))
    needed = math.ceil(start * (1 - allowed_loss))
    given = (start, exposed, hours, resistance, repair_rate, allowed_loss)
    return Fleet(*given, failure, recovery, working, needed, _index(start, working, needed))


@budgeted
def fleet_sweep(
    *, start: int, exposed: int, hours: Any, resistance: Any, repair_rate: Any, allowed_loss: Any
) -> tuple[Fleet, ...]:
    """`fleet` at each combination of the last three arguments, each one value or several.

    The repair rate varies fastest, then the resistance. The cost is one `fleet` for each.

    >>> results = fleet_sweep(
    ...     start=20, exposed=20, hours=48, resistance=[0.2, 0.25, 0.3], repair_rate=0.22,
    ...     allowed_loss=0.3,
    ... )
    >>> [str(result.index) for result in results]
    ['1/204', '157/969', '1']
    """
    axes = [
        _values(allowed_loss, "allowed_loss"),
        _values(resistance, "resistance"),
        _values(repair_rate, "repair_rate"),
    ]
    total = math.prod(map(len, axes))
    reserve(1000 * total, f"a sweep over {total:,} fleets")
    common = {"start": start, "exposed": exposed, "hours": hours}
    results: list[Fleet] = []
    for loss, withstanding, rate in product(*axes):
        checkpoint("sweeping over fleets", len(results), total)
        results.append(
            fleet(**common, resistance=withstanding, repair_rate=rate, allowed_loss=loss)
        )
    return tuple(results)


@budgeted
def least_repair_rate(
    *, start: int, exposed: int, hours: Any, resistance: Any, allowed_loss: Any, index: Any
) -> Fraction:
    """The least `repair_rate` at which `fleet` reaches the required `index`, exactly.

    There always is one. The index rises with the working units, so a bisection finds it.

    >>> least_repair_rate(
    ...     start=20, exposed=20, hours=48, resistance=0.2, allowed_loss=0.45, index=0.8
    ... )
    Fraction(7, 32)
    """
    required = share(_meant(index), "the required index")
    common = {"start": start, "exposed": exposed, "hours": hours, "resistance": resistance}
    base = fleet(**common, repair_rate=0, allowed_loss=allowed_loss)
    working = bisect_left(
        range(base.start + 1), required, key=lambda units: _index(base.start, units, base.needed)
    )
    unrepaired = base.start - base.exposed * (1 - base.resistance)
    return max(Fraction(0), (working - _HALF - unrepaired) / base.hours)


@lru_cache(maxsize=256)
def _index(start: int, working: int, needed: int) -> Fraction:
    """The sum over i from `needed` of C(w, i) C(start - w, w - i) / C(start, w)."""
    total, term = 0, 1
    for missing in range(min(working - needed, start - working) + 1):
        checkpoint("summing the fleet's index")
        total += term
        term = term * ((working - missing) * (start - working - missing)) // (missing + 1) ** 2
    return Fraction(total, math.comb(start, working))


def _meant(value: Any) -> Any:
    """The model has steps, and the last bit of a computed float must not tip it over one."""
    if isinstance(value, float) and math.isfinite(value) and float(f"{value:.15g}") != value:
        simple = Fraction(value).limit_denominator(_LARGEST_DENOMINATOR_MEANT)
        if math.isclose(simple, value, rel_tol=_ROUNDING_ERROR):
            return simple
    return value


def _values(given: Any, what: str) -> list[Any]:
    values = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    if not values:
        raise InputError(f"{what} has no values")
    return values
