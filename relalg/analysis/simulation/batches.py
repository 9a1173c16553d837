"""The samples in batches. Each has a random stream of its own, so it can be drawn anywhere."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np

from relalg.analysis.executors import ordered_map
from relalg.analysis.simulation.confidence import Weights
from relalg.engine.sampling.bitwise import SAMPLING, to_bits, working
from relalg.engine.sampling.repairs import Floats, exposures
from relalg.limits import checkpoint, reserve
from relalg.model.logic import Logic, as_logic
from relalg.model.system import System

_Result = TypeVar("_Result")

PILOT, PLAIN, PERMUTATION = range(3)

_BITS_A_BATCH, _MOST_STATES_A_BATCH = 1 << 27, 1 << 17
_TIMES_A_BATCH, _MOST_ORDERS_A_BATCH = 1 << 21, 1 << 14
# Below this it is quicker to choose the states in which something happens than to ask each.
_RARE = 0.03
# Weights that are worth so few equal ones after so many samples will not even out.
_HOPELESS_COUNT, _TELLING_SAMPLES = 3, 1 << 14


class Batch(NamedTuple):
    seed: np.random.SeedSequence
    size: int


class Run(NamedTuple):
    samples: int
    seed: int
    executor: Any

    def results(
        self, draw: Callable[[Batch], _Result], stream: int, size: int
    ) -> Iterator[tuple[int, _Result]]:
        """The result of each batch of `size` samples in turn, with the number of samples so far."""
        starts = range(0, self.samples, size)
        batches = (
            Batch(
                np.random.SeedSequence(self.seed, spawn_key=(stream, start)),
                min(size, self.samples - start),
            )
            for start in starts
        )
        with closing(ordered_map(draw, batches, self.executor)) as results:
            for start, result in zip(starts, results, strict=True):
                checkpoint(SAMPLING, start, self.samples)
                yield min(start + size, self.samples), result


def count_failures(system: System, probabilities: Sequence[Fraction], run: Run, stream: int) -> int:
    logic = as_logic(system)
    chances = [(float(min(p, 1 - p)), 2 * p < 1) for p in probabilities]
    size = max(64, min(_MOST_STATES_A_BATCH, _BITS_A_BATCH // (len(logic._gates) + len(chances))))
    return sum(count for _, count in run.results(partial(_failures, logic, chances), stream, size))


def _failures(system: Logic, chances: Sequence[tuple[float, bool]], batch: Batch) -> int:
    """`chances` holds the probability of each component's rarer state, and whether that is up."""
    reserve(batch.size * (len(system._gates) + len(chances)) / 4, SAMPLING)
    random, everywhere = np.random.default_rng(batch.seed), (1 << batch.size) - 1
    up = []
    for chance, is_up in chances:
        checkpoint(SAMPLING)
        if chance < _RARE:
            flags = np.zeros(batch.size, bool)
            count = random.binomial(batch.size, chance)
            flags[random.choice(batch.size, count, replace=False, shuffle=False)] = True
        else:
            flags = random.random(batch.size) < chance
        (rare,) = to_bits(flags[np.newaxis])
        up.append(rare if is_up else everywhere ^ rare)
    return batch.size - working(system, up, batch.size).bit_count()


def weigh_orders(system: System, probabilities: Sequence[Fraction], run: Run) -> Weights:
    """The weights of random orders of repair. No probability may be 0 or 1."""
    rates = np.array([_rate(p) for p in probabilities])
    size = max(1, min(_MOST_ORDERS_A_BATCH, _TIMES_A_BATCH // len(rates)))
    weights = Weights()
    for done, more in run.results(partial(_weights, system, rates), PERMUTATION, size):
        weights = weights.joined(more)
        if done >= _TELLING_SAMPLES and weights.effective_count < _HOPELESS_COUNT:
            break
    return weights


def _rate(p: Fraction) -> float:
    """-log q, with all its digits at either end."""
    if 2 * p < 1:
        return -math.log1p(-p)
    return math.log(p.denominator) - math.log(p.denominator - p.numerator)


def _weights(system: System, rates: Floats, batch: Batch) -> Weights:
    reserve(32 * batch.size * len(rates), SAMPLING)
    times = np.random.default_rng(batch.seed).standard_exponential((batch.size, len(rates)))
    with np.errstate(divide="ignore", over="ignore"):
        times /= rates
    return Weights.of(exposures(system, rates, times))
