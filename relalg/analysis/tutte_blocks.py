"""The Tutte polynomial as a product over loops, bridges and blocks, each by its own route."""

import math
from collections import Counter, deque
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import cached_property
from typing import Any

from flint import fmpq, fmpz_mat, fmpz_poly

from relalg.algebra.numbers import from_flint, to_flint
from relalg.algebra.tutte_polynomial import TuttePolynomial
from relalg.analysis.routes import MethodChoice, blocks, explain
from relalg.engine.dense.choice import Comparison, Question, compare_routes, has_dense_part
from relalg.engine.dense.twins import NodeSets
from relalg.engine.tutte.routes import ByFrontier, ByNodeSets
from relalg.engine.tutte.table import RING
from relalg.errors import NotApplicable, one_of
from relalg.limits import checkpoint, reserve
from relalg.model.attributes import is_both_ways
from relalg.model.graph_data import graph_data
from relalg.model.network import Network
from relalg.model.system import System
from relalg.model.topology import Link, Topology

Route = ByFrontier | ByNodeSets

METHODS = ("auto", "frontier", "dense")

_MULTIPLYING = "multiplying the blocks"
# A determinant cannot be interrupted, and up to here takes under a second.
_LARGEST_DETERMINANT = 400
_BYTES_A_TERM = 400
_BRIDGE = Topology((None, None), (Link(0, 1, False, 0),), (0, 1))


class Blocks:
    """A user's graph, split up for one `question`. Blocks numbered alike are solved once."""

    def __init__(self, graph: Any, method: str, question: Question) -> None:
        self._method, self._question = one_of("method", method, METHODS), question
        self.node_count, pairs = _numbered(graph)
        self.edge_count = len(pairs)
        if question is Question.CHROMATIC:
            pairs = list(dict.fromkeys(pairs))
        self._links = tuple(Link(*pair, False, index) for index, pair in enumerate(pairs))
        self._loops = sum(tail == head for tail, head in pairs)
        nodes = tuple(range(self.node_count))
        self._blocks = Counter(
            _plain(block) for block in blocks(Topology((None,) * len(nodes), self._links, nodes))
        )
        self._rank = sum((block.node_count - 1) * count for block, count in self._blocks.items())
        self._bridges = self._blocks.pop(_BRIDGE, 0)
        self.component_count = self.node_count - self._rank
        self._determinants = self._routes_taken = 0

    @cached_property
    def _comparisons(self) -> dict[Topology, Comparison]:
        dense = (block for block in self._blocks if has_dense_part(block.links))
        return {block: compare_routes(block, self._question) for block in dense}

    def choice(self) -> MethodChoice:
        if self._method != "auto":
            return MethodChoice(self._method, "as asked")
        if self._determinants and not self._routes_taken:
            return MethodChoice("determinant", "T(1, 1) follows from the matrix-tree theorem")
        return explain(self._links, self._comparisons.values())

    def whole(self) -> TuttePolynomial:
        factors = self._factors(lambda route: route.whole())
        x_degree, y_degree = (
            sum(int(factor.degrees()[axis]) * count for factor, count in factors) for axis in (0, 1)
        )
        # A block's terms fill at most the rectangle of its degrees, and a power's far fewer.
        products = sum(math.log2(math.comb(len(one) + n - 1, n)) for one, n in factors)
        terms = min((x_degree + 1) * (y_degree + 1), 2 ** min(products, 100))
        bits = sum(math.log2(int(factor(1, 1))) * count for factor, count in factors)
        reserve(terms * (_BYTES_A_TERM + bits / 4), "the Tutte polynomial")
        product = _product(factors, RING.constant(1))
        return TuttePolynomial(
            {
                (int(i) + self._bridges, int(j) + self._loops): int(value)
                for (i, j), value in product.terms()
            }
        )

    def chromatic(self) -> Any:
        """(-1)^rank x^components T(1 - x, 0), as an `fmpz_poly`."""
        if self._loops:
            return fmpz_poly()
        in_x = self._reflected(lambda route: route.in_x(), self._bridges, self._rank)
        return in_x.left_shift(self.component_count)

    def flow(self) -> Any:
        """(-1)^nullity T(0, 1 - x), as an `fmpz_poly`."""
        if self._bridges:
            return fmpz_poly()
        return self._reflected(
            lambda route: route.in_y(), self._loops, self.edge_count - self._rank
        )

    def value(self, x: Fraction, y: Fraction) -> Fraction:
        point = to_flint(x), to_flint(y)
        bits = sum(part.height_bits() for part in point) * self.edge_count
        reserve(bits, "the value of the Tutte polynomial")
        factors = [(point[0], self._bridges), (point[1], self._loops)]
        for block, count in self._blocks.items():
            if x == y == 1 and self._method == "auto" and block.node_count <= _LARGEST_DETERMINANT:
                self._determinants += 1
                factors.append((fmpq(_spanning_trees(block)), count))
            else:
                factors.append((self._route(block).value(*point), count))
        return from_flint(_product(factors, fmpq(1)))

    def _reflected(self, solve: Callable[[Route], Any], power: int, degree: int) -> Any:
        """(-1)^degree f(1 - x), where f is the product of the blocks and x^power."""
        reserve(degree * self.edge_count, f"a polynomial of degree {degree:,}")
        factors = [*self._factors(solve), (fmpz_poly([0, 1]), power)]
        reflected = [(factor(fmpz_poly([1, -1])), count) for factor, count in factors]
        return _product(reflected, fmpz_poly([(-1) ** degree]))

    def _factors(self, solve: Callable[[Route], Any]) -> list[tuple[Any, int]]:
        return [(solve(self._route(block)), count) for block, count in self._blocks.items()]

    def _route(self, block: Topology) -> Route:
        self._routes_taken += 1
        if self._method == "dense":
            return ByNodeSets(NodeSets(block))
        comparison = self._comparisons.get(block) if self._method == "auto" else None
        if comparison is not None and comparison.favours_dense:
            return ByNodeSets(comparison.sets)
        return ByFrontier(block)


def _numbered(graph: Any) -> tuple[int, list[tuple[int, int]]]:
    """The number of nodes, and the ends of each edge."""
    if isinstance(graph, System) and not isinstance(graph, Network):
        raise NotApplicable("the Tutte polynomial belongs to a graph, not to a logic system")
    data = graph._data if isinstance(graph, Network) else graph_data(graph)
    if data.directed and not (
        data.edges and all(is_both_ways(edge.attributes, edge.place) for edge in data.edges)
    ):
        raise NotApplicable(
            "the Tutte polynomial belongs to an undirected graph, and this one is directed"
        )
    numbers = {node: number for number, node in enumerate(data.nodes)}
    ends = ((numbers[edge.tail], numbers[edge.head]) for edge in data.edges)
    return len(numbers), [(min(pair), max(pair)) for pair in ends]


def _plain(block: Topology) -> Topology:
    """The block with nothing left of its place in the graph."""
    links = tuple(link._replace(component=index) for index, link in enumerate(block.links))
    return block._replace(links=links, terminals=tuple(range(block.node_count)))


def _product(factors: Iterable[tuple[Any, int]], one: Any) -> Any:
    """The product of powers; in pairs, so that the operands grow evenly."""
    waiting = deque([one, *(factor**count for factor, count in factors)])
    while len(waiting) > 1:
        checkpoint(_MULTIPLYING)
        waiting.append(waiting.popleft() * waiting.popleft())
    return waiting[0]


def _spanning_trees(block: Topology) -> Any:
    """Kirchhoff's determinant: the Laplacian without its last row and column."""
    checkpoint("counting spanning trees")
    laplacian = [[0] * block.node_count for _ in range(block.node_count)]
    for tail, head, _, _ in block.links:
        for node, other in ((tail, head), (head, tail)):
            laplacian[node][node] += 1
            laplacian[node][other] -= 1
    return fmpz_mat([row[:-1] for row in laplacian[:-1]]).det()
