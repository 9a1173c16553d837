"""Each measure against its definition, and floats against exact values."""

import math
from fractions import Fraction
from itertools import combinations

import networkx as nx
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.algebra.numbers import nearest_float
from relalg.analysis.importance import MEASURES
from tests.logic_strategies import logic_systems
from tests.strategies import networks, probabilities, working_states

X, Y = sympy.symbols("x y")
BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
TINY = Fraction(1, 10**12)

systems = st.one_of(
    networks(most_components=7),
    networks(most_components=8, directed=False, hops=False),
    logic_systems(most_components=6, monotone=True, networks=True),
    logic_systems(most_components=6, networks=True),
)
extreme = st.sampled_from([TINY, 1 - TINY, TINY**5, 1 - TINY**5, *map(Fraction, ("0", "1", "1/3"))])


class Definitions:
    """The measures by enumeration. 0/0, and a measure that does not apply, is None."""

    def __init__(self, system):
        self.names = frozenset(system.components)
        self.working = set(working_states(system))
        self.failed = [
            frozenset(up)
            for size in range(len(self.names) + 1)
            for up in combinations(self.names, size)
            if frozenset(up) not in self.working
        ]
        self.known = {}
        self.monotone = all(up | {n} in self.working for up in self.working for n in self.names)

    def chance(self, states, p):
        return sum(math.prod(p[n] if n in up else 1 - p[n] for n in self.names) for up in states)

    def fails(self, p):
        if (key := tuple(p.values())) not in self.known:
            self.known[key] = self.chance(self.failed, p)
        return self.known[key]

    def value(self, measure, name, p):
        if measure in ("fussell-vesely", "barlow-proschan") and not self.monotone:
            return None
        if measure == "structural":
            return self.value("birnbaum", name, dict.fromkeys(p, Fraction(1, 2)))
        if measure == "barlow-proschan":
            # The share of the orders of failure in which this one stops the system.
            size = len(self.names)
            critical = [up for up in self.failed if up | {name} in self.working]
            return sum(Fraction(1, size * math.comb(size - 1, len(up))) for up in critical)
        if measure == "fussell-vesely":
            largest = [up for up in self.failed if not any(up < other for other in self.failed)]
            states = [s for s in self.failed if any(s <= up and name not in up for up in largest)]
            return ratio(self.chance(states, p), self.fails(p))
        now, if_up, if_down = self.fails(p), self.fails(p | {name: 1}), self.fails(p | {name: 0})
        return ratio(
            *{
                "birnbaum": (if_down - if_up, 1),
                "improvement": (now - if_up, 1),
                "criticality": ((if_down - if_up) * (1 - p[name]), now),
                "diagnostic": (self.chance([s for s in self.failed if name not in s], p), now),
                "raw": (if_down, now),
                "rrw": (now, if_up),
            }[measure]
        )


def ratio(a, b):
    return Fraction(a) / b if b else None if a == 0 else math.inf if a > 0 else -math.inf


def drawn(data, system, values):
    return {name: data.draw(values) for name in system.components}


@given(systems, st.data())
def test_each_measure_is_its_definition(system, data):
    exact = drawn(data, system, probabilities | extreme)
    q = {name: float(1 - value) for name, value in exact.items()}
    in_floats = data.draw(st.booleans())
    p = {name: 1 - Fraction(value) for name, value in q.items()} if in_floats else exact
    options = {"q": q} if in_floats else {"p": p}
    definitions = Definitions(system)
    for measure in MEASURES:
        expected = {name: definitions.value(measure, name, p) for name in system.components}
        if None in expected.values():
            with pytest.raises(ra.NotApplicable):
                ra.importance(system, measure=measure, **options)
            continue
        found = ra.importance(system, measure=measure, **options)
        assert list(found) == list(system.components)
        if in_floats:
            floats = {name: nearest_float(value) for name, value in expected.items()}
            assert found == pytest.approx(floats, rel=3e-16, abs=5e-324)
            assert all(type(value) is float for value in found.values())
        else:
            assert found == expected
            assert all(type(value) is Fraction or math.isinf(value) for value in found.values())


@settings(max_examples=settings().max_examples // 3)
@given(systems)
def test_birnbaum_is_the_derivative_that_sympy_finds(system):
    symbols = ra.symbols(system)
    form = sympy.sympify(ra.reliability(system, symbols))
    for name, value in ra.importance(system, symbols).items():
        assert sympy.expand(value - form.diff(symbols[name])) == 0


@settings(max_examples=settings().max_examples // 2)
@given(systems, st.sampled_from(MEASURES), st.data())
def test_expressions_have_the_exact_values(system, measure, data):
    q = drawn(data, system, st.sampled_from([X, Y, X * Y, sympy.S.Zero, sympy.S.One]))
    point = {X: sympy.Rational(1, 3), Y: sympy.Rational(2, 7)}
    p = {name: 1 - Fraction(str(value.subs(point))) for name, value in q.items()}
    definitions = Definitions(system)
    expected = {name: definitions.value(measure, name, p) for name in system.components}
    if None in expected.values():
        with pytest.raises(ra.NotApplicable):
            ra.importance(system, q=q, measure=measure)
    else:
        found = ra.importance(system, q=q, measure=measure)
        assert {n: v.subs(point) for n, v in found.items()} == {
            name: sympy.sympify(value) for name, value in expected.items()
        }


@settings(max_examples=settings().max_examples // 2)
@given(systems.filter(lambda system: system.components), st.data())
def test_joint_importance_is_a_second_difference(system, data):
    p = drawn(data, system, probabilities | extreme)
    a, b = (data.draw(st.sampled_from(system.components)) for _ in "ab")
    fails = Definitions(system).fails
    corners = [(1, 0, 1), (0, 1, 1), (1, 1, -1), (0, 0, -1)]
    expected = sum(sign * fails(p | {a: x, b: y}) for x, y, sign in corners) * (a != b)
    assert ra.joint_importance(system, a, b, p) == expected


def test_infinite_worth():
    tree = ra.parallel("a", ra.series("b", "c"))  # Fails on a AND (b OR c).
    assert ra.unreliability(tree, q="1/10") == Fraction(19, 1000)
    rrw = ra.importance(tree, q="1/10", measure="rrw")
    assert (rrw["a"], rrw["b"]) == (math.inf, Fraction(19, 10))
    assert ra.importance(tree, q="1/10", measure="raw")["a"] == 10
    assert ra.importance(tree, q=0.1, measure="rrw")["a"] == math.inf
    assert ra.importance(tree, q=X, measure="rrw")["a"] is sympy.oo


@pytest.mark.parametrize(
    ("measure", "share"), [("fussell-vesely", 10), ("diagnostic", 19), ("criticality", 9)]
)
def test_three_measures_that_go_by_one_name(measure, share):
    tree = ra.series(ra.parallel("a", "b"), "c")  # Fails on (a AND b) OR c.
    assert ra.importance(tree, q="1/10", measure=measure)["a"] == Fraction(share, 109)


@pytest.mark.parametrize("side", ["p", "q"])
@pytest.mark.parametrize("terminals", [None, [(0, 0), (3, 4)]])
def test_no_digit_is_lost_on_components_of_very_unequal_importance(side, terminals):
    grid = ra.Network(nx.grid_2d_graph(4, 5), terminals)
    # A few poor links make the values on both branches of the others nearly equal.
    given = {name: 0.25 if index % 7 == 3 else 1e-12 for index, name in enumerate(grid.components)}
    exact = {name: Fraction(value) for name, value in given.items()}
    works, fails = (1, 0) if side == "p" else (0, 1)
    found = ra.importance(grid, **{side: given})
    worth = ra.importance(grid, **{side: given}, measure="rrw")
    now = ra.unreliability(grid, **{side: exact})
    for name in grid.components:
        up, down = (ra.unreliability(grid, **{side: exact | {name: x}}) for x in (works, fails))
        assert found[name] == pytest.approx(float(down - up), rel=3e-16, abs=0)
        assert worth[name] == pytest.approx(float(now / up), rel=3e-16, abs=0)
    assert max(found.values()) > 1e10 * min(found.values()) > 0


def test_ratios_survive_an_unreliability_below_all_floats():
    # 2 of 40 fails with 40 q^39 p + q^40, and with 39 q^38 p + q^39 once one is down.
    system = ra.k_out_of_n(2, *range(40))
    assert ra.unreliability(system, q=1e-12) == 0
    assert ra.importance(system, q=1e-12, measure="raw")[0] == pytest.approx(39e12 / 40, rel=1e-11)
    assert ra.importance(system, q=1e-12, measure="fussell-vesely")[0] == pytest.approx(39 / 40)


def test_an_importance_that_all_but_cancels_keeps_its_sign():
    system = ra.from_expression("a ^ b")
    assert ra.importance(system, {"a": 0.3, "b": 0.5 + 2**-53})["a"] == -(2.0**-52)
    assert ra.importance(system, {"a": 0.3, "b": 0.5})["a"] == 0


def test_a_long_series_takes_one_pass():
    system = ra.series(*range(3000))
    birnbaum = ra.importance(system, q=1e-4)
    assert birnbaum[1234] == pytest.approx(math.exp(2999 * math.log1p(-1e-4)), rel=1e-14)
    share = ra.importance(system, q=1e-4, measure="fussell-vesely")[7]
    assert share == pytest.approx(-1e-4 / math.expm1(3000 * math.log1p(-1e-4)), rel=1e-14)


def test_fussell_vesely_of_all_terminals_is_that_of_the_minimal_cuts():
    network = ra.Network([*nx.petersen_graph().edges, (0, 1), (0, 10), (0, 10), (10, 11), (3, 3)])
    p = {name: Fraction(index + 1, 23) for index, name in enumerate(network.components)}
    in_logic = ra.series(network, ra.series())
    assert not isinstance(in_logic, ra.Network)
    found, expected = (ra.importance(s, p, measure="fussell-vesely") for s in (network, in_logic))
    assert found == expected


def test_fussell_vesely_of_a_long_cycle():
    # A cut is this link and any other.
    p, q, n = Fraction(99, 100), Fraction(1, 100), 500
    expected = q * (1 - p ** (n - 1)) / (1 - p**n - n * q * p ** (n - 1))
    found = ra.importance(ra.read(f"cycle:{n}"), q=0.01, measure="fussell-vesely")
    assert list(found.values()) == pytest.approx([float(expected)] * n, rel=1e-14)


def test_a_symbol_for_each_link_of_a_grid():
    grid = ra.read("grid:4x4")
    symbols, link = ra.symbols(grid), grid.components[12]
    point = {name: sympy.Rational(i + 1, 30) for i, name in enumerate(grid.components)}
    found = ra.importance(grid, symbols)[link].xreplace({symbols[n]: point[n] for n in point})
    assert found == ra.importance(grid, point)[link]


def test_many_symbols_keep_the_nesting():
    system = ra.parallel("x", ra.series(*(ra.parallel(f"a{i}", f"b{i}") for i in range(12))))
    symbols = ra.symbols(system)
    point = {name: sympy.Rational(i + 1, 30) for i, name in enumerate(system.components)}
    for measure in ("birnbaum", "rrw", "fussell-vesely"):
        found = ra.importance(system, symbols, measure=measure)
        expected = ra.importance(system, point, measure=measure)
        for name in ("x", "a3"):
            assert found[name].xreplace({symbols[n]: point[n] for n in point}) == expected[name]


@pytest.mark.parametrize("measure", MEASURES)
def test_arrays_give_arrays(measure):
    p = np.array([[0.1, 0.5], [0.9, 0.999]])
    found = ra.importance(BRIDGE, p, measure=measure)[2, 1]
    singly = [[ra.importance(BRIDGE, x, measure=measure)[1, 2] for x in row] for row in p]
    assert np.array_equal(found, singly)


def test_the_model_s_own_values_give_floats_unless_exact():
    line = ra.Network([(0, 1, {"p": "0.9"}), (1, 2, {"p": "0.8"})])
    assert ra.importance(line) == {(0, 1): 0.8, (1, 2): 0.9}
    assert ra.importance(line, exact=True)[0, 1] == Fraction(4, 5)
    assert ra.importance(BRIDGE, measure="barlow-proschan")[1, 2] == Fraction(1, 15)
    assert ra.importance(BRIDGE, measure="structural")[0, 1] == Fraction(3, 8)


def test_refusals():
    with pytest.raises(ra.InputError, match="did you mean 'birnbaum'"):
        ra.importance(BRIDGE, 0.9, measure="birnbam")
    with pytest.raises(ra.InputError, match="no probability"):
        ra.importance(BRIDGE)
    with pytest.raises(ra.NotApplicable, match="0/0"):
        ra.importance(BRIDGE, [0.5, 1.0], measure="criticality")
    with pytest.raises(ra.InputError, match="no component"):
        ra.joint_importance(BRIDGE, (0, 1), (0, 3), 0.9)
    with pytest.raises(ra.TooLarge, match="time limit"), ra.limits(seconds=0):
        ra.importance(BRIDGE, 0.9)


def test_derivatives_by_a_symbol():
    q = dict.fromkeys(BRIDGE.components, X) | {(1, 2): sympy.exp(-X * Y), (0, 1): 0.25}
    form = ra.reliability(BRIDGE, q=q)
    for symbol in (X, Y):
        expected = form.diff(symbol)
        assert sympy.expand(ra.derivative(BRIDGE, str(symbol), q=q) - expected) == 0
        found = ra.derivative(BRIDGE, symbol, q=q, at={X: 0.1, "y": 3})
        assert found == pytest.approx(float(expected.subs({X: 0.1, Y: 3})), rel=1e-13)
    # 1 - R = 2 x^2 + 2 x^3 + ...
    assert ra.derivative(BRIDGE, X, q=X, at={X: 1e-30}) == -4e-30
    assert ra.derivative(BRIDGE, Y, X) == 0


@pytest.mark.parametrize(
    ("symbol", "at", "message"),
    [
        ("xx", None, "no symbol 'xx'; did you mean 'x'"),
        (sympy.Symbol("x", positive=True), None, "different assumptions"),
        (2 * X, None, "not a sympy symbol"),
        (X, {}, "no value for 'x'"),
        (X, 0.5, "at must map"),
        (X, {X: 2}, "not between 0 and 1 at x = 2"),
    ],
)
def test_derivative_refusals(symbol, at, message):
    with pytest.raises(ra.InputError, match=message):
        ra.derivative(BRIDGE, symbol, X, at=at)
