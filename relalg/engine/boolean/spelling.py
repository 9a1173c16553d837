"""Spelling out votes and networks in AND, OR and NOT, for libraries that have nothing else."""

from collections.abc import Sequence
from functools import cache

from relalg.engine.boolean.circuit import FALSE, TRUE, Circuit, Op, translated
from relalg.engine.diagram import Diagram
from relalg.engine.flatten import flatten
from relalg.engine.frontier import compile_topology
from relalg.engine.plan import Plan, Rule
from relalg.limits import checkpoint, reserve

SPELLING = "writing the expression"

_BYTES_A_NODE = 2000


def spelled_out(circuit: Circuit) -> Circuit:
    """The same function, with no gates but AND and XOR."""
    result = Circuit()
    new = {0: TRUE}
    for number, (op, old_inputs, data) in enumerate(circuit.nodes[1:], 1):
        inputs = translated(old_inputs, new)
        if op is Op.VOTE:
            new[number] = _vote(result, inputs, *data)
        elif op is Op.NETWORK:
            new[number] = _network(result, inputs, compile_topology(data, len(inputs)))
        else:
            new[number] = result.add(op, inputs, data)
    return result.extract(*translated([circuit.top], new))


def _vote(circuit: Circuit, inputs: Sequence[int], threshold: int, weights: Sequence[int]) -> int:
    """By halves, which is far shorter in print than a list of the sets that would do."""

    @cache
    def sums(begin: int, end: int) -> list[int]:
        found = {0}
        for weight in weights[begin:end]:
            reserve(200 * len(found), SPELLING)
            found |= {min(total + weight, threshold) for total in found}
        return sorted(found, reverse=True)

    @cache
    def at_least(needed: int, begin: int, end: int) -> int:
        checkpoint(SPELLING)
        if not 0 < needed <= sums(begin, end)[0]:
            return TRUE if needed <= 0 else FALSE
        if end - begin == 1:
            return inputs[begin]
        middle = (begin + end) // 2
        shares = dict.fromkeys(min(share, needed) for share in sums(begin, middle))
        return circuit.any_of(
            circuit.all_of([at_least(share, begin, middle), at_least(needed - share, middle, end)])
            for share in shares
        )

    return at_least(threshold, 0, len(inputs))


def _network(circuit: Circuit, inputs: Sequence[int], plan: Plan) -> int:
    parts = list(inputs)
    nothing_lost = []
    for rule, operands, diagram in plan.operations:
        literals = [parts[operand] for operand in operands]
        if diagram is not None:
            parts.append(_monotone_diagram(circuit, diagram, literals))
        elif rule is Rule.IGNORED:
            parts.append(TRUE)
        else:
            parts.append((circuit.any_of if rule is Rule.PARALLEL else circuit.all_of)(literals))
        if rule is Rule.CHAIN:
            nothing_lost.append(circuit.any_of(literals))
    return circuit.all_of([parts[-1], *nothing_lost])


def _monotone_diagram(circuit: Circuit, diagram: Diagram, inputs: Sequence[int]) -> int:
    alone = Plan(len(inputs))
    alone.add(Rule.DIAGRAM, *range(len(inputs)), diagram=diagram)
    reduced, order = flatten(alone)
    reserve(_BYTES_A_NODE * reduced.size, SPELLING)
    literals = [FALSE, TRUE] + [FALSE] * reduced.size
    for index in reversed(range(len(order))):
        arcs = zip(*(nodes.tolist() for nodes in reduced.levels[index]), strict=True)
        for node, (low, high) in enumerate(arcs, reduced.starts[index]):
            through = circuit.all_of([inputs[order[index]], literals[high]])
            literals[node] = circuit.any_of([through, literals[low]])
    return literals[reduced.root]
