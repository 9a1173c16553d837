import pickle
from itertools import compress, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from relalg import InputError, InputWarning, Network

BRIDGE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]
nodes = st.integers(0, 3)


def subsets(items):
    return (set(compress(items, bits)) for bits in product((0, 1), repeat=len(items)))


@st.composite
def problems(draw):
    """A multigraph whose edges are named, and options for `Network`."""
    graph = draw(st.sampled_from([nx.MultiGraph, nx.MultiDiGraph]))()
    graph.add_nodes_from(range(4))
    for number, ends in enumerate(draw(st.lists(st.tuples(nodes, nodes), max_size=4))):
        graph.add_edge(*ends, name=f"e{number}")
    return graph, {
        "terminals": draw(st.lists(nodes, min_size=1, max_size=3, unique=True)),
        "failing": draw(st.sampled_from(["edges", "nodes", "both"])),
        "perfect": draw(st.sets(nodes)),
        "max_hops": draw(st.none() | st.integers(0, 2)),
    }


@given(problems(), st.data())
def test_works_agrees_with_networkx(problem, data):
    graph, options = problem
    system = Network(graph, **options)
    down = {name for name in system.components if data.draw(st.booleans())}
    left = graph.copy()
    left.remove_edges_from(e[:3] for e in graph.edges(keys=True, data="name") if e[3] in down)
    left.remove_nodes_from(down)
    first = options["terminals"][0]
    reached = (
        nx.single_source_shortest_path(left, first, options["max_hops"]) if first in left else {}
    )
    assert system.works(set(system.components) - down) == (
        set(options["terminals"]) <= set(reached)
    )


@given(problems(), st.data())
def test_given_is_the_restriction(problem, data):
    system = Network(problem[0], **problem[1])
    states = {name: data.draw(st.sampled_from(["up", "down", None])) for name in system.components}
    up, down, free = ([n for n in states if states[n] == state] for state in ("up", "down", None))
    rest = system.given(up, down)
    assert list(rest.components) == free
    assert all(rest.works(part) == system.works([*part, *up]) for part in subsets(free))


def test_a_digraph_without_terminals_must_be_strongly_connected():
    arcs = [(0, 1), (1, 2), (2, 0)]
    assert Network(nx.DiGraph(arcs)).works(arcs)
    assert not Network(nx.DiGraph(arcs)).works(arcs[:2])
    assert Network(nx.DiGraph(arcs), [0, 1, 2]).works(arcs[:2])


def test_a_two_way_arc_is_one_component():
    system = Network(nx.DiGraph([(0, 1, {"both_ways": True})]))
    assert system.components == ((0, 1),)
    assert system.works([(1, 0)])


def test_only_parallel_edges_are_numbered():
    system = Network([(0, 1), (1, 0), (1, 2), (2, 2)])
    assert system.components == ((0, 1, 0), (1, 0, 1), (1, 2), (2, 2))
    assert system.works([(0, 1, 1), (2, 1)])
    with pytest.raises(InputError, match=r"no component \(0, 1\)"):
        system.works([(0, 1)])


def test_a_repeated_name_is_not_used():
    with pytest.warns(InputWarning, match="'fibre' is on several edges"):
        system = Network([(0, 1, {"name": "fibre"}), (1, 2, {"name": "fibre"})])
    assert system.components == ((0, 1), (1, 2))


def test_what_is_perfect_is_no_component():
    system = Network([(0, 1), (1, 2)], [0, 2], failing="both", perfect=[0, (2, 1)])
    assert system.components == (1, 2, (0, 1))


def test_terminals_match_by_text():
    assert Network(BRIDGE, ["3", "0"]).terminals == (3, 0)
    assert Network([("01", "1")], ["1"]).terminals == ("1",)


def test_later_changes_to_the_graph_do_not_reach_it():
    graph = nx.path_graph(2)
    system = Network(graph)
    graph.add_edge(1, 2)
    assert list(system.graph.edges) == [(0, 1)]
    assert nx.is_frozen(system.graph)


def test_copies_keep_the_structure():
    system = Network(BRIDGE, [0, 3])
    restored, renamed = pickle.loads(pickle.dumps(system)), system.renamed("x")
    routes = [
        {(0, 1), (1, 3)},
        {(0, 2), (2, 3)},
        {(0, 1), (1, 2), (2, 3)},
        {(0, 2), (1, 2), (1, 3)},
    ]
    for up in subsets(BRIDGE):
        expected = any(route <= up for route in routes)
        assert restored.works(up) == renamed.works(("x", name) for name in up) == expected


@pytest.mark.parametrize(
    ("graph", "options", "cause"),
    [
        ([("Paris", "Rome")], {"terminals": ["paris"]}, "not a node; did you mean 'Paris'"),
        (BRIDGE, {"terminals": "03"}, "must be a collection"),
        (BRIDGE, {"terminals": []}, "terminals is empty"),
        (BRIDGE, {"failing": "nodes"}, "terminals must be given"),
        (BRIDGE, {"failing": "node"}, "did you mean 'nodes'"),
        (BRIDGE, {"perfect": [9]}, "no node or edge"),
        (BRIDGE, {"max_hops": 2}, "list the terminals"),
        (BRIDGE, {"terminals": [0, 3], "max_hops": 1.5}, "whole number"),
        (nx.DiGraph(BRIDGE), {"terminals": {0, 3}}, "give terminals as a list"),
        ([("a", "b", {"name": "a"})], {"terminals": "all", "failing": "both"}, "names both"),
        ("petersen", {}, r"use read\(name\)"),
        ([(0, 1), (1,)], {}, "edge 2 is"),
        ([(0, 1, 1)], {}, "a key, a weight or a probability"),
        (np.ones((2, 2)), {}, "adjacency matrix or a list of edges"),
        (nx.DiGraph(BRIDGE).edges, {}, "direction"),
    ],
)
def test_refusals(graph, options, cause):
    with pytest.raises(InputError, match=cause):
        Network(graph, **options)


def test_a_component_cannot_be_both_up_and_down():
    with pytest.raises(InputError, match="both up and down"):
        Network(BRIDGE).given(up=[(0, 1)], down=[(1, 0)])


def test_an_edge_passed_for_the_list_of_perfect_parts():
    with pytest.warns(InputWarning, match=r"an edge is \[\(0, 1\)\]"):
        assert len(Network([(0, 1), (1, 2)], perfect=(0, 1)).components) == 2


def test_parallel_edges_are_numbered_whichever_way_they_are_written():
    network = Network([(0, 1), (1, 2), (1, 0), (0, 1), (2, 2), (2, 2)])
    assert network.components == ((0, 1, 0), (1, 2), (1, 0, 1), (0, 1, 2), (2, 2, 0), (2, 2, 1))
    assert network.given(down=[(1, 0, 0)]).works([(0, 1, 1), (2, 1, 0)])
