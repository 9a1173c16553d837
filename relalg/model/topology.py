"""A network in numbers, as algorithms take it."""

from collections.abc import Iterable, Set
from typing import NamedTuple


class Link(NamedTuple):
    """`component` is a position in the system's components, or None for a perfect link."""

    tail: int
    head: int
    one_way: bool
    component: int | None


class Topology(NamedTuple):
    """Nodes are numbered from 0; `node_components` gives each one's component, or None.

    The network works when every terminal works and the first reaches the others, within
    `max_hops` links if that is set. If `strongly` is set, they must all reach the first as well.
    """

    node_components: tuple[int | None, ...]
    links: tuple[Link, ...]
    terminals: tuple[int, ...]
    strongly: bool = False
    max_hops: int | None = None

    @property
    def node_count(self) -> int:
        return len(self.node_components)

    @property
    def is_undirected(self) -> bool:
        """Whether plain connectivity decides: no link is one-way, and hops are not counted."""
        return self.max_hops is None and not any(link.one_way for link in self.links)

    def works(self, up: Set[int]) -> bool:
        alive = [component is None or component in up for component in self.node_components]
        if not all(alive[terminal] for terminal in self.terminals):
            return False
        links = [
            link
            for link in self.links
            if (link.component is None or link.component in up)
            and alive[link.tail]
            and alive[link.head]
        ]
        return all(
            hop_counts(self.terminals[:1], links, backward, self.max_hops).keys()
            >= set(self.terminals)
            for backward in ([False, True] if self.strongly else [False])
        )


def hop_counts(
    sources: Iterable[int], links: Iterable[Link], backward: bool = False, most: int | None = None
) -> dict[int, int]:
    """The fewest links from a source to each node within `most`; to a source if `backward`."""
    successors: dict[int, list[int]] = {}
    for tail, head, one_way, _ in links:
        if backward:
            tail, head = head, tail
        successors.setdefault(tail, []).append(head)
        if not one_way:
            successors.setdefault(head, []).append(tail)
    hops = dict.fromkeys(sources, 0)
    queue = list(hops)
    for node in queue:
        if hops[node] == most:
            break
        for successor in successors.get(node, ()):
            if successor not in hops:
                hops[successor] = hops[node] + 1
                queue.append(successor)
    return hops
