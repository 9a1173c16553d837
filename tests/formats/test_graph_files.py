"""GraphML, GML, node-link JSON, DOT, graph6 and sparse6."""

import io
import json
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings

import relalg as ra
from relalg.formats.graph6 import networks
from tests.formats.samples import edges, read, refusal
from tests.strategies import multigraphs


def graphml(body, keys="", default="undirected"):
    return f'<graphml>{keys}<graph edgedefault="{default}">\n{body}\n</graph></graphml>'


NODES = '<node id="a"/><node id="b"/>'
GML_NODES = 'node [ id 0 label "x" ] node [ id 1 label "x" ]'


@pytest.mark.parametrize(
    "as_text",
    [
        lambda graph: "\n".join(nx.generate_graphml(graph)),
        lambda graph: "\n".join(nx.generate_gml(graph)),
        lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
        lambda graph: nx.to_sparse6_bytes(graph),
    ],
    ids=["graphml", "gml", "json", "sparse6"],
)
@settings(max_examples=settings.default.max_examples // 4)
@given(multigraphs())
def test_what_networkx_writes(as_text, drawn):
    graph = nx.empty_graph(len(drawn), nx.MultiGraph)
    graph.add_edges_from(drawn.edges())
    network = read(as_text(graph))
    assert list(map(int, network.terminals)) == list(graph)
    found = Counter(frozenset(map(int, edge)) for edge in edges(network))
    assert found == Counter(map(frozenset, graph.edges()))


@pytest.mark.parametrize(
    "text",
    [
        graphml(
            NODES + '<edge source="a" target="b"/>',
            '<key id="k" for="edge" attr.name="q"><default>1e-5</default></key>',
        ),
        f"graph [ {GML_NODES} edge [ source 0 target 1 q 1e-5 ] ]",
        '{"nodes": [{"id": 0}, {"id": 1}], "edges": [{"source": 0, "target": 1, "q": 1e-5}]}',
        "graph { edge [q=1e-5]; a -- b }",
    ],
)
def test_probabilities_are_exact(text):
    assert list(read(text).probabilities.values()) == [1 - Fraction(1, 100000)]


def test_parallel_edges_are_kept_even_under_one_id():
    assert len(edges(read(graphml(NODES + '<edge id="e" source="a" target="b"/>' * 2)))) == 2
    assert len(edges(read(f"graph [ {GML_NODES} {'edge [ source 0 target 1 ] ' * 2}]"))) == 2


def test_graphml_may_be_called_xml():
    assert read(graphml(NODES), "net.xml").terminals == ("a", "b")


def test_a_mixed_graph():
    links = '<edge source="a" target="b" directed="false"/>'
    network = read(graphml(NODES + links, default="directed"), terminals=["b", "a"])
    assert network.works([("a", "b")])


def test_dot():
    text = """/* A map */ digraph "G" {
        a -> {b; c} -> "d " + "e":port [label=<<b>x</b>>]
        subgraph cluster { f; }  // alone
        b -> a [dir=back]
    }"""
    network = read(text)
    assert network.terminals == ("a", "b", "c", "d e", "f")
    assert edges(network) == [("a", "b"), ("a", "c"), ("b", "d e"), ("c", "d e"), ("a", "b")]


def test_graph6():
    # The example in McKay's description of the format.
    assert edges(read("DQc\n")) == [(0, 2), (0, 4), (1, 3), (3, 4)]
    assert [len(network.components) for network in networks(io.StringIO("Bw\n\nC~\n"))] == [3, 6]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strict graph { a -- b; b -- a }", "DOT counts it once"),
        ("graph { a -- b [style=invis] }", "invisible edge"),
        ("graph { a [p=0.9]; a -- b }", "the nodes have probabilities"),
        ("graph { Bern -- a -- bern }", "look alike"),
    ],
)
def test_nothing_is_guessed_in_silence(text, message):
    with pytest.warns(ra.InputWarning, match=message):
        read(text)


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("x.graphml", graphml(NODES + '<edge source="a" target="c"/>'), "line 2: the edge ends at"),
        ("x.graphml", graphml(NODES + NODES), "line 2: the node 'a' is declared twice"),
        ("x.graphml", graphml("<hyperedge/>"), "line 2: hyperedges are not supported"),
        ("x.graphml", graphml('<node id="a"><graph/></node>'), "line 2: nested graphs"),
        ("x.graphml", graphml("<node>"), "line 3: bad XML"),
        ("x.gml", "graph [\nnode [ id 0 ]", "line 1: this [ is never closed"),
        ("x.gml", "graph [\nnode [ label 0 ] ]", "line 2: this node has no id"),
        ("x.gml", "graph [ ]\ngraph [ ]", "line 2: the file holds several graphs"),
        ("x.json", '{"edges": [\n{"source": 1}]}', 'line 2: this object has no "target"'),
        ("x.json", '{"edges": [[1, 2],]}', "no comma at an end"),
        ("x.json", '{"a": ["b"]}', 'expected an object with "nodes"'),
        ("x.dot", "graph {\na -> b }", "line 2: expected -- in a graph"),
        ("x.dot", "graph {\na -- b", "line 2: expected a name, not the end"),
        ("x.g6", "Bw\nC~", "line 2: the file holds 2 graphs"),
        ("x.g6", "DQ", "has 2 characters after the size, not 1"),
    ],
)
def test_refusals(name, text, message):
    assert message in refusal(text, name)
