from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings

import relalg as ra
from relalg.report.layout import positions
from tests.strategies import networks


@settings(max_examples=25)
@given(networks())
def test_no_two_nodes_hide_each_other(network):
    assert all(abs(a - b) > 0.2 for a, b in combinations(positions(network).values(), 2))


def test_two_terminals_lie_left_and_right(bridge):
    places = positions(bridge)
    assert sorted(places, key=lambda node: places[node].real)[::3] == ["s", "t"]
    assert places["s"].imag == pytest.approx(places["t"].imag)


def test_a_grid_lies_square():
    grid = ra.read("grid:6x9")
    places = positions(grid)
    spans = [places[u] - places[v] for u, v in grid.components]
    assert all(min(abs(span.real), abs(span.imag)) < 0.15 * abs(span) for span in spans)


@pytest.mark.parametrize(
    "attributes",
    [{"pos": (3, 4)}, {"pos": "3,4!"}, {"X": "3", "y": 4}, {"Longitude": 3, "Latitude": 4}],
)
def test_given_coordinates_are_used(attributes):
    graph = nx.Graph([("a", "b")])
    graph.add_nodes_from([("a", {"x": 0, "y": 0}), ("b", attributes)])
    assert positions(ra.Network(graph)) == {"a": 0, "b": 3 + 4j}


@pytest.mark.parametrize("attributes", [{}, {"x": 5, "y": 5}, {"x": "nan", "y": 1}, {"pos": "up"}])
def test_coordinates_that_are_missing_or_coincide_are_not(attributes):
    graph = nx.Graph([("a", "b")])
    graph.add_nodes_from([("a", {"x": 5, "y": 5}), ("b", attributes)])
    assert positions(ra.Network(graph)) == pytest.approx({"a": -0.5, "b": 0.5})


def test_a_huge_network_is_refused():
    with pytest.raises(ra.TooLarge, match="attributes x and y"):
        positions(ra.read("path:2001"))
