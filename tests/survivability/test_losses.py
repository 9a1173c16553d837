from decimal import Decimal
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg import survivability as sv
from tests.reference import cases, load
from tests.strategies import multigraphs, networks

M, N = sympy.symbols("m n")
FAMILIES = {
    "star": lambda n: nx.star_graph(n - 1),
    "line": nx.path_graph,
    "ring": nx.cycle_graph,
    "complete": nx.complete_graph,
}


def enumerated_dead(graph, m, remove, spared=()):
    parts = graph.edges(keys=True) if remove == "edges" else graph
    shares = []
    for lost in combinations([part for part in parts if part not in spared], m):
        left = graph.copy()
        (left.remove_edges_from if remove == "edges" else left.remove_nodes_from)(lost)
        alive = {node for u, v in left.edges() if u != v for node in (u, v)}
        shares.append(1 - Fraction(len(alive), len(graph)))
    return sum(shares) / len(shares)


@pytest.mark.parametrize("case", cases("death"))
def test_published_tables(case):
    curve = sv.dead_curve(case["edges"], case["remove"])
    assert curve == tuple(map(Fraction, case["values"]))
    assert [sv.dead_fraction(case["edges"], m, case["remove"]) for m in range(len(curve))] == [
        *curve
    ]
    wrong = [
        m
        for m, (value, printed) in enumerate(zip(curve, case["printed"], strict=False))
        if abs(value - Fraction(printed))
        > (Fraction(10) ** Decimal(printed).as_tuple().exponent / 2 if "." in printed else 0)
    ]
    assert wrong == case["wrong"]


@pytest.mark.parametrize("case", load("death")["formulas"], ids=lambda case: case["name"])
def test_published_formulas(case):
    true, printed, largest = (sympy.sympify(case[key]) for key in ("formula", "printed", "max_m"))
    assert sv.dead_curve(case["edges"], case["remove"]) == tuple(map(Fraction, case["values"]))
    misprinted = False
    for n in (3, 6, 9):
        ours = sv.dead_formula(FAMILIES[case["name"].split()[0].strip(",")](n), case["remove"])
        for m in range(largest.subs(N, n) + 1):
            assert ours.subs(M, m) == true.subs({M: m, N: n})
            misprinted |= ours.subs(M, m) != printed.subs({M: m, N: n})
    assert misprinted == (case["status"] == "misprint")


@settings(max_examples=settings().max_examples // 2)
@given(st.booleans().flatmap(lambda d: multigraphs(5, 6, d)), st.sampled_from(["edges", "nodes"]))
def test_dead_nodes_against_enumeration(graph, remove):
    total = graph.size() if remove == "edges" else len(graph)
    expected = tuple(enumerated_dead(graph, m, remove) for m in range(total + 1))
    assert sv.dead_curve(graph, remove) == expected
    assert tuple(sv.dead_fraction(graph, m, remove) for m in range(total + 1)) == expected
    formula = sv.dead_formula(graph, remove)
    assert tuple(formula.subs(M, m) for m in range(total + 1)) == expected


@settings(max_examples=settings().max_examples // 2)
@given(multigraphs(5, 6), st.sets(st.integers(0, 4)))
def test_perfect_nodes_are_not_removed(graph, spared):
    spared &= set(graph)
    network = ra.Network(graph, "all", failing="nodes", perfect=spared)
    sizes = range(len(graph) - len(spared) + 1)
    expected = tuple(enumerated_dead(graph, m, "nodes", spared) for m in sizes)
    assert sv.dead_curve(network, "nodes") == expected


@settings(max_examples=settings().max_examples // 2)
@given(networks(5, 7), st.data())
def test_connection_against_enumeration(network, data):
    network = network.given(down=network.components[: data.draw(st.integers(0, 1))])
    remove = network.failing.replace("both", data.draw(st.sampled_from(["edges", "nodes"])))
    parts = [name for name in network.components if isinstance(name, tuple) == (remove == "edges")]
    expected = []
    for m in range(len(parts) + 1):
        states = [
            network.works(set(network.components) - {*lost}) for lost in combinations(parts, m)
        ]
        expected.append(Fraction(sum(states), len(states)))
    assert sv.connected_curve(network, remove) == tuple(expected)
    assert sv.connected_probability(network, len(parts) // 2, remove) == expected[len(parts) // 2]


def test_nodes_can_be_removed_from_a_network_of_failing_edges():
    line = ra.Network(nx.path_graph(4), terminals=[0, 1])
    assert sv.connected_curve(line, "nodes") == (1, Fraction(1, 2), Fraction(1, 6), 0, 0)


def test_a_long_ring():
    curve = sv.dead_curve(nx.cycle_graph(1000))
    assert curve == tuple(Fraction(m * (m - 1), 1000 * 999) for m in range(1001))


@pytest.mark.parametrize("m", [-1, 4, 1.5, True, "many", None])
def test_impossible_numbers_of_losses(m):
    with pytest.raises(ra.InputError, match="number of edges removed"):
        sv.dead_fraction(nx.cycle_graph(3), m)


def test_other_bad_input():
    with pytest.raises(ra.InputError, match="did you mean 'edges'"):
        sv.dead_curve(nx.cycle_graph(3), "edge")
    with pytest.raises(ra.InputError, match="no nodes"):
        sv.dead_curve(nx.Graph())
    with pytest.raises(ra.NotApplicable, match="networks"):
        sv.dead_curve(ra.series("a", "b"))
