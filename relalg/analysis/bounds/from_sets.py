"""The classical bounds of a monotone system, from its minimal paths and cuts.

A path *occurs* when all of it works, and a cut when all of it fails. R is the probability that
some path occurs, and 1 - R that some cut does, so each rule serves both families.
"""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq

from relalg.algebra.numbers import from_flint, to_flint
from relalg.analysis.bounds.best_sets import best_path_and_cut, is_searchable
from relalg.analysis.bounds.rounding import MOST_EXACT_BITS, Enclosure
from relalg.analysis.intervals import UNIT_ROUNDOFF, float_above
from relalg.analysis.sets import SetFamily, paths_and_cuts
from relalg.engine.sampling.repairs import plain_topology
from relalg.engine.set_families import fold_sets, greatest_weight, total_weight
from relalg.limits import checkpoint
from relalg.model.system import System

# Without a k, the sum over pairs is taken for a family of at most so many sets.
_MOST_SETS_TO_PAIR = 400
_MOST_POWERS = 1024
_BITS_WANTED = 50
# Products are rounded up to this, so that none underflows.
_SMALLEST = 1e-300
# exp(-x) keeps the digits of an x as small as that; and beyond the largest x it is below any float.
_DIGITS, _LARGEST_EXPONENT = 320, 800


class Events(NamedTuple):
    """A family, and by position the probability that a component does its part in a set."""

    family: SetFamily
    chances: list[fmpq]

    @property
    def by_level(self) -> list[fmpq]:
        return [self.chances[position] for position in self.family._order]

    def likeliest(self) -> Fraction:
        return from_flint(greatest_weight(self.family._diagram, self.by_level, fmpq(1)))


def _events(system: System, probabilities: Sequence[Fraction], method: str) -> list[Events]:
    paths, cuts = paths_and_cuts(system, f"the {method} bound")
    working = list(map(to_flint, probabilities))
    return [Events(paths, working), Events(cuts, [1 - p for p in working])]


def min_max(system: System, probabilities: Sequence[Fraction]) -> Enclosure:
    """Some set occurs at least as often as the likeliest one."""
    if (topology := plain_topology(system)) and is_searchable(topology):
        path, cut = best_path_and_cut(topology, probabilities)
    else:
        path, cut = (events.likeliest() for events in _events(system, probabilities, "min-max"))
    return path, 1 - cut


def path_cut(system: System, probabilities: Sequence[Fraction]) -> Enclosure:
    """No set occurs at least as often as if they were independent (Esary and Proschan)."""
    paths, cuts = _events(system, probabilities, "path-cut")
    return _none_occurs(cuts), 1 - _none_occurs(paths)


def _none_occurs(events: Events) -> Fraction:
    sizes = events.family.count_by_size()
    bits = max((chance.q.bit_length() for chance in events.by_level), default=0)
    if bits * sum(size * count for size, count in sizes.items()) > MOST_EXACT_BITS:
        return product_by_series(events)
    return from_flint(product_of_complements(events.family._positions(), events.chances, fmpq(1)))


def product_of_complements(sets: Iterable[Iterable[int]], chances: Sequence[Any], one: Any) -> Any:
    """The product, over the sets, of the probability that each does not occur."""
    return math.prod((one - math.prod(chances[i] for i in members) for members in sets), start=one)


def product_by_series(events: Events) -> Fraction:
    """Just below that product, without listing the sets.

    Minus its logarithm is the sum over k of S_k / k, where S_k adds up the k-th powers of the
    sets' probabilities. One fold gives the first S_k, and a geometric series bounds the rest.
    """
    likeliest = events.likeliest()
    if likeliest in (0, 1):
        return 1 - likeliest
    bits_a_power = -math.log2(float_above(likeliest))
    powers = math.ceil(_BITS_WANTED / max(bits_a_power, _BITS_WANTED / _MOST_POWERS))
    weights = [
        np.maximum(np.cumprod(np.full(powers, float_above(from_flint(chance)))), _SMALLEST)
        for chance in events.by_level
    ]
    with np.errstate(over="ignore"):
        sums = fold_sets(
            events.family._diagram,
            np.zeros(powers),
            np.ones(powers),
            lambda level, low, high: low + np.maximum(weights[level] * high, _SMALLEST),
        )
    if not sums.max() <= 2 * _LARGEST_EXPONENT:
        return Fraction(0)
    rest = Fraction(sums[-1]) * likeliest / ((powers + 1) * (1 - likeliest))
    roundings = (len(weights) + 1) * (powers + 2)
    exponent = Fraction(float((sums / np.arange(1, powers + 1)).sum())) + rest
    exponent *= 1 + 2 * roundings * UNIT_ROUNDOFF
    if exponent > _LARGEST_EXPONENT:
        return Fraction(0)
    context = Context(prec=_DIGITS)
    return Fraction(context.next_minus(context.exp(Decimal.from_float(-float_above(exponent)))))


def bonferroni(
    system: System, probabilities: Sequence[Fraction], k: int | None = None
) -> Enclosure:
    """The best that the first k partial sums of inclusion-exclusion give, on either family."""
    (low, high), (least_fails, most_fails) = (
        _some_occurs(events, k) for events in _events(system, probabilities, "bonferroni")
    )
    return max(low, 1 - most_fails), min(high, 1 - least_fails)


def _some_occurs(events: Events, k: int | None) -> Enclosure:
    count = events.family.count()
    k = k or (2 if count <= _MOST_SETS_TO_PAIR else 1)
    if k == 1:
        sums = [total_weight(events.family._diagram, events.by_level, fmpq(1))]
    else:
        sums = partial_sums(events.family._positions(), events.chances, min(k, count), fmpq(1))
    values = list(map(from_flint, sums))
    if k >= count:
        return (values[-1], values[-1]) if values else (Fraction(0), Fraction(0))
    return max([Fraction(0), *values[1::2]]), min([Fraction(1), *values[::2]])


def partial_sums(
    sets: Iterable[Iterable[int]], chances: Sequence[Any], most: int, one: Any
) -> list[Any]:
    """S_1, S_1 - S_2, and so on to `most` terms; S_j adds up the chances of j sets at once."""
    # For each j, the number of ways in which j sets so far have each union.
    unions: list[Counter[int]] = [Counter([0]), *(Counter() for _ in range(most))]
    for members in sets:
        mask = sum(1 << position for position in members)
        for j in reversed(range(most)):
            for union, ways in unions[j].items():
                checkpoint("combining the sets")
                unions[j + 1][union | mask] += ways
    sums, total = [], one - one
    for j, found in enumerate(unions[1:]):
        for union, ways in found.items():
            checkpoint("adding up the unions")
            factors = (chances[i] for i, bit in enumerate(reversed(f"{union:b}")) if bit == "1")
            total += (-1) ** j * ways * math.prod(factors, start=one)
        sums.append(total)
    return sums
