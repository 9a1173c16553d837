from itertools import product

import numpy as np
import pytest

from proofs.exhaustive import members
from proofs.shapes import chance, shapes
from relalg.engine.sampling.repairs import exposures

P = [0.7, 0.4, 0.6]


def test_the_mean_weight_is_the_unreliability():
    quantiles = np.array(list(product((np.arange(30) + 0.5) / 30, repeat=3)))
    for table, system in shapes(3):
        if not table & 1:
            rates = -np.log([1 - P[name] for name in system.components])
            weights = np.exp(-exposures(system, rates, -np.log(quantiles) / rates))
            assert weights.mean() == pytest.approx(1 - chance(members(table), P), rel=0.005)
