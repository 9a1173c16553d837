"""The kinds of value that `reliability` takes, and what it gives for each."""

import pickle
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
import sympy
from hypothesis import given

import relalg as ra
from tests.strategies import enumerated_reliability, networks, python_twin

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])


def bridge(p):
    return 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5


@pytest.mark.parametrize("p", [Fraction(9, 10), "0.9", "9/10", "90%", Decimal("0.9")])
def test_exact_values_give_fractions(p):
    value = ra.reliability(BRIDGE, p)
    assert type(value) is Fraction
    assert value == bridge(Fraction(9, 10)) == 1 - ra.unreliability(BRIDGE, p)
    assert ra.reliability(BRIDGE, q=p) == bridge(Fraction(1, 10))


def test_floats_give_floats_unless_exact():
    assert type(ra.reliability(BRIDGE, np.float32(0.5))) is float
    assert ra.reliability(BRIDGE, 0.9, exact=True) == bridge(Fraction(9, 10))
    assert [ra.reliability(BRIDGE, p) for p in (0, 1, 0.0, 1.0)] == [0, 1, 0, 1]


@pytest.mark.parametrize("q", [1e-6, 1e-12, 1e-100])
def test_a_tiny_unreliability_keeps_its_digits(q):
    grid = ra.read("grid:5x5")
    expected = 1 - ra.polynomial(grid)(1 - Fraction(q))
    assert ra.unreliability(grid, q=q) == pytest.approx(float(expected), rel=1e-13, abs=0)


@pytest.mark.parametrize("shape", [(0,), (), (1,), (7,), (2, 3)])
def test_arrays_keep_their_shape(shape):
    p = np.random.default_rng(0).random(shape)
    assert ra.reliability(BRIDGE, np.asarray(p)).shape == shape
    assert ra.reliability(BRIDGE, np.asarray(p)) == pytest.approx(bridge(p))
    with python_twin():
        assert ra.unreliability(BRIDGE, np.asarray(p)) == pytest.approx(1 - bridge(p))


def test_arrays_broadcast_among_components():
    rows, columns = np.array([[0.1], [0.7]]), np.array([0.2, 0.5, 1.0])
    p = dict.fromkeys(BRIDGE.components, Fraction(1, 2)) | {(0, 1): rows, (3, 2): columns}
    del p[2, 3]
    expected = [
        [
            enumerated_reliability(BRIDGE, dict(p) | {(0, 1): row, (2, 3): column})
            for column in columns
        ]
        for (row,) in rows
    ]
    assert ra.reliability(BRIDGE, p) == pytest.approx(np.array(expected))


@given(networks(most_components=6).filter(lambda network: network.components))
def test_the_multilinear_form(network):
    symbols = ra.symbols(network)
    assert len(set(symbols.values())) == len(network.components)
    expected = enumerated_reliability(network, symbols)
    assert sympy.expand(ra.reliability(network, symbols, method="frontier") - expected) == 0
    assert sympy.expand(ra.unreliability(network, symbols) + expected) == 1


def test_a_long_multilinear_form_keeps_its_nesting():
    links = [(node, node + 1, {"name": f"{side}{node}"}) for node in range(40) for side in "ab"]
    network = ra.Network(links, [0, 40])
    symbols = ra.symbols(network)
    value = ra.reliability(network, symbols).subs(dict.fromkeys(symbols.values(), sympy.S.Half))
    assert value == Fraction(3, 4) ** 40


def test_one_expression_for_all():
    law = sympy.exp(-sympy.Symbol("lambda") * sympy.Symbol("t"))
    assert sympy.expand(ra.reliability(BRIDGE, law) - bridge(law)) == 0
    assert sympy.expand(ra.unreliability(BRIDGE, q=law) - 1 + bridge(1 - law)) == 0


def test_names_that_look_alike_get_distinct_symbols():
    names = ["a b", "a_b", "a-b", "a_b_1", "a_b_2", "?", "!"]
    network = ra.Network([(0, 1, {"name": name}) for name in names])
    assert len(set(ra.symbols(network).values())) == len(names)


def test_a_mapping_lies_over_the_models_own_values():
    line = ra.Network([(0, 1, {"p": 0.5}), (1, 2, {"q": 0.25})])
    assert ra.reliability(line) == 0.375
    assert ra.reliability(line, exact=True) == Fraction(3, 8)
    assert ra.reliability(line, q={(1, 0): "1/3"}) == Fraction(1, 2)
    assert ra.reliability(pickle.loads(pickle.dumps(line)), {(2, 1): 1.0}) == 0.5


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({}, "no probability is given for"),
        ({"p": 0.5, "q": 0.5}, "not both"),
        ({"p": 1.5}, "between 0 and 1"),
        ({"p": float("nan")}, "between 0 and 1"),
        ({"p": [0.5, -1]}, "between 0 and 1"),
        ({"p": sympy.Integer(2)}, "between 0 and 1"),
        ({"p": "half"}, "half"),
        ({"p": {(0, 3): 0.5}}, "no component"),
        ({"p": {(0, 1): 0.5, (1, 0): 0.6}}, "two different values"),
        ({"p": 0.5, "method": "fronteer"}, "frontier"),
    ],
)
def test_bad_values_are_refused(arguments, message):
    with pytest.raises(ra.InputError, match=message):
        ra.reliability(BRIDGE, **arguments)


@pytest.mark.parametrize("source", ["grid:40x40", "hypercube:7"])
def test_a_wide_network_is_too_large(source):
    with ra.limits(memory=2**26), pytest.raises(ra.TooLarge, match="memory limit"):
        ra.reliability(ra.read(source), 0.9)


def test_a_system_that_cannot_fail_has_reliability_one():
    grid = ra.read("grid:4x4", [0, 3])
    for p in np.linspace(0.01, 0.99, 30):
        q = dict.fromkeys(grid.components, p) | {(0, 1): 0.0, (1, 2): 0.0, (2, 3): 0.0}
        assert (ra.reliability(grid, q=q), ra.unreliability(grid, q=q)) == (1, 0)
