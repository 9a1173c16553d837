import networkx as nx

from proofs.truth_tables import columns, mixed_networks, network_table, plain_networks
from relalg.engine.partitions import partition_diagram
from relalg.engine.reachability import reachability_diagram
from relalg.engine.schedule import schedule
from relalg.model.network import Network
from tests.strategies import python_twin


def built_table(topology, size):
    """The truth table of the diagram, with the nodes swept in the order of their numbers."""
    sweep = schedule(topology, range(topology.node_count))
    if topology.is_undirected:
        diagram = partition_diagram(sweep)
    else:
        diagram = reachability_diagram(topology, sweep)
    variables, true = columns(size)
    tables = [0, true] + [0] * (diagram.size - 2)
    for level in reversed(range(len(diagram.levels))):
        up, (lows, highs) = variables[sweep.steps[level].part], diagram.levels[level]
        tables[diagram.starts[level] : diagram.starts[level + 1]] = [
            tables[low] ^ up & (tables[low] ^ tables[high])
            for low, high in zip(lows.tolist(), highs.tolist(), strict=True)
        ]
    return tables[diagram.root]


def test_partitions():
    for network, table, *_ in plain_networks():
        assert built_table(network._topology, len(network.components)) == table


def test_partitions_in_python():
    with python_twin():
        for network, table, *_ in plain_networks():
            if network._topology.node_count <= 5:
                assert built_table(network._topology, len(network.components)) == table


def test_failing_nodes_one_way_links_and_hops():
    strongly = [Network(nx.complete_graph(n, nx.DiGraph)) for n in (2, 3, 4)]
    for network in [*(network for network, *_ in mixed_networks()), *strongly]:
        # The engine takes the terminals' own failures out before it builds a diagram.
        perfect = [node for node in network.terminals if node in network.components]
        core = network.given(up=perfect)
        if size := len(core.components):
            assert built_table(core._topology, size) == network_table(core._topology, size)
