"""The triangle-star (delta-wye) estimate of a network's reliability."""

from collections.abc import Iterator, Sequence
from decimal import MIN_EMIN, Context, Decimal, localcontext
from fractions import Fraction
from itertools import combinations
from typing import Any

from relalg.analysis.intervals import assign_numbers
from relalg.engine.evaluate import plan_floats
from relalg.engine.frontier import compile_topology
from relalg.engine.sampling.repairs import plain_topology
from relalg.errors import NotApplicable
from relalg.limits import budgeted, checkpoint
from relalg.model.system import System
from relalg.model.topology import Link, Topology

_DIGITS = 50


@budgeted
def triangle_star_estimate(system: System, p: Any = None, *, q: Any = None) -> float:
    """An estimate of R whose error has no known sign: it is not a bound.

    Nodes that are not terminals are removed by the series and parallel rules, which are exact, and
    by exchanging triangles and stars, which is not. Whatever is left is solved exactly, at the cost
    of `reliability`. The network must be undirected, with no limit on hops and only links failing.
    `p` and `q` are numbers, given as for `reliability`.

    >>> import relalg as ra
    >>> bridge = ra.Network([(0, 1), (0, 2), (1, 2), (1, 3), (2, 3)], terminals=[0, 3])
    >>> round(ra.triangle_star_estimate(bridge, 0.9), 5), round(ra.reliability(bridge, 0.9), 5)
    (0.97877, 0.97848)
    """
    probabilities = assign_numbers(system, p, q, "the triangle-star estimate").fractions()
    if (topology := plain_topology(system)) is None:
        raise NotApplicable(
            "the triangle-star estimate takes an undirected network in which only links fail, "
            "with no limit on hops"
        )
    with localcontext(Context(prec=_DIGITS, Emin=MIN_EMIN)):
        network = _Reduction(topology, probabilities)
        network.reduce()
        left = list(network.links())
        weights = [(float(works), float(1 - works)) for _, _, works in left]
    links = tuple(Link(tail, head, False, index) for index, (tail, head, _) in enumerate(left))
    plan = compile_topology(topology._replace(links=links), len(links))
    return min(1.0, float(plan_floats(plan, weights)[0]))


def star_of(triangle: Sequence[Any]) -> list[Any]:
    """The arms of the star in which each pair of corners is connected as often as in a triangle.

    Side i of the triangle is opposite corner i. The same formula, on probabilities of failing,
    gives the triangle in which each corner is cut off as often as in a star.
    """
    a, b, c = triangle
    pairs = [x + (1 - x) * y * z for x, y, z in ((a, b, c), (b, c, a), (c, a, b))]
    # If one pair is never connected, at most one other ever is, and its two arms share that.
    squares = [pairs[i - 1] * pairs[i - 2] / pairs[i] if pairs[i] else sum(pairs) for i in range(3)]
    return [Decimal(min(1, square)).sqrt() for square in squares]


class _Reduction:
    """A network that shrinks: each move removes a link, or else a node."""

    def __init__(self, topology: Topology, probabilities: Sequence[Fraction]) -> None:
        self._around: dict[int, dict[int, Decimal]] = {n: {} for n in range(topology.node_count)}
        self._terminals = set(topology.terminals)
        self._touched = dict.fromkeys(self._around)
        for tail, head, _, component in topology.links:
            p = Fraction(1) if component is None else probabilities[component]
            if tail != head:
                self._connect(tail, head, Decimal(p.numerator) / p.denominator)

    def links(self) -> Iterator[tuple[int, int, Decimal]]:
        for tail, around in self._around.items():
            yield from ((tail, head, p) for head, p in around.items() if tail < head)

    def reduce(self) -> None:
        """Try the moves in turn, each on the nodes that have changed since it last saw them."""
        moves = [self._series, self._triangle, self._star]
        waiting: list[dict[int, None]] = [{} for _ in moves]
        while True:
            checkpoint("exchanging triangles and stars")
            for nodes in waiting:
                nodes |= self._touched
            self._touched = {}
            rank = next((rank for rank, nodes in enumerate(waiting) if nodes), None)
            if rank is None:
                return
            node, _ = waiting[rank].popitem()
            if node not in self._terminals:
                moves[rank](node, list(self._around[node]))

    def _series(self, node: int, neighbours: list[int]) -> None:
        if len(neighbours) <= 2:
            arms = [self._take(node, other) for other in neighbours]
            if len(arms) == 2:
                self._connect(neighbours[0], neighbours[1], arms[0] * arms[1])

    def _triangle(self, node: int, neighbours: list[int]) -> None:
        """Turn a triangle into a star. Then `node` has two links: it becomes the hub."""
        for a, b in combinations(neighbours, 2) if len(neighbours) == 3 else ():
            if b in self._around[a]:
                (other,) = set(neighbours) - {a, b}
                arms = star_of([self._take(a, b), self._take(node, b), self._take(node, a)])
                arms[0] *= self._take(node, other)
                for end, arm in zip((other, a, b), arms, strict=True):
                    self._connect(node, end, arm)
                return

    def _star(self, node: int, neighbours: list[int]) -> None:
        if len(neighbours) == 3:
            sides = star_of([1 - self._take(node, other) for other in neighbours])
            for i, fails in enumerate(sides):
                self._connect(neighbours[i - 1], neighbours[i - 2], 1 - fails)

    def _take(self, tail: int, head: int) -> Decimal:
        self._touched[tail] = self._touched[head] = None
        del self._around[head][tail]
        return self._around[tail].pop(head)

    def _connect(self, tail: int, head: int, p: Decimal) -> None:
        if p:
            other = self._around[tail].get(head, 0)
            self._around[tail][head] = self._around[head][tail] = p + (1 - p) * other
            # The link may close a triangle at any common neighbour.
            common = self._around[tail].keys() & self._around[head].keys()
            self._touched |= dict.fromkeys([tail, head, *sorted(common)])
