"""The operations that build a circuit's function in `dd`.

A build is a generator: it yields the three operands of each if-then-else, and is sent the result.
So it can be set aside when an operation runs out of room, and taken up again later.
"""

from collections.abc import Generator, Sequence
from itertools import accumulate
from typing import Any, TypeVar

from relalg.engine.boolean.circuit import Circuit, Node, Op
from relalg.engine.boolean.counters import vote_diagram
from relalg.engine.boolean.managers import Function
from relalg.engine.diagram import FIRST_NODE, Diagram
from relalg.model.topology import Topology

_Result = TypeVar("_Result")
Steps = Generator[tuple[Function, Function, Function], Function, _Result]


def build(bdd: Any, circuit: Circuit, functions: dict[int, Function]) -> Steps[Function]:
    """The function of the circuit, in which a part's variable is named by its node's number.

    `functions` holds, as the build goes on, those of the finished nodes that are still needed.
    """
    last_users = {i >> 1: number for number, node in enumerate(circuit.nodes) for i in node.inputs}
    for number, node in enumerate(circuit.nodes[1:], 1):
        inputs = [~functions[i >> 1] if i & 1 else functions[i >> 1] for i in node.inputs]
        if node.op is Op.PART:
            functions[number] = bdd.var(str(number))
        else:
            functions[number] = yield from _gate(bdd, node, inputs)
        for literal in node.inputs:
            if last_users[literal >> 1] == number:
                functions.pop(literal >> 1, None)
    top = functions[circuit.top >> 1]
    return ~top if circuit.top & 1 else top


def _gate(bdd: Any, node: Node, inputs: list[Function]) -> Steps[Function]:
    if node.op is Op.DIAGRAM:
        return (yield from composed(bdd, node.data, inputs))
    if node.op is Op.NETWORK:
        return (yield from _connected(bdd, node.data, inputs))
    if node.op is Op.VOTE:
        threshold, weights = node.data
        votes = sorted(zip(inputs, weights, strict=True), key=lambda vote: vote[0].level)
        diagram = vote_diagram(threshold, [weight for _, weight in votes])
        return (yield from composed(bdd, diagram, [function for function, _ in votes]))
    return (yield from _in_pairs(bdd, node.op, inputs))


def _in_pairs(bdd: Any, op: Op, inputs: Sequence[Function]) -> Steps[Function]:
    """AND or XOR, of neighbours in the order first, so that few operands are large."""
    layer = sorted(inputs, key=lambda function: -function.level)
    while len(layer) > 1:
        joined = []
        for a, b in zip(layer[::2], layer[1::2], strict=False):
            joined.append((yield (a, b, bdd.false) if op is Op.AND else (a, ~b, b)))
        layer = joined + layer[2 * len(joined) :]
    return layer[0]


def composed(bdd: Any, diagram: Diagram, inputs: Sequence[Function]) -> Steps[Function]:
    """The function of a diagram whose variables are `inputs`."""
    functions = [bdd.false, bdd.true] + [None] * (diagram.size - FIRST_NODE)
    # Nodes beyond the furthest child of the levels still to come are needed no more.
    children = (int(max(low.max(initial=0), high.max(initial=0))) for low, high in diagram.levels)
    furthest = list(accumulate(children, max, initial=diagram.root))
    for index in reversed(range(len(inputs))):
        lows, highs = (nodes.tolist() for nodes in diagram.levels[index])
        for node, (low, high) in enumerate(zip(lows, highs, strict=True), diagram.starts[index]):
            functions[node] = yield inputs[index], functions[high], functions[low]
        del functions[furthest[index] + 1 :]
    return functions[diagram.root]


def _connected(bdd: Any, network: Topology, inputs: Sequence[Function]) -> Steps[Function]:
    """A network by its definition, with nothing of the frontier method."""

    def works(component: int | None) -> Function:
        return bdd.true if component is None else inputs[component]

    conditions: list[Function] = []
    for backward in [False, True] if network.strongly else [False]:
        arcs: list[list[tuple[int, Function]]] = [[] for _ in network.node_components]
        for tail, head, one_way, component in network.links:
            ends = [(head, tail), (tail, head)] if backward else [(tail, head), (head, tail)]
            for start, end in ends[: 2 - one_way]:
                usable = yield works(component), works(network.node_components[end]), bdd.false
                arcs[start].append((end, usable))
        source = network.terminals[0]
        reached = [bdd.false] * network.node_count
        reached[source] = works(network.node_components[source])
        yield from _spread(bdd, arcs, reached, source, network.max_hops)
        conditions += (reached[terminal] for terminal in network.terminals)
    return (yield from _in_pairs(bdd, Op.AND, conditions))


def _spread(
    bdd: Any,
    arcs: Sequence[Sequence[tuple[int, Function]]],
    reached: list[Function],
    source: int,
    max_hops: int | None,
) -> Steps[None]:
    """Widen each node's condition for being reached, a hop at a time, until none changes."""
    changed, hops = [source], 0
    while changed and hops != max_hops:
        before = {node: reached[node] for node in changed}
        widened = {}
        for start in changed:
            for end, usable in arcs[start]:
                arrives = yield (
                    usable,
                    reached[start] if max_hops is None else before[start],
                    bdd.false,
                )
                if (either := (yield reached[end], bdd.true, arrives)) != reached[end]:
                    reached[end] = widened[end] = either
        changed, hops = list(widened), hops + 1
