"""From floats to Fractions and back, always to the safe side.

Every method answers with a pair of Fractions around R, so that 1 - R loses nothing.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from relalg.algebra.numbers import exact_number
from relalg.analysis.assignment import Assignment
from relalg.analysis.intervals import UNIT_ROUNDOFF, float_above, float_below, rounding_allowance
from relalg.engine.evaluate import plan_floats, plan_fraction
from relalg.engine.plan import Plan

Enclosure = tuple[Fraction, Fraction]

# Exact arithmetic is used while its numbers have no more bits than this.
MOST_EXACT_BITS = 100_000

_MOST_EXACT_WORK = 10**9
_BITS_OF_OVERHEAD = 4000
# No term of a fold is rounded more often than this for one component, operation or level.
_ROUNDINGS_A_STEP = 8
# More than underflow can lose in a fold, at 2^-1075 for each of its operations.
_UNDERFLOW = Fraction(1, 2**1020)


def float_weights(probabilities: Sequence[Fraction]) -> list[tuple[float, float]]:
    return [(float(p), float(1 - p)) for p in probabilities]


def decimal_probabilities(assignment: Assignment) -> list[Fraction]:
    """Each probability of working. A float is read as it prints, which keeps the numbers short."""
    pairs = list(zip(assignment.values, assignment.of_failing, strict=True))
    read = {id(value): value for value, _ in pairs}
    exact = {key: exact_number(value) for key, value in read.items()}
    return [1 - exact[id(value)] if failing else exact[id(value)] for value, failing in pairs]


def in_floats(enclosure: Enclosure, assignment: Assignment) -> tuple[float, float]:
    """Floats around an enclosure that hold whether the float 0.9 means 9/10 or its binary value.

    If each probability moves by d, that of any event moves by no more than the sum of the d; and
    by no more than twice the sum of d / min(p, q) of itself, while that sum is at most 1.
    """
    low, high = enclosure
    if low == 1:
        return 1.0, 1.0
    absolute = relative = Fraction(0)
    for value, count in Counter(v for v in assignment.values if isinstance(v, float)).items():
        decimal = exact_number(value)
        if shift := count * abs(Fraction(value) - decimal):
            absolute += shift
            relative += Fraction(float_above(shift / min(decimal, 1 - decimal)))

    def margin(value: Fraction) -> Fraction:
        moved = min(absolute, 2 * relative * value) if relative <= 1 else absolute
        return moved + rounding_allowance(len(assignment.values)) * value

    return max(0.0, float_below(low - margin(low))), min(1.0, float_above(high + margin(high)))


def enclose_plan(plan: Plan, probabilities: Sequence[Fraction]) -> Enclosure:
    """The reliability of a plan: exactly if that is cheap, else from floats and their error."""
    diagrams = [operation.diagram for operation in plan.operations if operation.diagram]
    bits = sum(probabilities[i].denominator.bit_length() for i in plan.used_components())
    nodes = sum(diagram.size for diagram in diagrams)
    if bits <= MOST_EXACT_BITS and nodes * (bits + _BITS_OF_OVERHEAD) <= _MOST_EXACT_WORK:
        value = plan_fraction(plan, probabilities)
        return value, value
    return enclose_in_floats(plan, probabilities)


def enclose_in_floats(plan: Plan, probabilities: Sequence[Fraction]) -> Enclosure:
    """R and 1 - R are sums of positive terms, so n roundings change either by 2nu of itself."""
    levels = sum(len(operation.operands) for operation in plan.operations if operation.diagram)
    steps = plan.component_count + len(plan.operations) + levels
    error = 2 * _ROUNDINGS_A_STEP * steps * UNIT_ROUNDOFF
    works, fails = map(Fraction, plan_floats(plan, float_weights(probabilities)))
    least_works, least_fails = (
        max(Fraction(0), x - x * error - _UNDERFLOW) for x in (works, fails)
    )
    most_works, most_fails = (x + x * error + _UNDERFLOW for x in (works, fails))
    return max(least_works, 1 - most_fails), min(most_works, 1 - least_fails)
