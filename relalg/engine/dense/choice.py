"""Which route suits a block: the estimated work of a frontier sweep, and of the sets of nodes.

Work is in nanoseconds of the kernel on one core. The constants are fitted to random graphs of 10
to 20 nodes. Only the ratio of two estimates is used, and it changes fast with the density.
"""

import math
from collections import Counter
from collections.abc import Sequence
from enum import Enum, auto
from functools import cache
from itertools import accumulate
from operator import itemgetter
from typing import NamedTuple

from relalg.engine.dense.recursions import connection_bits, partition_bits
from relalg.engine.dense.sums import MODULUS_BITS
from relalg.engine.dense.twins import NodeSets
from relalg.engine.order import choose_order
from relalg.engine.schedule import schedule
from relalg.model.topology import Link, Topology

# With no part in which every node has this many neighbours, a frontier is the better route.
_DENSE_DEGREE = 5
FEWEST_LINKS = 25
# Less work than this is not worth the search for an order.
_NEGLIGIBLE_WORK = 2e6
_CLEAR_LEAD = 1000
_MOST_WORK_WORTH_COMPARING = 1e15
_MOST_WORK_TO_SEARCH_FOR = 1e10
_WIDEST, _MOST_MARKS = 60, 8

_WORK_A_SUBSET, _WORK_A_SUBSET_WORD = 7, 0.3
_WORK_A_LEVEL, _WORK_A_STATE, _WORK_A_STATE_WORD = 6e4, 30, 0.6


class Question(Enum):
    RELIABILITY = auto()
    TUTTE = auto()
    CHROMATIC = auto()
    FLOW = auto()
    TUTTE_VALUE = auto()


class Comparison(NamedTuple):
    """`lead` is how many times longer the other route would take, and `width` the frontier's.

    Both are 0 where the estimate of the dense route alone settles the choice.
    """

    block: Topology
    sets: NodeSets
    favours_dense: bool
    lead: float = 0
    width: int = 0


def has_dense_part(links: Sequence[Link]) -> bool:
    """Whether anything is left once nodes with few neighbours are peeled off. Linear time."""
    if len(links) < FEWEST_LINKS:
        return False
    degrees = Counter(map(itemgetter(0), links))
    degrees.update(map(itemgetter(1), links))
    around: dict[int, set[int]] = {n: set() for n, d in degrees.items() if d >= _DENSE_DEGREE}
    if len(around) <= _DENSE_DEGREE:
        return False
    for tail, head, _, _ in links:
        if tail in around and head in around and tail != head:
            around[tail].add(head)
            around[head].add(tail)
    peeled = [node for node, others in around.items() if len(others) < _DENSE_DEGREE]
    for node in peeled:
        for other in around[node]:
            around[other].remove(node)
            if len(around[other]) == _DENSE_DEGREE - 1:
                peeled.append(other)
    return len(peeled) < len(around)


def compare_routes(block: Topology, question: Question) -> Comparison:
    sets = NodeSets(block)
    dense_work = _dense_work(sets, question)
    if dense_work >= _MOST_WORK_WORTH_COMPARING:
        return Comparison(block, sets, favours_dense=False)
    # No node can leave the frontier before all its neighbours are on it.
    least_frontier_work = _WORK_A_STATE * _partition_counts()[min(sets.least_degree, _WIDEST)]
    if dense_work <= max(_NEGLIGIBLE_WORK, least_frontier_work / _CLEAR_LEAD):
        return Comparison(block, sets, favours_dense=True)
    frontier_work, width = _frontier_work(block, question, dense_work)
    slower, faster = max(dense_work, frontier_work), min(dense_work, frontier_work)
    return Comparison(block, sets, dense_work < frontier_work, slower / faster, width)


def _dense_work(sets: NodeSets, question: Question) -> float:
    pairs = min(sets.pair_count, _MOST_WORK_WORTH_COMPARING)
    # A subset has a third of the nodes on average, and so about a seventh of the links.
    words = 1 if question is Question.CHROMATIC else 1 + sets.link_count / 7
    if question is Question.RELIABILITY:
        bits = connection_bits(sets.node_count)
    else:
        bits, words = partition_bits(sets.node_count), words * (1 + sets.node_count / 3)
        pairs /= 2
    passes = math.ceil((bits + 1) / MODULUS_BITS)
    # Twins bring multiplications.
    word_work = _WORK_A_SUBSET_WORD * (3 if max(sets.sizes) > 1 else 1)
    return passes * pairs * (_WORK_A_SUBSET + word_work * words)


def _frontier_work(block: Topology, question: Question, dense_work: float) -> tuple[float, int]:
    """The work and the width of a sweep, in an order whose search costs little beside either."""
    affordable = min(dense_work, _MOST_WORK_TO_SEARCH_FOR) / (
        _WORK_A_STATE * choose_order(block, 0).cost
    )
    steps = schedule(block, choose_order(block, min(1, affordable)).nodes).steps
    terminals = len(block.terminals)
    marks = max(1, min(terminals, block.node_count - terminals, _MOST_MARKS) / 2)
    work, states = 0.0, 1.0
    for done, step in enumerate(steps):
        # In a dense graph nearly every partition of the frontier occurs.
        states = min(2 * states, marks * _partition_counts()[min(step.width, _WIDEST)])
        nodes_left = max(2, block.node_count * math.sqrt(1 - done / len(steps)))
        words = _words_a_state(question, nodes_left, len(steps) - done)
        work += _WORK_A_LEVEL + states * (_WORK_A_STATE + _WORK_A_STATE_WORD * words)
    return work, max(step.width for step in steps)


def _words_a_state(question: Question, node_count: float, link_count: int) -> float:
    """The size of the value of a minor with so many nodes and links."""
    nullity = max(1, link_count - node_count)
    if question is Question.RELIABILITY:
        return nullity * (1 + link_count / 56)
    words = 1 + node_count * math.log2(1 + 2 * link_count / node_count) / 62
    if question is Question.TUTTE_VALUE:
        return 100 + words
    if question is Question.TUTTE:
        return words * node_count * nullity
    return words * (node_count if question is Question.CHROMATIC else nullity)


@cache
def _partition_counts() -> list[float]:
    """The Bell numbers, by Peirce's triangle."""
    row, counts = [1.0], []
    for _ in range(_WIDEST + 1):
        counts.append(row[0])
        row = list(accumulate(row, initial=row[-1]))
    return counts
