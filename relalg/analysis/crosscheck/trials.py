"""Running several methods on one system, within one budget of time."""

import math
import time
from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import combinations
from typing import NamedTuple

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment
from relalg.analysis.solvers import CLASSICAL_METHODS, METHODS, solver
from relalg.errors import InputError, NotApplicable, TooLarge, one_of
from relalg.limits import limits, seconds_left
from relalg.model.network import Network
from relalg.model.system import System, name_list

DEFAULT_SECONDS = 60
# What a method gets if agreement does not hang on it: this, or a thirtieth of a larger budget.
_SECONDS_FOR_AN_EXTRA = 2

_WARM_UP = Network(combinations(range(4), 2))
_BY_REACH = ("decomposition", "tutte", "bipartite", "enumeration", "correlation")
_FROM_PATHS = ("inclusion-exclusion", "boolean", "correlation", "disjoint-products")


class Answer(NamedTuple):
    """`value` is R at the probabilities of the check, if it has any."""

    polynomial: ReliabilityPolynomial
    value: Fraction | None


@dataclass
class Trials:
    answers: dict[str, Answer] = field(default_factory=dict)
    skipped: dict[str, str] = field(default_factory=dict)
    timings: dict[str, float] = field(default_factory=dict)
    ran_out: bool = False


def family(method: str) -> str:
    """Methods of one family share code, so one fault could mislead them all."""
    if method not in CLASSICAL_METHODS:
        return "engine"
    return "paths" if method in _FROM_PATHS else method


def can_confirm(methods: Iterable[str]) -> bool:
    """Whether these are enough for agreement: two, of which one is outside the engine."""
    families = list(map(family, methods))
    return len(families) > 1 and set(families) != {"engine"}


def chosen_methods(methods: Iterable[str] | None) -> list[str]:
    """Those named, or else all: the engine's first, and then the furthest-reaching."""
    if methods is None:
        engine = [name for name in METHODS if family(name) == "engine" and name != "auto"]
        return list(dict.fromkeys([*engine, *_BY_REACH, *CLASSICAL_METHODS]))
    if not (names := name_list(methods, "methods")):
        raise InputError("the list of methods is empty; leave it out to run them all")
    return list(dict.fromkeys(one_of("method", name, METHODS) for name in names))


def run_trials(
    system: System, methods: list[str], assignment: Assignment | None, all_wanted: bool
) -> Trials:
    """Try each method in turn. One that is wanted or needed gets half of the time left."""
    budget = DEFAULT_SECONDS if seconds_left() == math.inf else seconds_left()
    deadline, trials = time.monotonic() + budget, Trials()
    for index, method in enumerate(methods):
        start, waiting = time.monotonic(), len(methods) - index - 1
        left, done = max(0.0, deadline - start), list(trials.answers)
        if all_wanted or not done or (not can_confirm(done) and can_confirm([*done, method])):
            share = left / 2 if waiting else 0.9 * left
        else:
            share = min(left / (waiting + 2), max(_SECONDS_FOR_AN_EXTRA, budget / 30))
        try:
            # A first use imports libraries, which should count in neither the share nor the timing.
            solver(method).polynomial(_WARM_UP)
            start = time.monotonic()
            with limits(seconds=share):
                trials.answers[method] = _answer(system, method, assignment)
            trials.timings[method] = time.monotonic() - start
        except NotApplicable as refusal:
            trials.skipped[method] = str(refusal)
        except TooLarge as refusal:
            trials.ran_out = True
            timed_out = time.monotonic() - start >= share or seconds_left() <= 0
            cause = str(refusal).partition(";")[0]
            trials.skipped[method] = f"out of time after {share:.2g} s" if timed_out else cause
    return trials


def _answer(system: System, method: str, assignment: Assignment | None) -> Answer:
    if assignment is None:
        return Answer(solver(method).polynomial(system), None)
    if len(common := set(assignment.fractions())) > 1:
        value = solver(method).probability(system, assignment, True)
        return Answer(solver(method).polynomial(system), value)
    polynomial = solver(method).polynomial(system)
    return Answer(polynomial, polynomial(max(common, default=1)))
