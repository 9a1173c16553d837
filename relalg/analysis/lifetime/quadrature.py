"""The area under R(t), in floats."""

import math
from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

import numpy as np

from relalg.engine.evaluate import plan_floats
from relalg.engine.fold import Floats
from relalg.engine.plan import Plan
from relalg.errors import NotApplicable
from relalg.limits import checkpoint

# From an ascending array of times to the probabilities of still working.
Survival = Callable[[Floats], Floats]

_INTEGRATING = "integrating over time"
_LAST_TIME = 1e300
_TOLERANCE = 1e-14
_NEGLIGIBLE = 1e-16
_ORDER = 32


def mean_life(plan: Plan, laws: Sequence[Survival]) -> float:
    """The integral of R over all time, for a monotone system with one law for each component."""

    def survival(times: Floats) -> Floats:
        distinct, places = np.unique(times, return_inverse=True)
        chances = {law: law(distinct) for law in set(laws)}
        weights = {law: (p, 1 - p) for law, p in chances.items()}
        works, _ = plan_floats(plan, [weights[law] for law in laws])
        return np.broadcast_to(works, distinct.shape)[places].reshape(times.shape)

    # Stretches that grow fourfold find every time scale, whatever the unit.
    ends: Floats = 4 ** np.arange(8, dtype=float)
    heights = survival(ends)
    while heights[-1] > 0 and ends[-1] < _LAST_TIME / 4**8:
        checkpoint(_INTEGRATING)
        ends = np.append(ends, ends[-8:] * 4**8)
        heights = np.append(heights, survival(ends[-8:]))
    if heights[-1] > 0 and heights[-1] == heights[-8]:
        return math.inf
    (start,) = survival(np.zeros(1))
    while ends[0] * (start - heights[0]) > _NEGLIGIBLE * max(ends * heights):
        checkpoint(_INTEGRATING)
        ends = np.append(ends[:8] / 4**8, ends)
        heights = np.append(survival(ends[:8]), heights)
    areas = ends * heights
    if areas[-1] > _NEGLIGIBLE * areas.max():
        raise NotApplicable("R(t) falls so slowly that its integral is infinite, or out of reach")
    last = np.flatnonzero(areas > _NEGLIGIBLE * areas.max()).max(initial=-1) + 1
    ends = ends[: last + 1]
    return _area(survival, np.append(0.0, ends[:-1]), ends)


def _area(survival: Survival, begins: Floats, ends: Floats) -> float:
    """Halve each stretch until two rules agree on it.

    Their points include its ends, so no fall of a decreasing function can hide between them.
    """
    (points, fine), (_, coarse) = _clenshaw_curtis(_ORDER), _clenshaw_curtis(_ORDER // 2)
    done: list[float] = []
    while len(begins):
        checkpoint(_INTEGRATING)
        widths = ends - begins
        heights = survival(begins[:, None] + widths[:, None] * points)
        areas, checks = widths * (heights @ fine), widths * (heights[:, ::2] @ coarse)
        allowed = max(_TOLERANCE * (math.fsum(done) + areas.sum()), 1 / _LAST_TIME)
        is_open = abs(areas - checks) > allowed
        done += areas[~is_open].tolist()
        middles = (begins + widths / 2)[is_open]
        begins, ends = np.append(begins[is_open], middles), np.append(middles, ends[is_open])
    return math.fsum(done)


@cache
def _clenshaw_curtis(order: int) -> tuple[Floats, Any]:
    """Points from 0 to 1, and the weights that integrate Chebyshev's polynomials exactly."""
    degrees = np.arange(order + 1)
    angles = np.pi * degrees / order
    integrals = [0 if degree % 2 else 1 / (1 - degree**2) for degree in range(order + 1)]
    return np.sin(angles / 2) ** 2, np.linalg.solve(np.cos(np.outer(degrees, angles)), integrals)
