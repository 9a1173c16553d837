"""Multigraphs that are rich in twins."""

from itertools import combinations

import networkx as nx
from hypothesis import strategies as st


@st.composite
def twin_graphs(draw, most_nodes=8):
    """Each node is of one of a few kinds, which decide the number of edges between two nodes."""
    kinds = draw(st.lists(st.integers(0, 4), min_size=1, max_size=most_nodes))
    counts = draw(st.lists(st.sampled_from([1, 0, 1, 2]), min_size=25, max_size=25))
    graph = nx.empty_graph(len(kinds), nx.MultiGraph)
    for u, v in combinations(graph, 2):
        low, high = sorted((kinds[u], kinds[v]))
        graph.add_edges_from([(u, v)] * counts[5 * low + high])
    return graph
