"""GraphML, GML, node-link JSON, DOT, graph6 and sparse6."""

import json
from collections import Counter
from fractions import Fraction

import networkx as nx
import pytest
from hypothesis import given, settings

import relalg as ra
from tests.formats.samples import edges, read, refusal, written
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
        f"graph [ {GML_NODES} edge [ source 0 target 1 q NP.FLOAT64(1.E-05) ] ]",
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


def test_networkx_keeps_the_numbers_of_its_nodes_in_the_labels_of_gml():
    network = read("\n".join(nx.generate_gml(nx.Graph([(1, 2), (2, 0)]))), terminals=[1, 2])
    assert edges(network) == [("1", "2"), ("2", "0")]
    assert ra.polynomial(network).coefficients == (0, 1)


def test_labels_that_look_like_ids_are_written_and_read_back():
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: "1", 1: "2", 2: "0"}, "label")
    assert edges(read(written(ra.Network(graph), "gml"))) == [("0", "1"), ("1", "2")]


@pytest.mark.parametrize(
    "text",
    [
        graphml(
            NODES + '<edge source="a" target="b"><data key="d"><y:PolyLineEdge>'
            '<y:Arrows source="none" target="none"/></y:PolyLineEdge></data></edge>',
            '<key id="d" for="edge"/>',
            "directed",
        ),
        f'Creator "yFiles" graph [ directed 1 {GML_NODES} edge [ source 0 target 1 ] ]',
        "digraph { a -> b [arrowhead=none] }",
    ],
)
def test_arcs_that_are_drawn_as_plain_lines(text):
    with pytest.warns(ra.InputWarning, match="has no arrowhead"):
        assert ra.polynomial(read(text)).coefficients == (0,)
    assert ra.polynomial(read(text, directed=False)).coefficients == (0, 1)


def test_json_of_other_shapes():
    rows = '[{"source": "b", "target": "a", "data": {"q": 0.25}}]'
    assert read(rows).probabilities == {("b", "a"): Fraction(3, 4)}
    nodes = '"nodes": [{"name": "a"}, {"name": "b"}]'
    assert read(f'{{"terminals": ["b"], {nodes}, "links": {rows}}}').terminals == ("b",)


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


@pytest.mark.parametrize("order", [1, 2, 9, 70])
def test_graph6_as_networkx_packs_it(order):
    graph = nx.gnp_random_graph(order, 0.4, seed=order)
    assert edges(read(nx.to_graph6_bytes(graph))) == sorted(graph.edges)


def test_graph6():
    # The example in McKay's description of the format.
    assert edges(read("DQc\n")) == [(0, 2), (0, 4), (1, 3), (3, 4)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("strict graph { a -- b; b -- a }", "DOT counts it once"),
        ("graph { a -- b [style=invis] }", "invisible edge"),
        ("graph { a [p=0.9]; a -- b }", "the nodes have probabilities"),
        ("graph { a -- b [label=0.9] }", "'label' is ignored"),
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
        ("x.json", '{"nodes": [{"key": 1}], "edges": [{"source": "0"}]}', 'has no "id"'),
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
