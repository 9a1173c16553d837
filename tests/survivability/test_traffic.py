from fractions import Fraction

import networkx as nx
import pytest

import relalg as ra
from relalg.survivability import load_connectivity

TRIANGLE = [("a", "b"), ("b", "c"), ("c", "a")]
LINE = [("a", "b"), ("b", "c")]


def neighbours(p):
    return p + p**2 - p**3


@pytest.mark.parametrize("b", [0, Fraction(1, 10**9), Fraction(1, 4), 1])
@pytest.mark.parametrize("lost", [None, 2])
@pytest.mark.parametrize("place", ["link", "pair"])
def test_h_and_q(b, lost, place):
    p = Fraction(9, 10)
    options = {"loads": {("a", "b"): (8, lost), ("a", "c"): 0}, "blocking": b, "blocking_on": place}
    h = neighbours(p) if lost is None else Fraction(3, 4)
    q = h * (neighbours(p * (1 - b)) / neighbours(p) if place == "link" else 1 - b)
    (pair,) = load_connectivity(TRIANGLE, p, **options).pairs
    assert (pair.reliability, pair.structural, pair.informational) == (neighbours(p), h, q)
    (pair,) = load_connectivity(TRIANGLE, 0.9, **options).pairs
    assert (pair.structural, pair.informational) == pytest.approx((float(h), float(q)), rel=1e-14)


def test_links_that_never_fail_can_be_blocked():
    network = ra.Network(LINE, "all", failing="nodes", perfect=["a", "c"])
    weakest = load_connectivity(network, "1/2", blocking="1/3", loads={("a", "c"): 1}).pairs[0]
    assert (weakest.structural, weakest.informational) == (Fraction(1, 2), Fraction(2, 9))


def test_the_verdict_names_the_weakest_pairs():
    result = load_connectivity(nx.path_graph(4), 0.9, required=0.85)
    assert result.passes is False
    assert [(pair.source, pair.target) for pair in result.failing] == [(0, 3), (0, 2), (1, 3)]
    result = load_connectivity(nx.path_graph(4), 0.9, required=0.7, blocking=0.1)
    assert (result.passes, result.passes_with_blocking, result.failing) == (True, False, ())
    assert load_connectivity(LINE, 0.9).passes is None


def test_rounding_does_not_decide_the_verdict():
    assert 0.7 * 0.7 < 0.49
    assert load_connectivity(LINE, 0.7, required=0.49).passes
    assert not load_connectivity(TRIANGLE, q=1e-20, required=1).passes


def test_a_measured_loss_on_a_route_whose_reliability_underflows():
    result = load_connectivity(LINE, 1e-200, loads={("a", "c"): (2, 1)}, blocking=0.5)
    assert result.pairs[0].informational == 0.125


@pytest.mark.parametrize(
    ("loads", "message"),
    [
        ({("a", "b"): 0}, "nothing to judge"),
        ({("a", "b"): (1, 2)}, "more than the offered"),
        ({("a", "b"): -1}, "cannot be negative"),
        ({("a", "x"): 1}, "no node 'x'"),
        ({"ab": 1}, "not a pair"),
        ({("a", "d"): (2, 1)}, "no route"),
        ("loads.csv", "read_loads"),
    ],
)
def test_bad_loads(loads, message):
    with pytest.raises(ra.InputError, match=message):
        load_connectivity([*LINE, ("d", "e")], 0.9, loads=loads)


def test_failing_pairs_are_ranked_beyond_the_digits_of_floats():
    square = [(0, 1), (1, 2), (2, 3), (3, 0)]
    result = ra.survivability.load_connectivity(square, q=1e-9, required=1)
    assert [(pair.source, pair.target) for pair in result.failing[:2]] == [(0, 2), (1, 3)]
