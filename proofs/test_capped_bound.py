from fractions import Fraction

import relalg as ra
from proofs.exhaustive import graphs, members
from proofs.shapes import UNEVEN, chance, shapes
from relalg.analysis.bounds.capped import enclose_capped
from relalg.analysis.bounds.rounding import enclose_in_floats, float_weights
from relalg.analysis.compiling import compile_system
from relalg.engine.capped.circuit import circuit_outline
from relalg.engine.capped.network import network_outline

TINY = Fraction(1, 10**200)
VALUES = [*UNEVEN, 1 - TINY, *UNEVEN, TINY, *UNEVEN]


def widths(outline, p, works):
    for cap in (1, 3):
        (low, high), _ = enclose_capped(outline, cap, outline.part_weights(float_weights(p)), p)
        assert low <= works <= high
        yield high - low


def test_graphs():
    found = []
    for graph in graphs():
        for network in (ra.Network(graph), ra.Network(graph, [0, len(graph) - 1])):
            p = VALUES[: len(network.components)]
            given = dict(zip(network.components, p, strict=True))
            works = ra.reliability(network, given, exact=True, method="decomposition")
            found += widths(network_outline(network._topology, len(p)), p, works)
            low, high = enclose_in_floats(compile_system(network), p)
            assert low <= works <= high
    assert sum(width > 0 for width in found) > 100


def test_circuits():
    found = []
    for table, system in shapes(5):
        if outline := circuit_outline(system._gates, system._positions, 5):
            p = [UNEVEN[name] for name in system.components]
            found += widths(outline, p, chance(members(table), UNEVEN))
    assert sum(width > 0 for width in found) > 100
