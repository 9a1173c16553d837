"""Monte Carlo estimates of the reliability."""

import secrets
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from relalg.algebra.numbers import exact_number, whole_number
from relalg.analysis.compiling import has_negation, require_monotone
from relalg.analysis.intervals import (
    Interval,
    advising,
    assign_numbers,
    float_above,
    float_below,
    rounding_allowance,
)
from relalg.analysis.simulation.batches import PILOT, PLAIN, Run, count_failures, weigh_orders
from relalg.analysis.simulation.confidence import clopper_pearson
from relalg.engine.sampling.repairs import plain_topology
from relalg.errors import InputError, NotApplicable, one_of, quoted
from relalg.limits import budgeted
from relalg.model.logic import Logic
from relalg.model.system import System

METHODS = ("auto", "plain", "permutation")
USUAL_SAMPLES = 100_000

# Permutations take over below this share of failures: later where each costs more.
_RARE_FOR_LINKS, _RARE_ELSEWHERE = 0.01, 0.001
# With more components, a permutation of a logic system costs as much as thousands of states.
_MOST_IN_LOGIC = 300
_FEWEST_EFFECTIVE_SAMPLES = 20
# Beyond this, 1 - confidence is lost in a float.
_MOST_CONFIDENCE = 1 - Fraction(1, 10**15)


@dataclass(frozen=True)
class Measured(Interval):
    """An estimate `value`, in its confidence interval."""

    value: float


@dataclass(frozen=True)
class Estimate(Measured):
    """`value` estimates R, and `low` and `high` are the ends of its confidence interval.

    `unreliability` has the same three for 1 - R. `method` is the one that was used, and `seed`
    repeats the run.

    >>> import relalg as ra
    >>> estimate = ra.simulate(ra.series("a", "b"), 0.5, seed=1)
    >>> 0.25 in estimate, 0.75 in estimate.unreliability, estimate.method
    (True, True, 'plain')
    """

    unreliability: Measured
    method: str
    samples: int
    confidence: float
    seed: int


@budgeted
def simulate(
    system: System,
    p: Any = None,
    *,
    q: Any = None,
    samples: float = USUAL_SAMPLES,
    seed: int | None = None,
    confidence: Any = 0.95,
    method: str = "auto",
    executor: Any = None,
) -> Estimate:
    """Estimate the reliability and the unreliability by random sampling, in floats.

    `p` and `q` are numbers, given as for `reliability`. The methods:

    - "plain" draws states. Its interval (Clopper-Pearson) is valid at any count, zero included.
    - "permutation" draws the order in which components come up, and weighs it. It needs a monotone
      system, and keeps its relative precision as q shrinks. Its interval is a cautious
      normal one.
    - "auto" takes permutations if a pilot run finds failures rare, and their weights prove even.

    `executor` is a `concurrent.futures` executor or a Dask client. The result depends on `seed`,
    never on the executor or its workers. The cost is about `samples` times the system's size.

    >>> import relalg as ra
    >>> f"{ra.simulate(ra.read('grid:10x10'), q=1e-4, seed=1).unreliability.value:.0e}"
    '4e-08'
    """
    one_of("method", method, METHODS)
    if not 0 < (level := exact_number(confidence)) <= _MOST_CONFIDENCE:
        raise InputError(f"the confidence must lie between 0 and 1, not {quoted(confidence)}")
    if isinstance(samples, float) and samples.is_integer():
        samples = int(samples)
    seed = secrets.randbits(48) if seed is None else whole_number(seed, "the seed")
    run = Run(whole_number(samples, "the number of samples", least=1), seed, executor)
    probabilities = assign_numbers(system, p, q, "simulate").fractions()
    with advising("take fewer samples"):
        method, works, fails = _measure(system, probabilities, run, float(level), method)
    return Estimate(
        works.low, works.high, works.value, fails, method, run.samples, float(level), seed
    )


def _measure(
    system: System, probabilities: Sequence[Fraction], run: Run, confidence: float, method: str
) -> tuple[str, Measured, Measured]:
    """The method that was used, the reliability and the unreliability."""
    if method == "permutation":
        require_monotone(system, "sampling over permutations")
    if method == "permutation" or (method == "auto" and _fails_seldom(system, probabilities, run)):
        if fails := _by_permutations(system, probabilities, run, confidence):
            return "permutation", _complement(fails, len(probabilities)), fails
        if method == "permutation":
            raise NotApplicable(
                "a few permutations outweigh all the others, so their estimate cannot be trusted; "
                "take more samples, the plain method, or bounds"
            )
    failures = count_failures(system, probabilities, run, PLAIN)
    works, fails = (
        Measured(*clopper_pearson(count, run.samples, confidence), count / run.samples)
        for count in (run.samples - failures, failures)
    )
    return "plain", works, fails


def _fails_seldom(system: System, probabilities: Sequence[Fraction], run: Run) -> bool:
    """Whether permutations apply and would pay. The pilot's samples are not used again."""
    is_large_logic = isinstance(system, Logic) and len(system.components) > _MOST_IN_LOGIC
    if is_large_logic or has_negation(system):
        return False
    pilot = Run(min(run.samples, USUAL_SAMPLES), run.seed, None)
    rare = _RARE_ELSEWHERE if plain_topology(system) is None else _RARE_FOR_LINKS
    return count_failures(system, probabilities, pilot, PILOT) < rare * pilot.samples


def _by_permutations(
    system: System, probabilities: Sequence[Fraction], run: Run, confidence: float
) -> Measured | None:
    """The unreliability, unless the weights are too uneven to tell."""
    up, down = ({i for i, p in enumerate(probabilities) if p == sure} for sure in (1, 0))
    chances = dict(zip(system.components, probabilities, strict=True))
    system = system._given(up, down)
    if system._works(set()):
        return Measured(0.0, 0.0, 0.0)
    if not system._works(set(range(len(system.components)))):
        return Measured(1.0, 1.0, 1.0)
    weights = weigh_orders(system, [chances[name] for name in system.components], run)
    if weights.effective_count < _FEWEST_EFFECTIVE_SAMPLES:
        return None
    value, low, high = weights.mean(run.samples, confidence)
    return Measured(low, high, value)


def _complement(fails: Measured, component_count: int) -> Measured:
    """Rounded outward: a float cannot tell 1 from what is just below it."""
    low, high = (1 - Fraction(end) for end in (fails.high, fails.low))
    margin = rounding_allowance(component_count) if fails.width else 0
    low, high = low * (1 - margin), min(Fraction(1), high * (1 + margin))
    return Measured(float_below(low), float_above(high), 1 - fails.value)
