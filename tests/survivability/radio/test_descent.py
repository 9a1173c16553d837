import math

import numpy as np
import pytest

import relalg as ra
from relalg.survivability import Radio, packet_connectivity, place_relays_globally, relay_map

RADIO = Radio(bit_rate=1000)


@pytest.mark.parametrize("bit_rate", [200, 1000])
@pytest.mark.parametrize("seed", range(4))
def test_one_relay_is_as_good_as_a_fine_grid(seed, bit_rate):
    points, radio = np.random.default_rng(seed).uniform(0, 1000, (7, 2)), Radio(bit_rate=bit_rate)
    best = relay_map(points, radio, 200, area=(0, 1000, 0, 1000)).weight.min()
    assert place_relays_globally(points, radio).after.weight <= 1.01 * best


def test_symmetric_layouts_have_their_relay_in_the_middle():
    triangle = [
        (300 * math.cos(k * math.tau / 3), 300 * math.sin(k * math.tau / 3)) for k in range(3)
    ]
    for points in (triangle, [(-300, 0), (300, 0)], [(0, -300), (0, -300), (0, 300), (0, 320)]):
        (relay,) = place_relays_globally(points, RADIO).relays
        assert math.hypot(relay.x, relay.y) < 0.1


def test_a_sliver_of_useful_positions_is_found():
    points = [(0, 0), (875, 3), (-200, 300), (-400, 500)]
    result = place_relays_globally(points, RADIO)
    assert result.before.weight == math.inf > result.after.weight
    assert result.steps[0].gain == math.inf


def test_gains_add_up_and_the_result_is_a_network():
    points = np.random.default_rng(1).uniform(0, 700, (7, 2))
    result = place_relays_globally(points, RADIO, 3)
    gains = [step.gain for step in result.steps]
    assert len(gains) == 3
    assert min(gains) > 0
    assert sum(gains) == pytest.approx(result.before.weight - result.after.weight)
    assert result.after == packet_connectivity(result.after.stations, RADIO)
    assert len(result.network.graph) == 10
    assert ra.reliability(result.network) > result.after.probability


def test_a_chain_bridges_a_gap_too_wide_for_one_relay():
    points = [(0, 0), (1200, 0)]
    plain, refined = (
        place_relays_globally(points, RADIO, 2, refine=flag) for flag in (False, True)
    )
    assert [step.gain for step in plain.steps] == [0, math.inf]
    assert refined.after.weight < plain.after.weight
    left, right = sorted(relay.x for relay in refined.relays)
    assert left == pytest.approx(1200 - right, abs=1)


def test_the_limit_on_packet_errors_comes_before_the_weight():
    points = [(0, 0), (600, 0), (600, 100)]
    radio = Radio(bit_rate=1000, max_packet_error=0.01)
    result = place_relays_globally(points, radio, 4, target=0, refine=True)
    assert (len(result.relays), result.after.weak_links) == (2, ())


def test_placement_stops_at_the_target():
    result = place_relays_globally([(0, 0), (700, 0)], RADIO, 9, target=0.5)
    probabilities = [step.connectivity.probability for step in result.steps]
    assert probabilities[-2] < 0.5 <= probabilities[-1]


@pytest.mark.parametrize(
    ("points", "count"),
    [([(0, 0), (500, 0)], 0), ([(5, 5)], 2), ([(5, 5)] * 3, 2), ([(0, 0), (9, 0)], 1)],
)
def test_no_relay_is_added_where_none_is_wanted_or_helps(points, count):
    result = place_relays_globally(points, RADIO, count)
    assert (result.steps, result.relays, result.after) == ((), (), result.before)


def test_relays_take_free_names():
    result = place_relays_globally({"relay 1": (0, 0), "b": (500, 0)}, RADIO)
    assert result.relays[0].name == "relay 2"
