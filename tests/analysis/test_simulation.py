import math
import multiprocessing
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from fractions import Fraction
from itertools import compress, product

import networkx as nx
import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.simulation.confidence import clopper_pearson
from relalg.engine.sampling.bitwise import from_bits, to_bits, working
from relalg.engine.sampling.repairs import NOT_HELD, critical_turns, log_weights
from relalg.model.logic import as_logic
from tests.logic_strategies import logic_systems
from tests.strategies import multigraphs, networks, python_twin

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])

few = settings(max_examples=settings().max_examples // 2)


def between_some_nodes(graph):
    terminals = list(graph)[: 2 + len(graph.edges) % 3]
    return ra.Network(graph, terminals, perfect=ra.Network(graph).components[: len(graph) % 2])


def random_orders(system, seed, size):
    return np.argsort(np.random.default_rng(seed).random((size, len(system.components))), axis=1)


def critical_turns_one_by_one(system, order):
    up, since = set(), {}
    for turn, arriving in enumerate(order):
        since = {i: turn for i in order if system._works(up | {i})} | since
        up |= {arriving} - since.keys()
    return [since.get(component, NOT_HELD) for component in order]


@few
@given(st.one_of(networks(most_components=7), logic_systems(networks=True)))
def test_all_states_at_once_equal_one_at_a_time(system):
    states = list(product([False, True], repeat=len(system.components)))
    bits = working(as_logic(system), to_bits(np.array(states, bool).T), len(states))
    expected = [system.works(compress(system.components, state)) for state in states]
    assert from_bits(bits, len(states)).tolist() == expected


@few
@given(st.one_of(networks(), logic_systems(monotone=True, networks=True)), st.integers(0, 99))
def test_critical_turns_follow_their_definition(system, seed):
    assume(system.components and not system.works([]))
    orders = random_orders(system, seed, 4)
    expected = [critical_turns_one_by_one(system, order) for order in orders.tolist()]
    assert critical_turns(system, orders).tolist() == expected


@given(st.one_of(networks(7, 16), multigraphs(8, 16).map(between_some_nodes)), st.integers(0, 99))
def test_the_kernel_equals_its_twin(network, seed):
    assume(network.components and not network.works([]))
    orders = random_orders(network, seed, 20)
    random = np.random.default_rng(seed)
    rates, clocks = random.uniform(0.1, 4, orders.shape[1]), random.exponential(size=orders.shape)
    expected = log_weights(network, rates, orders, clocks)
    with python_twin():
        assert log_weights(network, rates, orders, clocks) == pytest.approx(expected)


@pytest.mark.parametrize(("count", "samples"), [(0, 1), (1, 1), (0, 50), (3, 20), (150, 400)])
@pytest.mark.parametrize("confidence", [0.5, 0.95, 0.999999])
def test_clopper_pearson_leaves_the_stated_tails(count, samples, confidence):
    def chance(counts, p):
        p = Fraction(p)
        return sum(math.comb(samples, k) * p**k * (1 - p) ** (samples - k) for k in counts)

    low, high = clopper_pearson(count, samples, confidence)
    tail = pytest.approx((1 - confidence) / 2, rel=1e-6)
    assert chance(range(count, samples + 1), low) == tail if count else low == 0
    assert chance(range(count + 1), high) == tail if count < samples else high == 1


def test_no_failure_in_plain_sampling_still_gives_an_interval():
    result = ra.simulate(BRIDGE, q=1e-9, samples=1000, seed=0, method="plain")
    assert (result.value, result.high, result.unreliability.low) == (1, 1, 0)
    assert result.unreliability.high == pytest.approx(1 - 0.025 ** (1 / 1000))


@pytest.mark.parametrize(
    ("system", "q", "method"),
    [
        (BRIDGE, 0.2, "plain"),
        (BRIDGE, 0.01, "plain"),
        (BRIDGE, 0.99, "plain"),
        (BRIDGE, 0.5, "permutation"),
        (BRIDGE, 1e-9, "permutation"),
        (ra.read("petersen"), 1e-4, "permutation"),
        (ra.read("cycle:30"), 1e-9, "permutation"),
    ],
)
def test_intervals_cover_as_often_as_stated(system, q, method):
    exact = ra.unreliability(system, q=q)
    runs = [ra.simulate(system, q=q, samples=2000, seed=s, method=method) for s in range(100)]
    assert sum(exact in run.unreliability for run in runs) >= 92
    assert sum(1 - exact in run for run in runs) >= 92


@pytest.mark.parametrize("q", [1e-7, 1e-8, 1e-12])
def test_the_interval_holds_the_float_that_reliability_gives(q):
    grid = ra.read("grid:5x5")
    assert ra.reliability(grid, q=q) in ra.simulate(grid, q=q, samples=2000, seed=0)


@pytest.mark.parametrize("terminals", [None, [(0, 0), (7, 7)]])
def test_a_very_reliable_grid(terminals):
    grid = ra.Network(nx.grid_2d_graph(8, 8), terminals)
    result = ra.simulate(grid, q=1e-4, seed=1)
    assert result.method == "permutation"
    assert result.unreliability.value == pytest.approx(ra.unreliability(grid, q=1e-4), rel=0.05)


@pytest.mark.parametrize(
    "system",
    [
        ra.Network(nx.grid_2d_graph(3, 3), [(0, 0), (2, 2)], failing="both", perfect=[(0, 0)]),
        ra.Network(nx.DiGraph(nx.cycle_graph(4))),
        ra.Network(nx.petersen_graph(), [0, 7], max_hops=3),
        ra.series(ra.k_out_of_n(2, *"abc"), ra.parallel(*"ad")),
        ra.k_out_of_n(4, *range(9)),
    ],
)
def test_rare_failures_of_every_kind_of_system(system):
    q = {name: 10.0 ** -(5 + index % 3) for index, name in enumerate(system.components)}
    result = ra.simulate(system, q=q, samples=20_000, seed=3).unreliability
    assert result.value == pytest.approx(ra.unreliability(system, q=q), rel=0.1, abs=0)


def test_sure_components_and_sure_systems():
    q = dict.fromkeys(BRIDGE.components, 1e-8) | {(0, 1): 0, (2, 3): 1}
    assert ra.simulate(BRIDGE, q=q, seed=0).unreliability.value == pytest.approx(1e-8, rel=0.02)
    assert ra.simulate(BRIDGE, 1, seed=0).low == 1
    assert ra.simulate(BRIDGE, 0, seed=0, method="permutation").high == 0


def test_an_unreliability_below_any_float_is_not_called_zero():
    result = ra.simulate(BRIDGE, q=Fraction(1, 10**400), seed=0)
    assert result.unreliability.high > 0 and result.low < 1


def test_too_few_effective_samples_are_not_trusted():
    grid = ra.Network(nx.grid_2d_graph(9, 9), [(3, 3), (5, 5)])
    assert ra.simulate(grid, q=1e-6, samples=100, seed=0).method == "plain"
    with pytest.raises(ra.NotApplicable, match="outweigh"):
        ra.simulate(grid, q=1e-6, samples=100, seed=0, method="permutation")


def test_a_system_that_is_not_monotone_is_sampled_plainly():
    system = ra.from_expression("a & ~b")
    assert 0.09 in ra.simulate(system, 0.9, seed=0, confidence=0.999)
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.simulate(system, 0.9, method="permutation")


def test_the_seed_repeats_a_run():
    first = ra.simulate(BRIDGE, 0.5)
    assert ra.simulate(BRIDGE, 0.5, seed=first.seed) == first
    assert ra.simulate(BRIDGE, 0.5, seed=1).value != ra.simulate(BRIDGE, 0.5, seed=2).value


def both_methods(executor):
    return [
        ra.simulate(BRIDGE, q=q, samples=n, seed=7, executor=executor)
        for q, n in [(0.3, 3e5), (1e-6, 5e4)]
    ]


def test_the_result_does_not_depend_on_the_workers():
    expected = both_methods(None)
    spawn = multiprocessing.get_context("spawn")
    for executor in (ThreadPoolExecutor(1), ThreadPoolExecutor(3), ProcessPoolExecutor(2, spawn)):
        with executor:
            assert both_methods(executor) == expected


def test_the_time_limit_holds_with_and_without_workers():
    with ThreadPoolExecutor(2) as pool:
        for executor in (None, pool):
            with (
                pytest.raises(ra.TooLarge, match=r"time limit.*fewer samples$"),
                ra.limits(seconds=0.1),
            ):
                ra.simulate(BRIDGE, 0.5, samples=10**30, executor=executor)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"samples": 0}, "samples must be a whole number from 1"),
        ({"samples": 2.5}, "samples must be a whole number"),
        ({"seed": -1}, "seed must be a whole number"),
        ({"confidence": 95}, "between 0 and 1"),
        ({"confidence": 1}, "between 0 and 1"),
        ({"method": "crude"}, "unknown method"),
        ({"executor": 4}, "executor must be"),
        ({"executor": ThreadPoolExecutor}, "executor must be"),
    ],
)
def test_refusals(options, message):
    with pytest.raises(ra.InputError, match=message):
        ra.simulate(BRIDGE, 0.5, **options)
