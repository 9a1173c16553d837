"""The kernel, its twin and plain enumeration, on networks with every option."""

import random
from contextlib import nullcontext
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.engine.fold import fold_objects
from relalg.engine.partitions import partition_diagram
from relalg.engine.schedule import schedule
from tests.strategies import (
    enumerated_counts,
    enumerated_reliability,
    networks,
    probabilities,
    python_twin,
)

both_engines = pytest.mark.parametrize("engine", [nullcontext, python_twin])


@st.composite
def meshes(draw, most_nodes=11):
    """Connected undirected networks that the reductions leave a core of."""
    generator = draw(st.randoms(use_true_random=False))
    size = draw(st.integers(5, most_nodes))
    graph = nx.cycle_graph(size)
    graph.add_edges_from(generator.sample(range(size), 2) for _ in range(2 * size))
    terminals = generator.sample(range(size), draw(st.sampled_from([2, 3, size - 1, size])))
    failing = draw(st.sampled_from(["edges", "edges", "both", "nodes"]))
    components = ra.Network(graph, terminals, failing=failing).components
    perfect = generator.sample(components, draw(st.integers(0, 3)))
    return ra.Network(graph, terminals, failing=failing, perfect=perfect)


@settings(max_examples=3 * settings().max_examples)
@given(networks(), st.data())
def test_kernel_twin_and_enumeration_agree(network, data):
    p = {name: data.draw(probabilities) for name in network.components}
    counts, expected = enumerated_counts(network), enumerated_reliability(network, p)
    floats = {name: float(value) for name, value in p.items()}
    for engine in (nullcontext, python_twin):
        with engine():
            assert ra.polynomial(network, method="frontier").counts == counts
            assert ra.reliability(network, p, exact=True, method="frontier") == expected
            assert ra.reliability(network, floats) == pytest.approx(expected, rel=1e-12, abs=0)
            assert ra.unreliability(network, floats) == pytest.approx(
                1 - expected, rel=1e-12, abs=0
            )


@given(meshes())
def test_kernel_and_twin_agree_beyond_the_reach_of_enumeration(network):
    polynomial = ra.polynomial(network, method="frontier")
    value = ra.reliability(network, 0.75, method="frontier")
    with python_twin():
        assert ra.polynomial(network, method="frontier") == polynomial
    assert value == pytest.approx(polynomial(Fraction(3, 4)), rel=1e-12)


@given(meshes(most_nodes=7), st.randoms(use_true_random=False))
def test_kernel_and_twin_find_the_same_states_in_any_order(network, generator):
    topology = network._topology
    nodes = list(topology.node_components)
    for terminal in topology.terminals:
        nodes[terminal] = None
    topology = topology._replace(node_components=tuple(nodes))
    sweep = schedule(topology, generator.sample(range(len(nodes)), len(nodes)))
    assume(sweep.steps)
    weights = [(generator.randrange(1000), generator.randrange(1000)) for _ in sweep.steps]
    compiled = partition_diagram(sweep)
    with python_twin():
        twin = partition_diagram(sweep)
    assert compiled.starts == twin.starts
    assert fold_objects(compiled, weights, 1) == fold_objects(twin, weights, 1)


@pytest.mark.parametrize("width", [7, 9, 15, 17, 31, 33, 70, 126, 140])
def test_frontiers_of_any_width(width):
    """Spokes are perfect, so the frontier is wide and its states are few. One rim link suffices."""
    spokes = [("hub", leaf) for leaf in range(width)]
    rim = [(leaf, "sink") for leaf in range(width)]
    network = ra.Network(spokes + rim, ["hub", "sink"], perfect=spokes)
    sweep = schedule(network._topology, range(width + 2))
    assert sweep.slot_count > width
    weights = [(1, 1)] * width
    assert fold_objects(partition_diagram(sweep), weights, 1) == 2**width - 1


@both_engines
def test_names_and_order_do_not_change_the_answer(engine):
    edges = list(nx.grid_2d_graph(5, 5).edges)
    random.Random(0).shuffle(edges)
    with engine():
        polynomial = ra.polynomial(ra.Network(edges))
    assert polynomial == ra.polynomial(ra.read("grid:5x5"))
    # Spanning trees of the 5x5 grid: OEIS A007341.
    assert polynomial.counts[24] == 557_568_000


def test_a_long_series_parallel_network_needs_no_recursion():
    edges = [(node, node + 1) for node in range(3000)] * 2
    network = ra.Network(edges, [0, 3000])
    assert ra.reliability(network, 0.99) == pytest.approx((1 - 0.01**2) ** 3000)
