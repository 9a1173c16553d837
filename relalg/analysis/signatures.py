"""Signatures: what is left of a system's structure when like components are interchangeable."""

import math
from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from itertools import accumulate, pairwise, product
from operator import mul
from typing import Any

from flint import fmpz_poly

from relalg.analysis.compiling import compile_system, require_monotone
from relalg.analysis.engine_solver import NODE_COST_OF_EXACT_ANSWERS
from relalg.analysis.reliability import polynomial
from relalg.engine.counts import fold_counts
from relalg.engine.evaluate import Share, weight_in_ring
from relalg.errors import InputError, first_of, quoted
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.system import System, name_list, require_system

_WRITING = "writing the signature"


@budgeted
def signature(system: System) -> tuple[Fraction, ...]:
    """s_1 .. s_m: the probability that the i-th failure is the one that stops the system.

    All orders of failure are equally likely. A system that always works, or never does, is stopped
    by none, and has only zeros. One that is not monotone raises `NotApplicable`. The cost is that
    of `polynomial`.

    >>> import relalg as ra
    >>> ra.signature(ra.series("valve", ra.parallel("pump", "spare")))
    (Fraction(1, 3), Fraction(2, 3), Fraction(0, 1))
    """
    require_monotone(require_system(system), "a signature")
    counts = polynomial(system).counts
    surviving: list[Fraction] = []
    for count, states in zip(counts, _binomials(len(counts) - 1), strict=True):
        checkpoint(_WRITING, len(surviving), len(counts))
        surviving.append(Fraction(count, states))
    return tuple(before - after for before, after in pairwise(reversed(surviving)))


@budgeted
def survival_signature(
    system: System, types: Mapping[Any, Iterable[Hashable]]
) -> dict[tuple[int, ...], Fraction]:
    """The probability that the system works, given how many components of each type do.

    `types` maps each type to its components, and must hold every component once. The keys of the
    result are the numbers that work, in the order of `types`. A system that is not monotone raises
    `NotApplicable`. The cost is about that of `polynomial`, times the number of keys over m.

    >>> import relalg as ra
    >>> system = ra.series("valve", ra.parallel("pump", "spare"))
    >>> table = ra.survival_signature(system, {"old": ["valve", "pump"], "new": ["spare"]})
    >>> table[1, 1], table[1, 0]
    (Fraction(1, 2), Fraction(0, 1))
    """
    type_of = _type_by_position(require_system(system), types)
    require_monotone(system, "a survival signature")
    sizes = [type_of.count(number) for number in range(len(types))]
    # One variable x serves for all: a failure of type k counts as x^strides[k].
    *strides, entries = accumulate((size + 1 for size in sizes), mul, initial=1)
    reserve(entries * (300 + 8 * len(sizes) + len(type_of)), "the survival signature")
    one = fmpz_poly([1])
    by_type = [Share(one, one + one.left_shift(stride)) for stride in strides]
    shares = [by_type[number] for number in type_of]
    plan = compile_system(system, NODE_COST_OF_EXACT_ANSWERS)
    counts = weight_in_ring(plan, shares, one, fold_counts)
    for unused in set(range(len(shares))).difference(plan.used_components()):
        checkpoint(_WRITING)
        counts *= shares[unused].total

    binomials = [_binomials(size) for size in sizes]
    table: dict[tuple[int, ...], Fraction] = {}
    for working in product(*(range(size + 1) for size in sizes)):
        checkpoint(_WRITING, len(table), entries)
        count = counts[entries - 1 - sum(map(mul, working, strides))]
        states = math.prod(row[number] for row, number in zip(binomials, working, strict=True))
        table[working] = Fraction(int(count), states)
    return table


def _binomials(size: int) -> list[int]:
    return list(accumulate(range(size), lambda last, k: last * (size - k) // (k + 1), initial=1))


def _type_by_position(system: System, types: Mapping[Any, Iterable[Hashable]]) -> list[int]:
    if not isinstance(types, Mapping):
        raise InputError(f"types must map each type to its components, unlike {quoted(types)}")
    labels = list(types)
    type_of: dict[int, int] = {}
    for number, label in enumerate(labels):
        for name in name_list(types[label], f"the type {quoted(label)}"):
            if (first := type_of.setdefault(system._position(name), number)) != number:
                raise InputError(
                    f"{quoted(name)} has two types, {quoted(labels[first])} and {quoted(label)}"
                )
    if missing := [name for i, name in enumerate(system.components) if i not in type_of]:
        raise InputError(f"no type is given for {first_of(missing)}")
    return [type_of[position] for position in range(len(type_of))]
