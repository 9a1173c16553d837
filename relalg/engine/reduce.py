"""The reductions of an undirected network: what is left of it needs a diagram.

They hold for any probabilities. In the topologies that they leave, a `component` is a part of the
plan.
"""

from collections import OrderedDict
from collections.abc import Collection, Iterable, Sequence

from relalg.engine.blocks import REDUCING, contract, needed_blocks
from relalg.engine.plan import Plan, Rule
from relalg.limits import checkpoint
from relalg.model.topology import Link, Topology


def reduce(topology: Topology, plan: Plan) -> tuple[list[int | None], list[Topology]]:
    """Parts and cores that are independent, and must all work for the network to.

    The terminals of `topology` must be perfect, and connected when everything works.
    """
    nodes = list(topology.node_components)
    links, terminals = _without_perfect_links(topology.links, topology.terminals, nodes)
    required: list[int | None] = []
    cores = []
    for block, ports in needed_blocks(links, terminals):
        for port in sorted(ports):
            required.append(nodes[port])
            nodes[port] = None
        shrinking = _Block(plan, nodes, *_without_perfect_links(block, ports, nodes))
        shrinking.shrink()
        required += shrinking.required
        if len(shrinking.terminals) > 1:
            cores.append(renumbered(nodes, shrinking.links(), sorted(shrinking.terminals)))
    return required, cores


def renumbered(
    nodes: Sequence[int | None], links: Sequence[Link], terminals: Sequence[int]
) -> Topology:
    """The topology of `links` alone, with its nodes numbered from 0."""
    kept = dict.fromkeys(node for link in links for node in link[:2])
    numbers = {node: number for number, node in enumerate(kept)}
    return Topology(
        tuple(nodes[node] for node in kept),
        tuple(
            Link(numbers[tail], numbers[head], one_way, component)
            for tail, head, one_way, component in links
        ),
        tuple(numbers[terminal] for terminal in terminals),
    )


def _without_perfect_links(
    links: Sequence[Link], terminals: Collection[int], nodes: Sequence[int | None]
) -> tuple[Sequence[Link], set[int]]:
    fused = [
        link
        for link in links
        if link.component is None and nodes[link.tail] is None and nodes[link.head] is None
    ]
    if not fused:
        return links, set(terminals)
    contracted, names = contract(links, fused)
    return contracted, {names.get(terminal, terminal) for terminal in terminals}


class _Block:
    """A connected network whose nodes of degree one and two are being removed."""

    def __init__(
        self, plan: Plan, nodes: Sequence[int | None], links: Iterable[Link], terminals: set[int]
    ) -> None:
        self._plan, self._nodes, self.terminals = plan, nodes, terminals
        self._neighbours: dict[int, dict[int, int | None]] = {}
        self.required: list[int | None] = []
        for link in links:
            if link.tail != link.head:
                self._connect(link.tail, link.head, link.component)

    def links(self) -> list[Link]:
        return [
            Link(tail, head, False, part)
            for tail, around in self._neighbours.items()
            for head, part in around.items()
            if tail < head
        ]

    def shrink(self) -> None:
        waiting = OrderedDict.fromkeys(self._neighbours)
        while waiting and len(self.terminals) > 1:
            node, _ = waiting.popitem(last=False)
            around = self._neighbours[node]
            if len(around) <= 2 and self._bypass(node, around):
                checkpoint(REDUCING)
                del self._neighbours[node]
                for neighbour in around:
                    del self._neighbours[neighbour][node]
                    # Waiting their turn keeps the two halves of a long chain alike in size.
                    waiting[neighbour] = None
                    waiting.move_to_end(neighbour)
        if len(self.terminals) == 1:
            for link in self.links():
                self._ignore(link.component)

    def _bypass(self, node: int, around: dict[int, int | None]) -> bool:
        """Account for a node with one or two neighbours elsewhere, if a rule applies."""
        is_terminal = node in self.terminals
        if is_terminal and not self.terminals.issuperset(around):
            return False
        self.terminals.discard(node)
        if len(around) == 1:
            (part,) = around.values()
            if is_terminal:
                self.required.append(part)
            else:
                self._ignore(part)
            return True
        (tail, first), (head, second) = around.items()
        if is_terminal and first is not None and second is not None:
            self._connect(tail, head, self._plan.add(Rule.CHAIN, first, second))
        else:
            self._connect(tail, head, self._plan.series(first, self._nodes[node], second))
        return True

    def _connect(self, tail: int, head: int, part: int | None) -> None:
        around = self._neighbours.setdefault(tail, {})
        if head in around:
            other = around[head]
            if part is None or other is None:
                self._ignore(self._plan.series(part, other))
                part = None
            else:
                part = self._plan.add(Rule.PARALLEL, other, part)
        around[head] = self._neighbours.setdefault(head, {})[tail] = part

    def _ignore(self, part: int | None) -> None:
        """A part whose failure no longer matters may still hold a terminal."""
        if part is not None and part >= self._plan.component_count:
            self.required.append(self._plan.add(Rule.IGNORED, part))
