import math
import pickle
from fractions import Fraction
from itertools import compress, product

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import relalg as ra
from tests.logic_strategies import fewer, logic_systems
from tests.strategies import working_states

families = st.lists(st.sets(st.sampled_from("abcde")), max_size=5)


def states(system):
    return set(working_states(system))


def states_where(names, rule):
    rows = product([False, True], repeat=len(names))
    return {frozenset(compress(names, row)) for row in rows if rule(row)}


@fewer
@given(families)
def test_paths_and_cuts(sets):
    names = sorted(set().union(*sets))
    everything = states_where(names, lambda row: True)
    assert states(ra.from_paths(sets)) == {up for up in everything if any(s <= up for s in sets)}
    assert states(ra.from_cuts(sets)) == {up for up in everything if all(s & up for s in sets)}


def test_components_come_in_the_order_of_first_mention():
    assert ra.series("z", ra.parallel("b", "z", "a"), "c").components == ("z", "b", "a", "c")
    assert ra.from_paths({frozenset("dc"), frozenset("ba")}).components == tuple("abcd")


@pytest.mark.parametrize(("k", "n"), [(k, n) for n in range(5) for k in range(n + 2)])
def test_k_out_of_n(k, n):
    counts = ra.polynomial(ra.k_out_of_n(k, *range(n))).counts
    assert counts == tuple(math.comb(n, up) * (up >= k) for up in range(n + 1))


@fewer
@given(st.integers(1, 7), st.integers(1, 6), st.sampled_from("FG"), st.booleans())
def test_consecutive(k, n, kind, circular):
    def has_run(row):
        text = "".join("G" if works else "F" for works in row)
        return k <= n and kind * k in text * (1 + circular)

    system = ra.consecutive_k_out_of_n(k, *range(n), kind=kind, circular=circular)
    assert states(system) == states_where(range(n), lambda row: has_run(row) == (kind == "G"))


@fewer
@given(st.lists(st.fractions(0, 5, max_denominator=4), max_size=6), st.fractions(-1, 12))
def test_weighted_voting(weights, threshold):
    system = ra.weighted_voting(threshold, enumerate(weights))
    expected = states_where(range(len(weights)), lambda r: sum(compress(weights, r)) >= threshold)
    assert states(system) == expected
    assert ra.reliability(system, "1/2") == Fraction(len(expected), 2 ** len(weights))


def test_weights_are_exact_at_any_size():
    assert ra.weighted_voting(0.8, {"a": 0.1, "b": 0.7}).works(["a", "b"])
    system = ra.weighted_voting(10**30 + 1, {"a": 10**30, "b": 10**30 - 1, "c": 1})
    assert ra.polynomial(system).counts == (0, 0, 2, 1)


@fewer
@given(logic_systems(5, networks=True), logic_systems(3))
def test_operators(a, b):
    both, either, opposite = a & b, a | b, ~a
    for up in states_where(both.components, lambda row: True):
        first, second = (part.works(up & set(part.components)) for part in (a, b))
        assert (both.works(up), either.works(up)) == (first and second, first or second)
        assert opposite.works(up & set(a.components)) != first


def test_operators_take_names_on_either_side():
    system = "a" & (ra.series("b") | "c")
    assert system.components == ("a", "b", "c")
    assert states("d" | system) == states(ra.from_paths([["d"], ["a", "b"], ["a", "c"]]))


@fewer
@given(logic_systems(networks=True), st.fractions(0, 1, max_denominator=50))
def test_the_dual_is_one_minus_r_of_one_minus_p(system, p):
    polynomial, dual = ra.polynomial(system), ra.polynomial(ra.dual(system))
    size = len(system.components)
    assert dual(p) == 1 - polynomial(1 - p)
    assert dual.counts == tuple(
        math.comb(size, k) - n for k, n in enumerate(polynomial.counts[::-1])
    )


@fewer
@given(logic_systems(networks=True), st.data())
def test_given(system, data):
    fixed = {name: data.draw(st.sampled_from([None, True, False])) for name in system.components}
    up, down = ({name for name in fixed if fixed[name] is value} for value in (True, False))
    result = system.given(up, down)
    expected = [state - up for state in states(system) if up <= state and not state & down]
    assert result.components == tuple(name for name in fixed if fixed[name] is None)
    assert states(result) == set(expected)
    assert ra.reliability(result, "1/2") * 2 ** len(result.components) == len(expected)


@fewer
@given(logic_systems(networks=True))
def test_a_renamed_copy_is_independent_and_a_pickled_one_is_not(system):
    value = ra.reliability(system, "1/3")
    assert ra.reliability(system & system.renamed("spare "), "1/3") == value**2
    assert ra.reliability(system & pickle.loads(pickle.dumps(system)), "1/3") == value


def test_automatic_names_of_different_graphs_collide():
    ring, line = ra.Network(nx.cycle_graph(3)), ra.Network([(1, 0), (2, 1)])
    for other in (line, ra.dual(line) | "a", ~line.given(up=[(0, 1)])):
        with pytest.raises(ra.InputError, match=r"two different graphs.*renamed.*shared=True"):
            ra.series(ring, other)
    shared = ra.series(ring, line, shared=True)
    assert shared.components == ring.components
    assert ra.polynomial(shared) == ra.polynomial(line)
    assert len((ring & line.renamed("line")).components) == 5
    with pytest.raises(ra.InputError, match="two different graphs"):
        ring.renamed("x") & line.renamed("x")


def test_a_part_is_checked_each_time_that_it_is_used():
    part = ra.Network(nx.cycle_graph(3)) | "a"
    assert len((part & "b").components) == 5
    with pytest.raises(ra.InputError, match="two different graphs"):
        part & ra.Network([(0, 1)])


def test_numbered_nodes_are_automatic_names_and_named_ones_are_not():
    def nodes(*path):
        return ra.Network(nx.path_graph(path), "all", failing="nodes")

    assert (nodes("a", "b") & nodes("b", "c")).components == ("a", "b", "c")
    with pytest.raises(ra.InputError, match="two different graphs"):
        nodes(0, 1) & nodes(1, 2)


def test_one_graph_shares_its_edges():
    graph = nx.cycle_graph(4)
    backward = [(v, u) for u, v in reversed(list(graph.edges))]
    system = ra.Network(graph, [0, 1]) & ra.Network(backward, [1, 2]).given()
    assert ra.polynomial(system) == ra.polynomial(ra.Network(graph, [0, 1, 2]))
    whole = ra.Network(graph)
    assert ra.equivalent(whole | whole.given(down=[(0, 1)]), whole)


def test_either_order_of_its_ends_names_an_edge():
    system = ra.series((1, 0), ra.Network(nx.cycle_graph(3)))
    assert len(system.components) == 3
    assert system.works([(1, 0), (2, 1)])
    assert not system.works([(2, 0), (2, 1)])


def test_probabilities_are_carried_and_must_agree():
    def cable(p):
        return ra.Network([("s", "t", {"name": "cable", "p": p})])

    system = ra.dual(cable(0.9) & cable("9/10") | "radio")
    assert dict(system.renamed("x ").probabilities) == {"x cable": Fraction(9, 10)}
    assert not system.given(up=["cable"]).probabilities
    with pytest.raises(ra.InputError, match=r"'cable' works with probability 0\.9 .* 0\.8"):
        system & cable(0.8)
    with pytest.raises(ra.InputError, match="works with probability"):
        ra.Network([(0, 1, {"p": 0.9})]) & ra.Network([(1, 0, {"p": 0.8})])


def test_deep_nesting():
    system, expected = ra.series("first"), 0.5
    for index in range(10_000):
        system = system & index if index % 2 else system | index
        expected = expected / 2 if index % 2 else (1 + expected) / 2
    assert ra.reliability(pickle.loads(pickle.dumps(system)), 0.5) == pytest.approx(expected)


def test_a_part_that_is_used_twice_is_kept_once():
    system = ra.series("a")
    for index in range(200):
        system = (system & ("x", index)) | (system & ("y", index))
    assert ra.reliability(system, "1/2") == Fraction(3, 4) ** 200 / 2


def test_a_long_series():
    assert ra.unreliability(ra.series(*range(20_000)), q=1e-15) == pytest.approx(2e-11, abs=1e-20)


def test_a_large_vote():
    expected = Fraction(sum(math.comb(1000, k) for k in range(500, 1001)), 2**1000)
    assert ra.reliability(ra.k_out_of_n(500, *range(1000)), "1/2") == expected


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: ra.series(["a", "b"]), "unpack"),
        (lambda: ra.parallel(name for name in "ab"), "unpack"),
        (lambda: ra.series(nx.path_graph(3)), r"Network\(graph\)"),
        (lambda: ra.series(ra.to_sympy(ra.series("a", "b"))), "from_expression"),
        (lambda: ra.series(None), "name of a component"),
        (lambda: ra.series((ra.series("a"), "b")), "name of a component"),
        (lambda: ra.from_paths([[ra.series("a")]]), "name of a component"),
        (lambda: ra.from_paths("ab"), "collection of path sets"),
        (lambda: ra.from_cuts(["ab", "c"]), "each cut set must be a collection"),
        (lambda: ra.k_out_of_n("a", "b"), "k must be a whole number"),
        (lambda: ra.k_out_of_n(-1, "b"), "k must be a whole number"),
        (lambda: ra.consecutive_k_out_of_n(0, "a"), "from 1"),
        (lambda: ra.consecutive_k_out_of_n(1, "a", kind="H"), "choose from F, G"),
        (lambda: ra.weighted_voting(1, {"a": -1}), "negative"),
        (lambda: ra.weighted_voting(1, ["a1", "b2"]), "map each part"),
        (lambda: ra.weighted_voting(1, {"a": math.nan}), "not a number"),
        (lambda: ra.dual("a"), "expected a system"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ra.InputError, match=message):
        call()
