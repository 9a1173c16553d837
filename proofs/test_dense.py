from flint import fmpz_poly

import relalg as ra
from proofs.truth_tables import expectation, plain_networks


def test_every_small_network():
    for network, table, *_ in plain_networks():
        if network._topology.node_count <= max(5, len(network.terminals)):
            p = [fmpz_poly([0, 1])] * len(network.components)
            found = ra.polynomial(network, method="dense").coefficients
            assert fmpz_poly(list(found)) == expectation(table, p, fmpz_poly([1]))
