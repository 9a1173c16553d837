from flint import fmpz_mpoly_ctx

import relalg as ra
from proofs.exhaustive import members, minimal_states
from proofs.shapes import UNEVEN, chance, shapes
from relalg.analysis.bounds.from_sets import partial_sums


def test_the_sums_alternate_at_all_probabilities():
    ring = fmpz_mpoly_ctx.get(("p", 5), "lex")
    for table, _ in shapes(5):
        paths = list(map(members, minimal_states(table, 5)))
        for k, total in enumerate(
            partial_sums(paths, ring.gens(), len(paths), ring.constant(1)), 1
        ):
            assert max(total.degrees()) <= 1
            for state in range(32):
                excess = total(*(state >> v & 1 for v in range(5))) - (table >> state & 1)
                assert excess >= 0 if k % 2 else excess <= 0


def test_the_interval_holds_and_closes():
    for table, system in shapes(4):
        p = dict(enumerate(UNEVEN[:4]))
        results = [ra.bounds(system, p, method="bonferroni", k=k) for k in range(1, 7)]
        assert all(chance(members(table), UNEVEN[:4]) in result for result in results)
        assert results[-1].width == 0
