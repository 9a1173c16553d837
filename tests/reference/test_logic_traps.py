"""Mistakes that tools for Boolean reliability are known to make. Values are derived by hand."""

from fractions import Fraction

import pytest

import relalg as ra
from relalg.model.logic import LogicBuilder
from tests.logic_strategies import back_end  # noqa: F401

pytestmark = pytest.mark.usefixtures("back_end")


@pytest.fixture
def gates():
    return LogicBuilder()


def top_probability(gates, top, q):
    return ra.unreliability(gates.fault_tree(top, "top"), q=q)


def test_repeated_event(gates):
    a, b, c = map(gates.component, "abc")
    top = gates.all_of([gates.any_of([a, b]), gates.any_of([a, c])])
    assert top_probability(gates, top, "1/10") == Fraction(109, 1000)


def test_house_events(gates):
    a, b, c = map(gates.component, "abc")
    pairs = [(gates.constant(True), a), (gates.constant(False), b), (a, c)]
    assert top_probability(gates, gates.any_of(map(gates.all_of, pairs)), "0.1") == Fraction(1, 10)


def test_always_true(gates):
    a, b = map(gates.component, "ab")
    top = gates.any_of([gates.all_of([a, b]), gates.negation(a), gates.negation(b)])
    assert top_probability(gates, top, 0.3) == 1


def test_probability_without_cut_sets(gates):
    pairs = [gates.any_of(gates.component((side, i)) for side in "ab") for i in range(60)]
    assert top_probability(gates, gates.all_of(pairs), "1/2") == Fraction(3, 4) ** 60


def test_long_formulas(gates):
    top = gates.any_of(map(gates.component, range(5000)))
    assert top_probability(gates, top, "1/1000") == 1 - Fraction(999, 1000) ** 5000


@pytest.mark.parametrize("lookalikes", [("0", "True"), (0, True)])
def test_names_that_look_like_something_else(lookalikes):
    system = ra.series(*lookalikes, "pump A", "p", "E", "I")
    assert ra.reliability(system, "1/2") == Fraction(1, 64)
    assert len(set(ra.symbols(system).values())) == 6
    assert len(ra.to_sympy(system).free_symbols) == 6
    assert len(ra.to_bdd(system).support) == len(ra.to_pyeda(system).support) == 6


def test_big_counts():
    counts = ra.polynomial(ra.k_out_of_n(100, *range(200))).counts
    assert counts[99:101] == (0, 90548514656103281165404177077484163874504589675413336841320)


def test_cancellation():
    bridge = ra.from_paths(map(list, ["ad", "be", "ace", "bcd"]))
    expected = pytest.approx(2.000000000002e-24, rel=1e-12, abs=0)
    assert ra.unreliability(bridge, q=1e-12) == expected
    assert ra.reliability(~bridge, q=1e-12) == expected
