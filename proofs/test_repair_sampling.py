from itertools import permutations, product

import numpy as np
import pytest

from proofs.exhaustive import members
from proofs.shapes import chance, shapes
from relalg.engine.sampling.repairs import log_weights

P = [0.7, 0.4, 0.95]


def test_the_mean_weight_is_the_unreliability():
    clocks = -np.log(list(product((np.arange(24) + 0.5) / 24, repeat=3)))
    for table, system in shapes(3):
        if table & 1:
            continue
        rates, mean = -np.log([1 - P[name] for name in system.components]), 0
        for a, b, c in permutations(range(3)):
            share = rates[a] / rates.sum() * rates[b] / (rates[b] + rates[c])
            orders = np.tile([a, b, c], (len(clocks), 1))
            mean += share * np.exp(log_weights(system, rates, orders, clocks)).mean()
        assert mean == pytest.approx(1 - chance(members(table), P), rel=0.01)
