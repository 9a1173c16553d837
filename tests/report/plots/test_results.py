"""The plots of roots and of survivability hold the numbers that they were given."""

from fractions import Fraction

import numpy as np
import pytest

import relalg as ra

S = ra.survivability


def test_roots_and_their_multiplicities():
    axes = ra.plot_roots(ra.ReliabilityPolynomial([0, 0, 0, 2, -2, 1])).axes[0]
    assert axes.collections[0].get_offsets().tolist() == [[0, 0], [1, -1], [1, 1]]
    assert [text.get_text() for text in axes.texts] == ["×3"]


def test_dead_nodes_by_position_or_by_m():
    dead, connected = ra.plot_dead_nodes((0, Fraction(1, 4), 1), {2: 0, 1: 0.5}).axes[0].lines
    assert dead.get_xydata().tolist() == [[0, 0], [1, 0.25], [2, 1]]
    assert connected.get_xydata().tolist() == [[1, 0.5], [2, 0]]


def test_a_fleet_has_a_line_for_each_resistance():
    fleets = S.fleet_sweep(
        start=20, exposed=20, hours=48, allowed_loss=0.3,
        resistance=[0.2, 0.3], repair_rate=[0.1, 0.22, 0.3],
    )  # fmt: skip
    axes = ra.plot_fleet(fleets).axes[0]
    assert [text.get_text() for text in axes.get_legend().texts] == [
        "resistance 0.2",
        "resistance 0.3",
    ]
    assert [y for line in axes.lines for y in line.get_ydata()] == [float(f.index) for f in fleets]
    assert list(axes.lines[0].get_xdata()) == [0.1, 0.22, 0.3]


def test_an_exact_pair_matrix_keeps_tiny_failures():
    matrix = S.pair_matrix(ra.read("path:3"), q=Fraction(1, 10**20))
    cells = ra.plot_pair_matrix(matrix).axes[0].images[0].get_array()
    assert cells[0].tolist() == [None, 1e-20, 2e-20]


@pytest.mark.parametrize(
    "stations", [[(0, 0), (300, 0), (0, 400)], [(5, 5)] * 2, [(0, 0), (1e7, 0)]]
)
def test_the_tree_joins_its_stations_over_any_map(stations, tmp_path):
    radio = S.Radio(bit_rate=1000)
    state = S.packet_connectivity(stations, radio)
    axes = ra.plot_relays(state, S.relay_map(stations, radio, 12), tmp_path / "map.svg").axes[0]
    ends = [sorted(map(tuple, np.array(line.get_xydata())[[0, -1]])) for line in axes.lines]
    assert sorted(ends) == sorted([stations[0], other] for other in stations[1:])


@pytest.mark.parametrize("plot", ["roots", "dead_nodes", "fleet", "pair_matrix", "relays"])
def test_a_wrong_argument_is_refused(plot):
    with pytest.raises(ra.InputError, match="expected"):
        getattr(ra, f"plot_{plot}")(7)


def test_a_pair_matrix_in_floats_shows_no_rounding_error():
    axes = ra.plot_pair_matrix(S.pair_matrix(ra.read("complete:3"), q=1e-9)).axes[0]
    assert {text.get_text() for text in axes.texts} == {"<1e-13"}
