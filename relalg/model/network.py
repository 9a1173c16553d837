"""A network: a graph, its terminals, and what in it can fail."""

from __future__ import annotations

import copy
from collections.abc import Callable, Hashable, Iterable, Mapping, Set
from dataclasses import replace
from fractions import Fraction
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING, Any

from relalg.algebra.numbers import whole_number
from relalg.errors import InputError, one_of, quoted, suggestion, warn
from relalg.limits import budgeted
from relalg.model.attributes import ProbabilityReader, is_both_ways
from relalg.model.graph_data import graph_data
from relalg.model.naming import Aliases, Finder, LazyAliases, NodeFinder, edge_aliases, edge_names
from relalg.model.system import ComponentMap, System, name_list, prefixed
from relalg.model.topology import Link, Topology

if TYPE_CHECKING:
    import networkx as nx

FAILING = ("edges", "nodes", "both")


class Network(System):
    """A system that works when its terminals are connected.

    `graph` is any networkx graph, or an iterable of edges `(u, v)` or `(u, v, attributes)` in
    which repeats are parallel edges. `terminals` are by default all nodes. `failing` is "edges",
    "nodes" or "both"; with failing nodes the terminals must be given ("all" will do), and they
    fail too unless listed in `perfect`. What is perfect is no component.

    In a directed graph the first terminal must reach the others, and with no terminals every node
    must reach every other. An arc with `both_ways=True` is one two-way link. `max_hops` limits
    the links on a route from the first terminal to each other one.

    An edge is named by its `name` attribute when all are distinct, else `(u, v)`, or `(u, v, key)`
    among parallel edges. An attribute `p` or `reliability` is the probability of working, `q` or
    `failure` that of failing; `values="p"` or `"q"` says which a `probability` is. Linear time.

    >>> bridge = Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], terminals=[0, 3])
    >>> bridge.works([(0, 1), (1, 3)]), bridge.works([(0, 1), (2, 3)])
    (True, False)
    """

    @budgeted
    def __init__(
        self,
        graph: Any,
        terminals: Iterable[Hashable] | str | None = None,
        *,
        failing: str = "edges",
        perfect: Iterable[Hashable] = (),
        max_hops: int | None = None,
        values: str | None = None,
    ) -> None:
        data = self._data = graph_data(graph)
        self._whole_graph = data  # As before any `given`; tells which networks share a graph.
        self._failing = one_of("kind of failure", failing, FAILING)
        self._max_hops = None if max_hops is None else whole_number(max_hops, "max_hops")
        self._two_way = tuple(
            not data.directed or is_both_ways(edge.attributes, edge.place) for edge in data.edges
        )
        self._terminals = self._checked_terminals(terminals)
        # Nodes that `given` has set down stay in the graph, since their edges stay components.
        self._lost_nodes: frozenset[Hashable] = frozenset()

        self._edge_names, self._has_automatic_names = edge_names(data)
        perfect_nodes, perfect_edges = self._checked_perfect(perfect)
        # The component that each failing node is, and each failing edge by its position.
        self._failing_nodes: dict[Hashable, Hashable] = {
            node: node for node in data.nodes if failing != "edges" and node not in perfect_nodes
        }
        self._failing_edges: dict[int, Hashable] = {
            index: name
            for index, name in enumerate(self._edge_names)
            if failing != "nodes" and name not in perfect_edges
        }
        for index, name in self._failing_edges.items() if self._failing_nodes else ():
            if name in self._failing_nodes:
                raise InputError(
                    f"{quoted(name)} names both a failing node and a failing edge; rename one",
                    data.edges[index].place,
                )
        aliases = partial(edge_aliases, data, self._edge_names, self._two_way)
        self._set_components(self._read_probabilities(values), aliases)

    @property
    def graph(self) -> nx.Graph:
        """The graph with its attributes, as a frozen networkx graph; `.copy()` it to change it."""
        return self._graph

    @property
    def terminals(self) -> tuple[Hashable, ...]:
        """The nodes that must be connected, in the order given."""
        return tuple(self._data.nodes) if self._terminals is None else self._terminals

    @property
    def failing(self) -> str:
        """What can fail: "edges", "nodes" or "both"."""
        return self._failing

    @property
    def max_hops(self) -> int | None:
        """The most links on a route from the first terminal, or None."""
        return self._max_hops

    @cached_property
    def _graph(self) -> nx.Graph:
        import networkx as nx

        return nx.freeze(self._data.to_networkx())

    @cached_property
    def _topology(self) -> Topology:
        numbers = {node: number for number, node in enumerate(self._data.nodes)}

        # Components are the failing nodes, and then the failing edges.
        of_node = dict(zip(self._failing_nodes, count()))
        of_edge = dict(zip(self._failing_edges, count(len(of_node))))
        nodes = list(map(of_node.get, numbers))
        links = tuple(
            Link(numbers[tail], numbers[head], not self._two_way[index], of_edge.get(index))
            for index, (tail, head, _, _, _) in enumerate(self._data.edges)
            if tail not in self._lost_nodes and head not in self._lost_nodes
        )
        terminals = [numbers[terminal] for terminal in self.terminals]
        if len(terminals) == 1 and self.terminals[0] in self._lost_nodes:
            # Having no links does not fail a lone terminal; a partner out of reach does.
            terminals.append(len(nodes))
            nodes.append(None)
        strongly = self._terminals is None and not all(self._two_way)
        return Topology(tuple(nodes), links, tuple(terminals), strongly, self._max_hops)

    def _works(self, up: Set[int]) -> bool:
        return self._topology.works(up)

    def _given(self, up: Set[int], down: Set[int]) -> Network:
        lost = {self._components[position] for position in down}
        fixed = lost | {self._components[position] for position in up}
        lost_edges = {index for index, name in self._failing_edges.items() if name in lost}
        kept = [index for index in range(len(self._data.edges)) if index not in lost_edges]
        result = copy.copy(self)
        result._data = replace(self._data, edges=[self._data.edges[index] for index in kept])
        result._two_way = tuple(self._two_way[index] for index in kept)
        result._edge_names = tuple(self._edge_names[index] for index in kept)
        result._lost_nodes |= {node for node, name in self._failing_nodes.items() if name in lost}
        result._failing_nodes = {
            node: name for node, name in self._failing_nodes.items() if name not in fixed
        }
        result._failing_edges = {
            new: self._failing_edges[old]
            for new, old in enumerate(kept)
            if old in self._failing_edges and self._failing_edges[old] not in fixed
        }
        result._set_components(self._probabilities, self._all_aliases)
        return result

    def _renamed(self, prefix: str) -> Network:
        def new(name: Hashable) -> Hashable:
            return prefixed(prefix, name)

        result = copy.copy(self)
        result._edge_names = tuple(map(new, self._edge_names))
        result._failing_nodes = {node: new(name) for node, name in self._failing_nodes.items()}
        result._failing_edges = {index: new(name) for index, name in self._failing_edges.items()}
        result._set_components(
            {new(name): value for name, value in self._probabilities.items()},
            {new(alias): new(name) for alias, name in self._aliases.items()}.copy,
        )
        return result

    def _set_components(
        self, probabilities: Mapping[Hashable, Fraction], aliases: Callable[[], Aliases]
    ) -> None:
        super().__init__([*self._failing_nodes.values(), *self._failing_edges.values()], {}, {})
        self._all_aliases = aliases
        lazy: Any = LazyAliases(aliases, self._failing_edges, self._positions)
        known = (item for item in probabilities.items() if item[0] in self._positions)
        self._aliases, self._probabilities = lazy, ComponentMap(known, lazy)

    def _read_probabilities(self, values: str | None) -> dict[Hashable, Fraction]:
        reader = ProbabilityReader(values)
        nodes = ((name, self._data.nodes[node]) for node, name in self._failing_nodes.items())
        edges = ((name, self._data.edges[index]) for index, name in self._failing_edges.items())
        return {
            name: value
            for parts in (nodes, edges)
            for name, part in parts
            if part.attributes
            and (value := reader.read(part.attributes, name, part.place)) is not None
        }

    def _edge_aliases(self) -> dict[Hashable, Hashable]:
        """The other names of every edge, perfect ones included."""
        return dict(edge_aliases(self._data, self._edge_names, self._two_way))

    def _checked_terminals(self, terminals: Any) -> tuple[Hashable, ...] | None:
        if terminals is None and self._failing != "edges":
            raise InputError(
                "with failing nodes the terminals must be given (-t); 'all' makes every node one"
            )
        if terminals is None or (isinstance(terminals, str) and terminals == "all"):
            if self._max_hops is not None:
                raise InputError("max_hops counts from the first terminal, so list the terminals")
            return None
        names = name_list(terminals, "terminals")
        if not names:
            raise InputError("the list of terminals is empty; leave it out to mean all nodes")
        first_matters = self._data.directed or self._max_hops is not None
        if first_matters and isinstance(terminals, Set) and len(names) > 1:
            raise InputError("the first terminal is the source, so give terminals as a list")
        finder = NodeFinder(self._data)
        nodes = []
        for name in names:
            if not (found := finder.find(name)):
                hint = suggestion(name, [*self._data.nodes, *finder.by_label])
                raise InputError(f"the terminal {quoted(name)} is not a node{hint}")
            nodes += found
        return tuple(dict.fromkeys(nodes))

    def _checked_perfect(self, perfect: Iterable[Hashable]) -> tuple[set[Hashable], set[Hashable]]:
        perfect_nodes: set[Hashable] = set()
        perfect_edges: set[Hashable] = set()
        if names := name_list(perfect, "perfect"):
            nodes = NodeFinder(self._data)
            edges = Finder(self._edge_aliases() | {name: name for name in self._edge_names})
            for name in names:
                as_edge = edges.find(name)
                as_node = nodes.find(name, by_label=not as_edge)
                if not as_node and not as_edge:
                    hint = suggestion(name, [*self._data.nodes, *self._edge_names])
                    raise InputError(f"the perfect part {quoted(name)} is no node or edge{hint}")
                if as_node and as_edge and self._failing == "both":
                    raise InputError(f"the perfect part {quoted(name)} is both a node and an edge")
                perfect_nodes.update(as_node)
                perfect_edges.update(as_edge)
            idle = self._failing == "edges" and not perfect_edges
            if idle and isinstance(perfect, tuple) and edges.find(perfect):
                warn(f"perfect lists nodes, which cannot fail; an edge is [{quoted(perfect)}]")
        return perfect_nodes, perfect_edges

    def __getstate__(self) -> dict[str, Any]:
        """Copies and pickles leave out what is derived."""
        return {key: value for key, value in vars(self).items() if key not in _DERIVED}

    def __repr__(self) -> str:
        terminals = "all" if self._terminals is None else len(self._terminals)
        return (
            f"<Network: {len(self._data.nodes)} nodes, {len(self._data.edges)} edges, "
            f"{terminals} terminals, failing {self._failing}>"
        )


_DERIVED = ("_graph", "_topology")
