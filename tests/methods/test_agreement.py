"""Every method that applies gives what plain enumeration does, on systems of every kind."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.solvers import CLASSICAL_METHODS, METHODS
from relalg.methods.paths import paths_of
from tests.logic_strategies import logic_systems
from tests.strategies import (
    enumerated_counts,
    enumerated_reliability,
    multigraphs,
    networks,
    working_states,
)

FOR_ANY_SYSTEM = set(CLASSICAL_METHODS) - {"bipartite", "tutte"}


@st.composite
def path_systems(draw):
    paths = st.sets(st.sampled_from("abcdefgh"), min_size=1, max_size=4).map(sorted)
    build = draw(st.sampled_from([ra.from_paths, ra.from_cuts]))
    return build(draw(st.lists(paths, min_size=1, max_size=8)))


def methods_that_agree(system, random):
    """Each is held against enumeration, with a different rational for each component."""
    numerators = random.sample(range(102), len(system.components))
    p = {name: Fraction(n, 101) for name, n in zip(system.components, numerators, strict=True)}
    expected, counts = enumerated_reliability(system, p), enumerated_counts(system)
    agreed = set()
    for method in METHODS:
        try:
            assert ra.polynomial(system, method=method).counts == counts, method
            assert ra.reliability(system, p, exact=True, method=method) == expected, method
        except ra.NotApplicable:
            continue
        agreed.add(method)
    return agreed


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("hops", [False, True])
@given(data=st.data(), random=st.randoms(use_true_random=True))
def test_networks(directed, hops, data, random):
    network = data.draw(networks(most_components=8, directed=directed, hops=hops))
    expected = FOR_ANY_SYSTEM | (set() if network._topology.strongly else {"bipartite"})
    assert methods_that_agree(network, random) >= expected


@given(path_systems() | logic_systems(monotone=True), st.randoms(use_true_random=True))
def test_monotone_systems(system, random):
    assert methods_that_agree(system, random) >= FOR_ANY_SYSTEM


@given(logic_systems(networks=True), st.randoms(use_true_random=True))
def test_logic_with_negations_and_networks(system, random):
    assert methods_that_agree(system, random) >= FOR_ANY_SYSTEM


@given(multigraphs(most_edges=9), st.data())
def test_tutte_with_loops_bundles_and_perfect_edges(graph, data):
    edges = data.draw(st.permutations(ra.Network(graph).components))
    network = ra.Network(graph, perfect=edges[: data.draw(st.integers(0, 2))])
    assert ra.polynomial(network, method="tutte").counts == enumerated_counts(network)


@given(networks(most_components=8) | logic_systems(monotone=True, networks=True))
def test_the_paths_are_exactly_the_minimal_ones(system):
    states = set(working_states(system))
    minimal = [
        up
        for up in states
        if not up or states.isdisjoint(map(frozenset, combinations(up, len(up) - 1)))
    ]
    expected = [sum(1 << system.components.index(name) for name in up) for up in minimal]
    assert paths_of(system) == sorted(expected, key=lambda path: (path.bit_count(), path))
