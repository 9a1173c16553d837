"""How the edges of a network are named, and how a user's name finds a node or an edge."""

from collections import Counter
from collections.abc import Callable, Hashable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import Any

from relalg.errors import InputError, quoted, warn
from relalg.model.attributes import attribute
from relalg.model.graph_data import GraphData
from relalg.model.system import name_text

Aliases = Mapping[Hashable, Hashable]


def edge_names(data: GraphData) -> tuple[tuple[Hashable, ...], bool]:
    """The name of each edge, and whether the names were made from the ends."""
    given = [attribute(edge.attributes, "name") if edge.attributes else None for edge in data.edges]
    try:
        uses = Counter(name for name in given if name is not None)
    except TypeError:
        raise InputError("the name of an edge must be text, a number or a tuple") from None
    if len(uses) == len(given):
        return tuple(given), False
    for name, edge in zip(given, data.edges, strict=True):
        if name is not None and uses[name] > 1:
            warn(
                f"the name {quoted(name)} is on several edges, so all edges are named by their "
                "ends; each fails on its own",
                edge.place,
            )
            break
    return data.names_by_ends(), True


def edge_aliases(data: GraphData, names: Sequence[Hashable], two_way: Sequence[bool]) -> Aliases:
    """The other names that find an edge: its ends, in either order if it is two-way."""
    claims: dict[Hashable, Hashable] = {}
    ambiguous = set(names)
    for edge, name, reversible in zip(data.edges, names, two_way, strict=True):
        for ends in [(edge.tail, edge.head), (edge.head, edge.tail)][: 1 + reversible]:
            for alias in (ends, (*ends, edge.key)):
                if claims.setdefault(alias, name) != name:
                    ambiguous.add(alias)
    return {alias: name for alias, name in claims.items() if alias not in ambiguous}


class LazyAliases(Aliases):
    """Aliases worked out on first use: they outnumber the edges, and are seldom asked for.

    `source` gives them all. Those of `edges` are kept, unless they are names of `components`.
    """

    def __init__(
        self,
        source: Callable[[], Aliases],
        edges: Mapping[int, Hashable],
        components: Mapping[Hashable, int],
    ) -> None:
        self._source, self._edges, self._components = source, edges, components

    @cached_property
    def _table(self) -> Aliases:
        edges = set(self._edges.values())
        return {
            alias: name
            for alias, name in self._source().items()
            if name in edges and alias not in self._components
        }

    def __getitem__(self, alias: Hashable) -> Hashable:
        if alias in self._components:
            raise KeyError(alias)
        return self._table[alias]

    def __iter__(self) -> Iterator[Hashable]:
        return iter(self._table)

    def __len__(self) -> int:
        return len(self._table)


class Finder:
    """Finds a part by one of its names or, failing that, by the text of one."""

    def __init__(self, parts: Mapping[Hashable, Hashable]) -> None:
        self._parts = parts

    @cached_property
    def _by_text(self) -> dict[str, set[Hashable]]:
        by_text: dict[str, set[Hashable]] = {}
        for name, part in self._parts.items():
            by_text.setdefault(name_text(name), set()).add(part)
        return by_text

    def find(self, name: Any) -> list[Hashable]:
        """The one part so named, or nothing."""
        try:
            return [self._parts[name]]
        except KeyError:
            matches = list(self._by_text.get(name_text(name), ()))
        except TypeError:
            raise InputError(f"{quoted(name)} cannot be a name; use text or a tuple") from None
        if len(matches) > 1:
            raise InputError(f"{quoted(name)} could be {' or '.join(sorted(map(quoted, matches)))}")
        return matches


class NodeFinder(Finder):
    """Finds a node by its name or, failing that, by its label."""

    def __init__(self, data: GraphData) -> None:
        super().__init__({node: node for node in data.nodes})
        self._data = data

    @cached_property
    def by_label(self) -> dict[str, list[Hashable]]:
        by_label: dict[str, list[Hashable]] = {}
        for name, node in self._data.nodes.items():
            label = attribute(node.attributes, "label")
            if label is not None or (label := attribute(node.attributes, "name")) is not None:
                by_label.setdefault(name_text(label), []).append(name)
        return by_label

    def find(self, name: Any, by_label: bool = True) -> list[Hashable]:
        named = super().find(name)
        if not by_label:
            return named
        labelled = self.by_label.get(name_text(name), [])
        if named and labelled and named[0] not in labelled:
            warn(
                f"{quoted(name)} is taken as the id of a node, though it is also the label of "
                f"the node {quoted(labelled[0])}"
            )
        if not named and len(labelled) > 1:
            ids = ", ".join(map(quoted, labelled[:5]))
            raise InputError(f"several nodes have the label {quoted(name)}; use an id: {ids}")
        return named or labelled
