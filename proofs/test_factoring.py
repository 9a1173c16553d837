import math

import numpy as np
import sympy

from proofs.shapes import shapes
from proofs.truth_tables import ONE, SYMBOLS, mixed_networks, multilinear_form, plain_networks
from relalg.engine.diagram import Diagram, Level
from relalg.engine.fold import fold_objects
from relalg.methods import decomposition
from relalg.methods.weights import Weights


def test_the_fold_of_a_decision_tree_is_the_sum_over_states():
    works, fails = sympy.symbols("w:3"), sympy.symbols("f:3")
    # The fold is linear in the leaves, so one true leaf at a time covers every function.
    for state in range(8):
        rows = [[3, 4], [5, 6, 7, 8], [int(leaf == state) for leaf in range(8)]]
        levels = [Level(*np.array(row, np.uint32).reshape(-1, 2).T) for row in rows]
        folded = fold_objects(Diagram(levels), list(zip(works, fails, strict=True)), sympy.S.One)
        path = [(works if state >> 2 - level & 1 else fails)[level] for level in range(3)]
        assert sympy.expand(folded - math.prod(path)) == 0


def test_conditioning():
    for table, system in shapes(5):
        weights = Weights([SYMBOLS[name] for name in system.components], ONE)
        assert decomposition.reliability(system, weights) == multilinear_form(table)


def test_deletion_and_contraction():
    for network, _, weights, expected in [*plain_networks(), *mixed_networks()]:
        assert decomposition.reliability(network, weights) == expected
