"""A network's nodes and links by number, from which its damaged variants are built."""

import unicodedata
from collections.abc import Collection, Hashable, Mapping
from fractions import Fraction
from functools import cached_property
from typing import Any

from relalg.analysis.assignment import Assignment, Kind
from relalg.analysis.reliability import reliability
from relalg.errors import InputError, NotApplicable, quoted, suggestion
from relalg.model.graph_data import Edge, GraphData, Node
from relalg.model.naming import Finder, NodeFinder
from relalg.model.network import Network
from relalg.model.system import System, name_text


class Parts:
    """Parts are numbered: first the `nodes`, then the `links`.

    `ends` has the two nodes of each link, `components` the position in the network's components
    of each part that can fail, and `lost` the nodes that `given` has already set down.
    """

    def __init__(self, graph: Any) -> None:
        if isinstance(graph, System) and not isinstance(graph, Network):
            raise NotApplicable("the survivability models take networks and graphs only")
        network = self.network = graph if isinstance(graph, Network) else Network(graph)
        data = network._data
        if not data.nodes:
            raise InputError("the graph has no nodes")
        self.names = (*data.nodes, *network._edge_names)
        self.nodes = range(len(data.nodes))
        self.links = range(len(data.nodes), len(self.names))
        numbers = self._numbers = dict(zip(data.nodes, self.nodes, strict=True))
        self.ends = {
            link: (numbers[edge.tail], numbers[edge.head])
            for link, edge in zip(self.links, data.edges, strict=True)
        }
        self.is_two_way = dict(zip(self.links, network._two_way, strict=True))
        self.is_symmetric = all(network._two_way)
        self.lost = {numbers[node] for node in network._lost_nodes}
        failing = {numbers[node]: name for node, name in network._failing_nodes.items()}
        failing |= {self.links[index]: name for index, name in network._failing_edges.items()}
        self.components = {part: network._position(name) for part, name in failing.items()}

    def live_ends(self) -> dict[int, tuple[int, int]]:
        """The ends of the links that join two different nodes, neither of them lost."""
        return {
            link: (tail, head)
            for link, (tail, head) in self.ends.items()
            if tail != head and tail not in self.lost and head not in self.lost
        }

    def variant(
        self, failing: Collection[int], lost: Collection[int] = (), links: Collection[int] = ()
    ) -> Network:
        """The network in which the parts `failing` can fail and are named by their numbers.

        Given `links`, it has only those and their ends, which are all terminals.
        """
        data = GraphData(
            not self.is_symmetric, dict.fromkeys(() if links else self.nodes, Node({}))
        )
        for link in links or self.links:
            attributes = {"name": link, "both_ways": self.is_two_way[link]}
            data.add_edge(Edge(*self.ends[link], attributes))
        terminals: Any = list(data.nodes)
        if not links:
            is_all = self.network._terminals is None
            terminals = "all" if is_all else [self._numbers[x] for x in self.network.terminals]
        present = {*data.nodes, *(links or self.links)}
        down = present & {*lost, *self.lost}
        perfect = [part for part in present - down if part not in failing]
        hops = self.network.max_hops
        network = Network(data, terminals, failing="both", perfect=perfect, max_hops=hops)
        return network._given(set(), network._positions_of(down, "down")) if down else network

    def probabilities(self, assignment: Assignment) -> dict[int, Any]:
        """The probability of working for each part that can fail; an array is flattened."""
        values: list[Any]
        if assignment.kind is Kind.FRACTION:
            values = assignment.fractions()
        elif assignment.kind is Kind.SYMBOLIC:
            given = zip(assignment.expressions(), assignment.of_failing, strict=True)
            values = [1 - value if of_failing else value for value, of_failing in given]
        else:
            values = [p for p, _ in assignment.floats()]
        return {part: values[position] for part, position in self.components.items()}

    def node(self, name: Hashable) -> int:
        """The node of this name, text or label."""
        if not (found := self.find_node(name)):
            known = [*self._numbers, *self._node_finder.by_label]
            raise InputError(f"there is no node {quoted(name)}{suggestion(name, known)}")
        return found[0]

    def find_node(self, name: Hashable) -> list[int]:
        """The one node so named, or nothing. Files may differ in how they encode one name."""
        if found := self._node_finder.find(name):
            return [self._numbers[found[0]]]
        alike = self._by_look.get(_look(name), []) if isinstance(name, str) else []
        return alike if len(alike) == 1 else []

    def find_links(self, name: Hashable) -> list[int]:
        """The link so named; or, for a pair of nodes, every link from the first to the second."""
        if found := self._link_finder.find(name):
            return [self._link_numbers[found[0]]]
        if not isinstance(name, tuple) or len(name) != 2:
            return []
        return self._by_ends.get((*self.find_node(name[0]), *self.find_node(name[1])), [])

    @cached_property
    def _node_finder(self) -> NodeFinder:
        return NodeFinder(self.network._data)

    @cached_property
    def _by_look(self) -> dict[str, list[int]]:
        by_look: dict[str, list[int]] = {}
        for name, node in self._numbers.items():
            by_look.setdefault(_look(name_text(name)), []).append(node)
        return by_look

    @cached_property
    def _link_numbers(self) -> dict[Hashable, int]:
        return {self.names[link]: link for link in self.links}

    @cached_property
    def _link_finder(self) -> Finder:
        return Finder(
            {**self.network._all_aliases(), **{name: name for name in self._link_numbers}}
        )

    @cached_property
    def _by_ends(self) -> dict[tuple[int, ...], list[int]]:
        by_ends: dict[tuple[int, ...], list[int]] = {}
        for link, ends in self.ends.items():
            for pair in {ends, ends[::-1]} if self.is_two_way[link] else {ends}:
                by_ends.setdefault(pair, []).append(link)
        return by_ends


def variant_reliability(variant: Network, values: Mapping[Any, Any]) -> Any:
    """The reliability at `values` by part; a plain 0 or 1 if nothing in it can fail."""
    own = {part: values[part] for part in variant.components}
    return reliability(variant, own) if own else int(variant.works(()))


def typed(value: Any, assignment: Assignment) -> Any:
    """A result computed from `Parts.probabilities`, in the type that the user expects."""
    if assignment.kind is Kind.SYMBOLIC:
        import sympy

        return sympy.expand(value)
    return Fraction(value) if assignment.kind is Kind.FRACTION else assignment.shaped(value)


def _look(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).split())
