"""Splitting an undirected network at its cut nodes."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator

from relalg.limits import checkpoint
from relalg.model.topology import Link

REDUCING = "reducing the network"


def contract(links: Iterable[Link], fused: Iterable[Link]) -> tuple[list[Link], dict[int, int]]:
    """`links` once the ends of each of `fused` are one node, and the new name of each such end."""
    import networkx as nx

    groups = nx.connected_components(nx.Graph(link[:2] for link in fused))
    names = {node: lowest for group in groups for lowest in [min(group)] for node in group}
    return [
        Link(names.get(tail, tail), names.get(head, head), one_way, component)
        for tail, head, one_way, component in links
    ], names


def needed_blocks(
    links: Iterable[Link], terminals: Collection[int]
) -> Iterator[tuple[list[Link], set[int]]]:
    """The blocks that lie between terminals, each with the nodes that it has to connect.

    Those are its terminals and the cut nodes with a terminal behind them. The terminals must be
    connected when everything works.
    """
    import networkx as nx

    bundles: dict[tuple[int, int], list[Link]] = {}
    for link in links:
        if (tail := link.tail) != (head := link.head):
            bundles.setdefault((tail, head) if tail < head else (head, tail), []).append(link)
    graph = nx.Graph()
    graph.add_edges_from(bundles)
    checkpoint(REDUCING)
    blocks = list(nx.biconnected_component_edges(graph))
    checkpoint(REDUCING)
    members = [{node for pair in block for node in pair} for block in blocks]
    blocks_at: dict[int, list[int]] = {}
    for index, nodes in enumerate(members):
        for node in nodes:
            blocks_at.setdefault(node, []).append(index)

    # Peel leaves off the tree of blocks until every block has two nodes that someone needs.
    claims = Counter({node: len(indices) for node, indices in blocks_at.items()})
    claims.update(terminals)
    ports = [{node for node in nodes if claims[node] > 1} for nodes in members]
    leaves = [index for index, nodes in enumerate(ports) if len(nodes) < 2]
    for leaf in leaves:
        for node in list(ports[leaf]):
            ports[leaf].remove(node)
            claims[node] -= 1
            if claims[node] == 1:
                for index in blocks_at[node]:
                    if node in ports[index]:
                        ports[index].remove(node)
                        if len(ports[index]) == 1:
                            leaves.append(index)
    for block, nodes in zip(blocks, ports, strict=True):
        if nodes:
            yield [link for u, v in block for link in bundles[(u, v) if u < v else (v, u)]], nodes
