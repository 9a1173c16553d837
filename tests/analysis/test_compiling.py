"""Compiled logic against plain enumeration, on both back ends of dd."""

from fractions import Fraction
from itertools import compress, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis import compiling
from relalg.engine.diagram import FIRST_NODE, WORKS
from tests.logic_strategies import back_end, logic_systems  # noqa: F401
from tests.strategies import enumerated_counts, enumerated_reliability, networks, working_states

any_system = st.one_of(logic_systems(), logic_systems(networks=True), networks(most_components=7))


@pytest.mark.usefixtures("back_end")
@given(logic_systems(networks=True), st.sampled_from(["auto", "bdd"]))
def test_logic_against_enumeration(system, method):
    assert ra.polynomial(system, method=method).counts == enumerated_counts(system)
    p = {name: Fraction(index + 1, index + 3) for index, name in enumerate(system.components)}
    expected = enumerated_reliability(system, p)
    assert ra.reliability(system, p, method=method) == expected
    floats = {name: float(value) for name, value in p.items()}
    assert ra.unreliability(system, floats, method=method) == pytest.approx(1 - expected)


@pytest.mark.usefixtures("back_end")
@given(networks(most_components=8))
def test_the_bdd_method_takes_networks_without_the_frontier_method(network):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiling, "compile_topology", None)
        assert ra.polynomial(network, method="bdd").counts == enumerated_counts(network)


@given(any_system)
def test_the_whole_diagram_is_the_structure_function_and_is_reduced(system):
    diagram, order = compiling.whole_diagram(system)
    nodes = [
        (system.components[position], low, high)
        for position, level in zip(order, diagram.levels, strict=True)
        for low, high in zip(*level, strict=True)
    ]
    assert len(set(nodes)) == len(nodes)
    assert all(low != high for _, low, high in nodes)
    states = set(working_states(system))
    for flags in product([False, True], repeat=len(system.components)):
        up, node = frozenset(compress(system.components, flags)), diagram.root
        while node >= FIRST_NODE:
            name, low, high = nodes[node - FIRST_NODE]
            node = high if name in up else low
        assert (node == WORKS) == (up in states)
    relevant = {name for name in system.components for up in states if up ^ {name} not in states}
    assert {system.components[position] for position in order} == relevant


@given(logic_systems(networks=True))
def test_a_harmful_component_is_found_whenever_there_is_one(system):
    states = set(working_states(system))
    harmful = {name for name in system.components for up in states if up | {name} not in states}
    position = compiling.harmful_component(system)
    assert (position is None) if not harmful else (system.components[position] in harmful)


def test_monotone_is_a_matter_of_the_function_and_not_of_its_gates():
    a = ra.series("a")
    compiling.require_monotone(a | (~a & "b"), "a signature")
    # Repairing `a` does harm in one state of 2^61, and good in nearly half.
    rare = ra.series(*(f"x{index}" for index in range(60)))
    system = (a & ~rare & "b") | (~a & rare & "b") | (rare & "c")
    with pytest.raises(ra.NotApplicable, match="a signature needs a monotone system"):
        compiling.require_monotone(system, "a signature")


def test_a_terminal_cut_off_inside_a_part_fails_that_part_alone():
    ring = ra.Network(nx.cycle_graph(4))
    fails = 1 - ra.reliability(ring, "1/3")
    assert ra.reliability(ring | "spare", "1/3") == 1 - fails * Fraction(2, 3)
    assert ra.reliability(~ring, "1/3") == fails


def test_a_module_that_turns_out_not_to_matter_leaves_the_counts_right():
    a, b = ra.series("a"), ra.series("b")
    never = (a | b) & (~a | b) & (a | ~b) & (~a | ~b)
    system = (ra.k_out_of_n(2, "x", "y", "z") & never) | "c"
    assert ra.polynomial(system).counts == (0, 1, 5, 10, 10, 5, 1)
