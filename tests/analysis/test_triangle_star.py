import math
from decimal import Decimal

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.triangle_star import star_of
from tests.strategies import multigraphs, probabilities

BRIDGE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]


def test_the_bridge_by_hand():
    arm = math.sqrt(0.9 + 0.1 * 0.81)
    expected = arm * (1 - (1 - 0.9 * arm) ** 2)
    assert ra.triangle_star_estimate(ra.Network(BRIDGE, [0, 3]), 0.9) == pytest.approx(expected)


@given(st.lists(probabilities, min_size=3, max_size=3))
def test_the_star_connects_each_pair_as_often_as_the_triangle(sides):
    arms = star_of([Decimal(p.numerator) / p.denominator for p in sides])
    p = dict(zip([(1, 2), (0, 2), (0, 1)], sides, strict=True))
    for a, b in p:
        connected = ra.reliability(ra.Network(list(p), [a, b]), p)
        assert float(arms[a] * arms[b]) == pytest.approx(connected)


@given(multigraphs(7, 14), st.integers(1, 4), st.data())
def test_it_is_a_probability_and_exact_for_sure_links(graph, terminals, data):
    network = ra.Network(graph, list(graph)[:terminals])
    p = {name: data.draw(probabilities) for name in network.components}
    assert 0 <= ra.triangle_star_estimate(network, p) <= 1
    sure = {name: round(value) for name, value in p.items()}
    assert ra.triangle_star_estimate(network, sure) == ra.reliability(network, sure)


def test_it_is_exact_on_series_parallel_networks_and_near_on_grids():
    ladder = ra.Network(nx.ladder_graph(30), [0, 30])
    assert ra.triangle_star_estimate(ladder, 0.7) == pytest.approx(ra.reliability(ladder, 0.7))
    grid = ra.Network(nx.grid_2d_graph(6, 6), [(0, 0), (5, 5)])
    assert 0 < abs(ra.triangle_star_estimate(grid, 0.9) - ra.reliability(grid, 0.9)) < 0.003


@pytest.mark.parametrize(
    "system",
    [
        ra.series("a", "b"),
        ra.Network(nx.DiGraph(BRIDGE), [0, 3]),
        ra.Network(BRIDGE, [0, 3], failing="both"),
        ra.Network(BRIDGE, [0, 3], max_hops=2),
    ],
)
def test_other_systems_are_refused(system):
    with pytest.raises(ra.NotApplicable, match="undirected network"):
        ra.triangle_star_estimate(system, 0.9)
