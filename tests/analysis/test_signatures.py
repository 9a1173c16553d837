from collections import Counter
from fractions import Fraction
from itertools import permutations, product
from math import comb, factorial, prod

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from tests.logic_strategies import logic_systems
from tests.reference import load
from tests.strategies import networks, working_states

PUBLISHED = load("published")


def monotone_systems(size):
    return networks(most_components=size) | logic_systems(size, monotone=True, networks=True)


def published_network(edges, failing):
    options = {} if failing == "edges" else {"failing": "nodes", "perfect": ["s", "t"]}
    return ra.Network(map(tuple, edges), ["s", "t"], **options)


@pytest.mark.parametrize("catalogue", PUBLISHED["signatures"], ids=lambda c: c["catalogue"])
def test_published_signatures(catalogue):
    for case in catalogue["systems"]:
        system = published_network(case["edges"], catalogue["failing"])
        assert ra.signature(system) == tuple(map(Fraction, case["signature"]))


def test_the_published_survival_signature():
    (case,) = PUBLISHED["survival_signatures"]
    types = {label: map(str, names) for label, names in case["types"].items()}
    table = ra.survival_signature(published_network(case["edges"], case["failing"]), types)
    assert list(table) == list(product(range(4), repeat=2))
    assert list(table.values()) == list(map(Fraction, case["values"]))


@settings(max_examples=settings().max_examples // 2)
@given(monotone_systems(5))
def test_the_signature_counts_orders_of_failure(system):
    size, working = len(system.components), set(working_states(system))
    stops = Counter(
        index
        for order in permutations(system.components)
        for index in range(size)
        if frozenset(order[index:]) in working and frozenset(order[index + 1 :]) not in working
    )
    assert ra.signature(system) == tuple(Fraction(stops[i], factorial(size)) for i in range(size))


@given(monotone_systems(8), st.data())
def test_the_survival_signature_counts_states(system, data):
    types = {label: set() for label in "abc"}
    for name in system.components:
        types[data.draw(st.sampled_from("abc"))].add(name)
    counts = Counter(tuple(len(up & t) for t in types.values()) for up in working_states(system))
    sizes = list(map(len, types.values()))
    assert ra.survival_signature(system, types) == {
        key: Fraction(counts[key], prod(map(comb, sizes, key)))
        for key in product(*(range(size + 1) for size in sizes))
    }


def test_a_survival_signature_gives_back_the_reliability_of_a_grid():
    grid = ra.read("grid:5x5")
    first, second = grid.components[:15], grid.components[15:]
    p = Fraction(9, 10), Fraction(2, 3)
    total = sum(
        value
        * prod(
            comb(n, k) * x**k * (1 - x) ** (n - k) for n, k, x in zip((15, 25), key, p, strict=True)
        )
        for key, value in ra.survival_signature(grid, {1: first, 2: second}).items()
    )
    assert total == ra.reliability(grid, dict.fromkeys(first, p[0]) | dict.fromkeys(second, p[1]))


@pytest.mark.parametrize(
    ("types", "message"),
    [
        ({"x": ["a"]}, "no type is given for 'b'"),
        ({"x": ["a", "b"], "y": ["b"]}, "'b' has two types, 'x' and 'y'"),
        ({"x": ["a", "c"]}, "no component 'c'"),
        ({"a": "x", "b": "y"}, "must be a collection of names"),
        ([["a"], ["b"]], "must map each type"),
    ],
)
def test_types_must_hold_each_component_once(types, message):
    with pytest.raises(ra.InputError, match=message):
        ra.survival_signature(ra.series("a", "b"), types)


def test_refusals():
    system = ra.from_expression("a & ~b")
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.signature(system)
    with pytest.raises(ra.NotApplicable, match="monotone"):
        ra.survival_signature(system, {"x": ["a", "b"]})
    with pytest.raises(ra.TooLarge, match="survival signature"):
        ra.survival_signature(ra.series(*range(60)), {name: [name] for name in range(60)})
