"""Building one module's diagram: several orders race, and those ahead are given more memory.

Memory decides the heats and the clock never does, so that every run gives the same diagram.
"""

import traceback
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, repeat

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
_SIFTING = 8 * _MIB
# The last few operations are the dear ones, so a small lead in operations says little.
_SHARE_THAT_KEEPS_UP = 0.9
_NODES_NOT_WORTH_A_RACE = 2000
# The rest of the memory is for what `dd` does not count, and for copying the diagram out.
_SHARE_FOR_NODES = 0.7


def build_module(circuit: Circuit, ranks: Mapping[int, int]) -> tuple[Diagram, list[int]]:
    """The reduced diagram of a circuit, and the part of each level."""
    try:
        diagram, names = _race(back_end(), circuit, candidate_orders(circuit, ranks))
    except BaseException as error:
        # CUDD complains if the garbage collector finds its nodes in the cycle of a traceback.
        traceback.clear_frames(error.__traceback__)
        raise
    return diagram, [circuit.nodes[int(name)].data for name in names]


class _Entrant:
    """A build in one order, which runs until it is done or out of memory."""

    def __init__(self, kind: type[Manager], circuit: Circuit, order: Order) -> None:
        self.order, self.operations = order, 0
        self.manager = kind(map(str, order))
        self._steps = build(self.manager.bdd, circuit)
        self._pending: tuple[Function, Function, Function] | None = None

    def run(self, memory: float) -> Function | None:
        self.manager.allow(memory)
        try:
            while True:
                checkpoint(BUILDING, self.operations)
                self._pending = self._steps.send(self._pending and self.manager.ite(*self._pending))
                self.operations += 1
        except StopIteration as finished:
            return finished.value
        except Full:
            return None


def _race(
    kind: type[Manager], circuit: Circuit, orders: Iterator[Order]
) -> tuple[Diagram, list[str]]:
    first = next(orders)
    if len(first) > kind.most_variables_in_process:
        return in_child(BUILDING, _whole_race, kind, circuit, [first, *orders])
    winner, ranking = _heats(kind, circuit, chain([first], orders))
    return (
        in_child(BUILDING, _final, kind, circuit, ranking) if winner is None else exported(winner)
    )


def _whole_race(
    kind: type[Manager], circuit: Circuit, orders: Sequence[Order]
) -> tuple[Diagram, list[str]]:
    winner, ranking = _heats(kind, circuit, orders)
    return _final(kind, circuit, ranking) if winner is None else exported(winner)


def _heats(
    kind: type[Manager], circuit: Circuit, orders: Iterable[Order]
) -> tuple[Function | None, list[Order]]:
    """The function if some order finishes, and else the orders from the most promising down."""
    entrants, best = [], None
    for order in orders:
        entrants.append(_Entrant(kind, circuit, order))
        if (function := entrants[-1].run(_HEATS[0])) is not None:
            best = function if best is None else min(best, function, key=len)
            if len(best) <= _NODES_NOT_WORTH_A_RACE + 4 * len(order):
                break
    if best is not None:
        return best, []
    for entrant in _ranked(entrants):
        if (function := entrant.run(_HEATS[1])) is not None:
            return function, []
    return None, [entrant.order for entrant in _ranked(entrants)]


def _ranked(entrants: Sequence[_Entrant]) -> list[_Entrant]:
    """By progress; those that keep up with the furthest stay in the order of their likelihood."""
    enough = _SHARE_THAT_KEEPS_UP * max(entrant.operations for entrant in entrants)
    return sorted(entrants, key=lambda entrant: -min(entrant.operations, enough))


def _final(
    kind: type[Manager], circuit: Circuit, ranking: Sequence[Order]
) -> tuple[Diagram, list[str]]:
    """Each order in turn; then one that CUDD improves as it goes; then all memory for the best."""
    room = _SHARE_FOR_NODES * memory_left()
    progress: dict[Order, int] = {}

    def attempts() -> Iterator[tuple[Order, float, bool]]:
        allowances = dict(zip(ranking, chain(_FINAL, repeat(_FINAL[-1])), strict=False))
        yield from ((order, memory, False) for order, memory in allowances.items())
        if kind is Cudd:
            yield ranking[0], _SIFTING, True
        if room > allowances[best := max(ranking, key=progress.__getitem__)]:
            yield best, room, False

    for order, memory, sifts in attempts():
        entrant = _Entrant(kind, circuit, order)
        entrant.manager.bdd.configure(reordering=sifts)
        if (function := entrant.run(min(memory, room))) is not None:
            return exported(function)
        progress.setdefault(order, entrant.operations)
    raise TooLarge(
        f"the diagram of {len(ranking[0]):,} interdependent parts outgrew the memory limit "
        f"in every order of them that was tried; {ADVICE}"
    )
