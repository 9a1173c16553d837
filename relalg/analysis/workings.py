"""The workings of three classical methods, for teaching and for publication."""

from collections.abc import Hashable
from typing import Any, NamedTuple

from relalg.analysis.assignment import assign
from relalg.analysis.rings import ring_of
from relalg.limits import budgeted
from relalg.methods import bipartite, correlation
from relalg.methods.disjoint_products import terms as disjoint_terms
from relalg.methods.products import up_and_down
from relalg.model.system import System, require_system


class Product(NamedTuple):
    """The event that the components in `up` all work and those in `down` have all failed."""

    up: frozenset[Hashable]
    down: frozenset[Hashable]


class CorrelationTerm(NamedTuple):
    """A `path` works with `probability`, and is then `needed` if all earlier paths fail.

    `contribution` is the product of the two: what the path adds to the reliability.
    """

    path: Product
    probability: Any
    needed: Any
    contribution: Any


class Layer(NamedTuple):
    """The probabilities that the connection is `complete`, and `broken`, at exactly `hops`."""

    hops: int
    complete: Any
    broken: Any


@budgeted
def disjoint_products(system: System) -> list[Product]:
    """Events `(up, down)`, of which exactly one occurs when the system works, and none otherwise.

    So the reliability is the plain sum of their probabilities. They follow the minimal paths,
    shortest first. The cost is at least the square of the number of paths, and there can be
    exponentially many products for each.

    >>> import relalg as ra
    >>> for up, down in ra.disjoint_products(ra.from_paths([["a"], ["b", "c"]])):
    ...     print(sorted(up), sorted(down))
    ['a'] []
    ['b', 'c'] ['a']
    """
    return [_named(system, product) for product in disjoint_terms(require_system(system))]


@budgeted
def correlation_terms(
    system: System, p: Any = None, *, q: Any = None, exact: bool = False
) -> list[CorrelationTerm]:
    """What each minimal path, shortest first, adds to those before it. The contributions sum to R.

    `p`, `q` and `exact`, and the type of the values, are as in `reliability`; a sympy symbol gives
    polynomials. A path has components `down` only in logic with negations. The cost is at least
    the square of the number of paths.

    >>> import relalg as ra
    >>> terms = ra.correlation_terms(ra.from_paths([["a"], ["b", "c"]]), 0.5)
    >>> [(sorted(term.path.up), term.contribution) for term in terms]
    [(['a'], 0.5), (['b', 'c'], 0.125)]
    """
    weights, answer = ring_of(assign(system, p, q, exact))
    return [
        CorrelationTerm(_named(system, path), *map(answer, (works, needed, works * needed)))
        for path, works, needed in correlation.terms(system, weights)
    ]


@budgeted
def bipartite_layers(
    system: System, p: Any = None, *, q: Any = None, exact: bool = False
) -> list[Layer]:
    """How a network's connection ends, by distance from the first terminal.

    Layer h holds the nodes whose shortest working route from that terminal has h links. The
    connection is `complete` at the layer that holds the last terminal. It is `broken` at the first
    that is empty, meets a failed terminal, or lies beyond `max_hops`. The two sum to R and to
    1 - R. Arguments and types are as in `reliability`. The cost is exponential in the nodes.

    >>> import relalg as ra
    >>> for layer in ra.bipartite_layers(ra.Network([(0, 1), (1, 2)], [0, 2]), 0.5):
    ...     print(layer)
    Layer(hops=0, complete=0.0, broken=0.0)
    Layer(hops=1, complete=0.0, broken=0.5)
    Layer(hops=2, complete=0.25, broken=0.25)
    """
    weights, answer = ring_of(assign(system, p, q, exact))
    return [
        Layer(hops, *map(answer, shares))
        for hops, shares in enumerate(bipartite.layers(system, weights))
    ]


def _named(system: System, product: int) -> Product:
    sides = up_and_down(product, len(system.components))
    return Product(*(frozenset(system.components[position] for position in side) for side in sides))
