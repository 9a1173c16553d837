import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.engine.order import BeamSearch, choose_order
from relalg.engine.schedule import schedule
from tests.strategies import python_twin


@given(st.randoms(use_true_random=True), st.integers(1, 3), st.sampled_from([1, 4, 16]))
def test_the_kernel_and_the_twin_find_the_same_order(generator, given_nodes, beam_width):
    graph = nx.connected_watts_strogatz_graph(14, 4, 0.5, seed=generator)
    network = ra.Network(graph, generator.sample(range(14), generator.choice([2, 5, 14])))
    search, beginning = BeamSearch(network._topology), generator.sample(range(14), given_nodes)
    order = search.run(beginning, beam_width)
    assert order.nodes[:given_nodes] == beginning
    assert sorted(order.nodes) == list(range(14))
    with python_twin():
        twin = search.run(beginning, beam_width)
    assert twin.cost == pytest.approx(order.cost)


@pytest.mark.parametrize(
    ("graph", "path_width"),
    [
        (nx.grid_2d_graph(9, 9), 9),
        (nx.grid_2d_graph(40, 6), 6),
        (nx.complete_bipartite_graph(60, 3), 3),
        (nx.complete_bipartite_graph(30, 6), 6),
        (nx.wheel_graph(200), 3),
    ],
)
def test_the_frontier_is_within_one_of_the_narrowest(graph, path_width):
    topology = ra.Network(graph)._topology
    sweep = schedule(topology, choose_order(topology, node_cost=50).nodes)
    assert max(step.width for step in sweep.steps) <= path_width + 1
