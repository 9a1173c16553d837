import math
import pickle
import warnings
from itertools import islice

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.analysis.compiling import whole_diagram
from relalg.engine.minimal_sets import minimal_sets
from relalg.model.logic import LogicBuilder
from tests.logic_strategies import logic_systems
from tests.strategies import networks, python_twin, working_states

BRIDGE = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], [0, 3])

few = settings(max_examples=settings().max_examples // 2)
monotone_systems = st.one_of(
    networks(most_components=8), logic_systems(monotone=True, networks=True)
)


def minimal(sets):
    kept = []
    for members in sorted(sets, key=len):
        if not any(smaller <= members for smaller in kept):
            kept.append(members)
    return set(kept)


def subsets(names):
    return list(working_states(ra.k_out_of_n(0, *names))) if names else [frozenset()]


def brute_cuts(system):
    everything = frozenset(system.components)
    return minimal(
        down for down in subsets(system.components) if not system.works(everything - down)
    )


def check_family(family, expected, system):
    listed = list(family)
    sizes = [len(members) for members in listed]
    assert set(listed) == expected
    assert sizes == sorted(map(len, expected))
    assert family.count() == len(family) == len(expected)
    assert list(family.count_by_size().items()) == [(s, sizes.count(s)) for s in sorted(set(sizes))]
    assert bool(family) == bool(expected)
    assert {members for members in subsets(system.components) if members in family} == expected


def corners(side):
    return ra.Network(nx.grid_2d_graph(side, side), [(0, 0), (side - 1, side - 1)])


@few
@given(monotone_systems)
def test_sets_equal_brute_force(system):
    check_family(ra.minimal_paths(system), minimal(working_states(system)), system)
    check_family(ra.minimal_cuts(system), brute_cuts(system), system)


@few
@given(logic_systems())
def test_cuts_of_any_logic_are_its_minimal_failing_sets_and_warn_unless_monotone(system):
    states = set(working_states(system))
    monotone = all(up | {name} in states for up in states for name in system.components)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        cuts = ra.minimal_cuts(system)
    check_family(cuts, brute_cuts(system), system)
    assert cuts.negations_dropped == (not monotone)
    assert ["negated events are dropped" in str(w.message) for w in caught] == [True] * (
        not monotone
    )


@few
@given(st.lists(st.frozensets(st.sampled_from("abcdefg"), max_size=4), max_size=8))
def test_paths_to_cuts_and_back_is_the_identity(sets):
    cuts = ra.minimal_cuts(ra.from_paths(sets))
    assert set(ra.minimal_paths(ra.from_cuts(cuts))) == minimal(sets)


@few
@given(networks())
def test_a_network_its_paths_and_its_cuts_give_one_polynomial(network):
    expected = ra.polynomial(network)
    assert ra.polynomial(ra.from_paths(ra.minimal_paths(network))) == expected
    assert ra.polynomial(ra.from_cuts(ra.minimal_cuts(network))) == expected


@few
@given(st.one_of(networks(7, 14), logic_systems(10, 12)), st.booleans())
def test_the_kernel_equals_its_twin(system, cuts):
    diagram, _ = whole_diagram(system)

    def built():
        family = minimal_sets(diagram, cuts=cuts, monotone=isinstance(system, ra.Network))
        return family.root, [[side.tolist() for side in level] for level in family.levels]

    expected = built()
    with python_twin():
        assert built() == expected


# OEIS A007764.
@pytest.mark.parametrize(("side", "count"), [(3, 12), (5, 8512), (8, 789_360_053_252)])
def test_simple_paths_across_a_grid(side, count):
    paths = ra.minimal_paths(corners(side))
    assert paths.count() == count
    shortest = 2 * (side - 1)
    assert next(iter(paths.count_by_size().items())) == (shortest, math.comb(shortest, side - 1))
    assert {len(path) for path in islice(paths, 6)} == {shortest}


def test_spanning_trees_and_bonds_of_a_complete_graph():
    network = ra.read("complete:8")
    assert ra.minimal_paths(network).count_by_size() == {7: 8**6}
    assert ra.minimal_cuts(network).count_by_size() == {7: 8, 12: 28, 15: 56, 16: 35}


# The table of the Aralia data set (openpra-org/aralia-fault-tree-dataset, README).
@pytest.mark.parametrize(
    ("name", "count"), [("baobab1", 46188), ("baobab2", 4805), ("chinese", 392)]
)
def test_aralia_cut_sets(data_folder, name, count):
    (file,) = (data_folder / "aralia").rglob(f"{name}.xml")
    assert ra.minimal_cuts(ra.read(file)).count() == count


def test_an_unreachable_target_has_no_path_and_the_empty_cut():
    network = ra.Network(nx.DiGraph(["ab", "bc"]), ["c", "a"])
    assert (list(ra.minimal_paths(network)), list(ra.minimal_cuts(network))) == ([], [frozenset()])


def test_house_events():
    tree = LogicBuilder()
    a, b, c = map(tree.component, "abc")
    branches = [(tree.constant(True), a), (tree.constant(False), b), (a, c)]
    system = tree.fault_tree(tree.any_of(map(tree.all_of, branches)), "top")
    assert list(ra.minimal_cuts(system)) == [{"a"}]


def test_a_top_event_that_always_occurs_has_the_empty_cut():
    assert list(ra.minimal_cuts(ra.from_expression("(a | b) & ~a & ~b"))) == [frozenset()]


def test_cut_sets_beyond_listing_are_counted():
    cuts = ra.minimal_cuts(ra.parallel(*(ra.series(f"a{i}", f"b{i}") for i in range(60))))
    assert (cuts.count(), cuts.count_by_size()) == (2**60, {60: 2**60})
    assert next(iter(cuts)) in cuts


def test_len_refuses_what_it_cannot_tell():
    paths = ra.minimal_paths(ra.k_out_of_n(50, *map(str, range(100))))
    assert paths.count() == math.comb(100, 50)
    with pytest.raises(ra.TooLarge, match="use count"):
        len(paths)


def test_thousands_of_levels_need_no_recursion():
    network = ra.Network(nx.cycle_graph(1500))
    with python_twin():
        cuts = ra.minimal_cuts(network)
    assert cuts.count_by_size() == {2: math.comb(1500, 2)}
    assert ra.minimal_cuts(ra.series(*map(str, range(5000)))).count_by_size() == {1: 5000}


def test_paths_need_a_monotone_system():
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.minimal_paths(ra.from_expression("a & ~b"))


def test_membership_takes_other_names_and_any_value():
    cuts = ra.minimal_cuts(BRIDGE)
    assert [(1, 0), (2, 0)] in cuts
    assert not any(value in cuts for value in ([(0, 1), "nothing"], "text", 5, [[1]]))


def test_a_family_can_be_pickled_and_iterated_again():
    paths = ra.minimal_paths(BRIDGE)
    assert list(paths) == list(paths) == list(pickle.loads(pickle.dumps(paths)))
    assert repr(paths) == "<SetFamily: 4 sets>"


def test_limits_hold_while_building_and_while_listing():
    diagram, _ = whole_diagram(corners(7))
    with pytest.raises(ra.TooLarge, match="minimal sets"), ra.limits(memory=2**16):
        minimal_sets(diagram, cuts=False, monotone=True)
    paths = ra.minimal_paths(corners(7))
    with pytest.raises(ra.TooLarge, match="time limit"), ra.limits(seconds=0.2):
        sum(1 for _ in paths)


def test_a_family_compares_and_combines_as_a_set():
    vote = ra.k_out_of_n(2, *"abc")
    pairs = {frozenset("ab"), frozenset("ac"), frozenset("bc")}
    assert pairs == ra.minimal_paths(vote) == ra.minimal_cuts(vote)
    assert ra.minimal_paths(vote) != ra.minimal_paths(ra.parallel(*"abc"))
    assert ra.minimal_paths(vote) - ra.minimal_paths(ra.series(*"ab")) == pairs - {frozenset("ab")}
