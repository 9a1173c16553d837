"""The classical methods through the public questions: types, digits, refusals and limits."""

import ast
from fractions import Fraction
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
import sympy

import relalg as ra
import relalg.methods
from relalg.analysis.solvers import CLASSICAL_METHODS
from tests.reference import load, network

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
TRIANGLE = ra.Network([(0, 1), (1, 2), (2, 0)])
MULTILINEAR = [method for method in CLASSICAL_METHODS if method != "tutte"]

each_method = pytest.mark.parametrize("method", CLASSICAL_METHODS)


def two_of_three(a, b, c):
    return a * b + a * c + b * c - 2 * a * b * c


@each_method
def test_the_type_of_the_answer_follows_the_question(method):
    def ask(p):
        return ra.reliability(TRIANGLE, p, method=method)

    x = sympy.Symbol("x")
    assert repr(ask(0.5)) == "0.5"
    assert repr(ask("0.9")) == "Fraction(243, 250)"
    assert repr(ask(1)) == "Fraction(1, 1)"
    assert ask(np.array([[0, 0.5], [0.25, 1]])).tolist() == [[0, 0.5], [5 / 32, 1]]
    assert ask([]).shape == (0,)
    assert ask(sympy.exp(-x)) == 3 * sympy.exp(-2 * x) - 2 * sympy.exp(-3 * x)
    assert ask(sympy.Rational(1, 2)) is sympy.S.Half
    assert ask(sympy.Float(0.5)) == sympy.Float(0.5)
    assert ra.unreliability(TRIANGLE, q=x, method=method) == 3 * x**2 - 2 * x**3


@pytest.mark.parametrize("method", MULTILINEAR)
def test_a_value_for_each_component(method):
    def ask(*values):
        return ra.reliability(
            TRIANGLE, dict(zip(TRIANGLE.components, values, strict=True)), method=method
        )

    a, b, c = sympy.symbols("a b c")
    assert ask(a, b, c) == two_of_three(a, b, c)
    assert ask(a, a, "1/3") == sympy.expand(two_of_three(a, a, sympy.Rational(1, 3)))
    row, column = np.array([0.1, 0.7]), np.array([[0.2], [0.9], [1]])
    assert ask(row, column, "1/4") == pytest.approx(two_of_three(row, column, 0.25), rel=1e-15)


@each_method
def test_tiny_unreliabilities_keep_their_digits(method):
    expected = pytest.approx(3e-60, rel=1e-15, abs=0)
    assert ra.unreliability(TRIANGLE, q=1e-30, method=method) == expected
    assert ra.unreliability(TRIANGLE, q=[1e-30], method=method)[0] == expected
    assert float(ra.unreliability(TRIANGLE, q=sympy.Float(1e-30), method=method)) == expected


@each_method
@pytest.mark.parametrize(
    ("graph", "coefficients"),
    [
        (nx.Graph(), (1,)),
        (nx.empty_graph(1), (1,)),
        (nx.empty_graph(2), (0,)),
        ([(0, 0)], (1,)),
        ([("a", "b"), ("c", "d")], (0,)),
        ([(0, 1), (0, 1), (1, 2), (2, 0), (2, 2)], (0, 0, 5, -6, 2)),
    ],
)
def test_odd_graphs(method, graph, coefficients):
    system = ra.Network(graph)
    assert ra.polynomial(system, method=method).coefficients == coefficients
    assert ra.reliability(system, [1.0], method=method).tolist() == [sum(coefficients)]


@pytest.mark.parametrize(
    ("method", "system", "reason"),
    [
        ("tutte", BRIDGE, "every node"),
        ("tutte", ra.Network([(0, 1)], "all", failing="both"), "failing nodes"),
        ("tutte", ra.Network(nx.DiGraph([(0, 1)]), [0, 1]), "one-way"),
        ("tutte", ra.Network([(0, 1)], [0, 1], max_hops=1), "hops"),
        ("tutte", ra.series("a", "b"), "networks only"),
        ("bipartite", ra.series("a", "b"), "networks only"),
        ("bipartite", ra.Network(nx.DiGraph([(0, 1), (1, 0)])), "strong connectivity"),
    ],
)
def test_refusals(method, system, reason):
    with pytest.raises(ra.NotApplicable, match=reason):
        ra.polynomial(system, method=method)


@pytest.mark.parametrize("other", [0.9, [0.9], sympy.Symbol("x")])
def test_tutte_needs_a_common_probability(other):
    p = dict.fromkeys(TRIANGLE.components, 0.5) | {(0, 1): other}
    with pytest.raises(ra.NotApplicable, match="common probability"):
        ra.reliability(TRIANGLE, p, method="tutte")


@each_method
def test_the_time_limit_stops_each_method(method):
    with pytest.raises(ra.TooLarge), ra.limits(seconds=0.1):
        ra.polynomial(ra.Network(nx.grid_2d_graph(12, 12)), method=method)


def test_an_expansion_beyond_the_memory_limit_is_refused():
    system = ra.Network([(i, i + 1) for i in range(40)] * 2, [0, 40])
    with pytest.raises(ra.TooLarge), ra.limits(memory=2**24):
        ra.reliability(system, ra.symbols(system), method="decomposition")


@pytest.mark.parametrize("method", sorted(set(CLASSICAL_METHODS) - {"enumeration"}))
def test_long_networks_need_no_deep_recursion(method):
    line = ra.Network(nx.path_graph(1100), None if method == "tutte" else [0, 1099])
    assert ra.reliability(line, "1/2", method=method) == Fraction(1, 2**1099)


def test_dead_ends_and_perfect_links_do_not_slow_the_search_for_paths():
    graph = nx.complete_graph(14)
    graph.add_edges_from([("s", 0), (0, "t")])
    assert ra.polynomial(ra.Network(graph, ["s", "t"]), method="boolean").coefficients == (0, 0, 1)
    nodes = ra.Network(graph, ["s", 5], failing="nodes")
    assert ra.polynomial(nodes, method="boolean").coefficients == (0, 0, 0, 1)


def test_decomposition_solves_the_sensor_mesh():
    mesh = load("sensor_mesh")["cases"][0]
    assert (
        list(ra.polynomial(network(mesh), method="decomposition").coefficients)
        == mesh["polynomial"]
    )


@each_method
def test_no_method_reaches_another(method):
    """import-linter keeps the engine out; this follows the imports within the package."""
    names = {name.replace("-", "_") for name in CLASSICAL_METHODS}
    reached = [method.replace("-", "_")]
    for name in reached:
        source = Path(relalg.methods.__file__).with_name(f"{name}.py").read_text("utf-8")
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom) and node.module.startswith("relalg.methods"):
                reached += {node.module.split(".")[2]} - set(reached)
    assert names.intersection(reached) == {reached[0]}
