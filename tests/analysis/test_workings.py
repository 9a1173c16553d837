from fractions import Fraction

import networkx as nx
import pytest
import sympy
from hypothesis import given

import relalg as ra
from tests.logic_strategies import logic_systems
from tests.strategies import networks, working_states

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
P = sympy.Symbol("p")


@given(networks(most_components=6) | logic_systems(most_components=5))
def test_each_working_state_lies_in_exactly_one_product(system):
    products, states = ra.disjoint_products(system), list(working_states(system))
    for state in states:
        assert sum(up <= state and not down & state for up, down in products) == 1
    free = [len(system.components) - len(up) - len(down) for up, down in products]
    assert sum(2**count for count in free) == len(states)


def test_what_each_route_of_the_bridge_adds():
    # A long route is needed only if both links that would shorten it have failed.
    needed = [1, 1 - P**2, sympy.expand((1 - P) ** 2), sympy.expand((1 - P) ** 2)]
    terms = ra.correlation_terms(BRIDGE, P)
    assert [term.needed for term in terms] == needed
    assert [term.probability for term in terms] == [P**2, P**2, P**3, P**3]
    assert sum(term.contribution for term in terms) == 2 * P**5 - 5 * P**4 + 2 * P**3 + 2 * P**2
    assert terms[0].path == ({(0, 1), (1, 3)}, set())


def test_where_a_line_with_failing_nodes_breaks():
    p = {0: "1/2", 1: "1/3", 2: "1/5", (0, 1): "1/7", (1, 2): "1/11"}
    at_source, at_middle, at_end = Fraction(1, 2), Fraction(1, 42), Fraction(1, 2310)
    line = ra.Network(nx.path_graph(3), [0, 2], failing="both")
    assert ra.bipartite_layers(line, p) == [
        (0, 0, 1 - at_source),
        (1, 0, at_source - at_middle),
        (2, at_end, at_middle - at_end),
    ]


def test_the_limit_on_hops_breaks_the_layer_beyond_it():
    line = ra.Network(nx.path_graph(4), [0, 3], max_hops=1)
    assert ra.bipartite_layers(line, 0.75) == [(0, 0, 0), (1, 0, 0.25), (2, 0, 0.75)]


@pytest.mark.parametrize(
    "question", [ra.disjoint_products, ra.correlation_terms, ra.bipartite_layers]
)
def test_a_graph_is_not_a_system(question):
    with pytest.raises(ra.InputError, match="expected a system"):
        question(nx.path_graph(3))
