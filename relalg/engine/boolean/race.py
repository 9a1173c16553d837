"""Building one module's diagram: several orders race, and those ahead are given more memory.

Memory decides the heats and the clock never does, so that every run gives the same diagram.
"""

import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat
from typing import NamedTuple

from relalg.engine.boolean.building import build
from relalg.engine.boolean.circuit import Circuit
from relalg.engine.boolean.exchange import exported
from relalg.engine.boolean.managers import Cudd, Full, Function, Manager, back_end
from relalg.engine.boolean.ordering import candidate_orders
from relalg.engine.child import in_child
from relalg.engine.diagram import BUILDING, Diagram
from relalg.errors import TooLarge
from relalg.limits import ADVICE, checkpoint, memory_left

Order = tuple[int, ...]

_MIB = 1 << 20
# An operation within these takes a fraction of a second, so the heats need no child process.
_HEATS = (2 * _MIB, 8 * _MIB)
# For the first order in the ranking, for the second, and for each of the others.
_FINAL = (384 * _MIB, 192 * _MIB, 48 * _MIB)
_SIFTING = 4 * _MIB
# The last few operations are the dear ones, so a small lead in operations says little.
_SHARE_THAT_KEEPS_UP, _SHARE_NEAR_THE_TOP = 0.9, 0.97
# The work of folding a diagram, in units of `node_cost`, that is not worth trying another order.
_NEGLIGIBLE_WORK = 30_000
# The rest of the memory is for what `dd` does not count, and for copying the diagram out.
_SHARE_FOR_NODES = 0.7
# Diagrams grow towards the top gate. A build that has done the share s of its gates may use
# s ** _GROWTH of the memory, so that a hopeless one is refused in minutes and not in hours.
_GROWTH = 6
_GAIN_WORTH_A_TRY = 1.25


def build_module(
    circuit: Circuit, ranks: Mapping[int, int], node_cost: float
) -> tuple[Diagram, list[int]]:
    """The reduced diagram of a circuit, and the part of each level."""
    race, orders = _Race(back_end(), circuit, node_cost), candidate_orders(circuit, ranks)
    try:
        if len(first := next(orders)) > race.kind.most_variables_in_process:
            diagram, names = in_child(BUILDING, race.run, [first, *orders], True)
        else:
            diagram, names = race.run(chain([first], orders), False)
    except BaseException as error:
        # CUDD complains if the garbage collector finds its nodes in the cycle of a traceback.
        traceback.clear_frames(error.__traceback__)
        raise
    return diagram, [circuit.nodes[int(name)].data for name in names]


class _Entrant:
    """A build in one order, which runs until it is done or out of memory."""

    def __init__(
        self, kind: type[Manager], circuit: Circuit, order: Order, sifts: bool = False
    ) -> None:
        self.order, self.operations = order, 0
        self._manager = kind(map(str, order))
        self._manager.bdd.configure(reordering=sifts)
        self._size = len(circuit.nodes)
        self._functions: dict[int, Function] = {}
        self._steps = build(self._manager.bdd, circuit, self._functions)
        self._pending: tuple[Function, Function, Function] | None = None

    def run(self, memory: float) -> Function | None:
        self._manager.allow(memory)
        try:
            while True:
                checkpoint(BUILDING)
                result = self._pending and self._manager.ite(*self._pending)
                self._pending = self._steps.send(result)
                self.operations += 1
        except StopIteration as finished:
            return finished.value
        except Full:
            return None

    def share_of_memory(self) -> float:
        return ((max(self._functions) + 1) / self._size) ** _GROWTH


class _Race(NamedTuple):
    kind: type[Manager]
    circuit: Circuit
    node_cost: float

    def run(self, orders: Iterable[Order], is_in_child: bool) -> tuple[Diagram, list[str]]:
        winner, ranking = self._heats(orders)
        if winner is not None:
            return exported(winner)
        return self.final(ranking) if is_in_child else in_child(BUILDING, self.final, ranking)

    def _heats(self, orders: Iterable[Order]) -> tuple[Function | None, list[Order]]:
        """The function if some order finishes, and else the orders from the most promising down."""
        entrants, best = [], None
        for order in orders:
            entrants.append(_Entrant(self.kind, self.circuit, order))
            if (function := entrants[-1].run(_HEATS[0])) is not None:
                best = function if best is None else min(best, function, key=len)
                if (len(best) - 4 * len(order)) * self.node_cost <= _NEGLIGIBLE_WORK:
                    break
        if best is not None:
            return best, []
        # Once an order has come near the top, the others seldom do enough better to repay a try.
        near_top = _SHARE_NEAR_THE_TOP * sum(len(node.inputs[1:]) for node in self.circuit.nodes)
        for tried, entrant in enumerate([entrants[0], *_ranked(entrants[1:] or entrants)]):
            if (function := entrant.run(_HEATS[1])) is not None:
                return function, []
            if tried and max(rival.operations for rival in entrants) >= near_top:
                break
        return None, [entrant.order for entrant in _ranked(entrants)]

    def final(self, ranking: Sequence[Order]) -> tuple[Diagram, list[str]]:
        """Each order in turn; then one that CUDD improves as it goes; then the best, at length."""
        room = _SHARE_FOR_NODES * memory_left()
        allowances: Iterator[float] = chain(_FINAL, repeat(_FINAL[-1]))
        attempts = [(order, next(allowances), False) for order in ranking]
        if self.kind is Cudd:
            attempts.append((ranking[0], _SIFTING, True))
        records: list[tuple[int, Order, float, float]] = []
        for order, memory, sifts in attempts:
            entrant = _Entrant(self.kind, self.circuit, order, sifts)
            if (function := entrant.run(min(memory, room))) is not None:
                return exported(function)
            if not sifts:
                records.append((entrant.operations, order, memory, entrant.share_of_memory()))
        _, order, memory, share = max(records, key=lambda record: record[0])
        entrant = _Entrant(self.kind, self.circuit, order)
        while room * share > _GAIN_WORTH_A_TRY * memory:
            if (function := entrant.run(memory := room * share)) is not None:
                return exported(function)
            share = entrant.share_of_memory()
        raise TooLarge(
            f"the diagram of {len(order):,} interdependent parts was outgrowing the memory limit "
            f"in every order of them that was tried; {ADVICE}"
        )


def _ranked(entrants: Sequence[_Entrant]) -> list[_Entrant]:
    """By progress; those that keep up with the furthest stay in the order of their likelihood."""
    enough = _SHARE_THAT_KEEPS_UP * max(entrant.operations for entrant in entrants)
    return sorted(entrants, key=lambda entrant: -min(entrant.operations, enough))
