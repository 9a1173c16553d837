from collections import Counter

import networkx as nx
from flint import fmpz_mpoly_ctx

import relalg as ra
from proofs.exhaustive import graphs
from relalg.methods.tutte import tutte_polynomial

X, Y = fmpz_mpoly_ctx.get(("x", "y"), "lex").gens()


def edge_sets(graph):
    """How many sets of edges there are with each number of components and of edges."""
    sets = Counter([(tuple(graph), 0)])
    for u, v in graph.edges():
        for (labels, size), count in list(sets.items()):
            low, high = sorted((labels[u], labels[v]))
            sets[tuple(low if label == high else label for label in labels), size + 1] += count
    totals = Counter()
    for (labels, size), count in sets.items():
        totals[len(set(labels)), size] += count
    return totals


def connected_graphs():
    for graph in filter(nx.is_connected, graphs(6)):
        yield graph
        if len(graph) <= 4:
            bundled = nx.MultiGraph(graph)
            bundled.add_edges_from([(0, 0), *2 * list(graph.edges)[::2]])
            yield bundled


def test_the_identity_and_both_ways_to_the_polynomial():
    for graph in connected_graphs():
        sets = edge_sets(graph)
        expected = sum(
            count * (X - 1) ** (c - 1) * (Y - 1) ** (size - len(graph) + c)
            for (c, size), count in sets.items()
        )
        assert tutte_polynomial(graph.edges(), X, Y) == expected
        assert sum(n * X**i * Y**j for (i, j), n in ra.tutte(graph).terms.items()) == expected
        counts = ra.polynomial(ra.Network(graph), method="tutte").counts
        assert counts == tuple(sets[1, size] for size in range(graph.size() + 1))
