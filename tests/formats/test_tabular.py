"""Edge lists and adjacency matrices."""

import io
from fractions import Fraction

import networkx as nx
import pytest

import relalg as ra
from tests.formats.samples import edges, read, read_quietly, refusal, table, written

LINE = [("a", "b"), ("b", "c")]
VALUES = {("a", "b"): Fraction(9, 10), ("b", "c"): Fraction(3, 4)}


@pytest.mark.parametrize(
    "text",
    [
        "source,target,p\na,b,0.9\nb,c,0.75",
        "From;To;Reliability;\na;b;0,9;\n;;;\nb;c;0,75;",
        "SOURCE\tTARGET\tQ\na\tb\t1e-1\nb\tc\t1/4",
        "source target failure\na  b 10%\nb\tc 25%",
        'p,to,from\n"0,9","b","a"\n"0,75","c","b"',
        "source,target,availability (%)\na,b,90\nb,c,75",
        "source,target,q in percent\na,b,10\nb,c,25",
        "sep=;\nsource;target;p\na;b;0.9\nb;c;0.75",
        "| source | target | p |\n|---|---|---|\n| a | b | 0.9 |\n| b | c | 0.75 |",
        "# The line\nsource,target,weight,p\na,b,7,0.9\nsource,target,weight,p\nb,c,0.5,0.75",
        "a b {'p': 0.9}\nb c {'p': 0.75}",
        "a,b,{'p': np.float64(0.9)}\nb,c,{'weight': 2, 'p': 0.75}",
        "# Saved by numpy\n# source target q\na b 0.1\nb c 0.25",
        "from_bus,to_bus,failure-probability [-]\na,b,0.1\nb,c,0.25",
        "p,a,b,c\na,0,0.9,0\nb,0.9,0,0.75\nc,0,0.75,0",
        "q;c;b;a\na;;0,1;\nb;0,25;;0,1\nc;;0,25;",
    ],
)
def test_spellings_of_one_network(text):
    network = read(text)
    assert (edges(network), network.probabilities) == (LINE, VALUES)


@pytest.mark.parametrize(
    "text",
    [
        "a b\nb c",
        "a,b\nb,c\n",
        "a b,\nb c,",
        "a|b\nb|c",
        "a -- b -- c",
        "from,to,cost\na,b,0.5\nb,c,1",
    ],
)
def test_with_no_probabilities(text):
    network = read(text)
    assert (edges(network), network.probabilities) == (LINE, {})


def test_names_stay_text():
    network = read('01,1\n1,New York\nNew York,"Washington, DC"\n"#7",1')
    assert network.terminals == ("01", "1", "New York", "Washington, DC", "#7")


def test_the_nodes_of_a_networkx_grid():
    text = "\n".join(nx.generate_edgelist(nx.grid_2d_graph(1, 3)))
    assert edges(read(text)) == [("(0, 0)", "(0, 1)"), ("(0, 1)", "(0, 2)")]


def test_a_probability_after_a_colon():
    assert read("a -> b: 0.9\nb -> c: 0.75", values="p").probabilities == VALUES


def test_quotes_or_a_header_vouch_for_an_odd_name():
    assert edges(read('"a:" "(b"')) == edges(read("source target\na: (b")) == [("a:", "(b")]


def test_parallel_edges_and_loops_are_kept():
    network = read("a b\na b\nb c\nc a\nc c")
    assert ra.polynomial(network).coefficients == (0, 0, 5, -6, 2)


@pytest.mark.parametrize(
    "text",
    [
        "a -> b\nb -- c",
        "b <- a\nb <-> c",
        "source,target,both_ways\na,b,\nb,c,yes",
        "source,target,dir\na,b,one-way\nb,c,two-way",
        "Source,Target,Type\na,b,Directed\nb,c,Undirected",
    ],
)
def test_one_way_links(text):
    both = {frozenset(["(a, b)", "(b, c)"])}
    assert table(read(text, terminals=["a", "c"])) == both
    assert table(read(text, terminals=["c", "a"])) == set()
    assert table(read(text, terminals=["c", "b"])) == {*both, frozenset(["(b, c)"])}


def test_a_bare_column_of_probabilities():
    with pytest.warns(ra.InputWarning, match="read as working"):
        assert read("a b 0.9\nb c 0.75").probabilities == VALUES
    assert read("a b 0.1\nb c 0.25", values="q").probabilities == VALUES


def test_stored_settings_give_way_to_the_caller():
    text = "# relalg terminals: a, c\n# relalg max_hops: 2\na b\nb c"
    assert (read(text).terminals, read(text).max_hops) == (("a", "c"), 2)
    assert read(text, terminals=["b", "c"]).terminals == ("b", "c")


def test_a_matrix_with_no_labels():
    assert edges(read("0 1 1\n1 0 0\n1 0 0")) == [("0", "1"), ("0", "2")]
    assert edges(read("count,a,b\na,0,2\nb,2,0")) == [("a", "b")] * 2
    assert edges(read('"","V1","V2"\n"1",0,1\n"2",1,0')) == [("1", "2")]
    assert read("0 1 0\n0 0 1\n1 0 0").graph.is_directed()


def test_a_written_cell_is_no_spreadsheet_formula():
    assert written(ra.Network([("=1+1", "@x")]), "csv") == "source,target\n'=1+1,'@x\n"


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Campus links\n\nsource,target\na,b", "line 1: skipped the title row"),
        ("a b\nb c\nd", "line 3: 'd' stands alone"),
        ("source,target\na,b\nb,c\n\nTotal,2", "line 5: 'Total' is read as a node"),
        ("a b\nb a\nb c\nc b", "listed in both directions"),
        ("source,target,multiplicity\na,b,2", "'multiplicity' is ignored"),
        ("1,2.0\n2,3.0", "look alike"),
        ("a b c\nb d e", "line 1: 'c' is read as the name of an edge"),
        ("# Directed graph: roads.txt\n0\t1\n1\t2", "line 1: this comment speaks of direction"),
        ("Von;Nach\na;b\nb;c", "is read as a header"),
        ("Bern,b\nb,bern", "look alike"),
        ("source,target,uptime\na,b,0.9", "'uptime' is ignored"),
        ("3 2\n7 8\n8 9", "line 1: '3 2' is read as an edge"),
        (",a,b\na,0,5\nb,5,0", "numbers of parallel edges"),
        (",a,b\na,0,1\nb,0,0", "only one triangle"),
    ],
)
def test_nothing_is_guessed_in_silence(text, message):
    with pytest.warns(ra.InputWarning, match=message):
        read(text)
    assert read_quietly(text).components


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("source,target,p\na,b,n/a", "line 2: 'p' of ('a', 'b'): 'n/a' is not a number"),
        ("source,target,p\na,b,90", "line 2: 'p' of ('a', 'b'): the probability '90' is not"),
        ("source,target,p\na,b,0,9", "line 2: '9' stands in a column with no header"),
        ("source,target,p\na,b,0.9\nTotal,,0.9", "line 3: an end of this edge is missing"),
        ("source,target,p,q\na,b,0.9,0.2", "contradict each other"),
        ("(0, 1)\n(1, 2)", "line 1: '(0' does not look like a name"),
        ("a: b\nb: c", "line 1: 'a:' does not look like a name"),
        ("a b q=0.1\nb c q=0.2", "line 1: 'q=0.1' does not look like a name"),
        ("a,b\nb,c #spare", "line 2: 'c #spare' does not look like a name"),
        ("a-b 0.9\nb-c 0.8", "stands where the second end of an edge belongs"),
        ("source,target,p\n1,2,0.9\n\nnode,p\n1,0.99", "line 5: '0.99' stands where"),
        ("Backbone\na,b\nb,c", "line 1: 'Backbone' could be a title"),
        ("a b\nb,c\nc,d", "line 1: expected two nodes"),
        ('*Vertices 2\n1 "a"\n2 "b"\n*Edges\n1 2', "Pajek"),
        ("c A line\np edge 2 1\ne 1 2", "DIMACS"),
        ("1 a\n2 b\n#\n1 2", "Trivial Graph Format"),
        ("#\na 1\nb {}\nb 0", "an adjacency list"),
        ("a b 3\nb c 4", "could be a weight"),
        ('a,b\nb,"c', "line 2: a quotation mark"),
        ("a -> b\nb c", "line 2: other lines have arrows"),
        ("0 1\n1 0", "could be an adjacency matrix or a list of edges"),
        ("source,target", "no nodes"),
        ("p,a,b,c\na,0,n/a,0\nb,0.9,0,0.7\nc,0,0.7,0", "line 2: 'n/a' in the matrix"),
        ("p,a,b,c\na,0,0.9,0\nb,0.9,0,0.7\nC,0,0.7,0", "line 4: the matrix has a row 'C'"),
    ],
)
def test_refusals(text, message):
    assert message in refusal(text)


@pytest.mark.parametrize("text", ["from,to,p,name\na,b,0,9\nb,c,0,8", "from,to,q,note\na,b,0,01,"])
def test_a_decimal_comma_that_spills_into_the_next_column(text):
    with pytest.warns(ra.InputWarning, match="line 2: .* write a decimal point"):
        ra.read(io.StringIO(text))
