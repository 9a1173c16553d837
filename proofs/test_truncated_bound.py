from fractions import Fraction
from itertools import combinations

import relalg as ra
from proofs.exhaustive import graphs
from proofs.shapes import chance, shapes


def check(system, k):
    names = system.components
    p = [Fraction(index + 1, index + 3) for index in range(len(names))]
    few = [down for size in range(k + 1) for down in combinations(range(len(names)), size)]
    states = {(1 << len(names)) - 1 - sum(1 << v for v in down): down for down in few}
    working = [s for s, down in states.items() if system.works({*names} - {names[v] for v in down})]
    result = ra.bounds(system, dict(zip(names, p, strict=True)), method="truncated", k=k)
    assert (result.low, result.width) == (chance(working, p), 1 - chance(states, p))


def test_functions():
    for _, system in shapes(4):
        for k in range(5):
            check(system, k)


def test_graphs():
    for graph in graphs(5):
        check(ra.Network(graph), 2)
        check(ra.Network(graph, [0, len(graph) - 1]), 2)
