"""Counts of subgraphs, from the On-Line Encyclopedia of Integer Sequences."""

from fractions import Fraction
from functools import cache

import networkx as nx
import pytest

import relalg as ra
from tests.reference import load, sequence

LARGEST_GRID = 8


def working_states(system):
    """The number of working states, on which the polynomial and the exact value must agree."""
    count = sum(ra.polynomial(system).counts)
    assert ra.reliability(system, Fraction(1, 2)) * 2 ** len(system.components) == count
    return count


@cache
def grid_counts(n):
    return ra.polynomial(ra.Network(nx.grid_2d_graph(n, n))).counts


def corner_to_corner(rows, columns):
    return ra.Network(nx.grid_2d_graph(rows, columns), [(0, 0), (rows - 1, columns - 1)])


@pytest.mark.parametrize(("n", "term"), sequence("grid_spanning_trees", LARGEST_GRID))
def test_spanning_trees_of_grids(n, term):
    assert grid_counts(n)[: n * n] == (0,) * (n * n - 1) + (term,)


@pytest.mark.parametrize(("n", "term"), sequence("grid_connected_spanning_subgraphs", LARGEST_GRID))
def test_connected_spanning_subgraphs_of_grids(n, term):
    assert sum(grid_counts(n)) == term


@pytest.mark.parametrize(
    ("n", "term"), sequence("grid_corner_to_corner_edge_subsets", LARGEST_GRID)
)
def test_grids_corner_to_corner(n, term):
    assert working_states(corner_to_corner(n, n)) == term


@pytest.mark.parametrize(("n", "term"), sequence("grid_2xn_corner_to_corner"))
def test_ladders_corner_to_corner(n, term):
    assert working_states(corner_to_corner(2, n)) == term


@pytest.mark.parametrize(("n", "term"), sequence("grid_site_crossing"))
def test_grids_crossed_by_working_nodes(n, term):
    graph = nx.grid_2d_graph(n, n)
    graph.add_edges_from(("top", (0, column)) for column in range(n))
    graph.add_edges_from(("bottom", (n - 1, column)) for column in range(n))
    sides = ["top", "bottom"]
    assert working_states(ra.Network(graph, sides, failing="nodes", perfect=sides)) == term


@pytest.mark.parametrize(("n", "term"), sequence("complete_connected_spanning_subgraphs", 10))
def test_connected_labelled_graphs(n, term):
    assert working_states(ra.Network(nx.complete_graph(n))) == term


@pytest.mark.parametrize(("n", "counts"), load("published")["complete_graph_counts"]["N"].items())
def test_connected_labelled_graphs_by_size(n, counts):
    polynomial = ra.polynomial(ra.Network(nx.complete_graph(int(n))))
    assert list(polynomial.counts) == [0] * (int(n) - 1) + counts


@pytest.mark.parametrize(("n", "term"), sequence("complete_digraph_strongly_connected", 5))
def test_strongly_connected_labelled_digraphs(n, term):
    assert working_states(ra.Network(nx.complete_graph(n, nx.DiGraph))) == term


@pytest.mark.parametrize(("n", "term"), sequence("hypercube_connected_spanning_subgraphs"))
def test_connected_spanning_subgraphs_of_hypercubes(n, term):
    assert working_states(ra.Network(nx.hypercube_graph(n))) == term


@pytest.mark.parametrize(
    ("name", "graph"), [("Petersen", nx.petersen_graph()), ("K10", nx.complete_graph(10))]
)
def test_published_tutte_polynomials_give_the_reliability(name, graph):
    """R = p^(n-1) q^(m-n+1) T(1, 1/q), checked at more points than its degree."""
    (terms,) = (t["terms"] for t in load("published")["tutte_polynomials"] if t["name"] == name)
    n, m = len(graph), graph.number_of_edges()
    polynomial = ra.polynomial(ra.Network(graph))
    for p in range(2, m + 3):
        expected = p ** (n - 1) * sum(int(c) * (1 - p) ** (m - n + 1 - j) for _, j, c in terms)
        assert polynomial(p) == expected
