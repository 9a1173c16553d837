import sympy

import relalg as ra
from proofs.truth_tables import expectation, mixed_networks, network_table, plain_networks
from relalg.methods import bipartite
from relalg.methods.weights import Weights


def test_the_outcomes_of_a_linking_unit():
    network = ra.Network([(0, 2), (1, 2)], [0], failing="both", perfect=[0, 1])
    node, a, b = p = sympy.symbols("v a b")
    # Nodes are numbered as they appear: the unit is node 1, and the layer nodes 0 and 2.
    outcomes, _ = bipartite._Growth(network, Weights(p, sympy.S.One)).outcomes(0b101, 0b010)
    linked, cut = a * b + a * (1 - b) + (1 - a) * b, (1 - a) * (1 - b)
    expected = {(0b010, 0): linked * node, (0, 0): linked * (1 - node), (0, 0b010): cut}
    assert {(layer, left): sympy.expand(chance) for layer, left, chance in outcomes} == {
        state: sympy.expand(chance) for state, chance in expected.items()
    }


def test_every_small_network():
    for network, _, weights, expected in [*plain_networks(), *mixed_networks()]:
        assert bipartite.reliability(network, weights) == expected


def test_the_share_of_each_layer():
    for network, _, weights, expected in mixed_networks():
        complete, broken = zip(*bipartite.layers(network, weights), strict=True)
        assert (sum(complete), sum(broken)) == (expected, 1 - expected)
        if network.max_hops is None:
            for hops in range(len(complete)):
                table = network_table(network._topology._replace(max_hops=hops), len(weights.p))
                assert sum(complete[: hops + 1]) == expectation(table, weights.p)
