import math
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.engine import kernel
from tests.dense_strategies import twin_graphs
from tests.reference import load, sequence
from tests.strategies import enumerated_counts, multigraphs


@st.composite
def edge_networks(draw, graphs):
    graph = draw(graphs)
    terminals = draw(st.none() | st.lists(st.sampled_from(list(graph)), min_size=1, unique=True))
    edges = draw(st.permutations(ra.Network(graph).components))
    return ra.Network(graph, terminals, perfect=edges[: draw(st.integers(0, 2))])


def core_with_outskirts():
    """Two dense blocks, a grid and a tail; small enough for the frontier alone."""
    graph = nx.barbell_graph(8, 1)
    graph.add_edges_from(nx.relabel_nodes(nx.grid_2d_graph(3, 3), {(0, 0): 0}).edges)
    graph.add_edge(16, "tail")
    return graph


@given(edge_networks(multigraphs(6, 9)))
def test_against_enumeration(network):
    assert ra.polynomial(network, method="dense").counts == enumerated_counts(network)


@given(edge_networks(multigraphs(9, 26) | twin_graphs()))
def test_the_routes_and_the_python_twin_agree(network):
    expected = ra.polynomial(network, method="frontier").counts
    assert ra.polynomial(network, method="dense").counts == expected
    assert ra.polynomial(network).counts == expected
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(kernel, "native", None)
        assert ra.polynomial(network, method="dense").counts == expected


def test_published_counts_of_complete_graphs():
    for n, counts in load("published")["complete_graph_counts"]["N"].items():
        result = ra.polynomial(ra.read(f"complete:{n}"), method="dense")
        assert list(result.counts[int(n) - 1 :]) == counts
    for n, term in sequence("complete_connected_spanning_subgraphs"):
        assert sum(ra.polynomial(ra.read(f"complete:{n}")).counts) == term


def test_large_graphs_of_twins():
    complete = ra.polynomial(ra.read("complete:40")).counts
    assert complete[38:40] == (0, 40**38)
    assert complete[780 - 39] == math.comb(780, 39) - 40
    assert ra.polynomial(ra.read("bipartite:20x20")).counts[39] == 20**38
    # The terminals' own edge with any other, or one of 38 detours; and their two stars as cuts.
    pair = ra.polynomial(ra.read("complete:40", terminals=[0, 1])).counts
    assert pair[:3] == (0, 1, 779 + 38)
    assert pair[780 - 39] == math.comb(780, 39) - 2
    across = ra.polynomial(ra.read("bipartite:20x20", terminals=[0, 1])).counts
    assert (across[:3], across[380]) == ((0, 0, 20), math.comb(400, 20) - 2)


def test_twins_with_long_coefficients_match_the_python_twin(monkeypatch):
    network = ra.read("multipartite:1x9x16", terminals=[1, 2, 10])
    expected = ra.polynomial(network, method="dense")
    monkeypatch.setattr(kernel, "native", None)
    assert ra.polynomial(network, method="dense") == expected


@pytest.mark.parametrize("method", ["auto", "dense"])
@pytest.mark.parametrize("question", [ra.reliability, ra.unreliability])
@pytest.mark.parametrize("keyword", ["p", "q"])
def test_every_kind_of_value(method, question, keyword):
    network = ra.Network(core_with_outskirts(), [1, (2, 2), 15])
    assert ra.choose_method(network).method == "dense"
    grid = np.array([[0, 1e-13], [0.7, 1]])
    equal = dict.fromkeys(network.components, 0.25)
    for value in [0.9, 1e-13, "1/3", 1, sympy.Symbol("t"), sympy.Rational(1, 7), grid, equal]:
        result = question(network, **{keyword: value}, method=method)
        expected = question(network, **{keyword: value}, method="frontier")
        assert type(result) is type(expected)
        is_rounded = isinstance(result, float | np.ndarray)
        assert result == (pytest.approx(expected, rel=1e-12, abs=0) if is_rounded else expected)


def test_a_tiny_unreliability_keeps_its_digits():
    complete = ra.read("complete:25")
    assert ra.unreliability(complete, q=1e-10) == pytest.approx(25e-240, rel=1e-12, abs=0)


def test_unequal_probabilities_go_to_the_frontier():
    network = ra.read("complete:8")
    p = dict.fromkeys(network.components, Fraction(1, 2)) | {(0, 1): 1}
    assert ra.reliability(network, p) == ra.reliability(network.given(up=[(0, 1)]), "1/2")
    assert ra.choose_method(network, p).method == "frontier"
    with pytest.raises(ra.NotApplicable, match="one probability"):
        ra.reliability(network, p, method="dense")


@pytest.mark.parametrize(
    ("system", "cause"),
    [
        (lambda: ra.series("a", "b"), "networks only"),
        (lambda: ra.read("complete-digraph:3"), "one-way"),
        (lambda: ra.read("complete:4", terminals=[0, 1], max_hops=2), "hop limit"),
        (lambda: ra.read("complete:4", terminals=[0, 1], failing="both"), "failing nodes"),
    ],
)
def test_what_the_route_cannot_take(system, cause):
    with pytest.raises(ra.NotApplicable, match=cause):
        ra.polynomial(system(), method="dense")


def test_limits():
    network = ra.Network(nx.gnm_random_graph(19, 140, seed=1))
    with ra.limits(memory=2**22), pytest.raises(ra.TooLarge, match="memory"):
        ra.polynomial(network, method="dense")
    with ra.limits(seconds=0.2), pytest.raises(ra.TooLarge, match="time limit"):
        ra.polynomial(network, method="dense")


@pytest.mark.parametrize("terminals", [None, [0, 1], [0, 3, 5, 7]])
def test_a_graph_that_takes_several_passes_and_threads(terminals):
    network = ra.Network(nx.gnm_random_graph(14, 50, seed=3), terminals)
    assert ra.polynomial(network, method="dense") == ra.polynomial(network, method="frontier")
