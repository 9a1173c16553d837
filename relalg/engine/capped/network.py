"""The frontiers of a network, one level at a time, and the plans that bound it."""

from collections.abc import Callable, Hashable, Sequence
from functools import partial

import numpy as np

from relalg.engine.capped.expansion import CAPPING, Frontier, Indices
from relalg.engine.capped.outline import Core, Outline
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS, Level, Transition
from relalg.engine.frontier import split
from relalg.engine.order import choose_order
from relalg.engine.packed_partitions import StateTable, kernel_branches, kernel_width
from relalg.engine.partitions import advance
from relalg.engine.plan import Plan
from relalg.engine.reachability import reachability_spec
from relalg.engine.schedule import Schedule, schedule
from relalg.limits import checkpoint
from relalg.model.topology import Topology

# The work for each state in Python, where the kernel's is 1.
_STATE_COST_IN_PYTHON = 64
# A capped diagram costs about this much at most, however wide the order.
_MOST_COST = 2e8
_STATES_A_CALL = 1 << 19
_STATES_BETWEEN_CHECKS = 512


def network_outline(topology: Topology, component_count: int) -> Outline:
    """Reduce the network, and schedule each core that is left."""
    plan = Plan(component_count)
    required, cores = split(topology, plan)
    failing = [
        core
        for core in cores
        if {*core.node_components, *(link.component for link in core.links)} != {None}
    ]
    return Outline(plan, required, [_scheduled(core) for core in failing])


def _scheduled(core: Topology) -> Core:
    first = None if core.is_undirected else core.terminals[0]
    whole_cost = choose_order(core, 0, first).cost
    sweep = schedule(core, choose_order(core, min(10, _MOST_COST / whole_cost), first).nodes)
    parts = [step.part for step in sweep.steps]
    start: Callable[[], Frontier]
    if not core.is_undirected:
        start = partial(SpecFrontier, *reachability_spec(core, sweep))
    elif width := kernel_width(sweep):
        return Core(parts, partial(KernelFrontier, sweep, width), 1)
    else:
        transitions = [partial(advance, step) for step in sweep.steps]
        start = partial(SpecFrontier, (0,) * sweep.slot_count, transitions)
    return Core(parts, start, _STATE_COST_IN_PYTHON)


class SpecFrontier:
    """The states of any spec that `expand` takes."""

    def __init__(self, root: Hashable, transitions: Sequence[Transition]) -> None:
        self._states, self._transitions = [root], transitions

    def advance(self, level: int) -> tuple[Level, int]:
        found: dict[Hashable, int] = {}
        children = np.empty((2, len(self._states)), np.uint32)
        for position, state in enumerate(self._states):
            if position % _STATES_BETWEEN_CHECKS == 0:
                checkpoint(CAPPING, level, len(self._transitions))
            for branch, works in enumerate((False, True)):
                child = self._transitions[level](state, works)
                if isinstance(child, bool):
                    children[branch, position] = WORKS if child else FAILS
                else:
                    children[branch, position] = found.setdefault(child, FIRST_NODE + len(found))
        self._states = list(found)
        return Level(*children), len(found)

    def keep(self, kept: Indices) -> None:
        self._states = [self._states[index] for index in kept.tolist()]


class KernelFrontier:
    """The partitions of an undirected network, `width` bytes each."""

    def __init__(self, sweep: Schedule, width: int) -> None:
        self._branches = list(kernel_branches(sweep))
        self._states = np.zeros((1, width), np.uint8)

    def advance(self, level: int) -> tuple[Level, int]:
        size, width = self._states.shape
        known = StateTable(width, 2 * size)
        arcs = Level(*np.empty((2, size), np.uint32))
        for actions, children in zip(self._branches[level], arcs, strict=True):
            for begin in range(0, size, _STATES_A_CALL):
                checkpoint(CAPPING, level, len(self._branches))
                part = slice(begin, begin + _STATES_A_CALL)
                known.add(self._states[part], actions, children[part], FIRST_NODE)
        self._states = known.found[: known.count]
        return arcs, known.count

    def keep(self, kept: Indices) -> None:
        self._states = self._states.take(kept, axis=0)
