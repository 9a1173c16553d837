"""From a circuit to a plan, by solving its independent modules apart.

Seen as an undirected graph, a circuit falls into biconnected blocks. Each block hangs from its
highest gate, and shares nothing with the rest. A block of one wire needs no diagram.
"""

from collections.abc import Callable

from relalg.engine.boolean.circuit import FALSE, SIMPLIFYING, TRUE, Circuit, Node, Op, translated
from relalg.engine.boolean.counters import parity_diagram, vote_diagram
from relalg.engine.diagram import FIRST_NODE, WORKS, Diagram, Level
from relalg.engine.flatten import flatten
from relalg.engine.plan import Plan, Rule
from relalg.engine.recursion import Recursive, unwound
from relalg.limits import checkpoint
from relalg.model.topology import Topology

# From a network, the number of its components and the cost of a node to its plan.
NetworkCompiler = Callable[[Topology, int, float], Plan]


def compile_circuit(
    circuit: Circuit,
    component_count: int,
    node_cost: float,
    compile_network: NetworkCompiler | None,
) -> Plan:
    """The plan of a circuit. Without `compile_network`, networks too are built in `dd`."""
    solver = _Solver(Plan(component_count), node_cost, compile_network)
    hanging = _hanging_inputs(circuit)
    new = {0: TRUE}
    for number, (op, inputs, data) in enumerate(circuit.nodes[1:], 1):
        checkpoint(SIMPLIFYING, number, len(circuit.nodes))
        groups = hanging[number]
        tied = set(inputs).difference(*groups)
        if op is Op.AND and groups:
            solved = [solver.solve(solver.rest.all_of(translated(group, new))) for group in groups]
            others = translated((literal for literal in inputs if literal in tied), new)
            new[number] = solver.rest.all_of([solver.solve(solver.rest.all_of(solved)), *others])
        else:
            literal = solver.rest.add(op, translated(inputs, new), data)
            new[number] = literal if tied else solver.solve(literal)
    # A module can turn out not to matter after it is solved, so only what is used is kept.
    plan = Plan(component_count)
    top = solver.part(*translated([circuit.top], new))
    return plan.finish(_graft(solver.plan, top, plan, lambda component: component))


def _graft(source: Plan, top: int, target: Plan, replace: Callable[[int], int]) -> int:
    """Copy the part `top` into `target`, with `replace(c)` for each component c that it uses."""
    found = [top]
    for part in found:
        if part >= source.component_count:
            found += source.operations[part - source.component_count].operands
    new: dict[int, int] = {}
    for part in sorted(found):
        if part < source.component_count:
            new[part] = replace(part)
        else:
            rule, operands, diagram = source.operations[part - source.component_count]
            new[part] = target.add(rule, *(new[operand] for operand in operands), diagram=diagram)
    return new[top]


def _hanging_inputs(circuit: Circuit) -> list[list[list[int]]]:
    """For each gate, its inputs in each block that hangs from it (Hopcroft and Tarjan's search)."""
    neighbours = circuit.neighbours()
    times: dict[int, int] = {}
    unplaced: list[int] = []
    # The top of each node's block, and a number that tells the blocks of one top apart.
    blocks: dict[int, tuple[int, int]] = {}

    def search(number: int) -> Recursive[int]:
        """Returns the earliest time that this branch of the search touches."""
        earliest = times[number] = len(times)
        unplaced.append(number)
        checkpoint(SIMPLIFYING)
        for neighbour in neighbours[number]:
            if neighbour in times:
                earliest = min(earliest, times[neighbour])
            elif (touched := (yield search(neighbour))) < times[number]:
                earliest = min(earliest, touched)
            else:
                while neighbour not in blocks:
                    blocks[unplaced.pop()] = (number, neighbour)
        return earliest

    unwound(search(circuit.top >> 1))
    hanging = []
    for number, node in enumerate(circuit.nodes):
        groups: dict[tuple[int, int], list[int]] = {}
        for literal in node.inputs:
            if blocks[literal >> 1][0] == number:
                groups.setdefault(blocks[literal >> 1], []).append(literal)
        hanging.append(list(groups.values()))
    return hanging


class _Solver:
    """Moves modules from `rest`, the logic still to solve, into `plan`."""

    def __init__(
        self, plan: Plan, node_cost: float, compile_network: NetworkCompiler | None
    ) -> None:
        self.plan, self.rest = plan, Circuit()
        self._node_cost, self._compile_network = node_cost, compile_network
        self._network_plans: dict[tuple[Topology, int], Plan] = {}
        # The first component in each part: the user's own order is worth a try.
        self._ranks = {component: component for component in range(plan.component_count)}

    def solve(self, literal: int) -> int:
        """A constant or a literal of one part, equal to `literal`, which must be a module."""
        node = self.rest.nodes[literal >> 1]
        if not node.inputs:
            return literal
        leaves = {inner >> 1 for inner in node.inputs if not self.rest.nodes[inner >> 1].inputs}
        if len(leaves) < len(node.inputs) or (node.op is Op.NETWORK and not self._compile_network):
            return self._tangle(literal & ~1) ^ literal & 1
        return self._gate(node) ^ literal & 1

    def part(self, literal: int) -> int:
        if literal in (TRUE, FALSE):
            return self.plan.constant(literal == TRUE)
        part: int = self.rest.nodes[literal >> 1].data
        return self._ranked(self.plan.add(Rule.NEGATION, part), [part]) if literal & 1 else part

    def _gate(self, node: Node) -> int:
        """A gate whose inputs are independent."""
        if node.op is Op.AND:
            plain = [literal for literal in node.inputs if not literal & 1]
            negated = [literal ^ 1 for literal in node.inputs if literal & 1]
            neither = [self._join(Rule.PARALLEL, negated) ^ 1] if negated else []
            return self._join(Rule.SERIES, plain + neither) if plain else neither[0]
        if node.op is Op.NETWORK:
            return self._network(node)
        if node.op is Op.XOR:
            return self._diagram(
                parity_diagram(len(node.inputs)), list(map(self.part, node.inputs))
            )
        threshold, weights = node.data
        votes = sorted(zip(weights, node.inputs, strict=True), key=lambda vote: -vote[0])
        diagram = vote_diagram(threshold, [weight for weight, _ in votes])
        return self._diagram(diagram, [self.part(literal) for _, literal in votes])

    def _network(self, node: Node) -> int:
        inner = self._network_plan(node)
        if any(operation.rule is Rule.CHAIN for operation in inner.operations):
            # What is lost within the network must fail the network alone, not the whole system.
            diagram, order = flatten(inner)
            return self._diagram(diagram, [self.part(node.inputs[place]) for place in order])
        top = inner.component_count + len(inner.operations) - 1
        part = _graft(inner, top, self.plan, lambda place: self.part(node.inputs[place]))
        operands = [self.rest.nodes[literal >> 1].data for literal in node.inputs]
        return self.rest.add(Op.PART, data=self._ranked(part, operands))

    def _network_plan(self, node: Node) -> Plan:
        assert self._compile_network is not None
        if (key := (node.data, len(node.inputs))) not in self._network_plans:
            self._network_plans[key] = self._compile_network(*key, self._node_cost)
        return self._network_plans[key]

    def _tangle(self, literal: int) -> int:
        """A module in which something is shared."""
        from relalg.engine.boolean.race import build_module

        module = self.rest.extract(literal)
        for number, node in enumerate(module.nodes):
            if node.op is Op.NETWORK and self._compile_network:
                diagram, order = flatten(self._network_plan(node))
                inputs = tuple(node.inputs[place] for place in order)
                module.nodes[number] = Node(Op.DIAGRAM, inputs, diagram)
        return self._diagram(
            *build_module(module.extract(module.top), self._ranks, self._node_cost)
        )

    def _join(self, rule: Rule, literals: list[int]) -> int:
        parts = list(map(self.part, literals))
        return self.rest.add(Op.PART, data=self._ranked(self.plan.join(rule, parts), parts))

    def _diagram(self, diagram: Diagram, parts: list[int]) -> int:
        """A part that works when all its operands do, so that monotone logic needs no negation."""
        if diagram.root < FIRST_NODE:
            return TRUE if diagram.root == WORKS else FALSE
        end = diagram.root
        for start, level in zip(diagram.starts, diagram.levels, strict=False):
            if 0 <= end - start < len(level.high):
                end = int(level.high[end - start])
        if end != WORKS:
            levels = [
                Level(*(nodes ^ (nodes < FIRST_NODE) for nodes in level))
                for level in diagram.levels
            ]
            diagram = Diagram(levels, diagram.root, diagram.is_layered)
        part = self._ranked(self.plan.add(Rule.DIAGRAM, *parts, diagram=diagram), parts)
        return self.rest.add(Op.PART, data=part) ^ (end != WORKS)

    def _ranked(self, part: int, operands: list[int]) -> int:
        self._ranks[part] = min((self._ranks[operand] for operand in operands), default=0)
        return part
