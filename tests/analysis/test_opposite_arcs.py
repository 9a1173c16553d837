from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.outcomes import outcomes
from tests.strategies import enumerated_counts, enumerated_reliability, multigraphs

VALUES = [Fraction(1, 3), Fraction(3, 4)]


@given(multigraphs(most_nodes=4, most_edges=4), st.data())
def test_pairs_of_arcs_against_enumeration(graph, data):
    terminals = data.draw(st.none() | st.permutations(list(graph)).map(lambda nodes: nodes[:3]))
    hops = None if terminals is None else data.draw(st.sampled_from([None, 2]))
    network = ra.Network(nx.MultiDiGraph(graph), terminals, max_hops=hops)
    p = {name: data.draw(st.sampled_from(VALUES)) for name in network.components}
    assert ra.polynomial(network).counts == enumerated_counts(network)
    assert ra.reliability(network, p, exact=True) == enumerated_reliability(network, p)


def test_a_fixed_arc_is_not_joined_with_one_that_varies():
    network = ra.Network(nx.complete_graph(3, nx.DiGraph), [0, 1, 2])
    fixed = {(1, 2): VALUES[0]}
    for value, (works, _) in zip(VALUES, outcomes(network, VALUES, fixed, exact=True), strict=True):
        p = dict.fromkeys(network.components, value) | fixed
        assert works == enumerated_reliability(network, p)


@pytest.mark.parametrize("graph", [nx.grid_2d_graph(8, 8), nx.complete_graph(25)])
def test_a_symmetric_digraph_has_the_reach_of_its_graph(graph):
    with ra.limits(memory=2**28):
        directed = ra.polynomial(ra.Network(graph.to_directed(), list(graph)))
    assert directed == ra.polynomial(ra.Network(graph))
    assert directed.component_count == 2 * len(graph.edges)
