import math
from fractions import Fraction
from itertools import combinations

import mpmath
import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg import survivability as sv
from relalg.survivability import Radio, Station

RADIO = Radio(bit_rate=1000)
SPECTRUM = {10: 11, 12: 38, 14: 193, 16: 1331, 18: 7275}
layouts = st.lists(st.tuples(st.integers(0, 6), st.integers(0, 6)), min_size=1, max_size=6).map(
    lambda points: [(150 * x, 150 * y) for x, y in points]
)


def by_the_book(distance, power, fading):
    """-log10 p from the definitions, with the fading averaged by Craig's integral."""
    snr = mpmath.mpf(power) / distance**3 / (1e-12 * 1000) / 2

    def error(d):
        if not fading:
            return mpmath.erfc(mpmath.sqrt(d * snr)) / 2
        average = mpmath.quad(lambda t: (1 + snr / mpmath.sin(t) ** 2) ** -d, [0, mpmath.pi / 2])
        return average / mpmath.pi

    bound = sum(a * error(d) for d, a in SPECTRUM.items())
    return float(-1000 * mpmath.log1p(-bound) / mpmath.log(10))


def weight(*stations, radio=RADIO):
    return sv.packet_connectivity(stations, radio).weight


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (Station(0, 0, 0), Station(1, 180, 240), (300, 0.1, True)),
        (Station(0, 0, 0), Station(1, 240, 0, relay=True), (260, 0.1, True)),
        (Station(0, 0, 0, relay=True), Station(1, 500, 0, relay=True), (500, 0.3, False)),
        (Station(0, 0, 0, z=30, power=2), Station(1, 400, 0, z=330, power=0.5), (500, 0.5, True)),
    ],
)
def test_the_link_budget(first, second, expected):
    assert weight(first, second) == pytest.approx(by_the_book(*expected), rel=1e-6, abs=0)


@settings(max_examples=settings().max_examples // 4)
@given(layouts)
def test_the_tree_is_minimal_and_bounds_the_reliability(points):
    result = sv.packet_connectivity(points, RADIO)
    graph = nx.empty_graph(len(points))
    for u, v in combinations(graph, 2):
        graph.add_edge(u, v, weight=weight(points[u], points[v]))
    assert result.weight == pytest.approx(nx.minimum_spanning_tree(graph).size("weight"))
    assert len(points) == 1 or nx.is_tree(nx.Graph(link.ends for link in result.tree))
    assert result.probability <= ra.reliability(result.network) * (1 + 1e-12)


@settings(max_examples=settings().max_examples // 4)
@given(layouts)
def test_the_map_against_a_fresh_tree_at_each_position(points):
    stations = [Station(i, x, y, relay=i == 1) for i, (x, y) in enumerate(points)]
    result = sv.relay_map(stations, RADIO, 3)
    expected = [
        [weight(*stations, Station("r", x, y, relay=True)) for x in result.x] for y in result.y
    ]
    assert result.weight == pytest.approx(np.array(expected), rel=1e-9, abs=0)


def test_a_link_whose_p_underflows_is_kept(tmp_path):
    result = sv.packet_connectivity([(0, 0), (455, 0)], RADIO)
    assert 330 < result.weight < 5000
    assert (result.probability, result.tree[0].q, result.weak_links) == (0, 1, ())
    ra.write(result.network, tmp_path / "links.csv")
    value = ra.reliability(ra.read(tmp_path / "links.csv"), exact=True)
    decades = math.log10(value.denominator) - math.log10(value.numerator)
    assert decades == pytest.approx(by_the_book(455, 0.1, True), rel=1e-6)


def test_a_nearly_perfect_link_keeps_its_error_rate():
    result = sv.packet_connectivity([(0, 0), (20, 0)], RADIO)
    assert 0 < result.tree[0].q < 1e-30
    assert ra.unreliability(result.network) == pytest.approx(result.tree[0].q, rel=1e-12, abs=0)


def test_stations_out_of_range_and_on_one_spot():
    result = sv.packet_connectivity([(0, 0), (0, 0), (5000, 0), (1e9, 0)], RADIO)
    assert (result.weight, result.probability, ra.reliability(result.network)) == (math.inf, 0, 0)
    assert [link.ends for link in result.weak_links] == [(2, 3), (0, 2)]
    assert dict(result.network.probabilities) == {(0, 1): Fraction(1)}


def test_the_limit_on_packet_errors_and_on_weak_links():
    points = [(0, 0), (250, 0), (570, 0)]
    result = sv.packet_connectivity(points, Radio(bit_rate=1000, max_packet_error=0.01))
    assert [link.ends for link in result.weak_links] == [(1, 2)]
    assert sv.radio_network(points, RADIO, least_p=0.99).components == ((0, 1),)


@pytest.mark.parametrize(
    ("stations", "message"),
    [
        ([], "no stations"),
        ("nodes.csv", "read_stations"),
        ([(0, 0), (1,)], r"station 1 is \(1,\)"),
        ([(0, math.nan)], "y of 0"),
        ([(0, 1e300)], "too large"),
        ([Station("a", 0, 0), Station("a", 1, 1)], "two stations are called 'a'"),
    ],
)
def test_bad_stations(stations, message):
    with pytest.raises(ra.InputError, match=message):
        sv.packet_connectivity(stations, RADIO)


@pytest.mark.parametrize("name", ["bit_rate", "gain", "packet_bits", "max_packet_error"])
def test_bad_radios(name):
    with pytest.raises(ra.InputError, match=name):
        Radio(**{"bit_rate": 1000, name: -1})
