"""Hypothesis strategies, and the plain enumeration that fast routes are held against."""

import math
from fractions import Fraction
from itertools import compress, product
from unittest import mock

import networkx as nx
from hypothesis import strategies as st

import relalg as ra
from relalg.engine import kernel

probabilities = st.fractions(0, 1, max_denominator=12)


@st.composite
def multigraphs(draw, most_nodes=6, most_edges=10, directed=False):
    """Loops, parallel edges and isolated nodes all occur; most graphs are connected."""
    size = draw(st.integers(1, most_nodes))
    graph = nx.MultiDiGraph() if directed else nx.MultiGraph()
    graph.add_nodes_from(draw(st.permutations(range(size))))
    node = st.integers(0, size - 1)
    edges = []
    if draw(st.integers(0, 4)):
        edges = [(draw(st.integers(0, new - 1)), new) for new in range(1, size)][:most_edges]
    extra = draw(st.integers(0, most_edges - len(edges)))
    edges += [(draw(node), draw(node)) for _ in range(extra)]
    for tail, head in edges:
        graph.add_edge(tail, head, **({"both_ways": draw(st.booleans())} if directed else {}))
    return graph


@st.composite
def networks(draw, most_nodes=6, most_components=10, directed=None, hops=None):
    """Networks with every option. `directed` and `hops` may be fixed to True or False."""
    directed = draw(st.booleans()) if directed is None else directed
    graph = draw(multigraphs(most_nodes, most_components + 2, directed))
    hops = draw(st.integers(0, 2)) == 0 if hops is None else hops
    terminals = "all"
    if hops or draw(st.integers(0, 2)):
        terminals = draw(st.permutations(list(graph)))[: draw(st.integers(1, len(graph)))]
    options = {
        "failing": draw(st.sampled_from(["edges", "both", "nodes"])),
        "max_hops": draw(st.integers(0, 4)) if hops else None,
    }
    components = draw(st.permutations(ra.Network(graph, terminals, **options).components))
    perfect = components[: max(draw(st.integers(0, 2)), len(components) - most_components)]
    return ra.Network(graph, terminals, perfect=perfect, **options)


def working_states(system):
    """Every set of working components under which the system works."""
    for flags in product([False, True], repeat=len(system.components)):
        if system.works(up := frozenset(compress(system.components, flags))):
            yield up


def enumerated_counts(system):
    sizes = [len(up) for up in working_states(system)]
    return tuple(sizes.count(size) for size in range(len(system.components) + 1))


def enumerated_reliability(system, p):
    return sum(
        (
            math.prod(p[name] if name in up else 1 - p[name] for name in system.components)
            for up in working_states(system)
        ),
        Fraction(0),
    )


def python_twin():
    """A context in which the kernel is missing."""
    return mock.patch.object(kernel, "native", None)
