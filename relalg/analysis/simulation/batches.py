"""The samples in batches. Each has a random stream of its own, so it can be drawn anywhere."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, TypeVar

import numpy as np
from numpy.typing import NDArray

from relalg.analysis.executors import ordered_map
from relalg.analysis.intervals import minus_log
from relalg.analysis.simulation.confidence import Weights
from relalg.engine.sampling.bitwise import SAMPLING, to_bits, working
from relalg.engine.sampling.repairs import Floats, log_weights
from relalg.limits import checkpoint, reserve
from relalg.model.logic import Logic, as_logic
from relalg.model.system import System

_Result = TypeVar("_Result")

PILOT, PLAIN, PERMUTATION = range(3)

_BITS_A_BATCH, _MOST_STATES_A_BATCH = 1 << 27, 1 << 17
_TIMES_A_BATCH, _MOST_ORDERS_A_BATCH = 1 << 20, 1 << 14
# Keeps the quotients of rates finite.
_SLOWEST_RATE = 1e-150
_FLAGS_AT_ONCE = 1 << 20
# Below this it is quicker to choose the states in which something happens than to ask each.
_RARE = 0.15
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
    rarer = np.array([float(min(p, 1 - p)) for p in probabilities])
    draw = partial(_failures, logic, rarer, [2 * p < 1 for p in probabilities])
    size = max(64, min(_MOST_STATES_A_BATCH, _BITS_A_BATCH // (len(logic._gates) + len(rarer))))
    return sum(count for _, count in run.results(draw, stream, size))


def _failures(system: Logic, rarer: Floats, seldom_up: Sequence[bool], batch: Batch) -> int:
    """`rarer` holds the probability of each component's rarer state."""
    reserve(batch.size * (len(system._gates) + len(rarer)) / 4, SAMPLING)
    random, everywhere = np.random.default_rng(batch.seed), (1 << batch.size) - 1
    rows = _FLAGS_AT_ONCE // batch.size
    rare: list[int] = []
    for begin in range(0, len(rarer), rows):
        checkpoint(SAMPLING)
        rare += to_bits(_flags(random, rarer[begin : begin + rows], batch.size))
    up = [bits if is_up else everywhere ^ bits for bits, is_up in zip(rare, seldom_up, strict=True)]
    return batch.size - working(system, up, batch.size).bit_count()


def _flags(random: np.random.Generator, chances: Floats, size: int) -> NDArray[np.bool_]:
    """A row of independent flags for each chance."""
    if chances.mean() >= _RARE:
        return random.random((len(chances), size)) < chances[:, np.newaxis]
    # A Poisson number of darts hits each place independently, if repeats are allowed.
    rows = np.repeat(np.arange(len(chances)), random.poisson(-size * np.log1p(-chances)))
    flags = np.zeros((len(chances), size), bool)
    flags[rows, random.integers(size, size=len(rows))] = True
    return flags


def weigh_orders(system: System, probabilities: Sequence[Fraction], run: Run) -> Weights:
    """The weights of random orders of repair. No probability may be 0 or 1."""
    rates = np.array([max(minus_log(1 - p), _SLOWEST_RATE) for p in probabilities])
    size = max(1, min(_MOST_ORDERS_A_BATCH, _TIMES_A_BATCH // len(rates)))
    weights = Weights()
    for done, more in run.results(partial(_weights, system, rates), PERMUTATION, size):
        weights = weights.joined(more)
        if done >= _TELLING_SAMPLES and weights.effective_count < _HOPELESS_COUNT:
            break
    return weights


def _weights(system: System, rates: Floats, batch: Batch) -> Weights:
    reserve(100 * batch.size * len(rates), SAMPLING)
    random = np.random.default_rng(batch.seed)
    times, clocks = random.standard_exponential((2, batch.size, len(rates)))
    orders = np.argsort(times / rates, axis=1).astype(np.int64, copy=False)
    return Weights.of(log_weights(system, rates, orders, clocks))
