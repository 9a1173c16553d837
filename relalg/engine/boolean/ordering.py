"""Orders of a module's variables that are worth a try. None is best for all logic."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

import numpy as np

from relalg.engine.boolean.circuit import Circuit, Node, Op
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint
from relalg.model.topology import hop_counts

_ORDERING = "ordering the variables"
_MOST_BITS_FOR_SUPPORTS = 1 << 29
_MOST_INPUTS_CHOSEN_ONE_BY_ONE = 100
_FORCE_ROUNDS = 40


def candidate_orders(circuit: Circuit, ranks: Mapping[int, int]) -> Iterator[tuple[int, ...]]:
    """Distinct orders of the nodes of parts, the likeliest first. `ranks` is the user's order."""
    seen = set()
    for order in map(tuple, _orders(circuit, ranks)):
        if order not in seen:
            seen.add(order)
            yield order


def _orders(circuit: Circuit, ranks: Mapping[int, int]) -> Iterator[list[int]]:
    written = _depth_first(circuit, lambda number: 0)
    if len(written) * len(circuit.nodes) <= _MOST_BITS_FOR_SUPPORTS:
        supports = _supports(circuit)
        sizes = [support.bit_count() for support in supports]
        uses = circuit.uses()
        yield _finishing_first(circuit, supports)
        yield _drawn_together(circuit, _depth_first(circuit, lambda number: sizes[number]))
        yield _drawn_together(circuit, _depth_first(circuit, lambda number: -sizes[number]))
        yield _depth_first(circuit, lambda number: (-uses[number], -sizes[number]))
    yield written
    yield sorted(written, key=lambda number: ranks[circuit.nodes[number].data])
    yield _breadth_first(circuit, _breadth_first(circuit, written[0])[-1])


def _supports(circuit: Circuit) -> list[int]:
    """The parts below each node, as bits."""
    supports: list[int] = []
    next_bit = 1
    for node in circuit.nodes:
        support = 0
        if node.op is Op.PART:
            support, next_bit = next_bit, next_bit << 1
        for literal in node.inputs:
            support |= supports[literal >> 1]
        supports.append(support)
    return supports


def _depth_first(circuit: Circuit, key: Callable[[int], Any]) -> list[int]:
    """Parts as a search from the top meets them, taking the inputs of a gate in order of `key`."""
    visited: dict[int, None] = {}
    stack = [circuit.top >> 1]
    while stack:
        if (number := stack.pop()) not in visited:
            visited[number] = None
            stack += reversed(_inputs(circuit.nodes[number], key))
    checkpoint(_ORDERING)
    return [number for number in visited if circuit.nodes[number].op is Op.PART]


def _finishing_first(circuit: Circuit, supports: list[int]) -> list[int]:
    """Depth first, next into the input with the least share of its parts left; else the largest."""
    order, visited, placed = [], set(), 0

    def key(number: int) -> tuple[float, int]:
        size = supports[number].bit_count()
        return (supports[number] & ~placed).bit_count() / size, -size

    def visit(number: int) -> Recursive[None]:
        nonlocal placed
        checkpoint(_ORDERING)
        visited.add(number)
        node = circuit.nodes[number]
        if node.op is Op.PART:
            order.append(number)
            placed |= supports[number]
        waiting = _inputs(node, key)[::-1]
        while waiting:
            if (inner := waiting.pop()) not in visited:
                yield visit(inner)
                if len(waiting) <= _MOST_INPUTS_CHOSEN_ONE_BY_ONE and _is_symmetric(node):
                    waiting.sort(key=key, reverse=True)

    unwound(visit(circuit.top >> 1))
    return order


def _breadth_first(circuit: Circuit, start: int) -> list[int]:
    """Outward from a part by any wire but the top gate's, which finds a chain or a band of sets."""
    neighbours = circuit.neighbours()
    found, seen = [start], {start, circuit.top >> 1}
    for number in found:
        found += (new := [n for n in dict.fromkeys(neighbours[number]) if n not in seen])
        seen.update(new)
    checkpoint(_ORDERING)
    everything = dict.fromkeys([*found, *range(len(circuit.nodes))])
    return [number for number in everything if circuit.nodes[number].op is Op.PART]


def _drawn_together(circuit: Circuit, order: list[int]) -> list[int]:
    """The FORCE heuristic: each node moves, again and again, to the centre of its gates."""
    size = len(circuit.nodes)
    places = np.zeros(size)
    places[order] = np.arange(len(order))
    pins = []
    for number, node in enumerate(circuit.nodes):
        if inputs := [literal >> 1 for literal in node.inputs]:
            places[number] = places[inputs].mean()
            pins += [(number, member) for member in (number, *inputs)]
    gates, members = np.array(pins).T
    widths, uses = (np.bincount(side, minlength=size).clip(1) for side in (gates, members))
    for _ in range(_FORCE_ROUNDS):
        checkpoint(_ORDERING)
        centres = np.bincount(gates, places[members], size) / widths
        pulled = np.bincount(members, centres[gates], size) / uses
        places[np.argsort(pulled, kind="stable")] = np.arange(size)
    return sorted(order, key=lambda number: places[number])


def _is_symmetric(node: Node) -> bool:
    return node.op not in (Op.DIAGRAM, Op.NETWORK)


def _inputs(node: Node, key: Callable[[int], Any]) -> list[int]:
    """A diagram keeps its own order, and a network is taken breadth first from a terminal."""
    numbers = [literal >> 1 for literal in node.inputs]
    if node.op is not Op.NETWORK:
        return sorted(numbers, key=key) if _is_symmetric(node) else numbers
    network = node.data
    two_way = [link._replace(one_way=False) for link in network.links]
    found = {end: rank for rank, end in enumerate(hop_counts(network.terminals[:1], two_way))}
    ranks = [found.get(end, len(found)) for end in range(network.node_count)]
    places = {part: [ranks[end]] for end, part in enumerate(network.node_components)}
    places |= {link.component: sorted(ranks[end] for end in link[:2]) for link in network.links}
    return [numbers[i] for i in sorted(range(len(numbers)), key=lambda i: places.get(i, []))]
