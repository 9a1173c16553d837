from unittest import mock

import z3

import relalg as ra
from proofs.exhaustive import members
from proofs.shapes import UNEVEN, chance, shapes
from relalg.analysis.bounds import from_sets


def test_three_components_at_all_probabilities():
    p, one = z3.Reals("p0 p1 p2"), z3.RealVal(1)
    for table, system in shapes(3):
        works = one * chance(members(table), p)
        low = from_sets.product_of_complements(ra.minimal_cuts(system), [1 - x for x in p], one)
        high = 1 - from_sets.product_of_complements(ra.minimal_paths(system), p, one)
        solver = z3.SolverFor("QF_NRA")
        solver.add(*(z3.And(x >= 0, x <= 1) for x in p), z3.Or(works < low, works > high))
        assert solver.check() == z3.unsat


def test_five_components_listed_and_by_the_series():
    p = dict(enumerate(UNEVEN))
    for table, system in shapes(5):
        listed = ra.bounds(system, p, method="path-cut")
        with mock.patch.object(from_sets, "MOST_EXACT_BITS", -1):
            series = ra.bounds(system, p, method="path-cut")
        works = chance(members(table), UNEVEN)
        assert series.low <= listed.low <= works <= listed.high <= series.high
        assert series.width - listed.width < 1e-6
