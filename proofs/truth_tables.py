"""Reliability from its definition, on truth tables held as integers: the standard of the checks.

Bit s of a table is the value in the state whose working components are the bits of s.
"""

import random
from functools import cache
from itertools import combinations, permutations

import networkx as nx
from flint import fmpz_mpoly_ctx

import relalg as ra
from proofs.exhaustive import graphs, members, minimal_states, monotone_tables
from relalg.methods.weights import Weights
from relalg.model.logic import LogicBuilder
from relalg.model.topology import Link, Topology

_CONTEXT = fmpz_mpoly_ctx.get(("p", 5), "lex")
SYMBOLS, ONE = _CONTEXT.gens(), _CONTEXT.constant(1)

# Two different polynomials of degree d are equal at no more than d in 2^64 of such points.
POINT = [random.Random(seed).getrandbits(64) for seed in range(32)]


@cache
def columns(size):
    """The table of each variable, and the table that is always true."""
    true = (1 << (1 << size)) - 1
    return [true // (1 + (1 << (1 << v))) << (1 << v) for v in range(size)], true


def expectation(table, p, one=1, q=None):
    """The sum of the probabilities of a table's true states, in the ring of `p`."""
    q = q or [one - value for value in p]

    @cache
    def total(rest, size):
        if size == 0:
            return one * rest
        half = 1 << size - 1
        low, high = total(rest & (1 << half) - 1, size - 1), total(rest >> half, size - 1)
        return p[size - 1] * high + q[size - 1] * low

    return total(table, len(p))


@cache
def multilinear_form(table, size=5):
    """`expectation` in `SYMBOLS`. Many tables have a half in common, so all are remembered."""
    if size == 0:
        return ONE * table
    high, low = (multilinear_form(half, size - 1) for half in divmod(table, 1 << (1 << size - 1)))
    return low + SYMBOLS[size - 1] * (high - low)


def network_table(topology, size):
    """The states in which a network works, by a search that runs in all states at once."""
    variables, true = columns(size)
    alive = [true if c is None else variables[c] for c in topology.node_components]
    arcs = [
        (*ends, true if link.component is None else variables[link.component])
        for link in topology.links
        for ends in [link[:2], link[1::-1]][: 1 if link.one_way else 2]
    ]
    table, source = true, topology.terminals[0]
    for way in [arcs, [(head, tail, up) for tail, head, up in arcs]][: 1 + topology.strongly]:
        reached = [alive[node] * (node == source) for node in range(len(alive))]
        for _ in range(len(alive) - 1 if topology.max_hops is None else topology.max_hops):
            before = reached.copy()
            for tail, head, up in way:
                reached[head] |= before[tail] & up & alive[head]
        for terminal in topology.terminals:
            table &= reached[terminal]
    return table


@cache
def monotone_systems():
    """For each monotone function of five variables: its table, a system, weights and its R."""
    found = []
    for table in monotone_tables(5):
        system = ra.from_paths(map(members, minimal_states(table, 5)))
        weights = Weights([SYMBOLS[name] for name in system.components], ONE)
        found.append((table, system, weights, multilinear_form(table)))
    return found


@cache
def rooted_graphs(most_nodes):
    """Each connected graph with each set of two or more terminals, once up to symmetry."""
    found = []
    for graph in graphs(most_nodes):
        edges, nodes = set(map(frozenset, graph.edges)), range(len(graph))
        plain = Topology(
            (None,) * len(graph),
            tuple(Link(u, v, False, index) for index, (u, v) in enumerate(graph.edges)),
            tuple(nodes),
        )
        if not network_table(plain, len(edges)):
            continue
        symmetries = [
            new
            for new in permutations(nodes)
            if all(frozenset((new[u], new[v])) in edges for u, v in graph.edges)
        ]
        for size in range(2, len(graph) + 1):
            for terminals in combinations(nodes, size):
                if all(tuple(sorted(new[t] for t in terminals)) >= terminals for new in symmetries):
                    found.append((graph, plain._replace(terminals=terminals)))
    return found


@cache
def plain_networks():
    """Those up to six nodes, where only edges fail, each with its table and its R at `POINT`."""
    return [_with_answer(ra.Network(graph, t.terminals)) for graph, t in rooted_graphs(6)]


@cache
def mixed_networks():
    """Those up to four nodes, with nodes that fail, limits on hops, and one-way links."""
    found = []
    for graph, topology in rooted_graphs(4):
        one_way = nx.DiGraph()
        for index, (u, v) in enumerate(graph.edges):
            one_way.add_edge(*((v, u) if index % 3 == 1 else (u, v)), both_ways=index % 3 == 2)
        for kind in (graph, one_way, graph.to_directed()):
            for terminals in (topology.terminals, topology.terminals[::-1]):
                for failing in ("edges", "nodes", "both")[: 1 + (kind.size() < 7) * 2]:
                    for max_hops in (None, 1, 2):
                        network = ra.Network(kind, terminals, failing=failing, max_hops=max_hops)
                        found.append(_with_answer(network))
    return found


def _with_answer(network):
    size = len(network.components)
    table = network_table(network._topology, size)
    return network, table, Weights(POINT[:size], 1), expectation(table, POINT[:size])


@cache
def small_systems():
    """Those of `monotone_systems`, and in the same form every function of three variables."""
    found = []
    for states in map(members, range(256)):
        builder = LogicBuilder()
        literals = [(builder.negation(gate), gate) for gate in map(builder.component, range(3))]
        minterms = [builder.all_of(literals[v][s >> v & 1] for v in range(3)) for s in states]
        table = sum(1 << s for s in range(32) if s % 8 in states)
        system = builder.system(builder.any_of(minterms))
        found.append((table, system, Weights(SYMBOLS[:3], ONE), multilinear_form(table)))
    return monotone_systems() + found


def product_table(system, product):
    """The table of a product of literals over the components of a system of `small_systems`."""
    variables, table = columns(5)
    for bit in members(product):
        is_down, position = divmod(bit, len(system.components))
        table &= variables[system.components[position]] ^ -is_down
    return table
