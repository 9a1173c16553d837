"""Every small system of a kind, for the checks that run through them all."""

from functools import cache

import networkx as nx


@cache
def monotone_tables(size):
    """The truth table of each monotone function of `size` variables: 7,581 for five.

    Bit s of a table is the value in the state whose working variables are the bits of s. A
    monotone function is a pair of such functions of one variable fewer, the first below the second.
    """
    if size == 0:
        return (0, 1)
    halves = monotone_tables(size - 1)
    return tuple(
        low | high << (1 << size - 1) for low in halves for high in halves if not low & ~high
    )


def members(state):
    """The working variables of a state."""
    return [variable for variable in range(state.bit_length()) if state >> variable & 1]


def minimal_states(table, size):
    """The minimal paths of a monotone table, each as a state."""
    return [
        state
        for state in range(1 << size)
        if table >> state & 1 and not any(table >> (state ^ 1 << v) & 1 for v in members(state))
    ]


@cache
def graphs(most_nodes=6):
    """Each simple graph with 1 to `most_nodes` nodes, once up to isomorphism: 208 for six."""
    return tuple(graph for graph in nx.graph_atlas_g() if 1 <= len(graph) <= most_nodes)
