"""Small networks on which users of other tools have reported wrong answers."""

from fractions import Fraction

import networkx as nx
import pytest

import relalg as ra

BRIDGE = [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)]


def coefficients(*arguments):
    return ra.polynomial(ra.Network(*arguments)).coefficients


@pytest.mark.parametrize(("integer", "expected"), [(1, 0.9801), (0, 0.9639)])
def test_an_integer_is_a_probability(integer, expected):
    value = ra.reliability(
        ra.Network(BRIDGE, [0, 3]), dict.fromkeys(BRIDGE, 0.9) | {(1, 2): integer}
    )
    assert isinstance(value, float)
    assert value == pytest.approx(expected, rel=1e-14)


@pytest.mark.parametrize(
    ("terminals", "expected"), [(None, (0,)), (["a", "b"], (0, 1)), (["a", "c"], (0,))]
)
def test_disconnected_graph(terminals, expected):
    assert coefficients([("a", "b"), ("c", "d")], terminals) == expected


def test_parallel_edges_and_loops():
    polynomial = ra.polynomial(ra.Network([(0, 1), (0, 1), (1, 2), (2, 0), (2, 2)]))
    assert polynomial.coefficients == (0, 0, 5, -6, 2)
    assert polynomial.component_count == 5


def test_direction():
    assert coefficients(nx.DiGraph(BRIDGE), [0, 3]) == (0, 0, 2, 1, -3, 1)
    assert coefficients(nx.Graph(BRIDGE), [0, 3]) == (0, 0, 2, 2, -5, 2)


def test_unreachable_target():
    system = ra.Network(nx.DiGraph([("a", "b"), ("b", "c")]), ["c", "a"])
    assert ra.polynomial(system).coefficients == (0,)
    assert (ra.reliability(system, 0.9), ra.unreliability(system, 0.9)) == (0, 1)


def test_cancellation():
    value = ra.unreliability(ra.Network(BRIDGE, [0, 3]), q=1e-12)
    assert value == pytest.approx(2.000000000002e-24, rel=1e-13, abs=0)


def test_long_numbers():
    n, p = 2000, Fraction("0.999999")
    value = ra.reliability(ra.Network(nx.cycle_graph(n)), "0.999999")
    assert value == p**n + n * p ** (n - 1) * (1 - p)


def test_gml_numbers(tmp_path):
    file = tmp_path / "link.gml"
    file.write_text("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 q 1e-5 ] ]")
    assert ra.unreliability(ra.read(file), exact=True) == Fraction(1, 100000)


def test_names_that_look_like_something_else():
    names = ["0", "True", "pump A", "p", "E", "I"]
    system = ra.Network([(i, i + 1, {"name": name}) for i, name in enumerate(names)])
    symbols = ra.symbols(system)
    assert ra.reliability(system, "1/2") == Fraction(1, 64)
    assert len(ra.reliability(system, symbols).free_symbols) == 6
