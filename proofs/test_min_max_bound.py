import math

import relalg as ra
from proofs.exhaustive import members
from proofs.shapes import UNEVEN, chance, shapes


def test_the_ends_are_the_best_path_and_the_worst_cut():
    assert len(shapes(5)) == 210
    for table, system in shapes(5):
        paths = [members(state) for state in members(table)]
        cuts = [members(31 ^ state) for state in range(32) if not table >> state & 1]
        low = max((math.prod(UNEVEN[v] for v in path) for path in paths), default=0)
        high = 1 - max((math.prod(1 - UNEVEN[v] for v in cut) for cut in cuts), default=0)
        result = ra.bounds(system, dict(enumerate(UNEVEN)), method="min-max")
        assert result.low == low <= chance(members(table), UNEVEN) <= high == result.high
