"""What is left of a network after exactly m of its edges, or of its nodes, are removed at random.

The chance that d chosen parts are all among the m removed from M is C(m, d) / C(M, d). The mean
number of dead nodes is a sum of such ratios, so nothing is enumerated.
"""

import math
from collections import Counter
from fractions import Fraction
from typing import Any

from relalg.analysis.reliability import polynomial
from relalg.errors import one_of
from relalg.limits import budgeted, checkpoint, reserve
from relalg.survivability.parts import Parts
from relalg.survivability.quantities import whole_within

REMOVALS = ("edges", "nodes")

_COUNTING = "counting dead nodes"


@budgeted
def dead_fraction(graph: Any, m: int, remove: str = "edges") -> Fraction:
    """The mean share of dead nodes over all ways to remove exactly `m` "edges" or "nodes".

    A node is dead if it was removed or has no neighbour left. Direction is ignored, and a loop is
    an edge but no neighbour. `graph` is a networkx graph, a list of edges or a `Network`, whose
    `perfect` parts are never removed. Linear time, and one ratio for each distinct degree.

    >>> dead_fraction([(0, 1), (1, 2), (2, 3), (3, 0)], 2, remove="nodes")
    Fraction(2, 3)
    """
    total, shares = _dead_terms(graph, remove)
    m = _checked_losses(m, total, remove)
    mean = Fraction(0)
    for size, share in shares.items():
        checkpoint(_COUNTING)
        mean += share * math.comb(m, size) / math.comb(total, size)
    return mean


@budgeted
def dead_curve(graph: Any, remove: str = "edges") -> tuple[Fraction, ...]:
    """`dead_fraction` for every m from 0, at one step for each m and distinct degree.

    >>> [str(share) for share in dead_curve([(0, 1), (1, 2), (2, 3), (3, 0)])]
    ['0', '0', '1/6', '1/2', '1']
    """
    total, shares = _dead_terms(graph, remove)
    denominator = 1
    for size, share in shares.items():
        checkpoint(_COUNTING)
        denominator = math.lcm(denominator, share.denominator * math.comb(total, size))
    reserve(total * (200 + denominator.bit_length() / 4), "the curve of dead nodes")
    terms = [int(share * denominator) for share in shares.values()]
    curve = [Fraction(sum(terms), denominator)]
    for m in range(total, 0, -1):
        checkpoint(_COUNTING, total - m, total)
        terms = [term * (m - size) // m for term, size in zip(terms, shares, strict=True)]
        curve.append(Fraction(sum(terms), denominator))
    return tuple(reversed(curve))


@budgeted
def dead_formula(graph: Any, remove: str = "edges") -> Any:
    """`dead_fraction` as a sympy expression in `Symbol("m")`, which holds for every possible m.

    It has a binomial for each distinct degree; `sympy.expand_func` multiplies them out.

    >>> dead_formula([(0, 1), (1, 2), (2, 3), (3, 0)])
    binomial(m, 2)/6
    """
    import sympy

    total, shares = _dead_terms(graph, remove)
    m = sympy.Symbol("m")
    return sympy.Add(
        *(
            sympy.Rational(share / math.comb(total, size)) * sympy.binomial(m, size)
            for size, share in shares.items()
        )
    )


@budgeted
def connected_probability(graph: Any, m: int, remove: str = "edges") -> Fraction:
    """The probability that the terminals are connected after exactly `m` random losses.

    Pass a `Network` to choose the terminals; those of a plain graph are all its nodes. Losing a
    terminal counts as failure, unless it is `perfect`. The cost is that of `polynomial`.

    >>> import relalg as ra
    >>> square = ra.Network([(0, 1), (1, 2), (2, 3), (3, 0)], terminals=[0, 2])
    >>> connected_probability(square, 2)
    Fraction(1, 3)
    """
    parts = Parts(graph)
    m = _checked_losses(m, len(_removable(parts, remove)), remove)
    return connected_curve(parts.network, remove)[m]


@budgeted
def connected_curve(graph: Any, remove: str = "edges") -> tuple[Fraction, ...]:
    """`connected_probability` for every m from 0, at the cost of one.

    >>> [str(value) for value in connected_curve([(0, 1), (1, 2), (2, 0)])]
    ['1', '1', '0', '0']
    """
    parts = Parts(graph)
    counts = polynomial(parts.variant(_removable(parts, remove))).counts
    curve, choices = [], 1
    for m, count in enumerate(reversed(counts)):
        checkpoint("counting connected states", m, len(counts))
        curve.append(Fraction(count, choices))
        choices = choices * (len(counts) - 1 - m) // (m + 1)
    return tuple(curve)


def _removable(parts: Parts, remove: str) -> set[int]:
    kind = parts.links if one_of("kind of removal", remove, REMOVALS) == "edges" else parts.nodes
    if parts.network.failing in (remove, "both"):
        return parts.components.keys() & kind
    return set(kind) - parts.lost


def _checked_losses(m: object, total: int, remove: str) -> int:
    return whole_within(m, f"the number of {remove} removed", 0, total)


def _dead_terms(graph: Any, remove: str) -> tuple[int, dict[int, Fraction]]:
    """M, and by d the factor of C(m, d) / C(M, d) in the mean share of dead nodes."""
    parts = Parts(graph)
    removable = _removable(parts, remove)
    supports: list[set[int]] = [set() for _ in parts.nodes]
    for link, (tail, head) in parts.live_ends().items():
        supports[tail].add(link if remove == "edges" else head)
        supports[head].add(link if remove == "edges" else tail)
    weights: Counter[int] = Counter()
    for node, support in enumerate(supports):
        # P(removed or isolated) = P(removed) + P(isolated) - P(both).
        weights[1] += node in removable
        if support <= removable:
            weights[len(support)] += 1
            weights[len(support) + 1] -= node in removable
    return len(removable), {
        size: Fraction(weight, len(parts.nodes)) for size, weight in weights.items() if weight
    }
