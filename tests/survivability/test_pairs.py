import pickle
from fractions import Fraction
from itertools import product
from unittest.mock import patch

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.survivability import pair_matrix
from tests.strategies import enumerated_reliability, networks, probabilities

KITE = [("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]


@settings(max_examples=settings().max_examples // 2)
@given(networks(5, 5), st.data())
def test_against_enumeration(network, data):
    p = {name: data.draw(probabilities) for name in network.components}
    down = network.components[: data.draw(st.integers(0, 1))]
    left = {name: value for name, value in p.items() if name not in down}
    matrix = pair_matrix(network.given(down=down), left, exact=True)
    options = {"failing": network.failing, "max_hops": network.max_hops}
    every = ra.Network(network._data, [0], **options).components
    p = dict.fromkeys(down, 0) | left
    for u, v in product(network.graph, repeat=2):
        pair = ra.Network(network._data, [u, v], perfect=set(every) - set(p), **options)
        assert matrix[u, v] == enumerated_reliability(pair, p)
        assert isinstance(matrix[u, v], Fraction)


@settings(max_examples=settings().max_examples // 2)
@given(networks(6, 10, directed=False, hops=False), st.data())
def test_one_diagram_for_many_targets_agrees_with_one_for_each(network, data):
    p = {name: data.draw(probabilities) for name in network.components}
    with patch("relalg.survivability.pair_solver._FEWEST_HEADS_TO_PROBE", 1):
        floats = pair_matrix(network, {name: float(value) for name, value in p.items()})
    exact = pair_matrix(network, p, exact=True)
    assert floats.to_array() == pytest.approx(exact.to_array(), rel=1e-13, abs=0)


def test_a_large_ring():
    matrix = pair_matrix(nx.cycle_graph(20), 0.75)
    for (u, v), value in matrix.items():
        assert value == pytest.approx(0.75 ** (v - u) + 0.75 ** (20 - v + u) - 0.75**20, rel=1e-13)


def test_values_are_typed_as_reliability_is():
    p, q = sympy.symbols("p q")
    formula = sympy.expand(p * (p + p**2 - p**3))
    assert pair_matrix(KITE, p)["a", "d"] == formula
    assert pair_matrix(KITE, q=q)["a", "d"] == sympy.expand(formula.subs(p, 1 - q))
    assert pair_matrix(KITE, 0.5)["a", "d"] == 0.3125
    assert type(pair_matrix(KITE, 0.5)["a", "a"]) is float
    assert pair_matrix(KITE, 0.9, exact=True)["a", "d"] == Fraction(8829, 10000)
    assert pair_matrix(KITE, np.array([[0.5], [1]]))["d", "a"].tolist() == [[0.3125], [1]]
    assert pair_matrix([(0, 1, {"q": 0.25})])[1, 0] == 0.75


def test_the_matrix_is_a_mapping_of_pairs():
    matrix = pickle.loads(pickle.dumps(pair_matrix(KITE, 0.5, nodes=["d", "a", "c"])))
    assert dict(matrix) == {("d", "a"): 0.3125, ("d", "c"): 0.5, ("a", "c"): 0.625}
    assert matrix.to_array().tolist() == [[1, 0.3125, 0.5], [0.3125, 1, 0.625], [0.5, 0.625, 1]]
    assert matrix.weakest(2) == [(("d", "a"), 0.3125), (("d", "c"), 0.5)]
    assert ("a", "b") not in matrix
    assert dict(pair_matrix(nx.DiGraph([(0, 1)]), 0.5)) == {(0, 1): 0.5, (1, 0): 0}


def test_a_long_line_needs_no_recursion():
    matrix = pair_matrix(nx.path_graph(1500), "1/2", nodes=[0, 1499])
    assert matrix[0, 1499] == Fraction(1, 2**1499)


def test_refusals():
    with pytest.raises(ra.InputError, match="no node 'cc'; did you mean 'c'"):
        pair_matrix(KITE, 0.5, nodes=["cc"])
    with pytest.raises(ra.InputError, match="no probability"):
        pair_matrix(KITE)
    with pytest.raises(ra.NotApplicable, match="single numbers"):
        pair_matrix(KITE, sympy.Symbol("p")).weakest()


def test_a_node_is_found_by_its_text():
    matrix = pair_matrix([("1", "2"), ("2", "3")], 0.5)
    assert (matrix[1, 3], (1, 4) in matrix, "12" in matrix) == (0.25, False, False)


def test_floats_do_not_rank_pairs_in_silence_where_they_cannot():
    with pytest.warns(ra.InputWarning, match="exact=True"):
        pair_matrix(nx.cycle_graph(4), q=1e-9).weakest()
    assert pair_matrix(nx.cycle_graph(4), q=1e-9, exact=True).weakest()[0][0] == (0, 2)
