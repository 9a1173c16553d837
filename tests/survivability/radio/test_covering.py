import math

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import relalg as ra
from relalg.survivability import Radio, place_relays_locally

RADIO = Radio(bit_rate=1000)
coordinates = st.integers(0, 4).map(lambda k: 250 * k) | st.floats(0, 1000, width=16)


def positions(points, **options):
    return [(relay.x, relay.y) for relay in place_relays_locally(points, RADIO, **options).relays]


@settings(max_examples=settings().max_examples // 4)
@given(
    st.lists(st.tuples(coordinates, coordinates), min_size=2, max_size=6),
    st.sampled_from([125, 310]),
)
def test_relays_cover_what_they_claim_and_join_every_pair(points, radius):
    result = place_relays_locally(points, RADIO, radius=radius)
    graph = nx.empty_graph(len(points))
    relays = {relay.name: (relay.x, relay.y) for relay in result.relays}
    for step in result.steps:
        at = relays[step.relay.name]
        for node, point in enumerate(points):
            margin = radius - math.dist(at, point)
            assert margin > -1e-6 if node in step.covers else margin < 0
        near = [name for name, other in relays.items() if math.dist(at, other) < radius + 1e-6]
        graph.add_edges_from((step.relay.name, other) for other in (*step.covers, *near))
    assert nx.is_connected(graph)


def test_the_circle_that_covers_most_nodes_wins():
    points = [(-30, 0), (30, 0), (0, -31), (0, 90), (-10, 70), (10, 70)]
    result = place_relays_locally(points, RADIO, radius=50, pairs=[(0, 1)])
    assert result.steps[0].covers == (0, 1, 3, 4, 5)
    assert positions(points[:4], radius=50, pairs=[(0, 1)]) == [pytest.approx((0, -61 / 62))]
    assert positions([points[0], points[1], points[3]], radius=50, pairs=[(0, 1)]) == [(0, 40)]


def test_with_no_small_circle_the_relay_goes_to_the_midpoint():
    assert positions([(-30, 0), (30, 0), (0, 91)], radius=50, pairs=[(0, 1)]) == [(0, 0)]
    assert positions([(0, 0), (60, 0), (20, 0)], radius=50, pairs=[(0, 1)]) == [(30, 0)]
    assert positions([(7, 7), (7, 7), (9, 9)], radius=50, pairs=[(0, 1)]) == [(7, 7)]


def test_a_pair_two_radii_apart_takes_a_step_first():
    assert positions([(0, 0), (0, 100)], radius=50) == [(0, 50), (0, 75)]


def test_the_three_reasons_to_stop():
    points = [(0, 0), (900, 0), (900, 450)]
    assert len(positions(points, radius=250)) == 4
    assert [len(positions(points, radius=250, count=count)) for count in (0, 2)] == [0, 2]
    assert positions([(0, 0), (600, 0)], radius=290, target=0.3) == [(290, 0)]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"radius": 0}, "above 0"),
        ({"radius": 0.01}, "more than 2,000 stations"),
        ({"radius": 9, "pairs": [(0, 0)]}, "not a pair"),
        ({"radius": 9, "pairs": [(0, 5)]}, "no station 5"),
        ({"radius": 9, "count": -1}, "number of relays"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(ra.InputError, match=message):
        positions([(0, 0), (100, 0)], **options)
