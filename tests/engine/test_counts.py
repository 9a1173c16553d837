"""The fold in counts, against the same fold on FLINT polynomials."""

from unittest import mock

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.compiling import compile_by_frontier
from relalg.engine import counts
from relalg.engine.diagram import FIRST_NODE, Diagram, Level
from relalg.engine.fold import fold_objects

ONE = fmpz_poly([1])


def random_weight(generator, largest):
    """Mostly single powers, which a level can take in place; zero too."""
    if generator.random() < 0.7:
        return fmpz_poly([0] * generator.randrange(3) + [1])
    return fmpz_poly([generator.randrange(largest) for _ in range(generator.randrange(4))])


def random_diagram(generator, depth, width):
    levels, size, first = [], 1, FIRST_NODE + 1
    for index in range(depth):
        below = 0 if index == depth - 1 else generator.randint(size, width)
        nodes = range(first, first + below)
        low, high = ([generator.choice([0, 1, *nodes]) for _ in range(size)] for _ in range(2))
        if below and generator.random() < 0.5:
            low = nodes[:size]
        levels.append(Level(np.array(low, np.uint32), np.array(high, np.uint32)))
        size, first = below, first + below
    return Diagram(levels)


@given(st.randoms(use_true_random=True), st.sampled_from([2, 5, 300, 2**20, 2**40, 2**70]))
def test_any_diagram_with_any_weights(generator, largest):
    depth = generator.randint(1, 90)
    diagram = random_diagram(generator, depth, generator.choice([3, 12]))
    weights = [[random_weight(generator, largest) for _ in range(2)] for _ in range(depth)]
    with mock.patch.object(counts, "_FEWEST_NODES", 3):
        assert counts.fold_counts(diagram, weights) == fold_objects(diagram, weights, ONE)


@pytest.mark.parametrize("threads", ["1", "3"])
@pytest.mark.parametrize("terminals", [None, [0, 47]])
@pytest.mark.parametrize("fails", [[0, 1], [0, 2, 1]])
def test_a_grid_on_any_number_of_threads(threads, terminals, fails, monkeypatch):
    monkeypatch.setenv("RELALG_THREADS", threads)
    plan = compile_by_frontier(ra.read("grid:6x8", terminals))
    diagram = max((o.diagram for o in plan.operations if o.diagram), key=lambda d: d.size)
    weights = [(ONE, fmpz_poly(fails))] * len(diagram.levels)
    with mock.patch.multiple(counts, _WORDS_WORTH_A_THREAD=16, _WORDS_A_CALL=1024):
        assert counts.fold_counts(diagram, weights) == fold_objects(diagram, weights, ONE)


def test_many_arcs_into_one_node_do_not_overflow():
    """A tree of 4,096 full rows, all of whose leaves then meet. Every path works."""
    levels = [Level(*np.full((2, 1), FIRST_NODE + 1 + i, np.uint32)) for i in range(170)]
    first = FIRST_NODE + len(levels) + 1
    for size in 2 ** np.arange(12):
        levels.append(Level(*np.arange(first, first + 2 * size, dtype=np.uint32).reshape(2, -1)))
        first += 2 * int(size)
    levels.append(Level(*np.ones((2, 4096), np.uint32)))
    weights = [(fmpz_poly([2]), fmpz_poly([1, 1]))] * len(levels)
    assert counts.fold_counts(Diagram(levels), weights) == fmpz_poly([3, 1]) ** len(levels)
