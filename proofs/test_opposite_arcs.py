import networkx as nx
import sympy

import relalg as ra
from proofs.truth_tables import rooted_graphs


def test_every_small_graph():
    for graph, topology in rooted_graphs(4):
        arcs, terminals = nx.DiGraph(graph), topology.terminals
        p = {(u, v): sympy.Symbol(f"p{min(u, v)}{max(u, v)}") for u, v in arcs.edges}
        for source in terminals:
            for hops in (None, 2):
                network = ra.Network(arcs, [source, *(set(terminals) - {source})], max_hops=hops)
                plain = ra.reliability(network, p, method="frontier")
                assert sympy.expand(ra.reliability(network, p) - plain) == 0
