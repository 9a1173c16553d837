from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.survivability import Damage, compare_scenarios
from tests.reference import load, network
from tests.strategies import enumerated_reliability, multigraphs


def test_the_sensor_mesh():
    reference = load("sensor_mesh")
    full, damaged, single = reference["cases"]
    sensors = {13, 15, 16, 18, 20, 22, 23}
    others = [edge for edge in full["edges"] if sensors.isdisjoint(edge)]
    scenarios = {
        "M1": [],
        "M2": [*sensors, *(tuple(edge) for edge in others if edge not in damaged["edges"])],
        "M3": [tuple(edge) for edge in full["edges"] if edge not in single["edges"]],
    }
    results = compare_scenarios(network(full), scenarios, reference["p"])
    for result, case in zip(results, (full, damaged, single), strict=True):
        assert result.routes == case["simple_paths"]
        assert result.reliability == tuple(map(Fraction, case["values"]))
        assert result.seconds > 0


@settings(max_examples=settings().max_examples // 3)
@given(st.booleans().flatmap(lambda directed: multigraphs(5, 7, directed)), st.data())
def test_against_a_graph_with_the_parts_deleted(graph, data):
    graph.add_edge(0, "end")
    nx.set_edge_attributes(graph, False, "both_ways")
    source = len(graph) - 2
    nodes = data.draw(st.sets(st.sampled_from(list(graph)), max_size=1))
    links = data.draw(st.sets(st.sampled_from(list(graph.edges(keys=True))), max_size=2))
    (result,) = compare_scenarios(
        ra.Network(graph, [source, "end"]), {0: Damage(nodes, links)}, "1/3"
    )
    graph.remove_edges_from(links)
    graph.remove_nodes_from(nodes)
    graph.add_nodes_from(nodes)
    left = ra.Network(graph, [source, "end"])
    assert result.routes == len(list(nx.all_simple_edge_paths(graph, source, "end")))
    p = dict.fromkeys(left.components, Fraction(1, 3))
    assert result.reliability == (enumerated_reliability(left, p),)


def test_perfect_and_parallel_links_can_be_lost():
    edges = [("a", "b", {"name": name, "p": "0.5"}) for name in ("east", "west")]
    cables = ra.Network(edges, perfect=["east"])
    results = compare_scenarios(cables, {"none": [], "one": ["east"], "both": [("b", "a")]})
    assert [(row.routes, *row.reliability) for row in results] == [(2, 1), (1, 0.5), (0, 0)]
    assert results[2].damage == Damage(links=["east", "west"])


def test_a_name_shared_by_a_node_and_a_link():
    line = ra.Network([(1, 2, {"name": 3}), (2, 3, {"name": 1})], [1, 2])
    with pytest.raises(ra.InputError, match="scenario 'x': 3 is both a node and a link"):
        compare_scenarios(line, {"x": [3]}, 0.5)
    results = compare_scenarios(line, {"x": Damage([3]), "y": Damage(links=[3])}, 0.5, routes=False)
    assert [(row.routes, *row.reliability) for row in results] == [(None, 0.5), (None, 0)]


def test_an_unknown_part():
    with pytest.raises(ra.InputError, match="no node or link 'pmup'; did you mean 'pump'"):
        compare_scenarios([("pump", "tank")], {"x": ["pmup"]}, 0.5)


def test_probabilities_of_failing():
    (row,) = compare_scenarios([(0, 1), (1, 2)], {"intact": []}, q=iter(["0.1", 0]))
    assert row.reliability == (Fraction(81, 100), 1)
    with pytest.raises(ra.InputError, match="p or q"):
        compare_scenarios([(0, 1)], {"intact": []}, 0.9, q=0.1)
