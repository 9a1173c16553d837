import json
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings

import relalg as ra
from relalg.report.editor.drawing import drawing_of, network_of
from tests.strategies import enumerated_counts, networks


def through_the_page(network):
    return json.loads(json.dumps(drawing_of(network)))


@settings(max_examples=18)
@given(networks(most_nodes=4, most_components=7))
def test_a_network_is_the_same_after_the_page_has_held_it(network):
    assert enumerated_counts(network_of(through_the_page(network))) == enumerated_counts(network)


def test_probabilities_stay_exact_and_other_attributes_stay():
    graph = nx.Graph([("a", "b", {"q": "1e-30", "km": 12}), ("b", "c")], owner="us")
    graph.nodes["a"]["label"] = "Aachen"
    copy = network_of(through_the_page(ra.Network(graph)), common="1/3")
    assert list(copy.probabilities.values()) == [1 - Fraction(1, 10**30), Fraction(1, 3)]
    assert copy.graph.graph == {"owner": "us"}
    assert (copy.graph.nodes["a"]["label"], copy.graph["a"]["b"]["km"]) == ("Aachen", 12)


def test_a_drawing_opens_as_it_was_left(bridge):
    drawing = through_the_page(bridge)
    for node, (x, y) in zip(
        drawing["nodes"], [(0, 0), (180, 0), (0, 180), (180, 180)], strict=True
    ):
        node.update(x=x, y=y)
    assert through_the_page(network_of(drawing)) == drawing


def test_naming_one_link_keeps_that_name(bridge):
    drawing = through_the_page(bridge)
    drawing["links"][0]["name"] = "cable"
    drawing["links"].append(drawing["links"][1] | {"perfect": True})
    assert network_of(drawing).components == ("cable", "(s, b)", "(a, b)", "(a, t)", "(b, t)")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"nodes": []}, "no nodes"),
        ({"terminals": ["x"]}, "'x' is not a node"),
        ({"terminals": [{}]}, "cannot be a name"),
        ({"maxHops": "2.5"}, "whole number"),
        ({"maxHops": "2", "terminals": []}, "mark the terminals"),
        ({"failing": "all"}, "unknown kind of failure"),
        ({"links": [None] * 10_001}, "at most"),
    ],
)
def test_a_bad_drawing_is_refused(bridge, changes, message):
    with pytest.raises(ra.InputError, match=message):
        network_of(through_the_page(bridge) | changes)


def test_only_networks_are_drawn():
    with pytest.raises(ra.InputError, match="not formulas"):
        drawing_of(ra.series("a", "b"))
