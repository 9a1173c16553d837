"""Enumeration: add up the probabilities of all the states in which the system works.

This is the definition of reliability. It asks the model about each of the 2^m states.
"""

from typing import Any

from relalg.errors import TooLarge
from relalg.limits import checkpoint, seconds_left
from relalg.methods.weights import Weights
from relalg.model.system import System

MOST_COMPONENTS = 32
_MOST_STATES_A_SECOND = 2_000_000


def reliability(system: System, weights: Weights) -> Any:
    size = len(system.components)
    if size > MOST_COMPONENTS or 2**size > _MOST_STATES_A_SECOND * max(seconds_left(), 0.001):
        raise TooLarge(f"2^{size} states are too many to enumerate; choose another method")

    # The sum is nested as in Horner's rule, so states that begin alike share their first factors.
    def total(component: int, up: frozenset[int], done: int) -> Any:
        if component == size:
            checkpoint("enumerating the states", done, 1 << size)
            return weights.one if system._works(up) else weights.zero
        if_fails = total(component + 1, up, 2 * done)
        if_works = total(component + 1, up | {component}, 2 * done + 1)
        return weights.p[component] * if_works + weights.q[component] * if_fails

    return total(0, frozenset(), 0)
