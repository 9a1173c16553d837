import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.engine.dense.choice import has_dense_part


@pytest.mark.parametrize(
    ("graph", "method", "reason"),
    [
        (nx.petersen_graph(), "frontier", "too small"),
        (nx.grid_2d_graph(30, 30), "frontier", "too sparse"),
        (nx.complete_graph(40), "dense", "40 nodes and 780 links has 1 class of twins"),
        (nx.complete_bipartite_graph(20, 20), "dense", "2 classes of twins"),
        (nx.gnm_random_graph(18, 122, seed=1), "dense", "the frontier method would take"),
        (nx.circulant_graph(22, [1, 2, 3]), "frontier", "the dense method would take"),
        (nx.circulant_graph(500, [1, 2, 3]), "frontier", "too many sets"),
        (nx.complete_graph(9, nx.DiGraph), "frontier", "one-way"),
    ],
)
def test_choices(graph, method, reason):
    choice = ra.choose_method(ra.Network(graph))
    assert choice.method == method
    assert reason in choice.reason


def test_logic_systems_go_to_a_bdd():
    assert ra.choose_method(ra.series("a", "b")).method == "bdd"


def test_a_dense_block_that_cannot_matter_is_not_solved():
    network = ra.Network(nx.lollipop_graph(30, 3), [30, 32])
    assert ra.choose_method(network).method == "frontier"
    assert ra.polynomial(network).coefficients == (0, 0, 1)


@given(st.integers(8, 16), st.integers(25, 60), st.integers(0, 1000))
def test_dense_parts_are_the_five_core(nodes, edges, seed):
    graph = nx.gnm_random_graph(nodes, edges, seed)
    assert has_dense_part(ra.Network(graph)._topology.links) == bool(nx.k_core(graph, 5))
