import math
from fractions import Fraction
from itertools import combinations
from unittest import mock

import networkx as nx
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.bounds import METHODS, from_sets
from relalg.analysis.bounds.capped import enclose_capped
from relalg.analysis.bounds.rounding import enclose_in_floats, float_weights
from relalg.analysis.compiling import compile_system
from relalg.engine.capped.circuit import circuit_outline
from relalg.engine.capped.network import network_outline
from tests.logic_strategies import logic_systems
from tests.strategies import (
    enumerated_reliability,
    multigraphs,
    networks,
    probabilities,
    python_twin,
)

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])
P, Q = Fraction(9, 10), Fraction(1, 10)

few = settings(max_examples=settings().max_examples * 2 // 5)
monotone_systems = st.one_of(
    networks(most_components=8), logic_systems(monotone=True, networks=True)
)
any_systems = st.one_of(networks(most_components=8), logic_systems(networks=True))


@st.composite
def with_values(draw, systems, values=probabilities):
    system = draw(systems.filter(lambda system: system.components))
    return system, {name: draw(values) for name in system.components}


def corners(side):
    return ra.Network(nx.grid_2d_graph(side, side), [(0, 0), (side - 1, side - 1)])


def holds(result, exact):
    return 0 <= result.low <= exact <= result.high <= 1 and 1 - exact in result.unreliability


def no_exact_logic():
    return mock.patch("relalg.analysis.bounds.capped.compile_system", side_effect=ra.TooLarge)


@few
@given(with_values(monotone_systems), st.integers(1, 4))
def test_the_exact_value_is_inside_every_bound(case, k):
    system, p = case
    exact = enumerated_reliability(system, p)
    for method in METHODS:
        assert holds(ra.bounds(system, p, method=method), exact)
    for method in ("truncated", "bonferroni"):
        assert holds(ra.bounds(system, p, method=method, k=k), exact)
    assert ra.bounds(system, p).width == 0


@few
@given(with_values(monotone_systems, st.floats(0, 1)), st.sampled_from(METHODS))
def test_floats_hold_for_their_binary_and_their_decimal_value(case, method):
    system, q = case
    result = ra.bounds(system, q=q, method=method)
    assert isinstance(result.low, float)
    for read in (Fraction, lambda value: Fraction(str(value))):
        assert holds(result, enumerated_reliability(system, {n: 1 - read(q[n]) for n in q}))


@few
@given(with_values(any_systems), st.integers(0, 4))
def test_truncated_is_the_states_with_few_failures(case, k):
    system, p = case
    kept = works = 0
    for down in (d for size in range(k + 1) for d in combinations(system.components, size)):
        weight = math.prod(1 - p[name] if name in down else p[name] for name in p)
        kept += weight
        works += weight * system.works(set(p) - set(down))
    result = ra.bounds(system, p, method="truncated", k=k)
    assert (result.low, result.width) == (works, 1 - kept)


@few
@given(with_values(networks(7, 14)), st.integers(1, 3))
def test_any_cap_on_a_network_gives_a_bound(case, cap):
    network, p = case
    exact, values = ra.reliability(network, p), list(p.values())

    def check():
        outline = network_outline(network._topology, len(p))
        weights = outline.part_weights(float_weights(values))
        (low, high), is_whole = enclose_capped(outline, cap, weights, values)
        assert low <= exact <= high
        assert low == high or not is_whole

    check()
    with python_twin():
        check()


@few
@given(with_values(logic_systems(8, 10)), st.sampled_from([1, 2, 3, 256]))
def test_any_cap_on_a_circuit_gives_a_bound(case, cap):
    system, p = case
    values = list(p.values())
    if outline := circuit_outline(system._gates, system._positions, len(p)):
        (low, high), is_whole = enclose_capped(outline, cap, float_weights(values), values)
        assert low <= enumerated_reliability(system, p) <= high
        assert (is_whole or cap < 256) and (low == high or not is_whole)


@few
@given(with_values(any_systems, st.floats(0, 1).map(Fraction)))
def test_the_error_allowed_for_floats_is_enough(case):
    system, p = case
    low, high = enclose_in_floats(compile_system(system), list(p.values()))
    assert low <= enumerated_reliability(system, p) <= high <= low + 1e-12


@few
@given(with_values(monotone_systems))
def test_the_series_is_just_outside_the_listed_product(case):
    system, p = case
    listed = ra.bounds(system, p, method="path-cut")
    with mock.patch.object(from_sets, "MOST_EXACT_BITS", -1):
        series = ra.bounds(system, p, method="path-cut")
    assert 0 <= listed.low - series.low < 1e-11 and 0 <= series.high - listed.high < 1e-11


@pytest.mark.parametrize(
    ("options", "low", "high"),
    [
        ({"method": "min-max"}, P**2, 1 - Q**2),
        (
            {"method": "path-cut"},
            (1 - Q**2) ** 2 * (1 - Q**3) ** 2,
            1 - (1 - P**2) ** 2 * (1 - P**3) ** 2,
        ),
        ({"method": "bonferroni", "k": 1}, 1 - 2 * Q**2 - 2 * Q**3, 1),
        (
            {"method": "bonferroni"},
            1 - 2 * Q**2 - 2 * Q**3,
            1 - 2 * Q**2 - 2 * Q**3 + 5 * Q**4 + Q**5,
        ),
        ({"method": "bonferroni", "k": 9}, Fraction("0.97848"), Fraction("0.97848")),
        ({"method": "truncated", "k": 1}, P**5 + 5 * P**4 * Q, 1),
    ],
)
def test_the_bridge(options, low, high):
    result = ra.bounds(BRIDGE, P, **options)
    assert (result.low, result.high) == (low, high)


def test_truncated_takes_the_fewest_failures_that_give_the_width():
    two, three = (ra.bounds(BRIDGE, P, method="truncated", k=k) for k in (2, 3))
    assert ra.bounds(BRIDGE, P, method="truncated", width=two.width) == two
    assert ra.bounds(BRIDGE, P, method="truncated", width=two.width * P) == three
    assert ra.bounds(BRIDGE, P, method="truncated", width=0).width == 0


@pytest.mark.parametrize("method", METHODS)
def test_a_small_unreliability_keeps_its_digits(method):
    result = ra.bounds(BRIDGE, q=1e-30, method=method).unreliability
    assert result.low == pytest.approx(
        1e-60 if method == "min-max" else 2e-60, rel=1e-12, abs=0
    ) or (method == "path-cut" and 0 < result.low < 2e-60)
    assert result.high == pytest.approx(2e-30 if method == "min-max" else 2e-60, rel=1e-12, abs=0)


def test_a_wide_grid_is_narrowed_as_asked():
    result = ra.bounds(corners(20), 0.99, width=1e-6)
    assert result.width < 1e-6
    # To this precision only the corners fail, and a small grid has the same ones.
    assert ra.reliability(corners(6), 0.99) == pytest.approx(result.low, abs=1e-6)


def test_a_wide_grid_inside_logic():
    grid = corners(16)
    alone = ra.bounds(grid, Fraction(99, 100), width=1e-8)
    spared = ra.bounds(ra.parallel(grid, "radio"), Fraction(99, 100), width=1e-8)
    assert 0 < spared.width < 1e-8
    assert 1 - alone.unreliability.high / 100 <= spared.high
    assert spared.low <= 1 - alone.unreliability.low / 100


@pytest.mark.parametrize("combine", [ra.series, lambda *parts: ~ra.series(*parts)])
def test_the_doubt_about_an_inner_network_widens_the_right_side(combine):
    system = combine(corners(6), "power")
    result = ra.bounds(system, P, width=0.9)
    assert holds(result, ra.reliability(system, P)) and result.width > 0


@few
@given(with_values(multigraphs(6, 10).map(ra.Network)), st.booleans(), st.integers(0, 1))
def test_min_max_by_search_equals_min_max_by_sets(case, two_terminals, perfect):
    (whole, p), graph = case, case[0].graph
    terminals = list(graph)[:2] if two_terminals else None
    network = ra.Network(graph, terminals, perfect=whole.components[:perfect])
    p = {name: p[name] for name in network.components}
    searched = ra.bounds(network, p, method="min-max")
    with mock.patch.object(from_sets, "is_searchable", return_value=False):
        assert ra.bounds(network, p, method="min-max") == searched


def test_min_max_needs_no_diagram_of_a_wide_grid():
    result = ra.bounds(corners(25), P, method="min-max")
    assert (result.low, result.high) == (P**48, 1 - Q**2)


def test_path_cut_over_billions_of_sets():
    result = ra.bounds(corners(7), 0.99, method="path-cut")
    assert 0 < ra.reliability(corners(7), 0.99) - result.low < 1e-6


def test_a_limit_ends_the_narrowing_unless_a_width_was_asked_for():
    with mock.patch("relalg.engine.diagram.MOST_NODES", 20_000):
        result = ra.bounds(corners(9), 0.9)
        with pytest.raises(ra.TooLarge, match="the width came down to"):
            ra.bounds(corners(9), 0.9, width=1e-12)
    assert ra.reliability(corners(9), 0.9) in result and 0 < result.width < 0.5


def test_logic_that_does_not_compile_is_still_bounded():
    system = ra.from_paths(ra.minimal_paths(corners(3)))
    truncated = ra.bounds(system, P, method="truncated")
    with no_exact_logic():
        assert ra.bounds(system, P).low == ra.reliability(corners(3), P)
        assert ra.bounds(system, P, method="truncated") == truncated


@pytest.mark.parametrize("method", ["path-cut", "min-max", "bonferroni"])
def test_bounds_from_sets_need_a_monotone_system(method):
    with pytest.raises(ra.NotApplicable, match=f"{method}.*monotone"):
        ra.bounds(ra.from_expression("a & ~b"), 0.5, method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "minmax"}, "did you mean 'min-max'"),
        ({"k": 2}, "auto method takes no k"),
        ({"method": "path-cut", "width": 0.1}, "takes no width"),
        ({"method": "truncated", "k": 1, "width": 0.1}, "not both"),
        ({"method": "bonferroni", "k": 0}, "whole number from 1"),
        ({"width": -1}, "from 0"),
        ({"p": [0.5, 0.6]}, "not an array"),
        ({"p": sympy.Symbol("p")}, "takes numbers"),
        ({"p": 1.5}, "between 0 and 1"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ra.InputError, match=message):
        ra.bounds(BRIDGE, **{"p": 0.9} | options)


@pytest.mark.parametrize(
    ("options", "advice"),
    [({}, "from `simulate`"), ({"width": 0}, "greater width"), ({"method": "path-cut"}, "auto")],
)
def test_too_large_does_not_advise_what_has_just_failed(options, advice):
    grid = ra.read("grid:20x20")
    with pytest.raises(ra.TooLarge, match=advice) as caught, ra.limits(seconds=0):
        ra.bounds(grid, 0.9, **options)
    assert "`bounds`" not in str(caught.value)


def test_a_wide_grid_is_bounded_as_a_dual_and_with_links_given():
    grid, link = ra.read("grid:16x16"), (0, 1)
    # Nearly always it is a corner that is cut off: q^2 for each, or q with one link down.
    mirrored = ra.bounds(ra.dual(grid), 1e-5, width=1e-12)
    damaged = ra.bounds((grid | "spare").given(down=[link]), q=1e-5, width=1e-12)
    assert mirrored.high == pytest.approx(4e-10, rel=0.01, abs=0)
    assert damaged.unreliability.high == pytest.approx(1e-10, rel=0.01, abs=0)
