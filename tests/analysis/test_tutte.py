import math
from fractions import Fraction
from itertools import product

import networkx as nx
import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.engine import kernel, residues
from relalg.engine.dense import sums
from relalg.engine.tutte import routes, table
from tests.dense_strategies import twin_graphs
from tests.reference import load, sequence
from tests.strategies import multigraphs

x, y = sympy.symbols("x y")
methods = st.sampled_from(["frontier", "dense"])
coordinates = st.sampled_from([1, 0, 2]) | st.fractions(-3, 3, max_denominator=5)
PUBLISHED = {case["name"]: case["terms"] for case in load("published")["tutte_polynomials"]}


def laplacian_minor(graph):
    matrix = sympy.zeros(len(graph))
    for u, v in nx.convert_node_labels_to_integers(graph).edges():
        for a, b in ((u, v), (v, u)):
            matrix[a, a] += 1
            matrix[a, b] -= 1
    return int(matrix[1:, 1:].to_DM().det()) if len(graph) > 1 else 1


@pytest.mark.parametrize("method", ["auto", "frontier", "dense"])
@pytest.mark.parametrize(("name", "source"), [("Petersen", "petersen"), ("K10", "complete:10")])
def test_published_polynomials(name, source, method):
    terms = {(i, j): int(value) for i, j, value in PUBLISHED[name]}
    assert ra.tutte(ra.read(source), method=method).terms == terms


@pytest.mark.parametrize("n", range(1, 9))
def test_published_values_of_grids(n):
    grid = nx.grid_2d_graph(n, n)
    whole = ra.tutte(grid)
    for name, point in [
        ("grid_spanning_trees", (1, 1)),
        ("grid_connected_spanning_subgraphs", (1, 2)),
        ("grid_acyclic_orientations", (2, 0)),
    ]:
        term = dict(sequence(name))[n]
        assert whole(*point) == ra.tutte_value(grid, *point, method="frontier") == term


def test_spanning_trees_need_no_diagram():
    for n, term in sequence("grid_spanning_trees"):
        assert ra.tutte_value(nx.grid_2d_graph(n, n), 1, 1) == term


def test_published_values_of_complete_graphs_and_cubes():
    for n, term in sequence("complete_connected_spanning_subgraphs"):
        assert ra.tutte(nx.complete_graph(n))(1, 2) == term
        assert ra.tutte_value(nx.complete_graph(n), 1, 2) == term
    for n, term in sequence("hypercube_connected_spanning_subgraphs"):
        assert ra.tutte(nx.hypercube_graph(n))(1, 2) == term


def test_coefficients_longer_than_a_word():
    complete = ra.tutte(nx.complete_graph(30))
    assert (complete(1, 1), complete(2, 2), complete(2, 0)) == (30**28, 2**435, math.factorial(30))
    assert ra.tutte(nx.complete_bipartite_graph(9, 14))(1, 1) == 9**13 * 14**8
    strip = nx.grid_2d_graph(3, 40)
    assert max(ra.tutte(strip).terms.values()) > 2**124
    assert ra.tutte(strip)(2, 2) == 2 ** strip.size()


@pytest.mark.parametrize(
    ("graph", "expected"),
    [
        (nx.Graph(), 1),
        (nx.empty_graph(3), 1),
        ([("a", "b"), ("c", "d")], x**2),
        ([(0, 0), (0, 0)], y**2),
        ([(0, 1), (0, 1), (1, 2), (2, 0), (2, 2)], y * (x**2 + x * y + x + y**2 + y)),
        (nx.cycle_graph(1500), y + sympy.Add(*(x**k for k in range(1, 1500)))),
        (nx.windmill_graph(20, 3), (x**2 + x + y) ** 20),
    ],
)
def test_derived_polynomials(graph, expected):
    assert ra.tutte(graph).as_expr() == sympy.expand(expected)


@given(multigraphs(7, 14), methods, st.data())
def test_deletion_and_contraction(graph, method, data):
    assume(graph.size())
    edges = list(graph.edges())
    u, v = edges.pop(data.draw(st.integers(0, len(edges) - 1)))
    merged = [tuple(u if end == v else end for end in edge) for edge in edges]
    deleted, contracted = (ra.tutte(rest, method=method).as_poly() for rest in (edges, merged))
    if u == v:
        expected = deleted * y
    elif not nx.has_path(nx.Graph([*edges, (u, u), (v, v)]), u, v):
        expected = contracted * x
    else:
        expected = deleted + contracted
    assert ra.tutte(graph, method=method).as_poly() == expected


@given(multigraphs(9, 22), methods)
def test_all_subsets_and_the_matrix_tree_theorem(graph, method):
    whole = ra.tutte(graph, method=method)
    parts = [graph.subgraph(nodes) for nodes in nx.connected_components(graph)]
    assert whole(2, 2) == 2 ** graph.size()
    assert whole(1, 1) == math.prod(map(laplacian_minor, parts))


@given(multigraphs(9, 16), methods)
def test_planar_duality(graph, method):
    # A node on each edge makes the graph simple, and keeps its faces.
    divided = nx.Graph()
    for index, (u, v) in enumerate(graph.edges()):
        nx.add_path(divided, [u, (index, 0), (index, 1), v])
    planar, embedding = nx.check_planarity(divided)
    assume(planar)

    def face(tail, head):
        sides = set()
        embedding.traverse_face(tail, head, sides)
        return frozenset(sides)

    dual = [(face((i, 0), (i, 1)), face((i, 1), (i, 0))) for i in range(graph.size())]
    swapped = {(j, i): value for (i, j), value in ra.tutte(dual, method=method).terms.items()}
    assert ra.tutte(graph, method=method).terms == swapped


@settings(max_examples=settings().max_examples // 3)
@given(multigraphs(5, 7))
def test_agreement_with_networkx(graph):
    assert ra.tutte(graph).as_expr() == sympy.expand(nx.tutte_polynomial(graph))


@given(multigraphs(9, 24) | twin_graphs())
def test_the_routes_and_their_python_twins_agree(graph):
    results = {ra.tutte(graph, method=method) for method in ("frontier", "dense", "auto")}
    if len(graph) <= 7:
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(kernel, "native", None)
            results |= {ra.tutte(graph, method=method) for method in ("frontier", "dense")}
    assert len(results) == 1


@given(multigraphs(7, 14) | twin_graphs(7), coordinates, coordinates, methods | st.just("auto"))
def test_values_are_those_of_the_polynomial(graph, a, b, method):
    value = ra.tutte_value(graph, a, b, method=method)
    assert type(value) is Fraction
    assert value == ra.tutte(graph)(a, b)


@given(multigraphs(6, 14) | twin_graphs(7), coordinates, coordinates)
def test_values_from_the_weight_of_colourings(graph, a, b):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(routes, "_WORK_OF_A_SUBSET_IN_NUMBERS", 0)
        patch.setattr(routes, "_WORK_OF_A_SUBSET_IN_POLYNOMIALS", 0)
        value = ra.tutte_value(graph, a, b, method="dense")
    assert value == ra.tutte(graph, method="frontier")(a, b)


def test_kinds_of_point():
    pair = [(0, 1), (0, 1)]
    assert ra.tutte_value(pair, 0.1, "1/5") == Fraction(3, 10)
    assert ra.tutte_value(pair, sympy.Rational(1, 2), 1).q == 2
    assert ra.tutte_value(pair, x, 0.5) == x + sympy.Rational(1, 2)
    with pytest.raises(ra.InputError, match="'x' is not a number"):
        ra.tutte_value(pair, "x", 1)


@given(multigraphs(5, 7), methods, st.integers(1, 3))
def test_colourings_and_flows_by_enumeration(graph, method, k):
    edges = list(graph.edges())
    colourings = product(range(k), repeat=len(graph))
    proper = sum(all(colours[u] != colours[v] for u, v in edges) for colours in colourings)
    assert ra.chromatic_polynomial(graph, method=method).eval(k) == proper

    def is_conserved(flow, node):
        return (
            sum(f * ((u == node) - (v == node)) for f, (u, v) in zip(flow, edges, strict=True)) % k
            == 0
        )

    flows = product(range(1, k), repeat=len(edges))
    conserved = sum(all(is_conserved(flow, node) for node in graph) for flow in flows)
    assert ra.flow_polynomial(graph, method=method).eval(k) == conserved


@given(multigraphs(8, 20) | twin_graphs(), methods, st.integers(-3, 9))
def test_chromatic_and_flow_polynomials_lie_on_the_axes(graph, method, k):
    whole, parts = ra.tutte(graph), nx.number_connected_components(graph)
    rank = len(graph) - parts
    colourings = (-1) ** rank * k**parts * whole(1 - k, 0)
    assert ra.chromatic_polynomial(graph, method=method).eval(k) == colourings
    flows = (-1) ** (graph.size() - rank) * whole(0, 1 - k)
    assert ra.flow_polynomial(graph, method=method).eval(k) == flows


def test_chromatic_polynomial_of_a_large_complete_graph():
    falling = math.prod(sympy.Poly(x - k) for k in range(60))
    assert ra.chromatic_polynomial(nx.complete_graph(60)) == falling


def test_only_the_graph_of_a_network_counts():
    triangle = nx.cycle_graph(3)
    assert ra.tutte(ra.Network(triangle, [0, 1], failing="both")) == ra.tutte(triangle)


def test_refusals():
    with pytest.raises(ra.NotApplicable, match="directed"):
        ra.tutte(nx.DiGraph([(0, 1)]))
    with pytest.raises(ra.NotApplicable, match="logic system"):
        ra.tutte(ra.series("a", "b"))
    with pytest.raises(ra.InputError, match="use read"):
        ra.tutte("petersen")
    with pytest.raises(ra.InputError, match="did you mean 'dense'"):
        ra.tutte([(0, 1)], method="dence")
    with pytest.raises(ra.TooLarge, match="without twins"):
        ra.tutte(nx.cycle_graph(40), method="dense")
    with ra.limits(memory=2**24), pytest.raises(ra.TooLarge, match="memory"):
        ra.tutte(ra.read("grid:10x10"))


@pytest.mark.parametrize("threads", ["1", "3"])
def test_work_in_slices_batches_and_threads(threads, monkeypatch):
    graph = nx.gnm_random_graph(13, 48, seed=3)
    expected = ra.tutte(graph, method="dense")
    strip = ra.tutte(nx.grid_2d_graph(3, 25))
    monkeypatch.setenv("RELALG_THREADS", threads)
    monkeypatch.setattr(residues, "_BYTES_OF_A_SMALL_BATCH", 1)
    for module in (sums, table):
        monkeypatch.setattr(module, "_WORDS_A_CALL", 1 << 14)
        monkeypatch.setattr(module, "_WORDS_WORTH_A_THREAD", 1)
    assert ra.tutte(graph, method="dense") == ra.tutte(graph, method="frontier") == expected
    assert ra.tutte(nx.grid_2d_graph(3, 25)) == strip
