from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from tests.strategies import networks


def connected_graphs(nodes, edges):
    sized = (g for g in nx.graph_atlas_g() if (len(g), g.size()) == (nodes, edges))
    return list(filter(nx.is_connected, sized))


def test_k33_is_best_for_every_p_among_graphs_of_its_size():
    graphs = connected_graphs(6, 9)
    (best,) = ra.most_reliable(map(ra.Network, graphs))
    assert (best.count, best.start, best.end) == (1, 0, 1)
    assert nx.is_isomorphic(graphs[best.names[0]], nx.complete_bipartite_graph(3, 3))


def test_no_graph_of_6_nodes_and_11_edges_is_best_for_every_p():
    polynomials = [ra.polynomial(ra.Network(graph)) for graph in connected_graphs(6, 11)]
    low, high = ra.most_reliable(polynomials)
    assert low.polynomial.counts[5] == max(each.counts[5] for each in polynomials)
    assert 0 < low.end == high.start < 1
    assert low.polynomial(low.end) == pytest.approx(high.polynomial(low.end), rel=1e-14)


def test_crossings_touches_and_ties():
    single, vote = ra.ReliabilityPolynomial([0, 1]), ra.ReliabilityPolynomial([0, 0, 3, -2])
    leaders = ra.most_reliable({"vote": vote, "one": single, "same": single})
    assert [(x.names, x.start, x.end) for x in leaders] == [
        (("one", "same"), 0, 0.5),
        (("vote",), 0.5, 1),
    ]
    touching = ra.ReliabilityPolynomial([0, 0, 5, -8, 4])  # p - p (1 - p) (1 - 2 p)^2
    assert [leader.names for leader in ra.most_reliable([touching, single])] == [(1,)]
    (tied,) = ra.most_reliable([single] * 150)
    assert (tied.count, tied.names) == (150, tuple(range(100)))
    assert ra.most_reliable([]) == ()


@settings(max_examples=settings().max_examples // 3)
@given(st.lists(networks(5, 6).map(ra.polynomial), min_size=1, max_size=6))
def test_the_leader_is_the_greatest_at_each_point(polynomials):
    polynomials = [each for each in polynomials if each.degree] or polynomials
    leaders = ra.most_reliable(polynomials)
    for p in (Fraction(k, 23) for k in range(1, 23)):
        (leader,) = (leader for leader in leaders if leader.start <= p < leader.end)
        assert leader.polynomial(p) == max(each(p) for each in polynomials)
        assert leader.count == polynomials.count(leader.polynomial)


def test_a_failed_item_is_not_passed_over():
    with pytest.raises(ra.InputError, match="not a system or a reliability polynomial"):
        ra.most_reliable([ra.SweepFailure(0, ValueError())])
