import math
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy import exp

import relalg as ra
from tests.logic_strategies import logic_systems
from tests.strategies import enumerated_reliability, networks

T, A, B, ETA, BETA = sympy.symbols("t a b eta beta")
BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
ONE, PAIR = ra.series("x"), ra.parallel("x", "y")

systems = networks(most_components=7) | logic_systems(6, monotone=True, networks=True)
rates = st.sampled_from([0, 1, 2, 3, Fraction(1, 7), Fraction(1, 10**9), 10**6]).map(Fraction)


def markov_mttf(system, rate):
    """The mean wait for the next failure, and then the mean life of what is left."""

    @cache
    def life(up):
        if not system.works(up):
            return 0
        if not (total := sum(rate[name] for name in up)):
            return math.inf
        return (1 + sum(rate[name] * life(up - {name}) for name in up if rate[name])) / total

    return life(frozenset(system.components))


@settings(max_examples=settings().max_examples // 2)
@given(systems.filter(lambda system: system.components), st.data())
def test_mttf_is_that_of_the_markov_chain(system, data):
    rate = {name: data.draw(rates) for name in system.components}
    expected = markov_mttf(system, rate)
    assert ra.mttf(system, rate) == expected
    floats = {name: float(value) for name, value in rate.items()}
    assert ra.mttf(system, floats) == pytest.approx(float(expected), rel=1e-12, abs=0)
    units = {name: data.draw(st.sampled_from([A, B, A + B])) for name in rate}
    found = ra.mttf(system, {name: rate[name] * units[name] for name in rate})
    numbers = {name: rate[name] * int(units[name].subs({A: 2, B: 5})) for name in rate}
    assert found.subs({A: 2, B: 5}) == sympy.sympify(markov_mttf(system, numbers))


def test_mttf_is_typed_as_its_rates_are():
    assert ra.mttf(BRIDGE, A) == 49 / (60 * A)
    assert ra.mttf(BRIDGE, "0.001") == ra.mttf(BRIDGE, 0.001, exact=True) == Fraction(2450, 3)
    assert ra.mttf(BRIDGE, 0.001) == 2450 / 3
    assert ra.mttf(PAIR, {"x": A, "y": B}) == 1 / A + 1 / B - 1 / (A + B)


def test_many_rates_that_are_multiples_of_one_stay_in_reach():
    system = ra.parallel(*range(1, 61))
    exact = ra.mttf(system, {name: name for name in system.components})
    floats = ra.mttf(system, {name: float(name) for name in system.components})
    assert floats == pytest.approx(float(exact), rel=1e-12)
    with pytest.raises(ra.TooLarge, match="give the rates as floats"):
        ra.mttf(system, {name: 2**name for name in system.components})


@pytest.mark.parametrize(
    ("law", "mean"),
    [
        (exp(-((T / 1000) ** 2.5)), 1000 * math.gamma(1.4)),
        (exp(-((T * 10**9) ** 0.3)), 1e-9 * math.gamma(1 + 1 / 0.3)),
        (exp(-T / 10**40), 1e40),
        (exp(-3 * T) * (1 + 3 * T), 2 / 3),
        (exp(-T) / 2 + exp(-T / 10**6) / 2, 500000.5),
        (0.999**T, -1 / math.log1p(-0.001)),
        (sympy.Max(0, 1 - T / 7), 3.5),
        (sympy.Piecewise((1, T < 100), (0, True)), 100),
        ((1 + T) ** -1.5, 2),
        (sympy.erfc(sympy.log(T) / sympy.sqrt(2)) / 2, math.exp(0.5)),
        (exp(1 - exp(T)), float(sympy.E * sympy.E1(1))),
    ],
    ids=str,
)
def test_the_mean_of_a_law_is_its_known_one(law, mean):
    assert ra.mttf(ONE, p=law) == pytest.approx(mean, rel=1e-12, abs=0)


def test_weibull_laws_of_one_shape_have_a_formula():
    found = ra.mttf(PAIR, q=1 - exp(-((T / ETA) ** BETA)))
    assert sympy.expand(found - ETA * sympy.gamma(1 + 1 / BETA) * (2 - 2 ** (-1 / BETA))) == 0
    laws = {"x": exp(-((T / ETA) ** 2)), "y": exp(-A * T**2)}
    numbers = {name: law.subs({ETA: 3, A: 5}) for name, law in laws.items()}
    found = ra.mttf(PAIR, p=laws).subs({ETA: 3, A: 5})
    assert float(found) == pytest.approx(ra.mttf(PAIR, p=numbers), rel=1e-12)
    assert ra.mttf(BRIDGE, p=exp(-A * B), time="b") == 49 / (60 * A)


def test_a_fitted_shape_loses_nothing_among_large_coefficients():
    system, law = ra.parallel(*range(150)), exp(-((T / ETA) ** 1.23456789))
    expected = ra.mttf(system, p=law.subs(ETA, 8760))
    assert float(ra.mttf(system, p=law).subs(ETA, 8760)) == pytest.approx(expected, rel=1e-12)


def test_a_system_that_may_never_fail_lasts_for_ever():
    assert ra.mttf(PAIR, p={"x": exp(-T), "y": 0.5}) == math.inf
    assert ra.mttf(PAIR, {"x": A, "y": 0}) is sympy.oo


@pytest.mark.parametrize(
    ("options", "error", "message"),
    [
        ({}, ra.InputError, "either a failure rate"),
        ({"rate": -1}, ra.InputError, "not a finite number from 0"),
        ({"rate": math.nan}, ra.InputError, "not a finite number from 0"),
        ({"rate": {"x": 1}}, ra.InputError, "is given for 'y'"),
        ({"rate": {"x": 1, "y": "soon"}}, ra.InputError, "component 'y'"),
        ({"p": 1 - exp(-T)}, ra.InputError, "rises"),
        ({"p": 1 - T}, ra.InputError, "not between 0 and 1"),
        ({"p": exp(-A)}, ra.InputError, "no symbol 't'"),
        ({"p": 1 / (1 + T)}, ra.NotApplicable, "falls so slowly"),
        ({"p": {"x": exp(-A * T), "y": exp(-(T**2))}}, ra.NotApplicable, "a number for 'a'"),
    ],
)
def test_mttf_refusals(options, error, message):
    with pytest.raises(error, match=message):
        ra.mttf(PAIR, **options)


def test_a_law_is_not_taken_for_a_rate():
    with pytest.raises(ra.InputError, match="changes with the time t; give a law of life as p="):
        ra.mttf(PAIR, exp(-A * T))
    assert ra.mttf(PAIR, T, time="s") == 3 / (2 * T)


def test_rates_of_any_two_sizes():
    rates = {"a": 1e-300, "b": 1e300}
    assert ra.mttf(ra.parallel("a", "b"), rates) == pytest.approx(1e300, rel=1e-13)
    assert ra.mttf(ra.series("a", "b"), rates) == pytest.approx(1e-300, rel=1e-13, abs=0)


def test_time_needs_a_monotone_system():
    system = ra.from_expression("a ^ b")
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.mttf(system, 1)
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.hazard_rate(system, exp(-T))


def test_the_hazard_rate_of_a_pair():
    expected = 2 * A * (1 - exp(-A * T)) / (2 - exp(-A * T))
    assert sympy.simplify(ra.hazard_rate(PAIR, exp(-A * T)) - expected) == 0
    times = np.array([0, 1e-30, 0.5, 2000])
    found = ra.hazard_rate(PAIR, exp(-T), at=times)
    assert found == pytest.approx(-2 * np.expm1(-times) / (2 - np.exp(-times)), rel=1e-15, abs=0)


def test_hazard_rates_at_given_times_are_those_of_the_formula():
    laws = dict.fromkeys(BRIDGE.components, exp(-((T / 50) ** 1.5))) | {(1, 2): 1 / (1 + T)}
    formula = ra.hazard_rate(BRIDGE, laws)
    for time in (1, 40, 900):
        expected = float(formula.evalf(30, subs={T: time}))
        assert ra.hazard_rate(BRIDGE, laws, at=time) == pytest.approx(expected, rel=1e-12)
    assert ra.hazard_rate(BRIDGE, laws, at=0) == 0


@pytest.mark.parametrize(
    ("law", "time", "error", "message"),
    [
        (exp(-A * T), 1, ra.InputError, "a number for 'a'"),
        (exp(-T), -1, ra.InputError, "negative"),
        (1 - exp(-T), 1, ra.InputError, "rises at t = 1"),
        (1 - T, 1, ra.NotApplicable, "no hazard rate at t = 1"),
        (exp(-sympy.sqrt(T)), 0, ra.NotApplicable, "no hazard rate at t = 0"),
    ],
)
def test_hazard_rate_refusals(law, time, error, message):
    with pytest.raises(error, match=message):
        ra.hazard_rate(BRIDGE, law, at=time)


def test_availability():
    failure = dict(zip(BRIDGE.components, range(5), strict=True))
    expected = enumerated_reliability(BRIDGE, {n: Fraction(9, 9 + r) for n, r in failure.items()})
    assert ra.availability(BRIDGE, failure, 9) == expected
    assert ra.unavailability(BRIDGE, failure, A).subs(A, 9) == 1 - expected
    assert ra.unavailability(PAIR, 1e-20, 1.0) == pytest.approx(1e-40, rel=1e-15, abs=0)
    assert ra.availability(ra.from_expression("a ^ b"), 1, 3) == Fraction(3, 8)
    with pytest.raises(ra.InputError, match="neither fails nor is repaired"):
        ra.availability(PAIR, 0, 0)
