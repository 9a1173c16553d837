"""For each link of a block, the probability that no working route joins its two ends.

The working links gain rank from one more exactly when they leave its ends apart. So these
probabilities come from the derivatives of the mean rank, which is a fold over the minors.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from relalg.engine.diagram import FAILS, FIRST_NODE
from relalg.engine.slopes import DIFFERENTIATING
from relalg.engine.tutte.minors import Minors
from relalg.limits import checkpoint, reserve

_BYTES_A_MINOR = 100
_MINORS_BETWEEN_CHECKS = 1024


def separations(levels: Sequence[Minors], probabilities: Sequence[Any], one: Any) -> list[Any]:
    """From the probability that each level's link works, in the ring of `one`."""
    zero = one - one
    reserve(_BYTES_A_MINOR * sum(len(level.deleted) for level in levels), DIFFERENTIATING)

    def arcs(level: Minors, done: int) -> Iterator[tuple[int, int]]:
        for begin in range(0, len(level.deleted), _MINORS_BETWEEN_CHECKS):
            checkpoint(DIFFERENTIATING, done, 2 * len(levels))
            part = slice(begin, begin + _MINORS_BETWEEN_CHECKS)
            yield from zip(*(side[part].tolist() for side in level), strict=True)

    # The mean rank of the minors below each level.
    ranks = [[zero] * FIRST_NODE]
    for level, p in zip(levels[:-1], probabilities, strict=False):
        below, q, row = ranks[-1], one - p, []
        for deleted, contracted in arcs(level, len(ranks)):
            if contracted == FAILS:
                row.append(below[deleted])
            elif deleted == FAILS:
                row.append(p + below[contracted])
            else:
                row.append(p * (one + below[contracted]) + q * below[deleted])
        ranks.append(row)

    found: list[Any] = []
    reaches = [zero] * FIRST_NODE + [one]
    for level, p in zip(levels[::-1], probabilities[::-1], strict=True):
        below, q, slope = ranks.pop(), one - p, zero
        above, reaches = reaches, [zero] * len(below)
        done = len(levels) + len(found)
        for reach, (deleted, contracted) in zip(above, arcs(level, done), strict=True):
            if contracted == FAILS:
                reaches[deleted] += reach
            elif deleted == FAILS:
                reaches[contracted] += reach
                slope += reach
            else:
                reaches[deleted] += q * reach
                reaches[contracted] += p * reach
                slope += reach * (one + below[contracted] - below[deleted])
        found.append(q * slope)
    return found[::-1]
