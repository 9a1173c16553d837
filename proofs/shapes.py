"""The monotone functions up to a renaming of their variables, as systems: for the bounds."""

import math
from fractions import Fraction
from functools import cache
from itertools import permutations

import relalg as ra
from proofs.exhaustive import members, minimal_states, monotone_tables

UNEVEN = [Fraction(9, 10), Fraction(1, 3), Fraction(99, 100), Fraction(1, 2), Fraction(2, 7)]


@cache
def shapes(size):
    """A truth table and a system for each class: 210 for five variables, 30 for four."""
    renamings = [
        [sum(1 << names[v] for v in members(state)) for state in range(1 << size)]
        for names in permutations(range(size))
    ]
    seen, found = set(), []
    for table in monotone_tables(size):
        if table not in seen:
            seen.update(sum(1 << new[state] for state in members(table)) for new in renamings)
            paths = ra.from_paths(map(members, minimal_states(table, size)))
            # The second part always works, and makes every variable a component.
            found.append((table, ra.series(paths, ra.k_out_of_n(0, *range(size)))))
    return found


def chance(states, p):
    """The probability of a collection of states, in any ring."""
    return sum(
        math.prod(p[v] if state >> v & 1 else 1 - p[v] for v in range(len(p))) for state in states
    )
