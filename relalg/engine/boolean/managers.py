"""The two back ends of `dd` behind one interface: CUDD where it is present, else `autoref`."""

import importlib
import sys
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import dd.autoref
import dd.bdd
import numpy as np
from numpy.typing import NDArray

from relalg.engine.diagram import BUILDING, FAILS, FIRST_NODE, WORKS, Diagram, Level
from relalg.engine.flatten import from_bottom_up
from relalg.limits import checkpoint, reserve

# A node of `dd`. Its truth value means nothing: compare it with the manager's `true` or `false`.
Function = Any

_NODES_BETWEEN_CHECKS = 4096
_FEWEST_NODES_FOR_A_FILE = 20_000


class Full(Exception):
    """An operation needs more memory than its manager may use. It can be tried again."""


class Manager(ABC):
    """`bdd` is the manager of `dd`, with reordering off."""

    bdd: Any
    # Operations recurse once for each variable; beyond this many, they need a child's deep stack.
    most_variables_in_process: int

    @abstractmethod
    def allow(self, memory: float) -> None:
        """Let the nodes take about so many bytes."""

    @abstractmethod
    def ite(self, condition: Function, high: Function, low: Function) -> Function: ...


class Cudd(Manager):
    most_variables_in_process = 2000
    _BYTES_A_VARIABLE = 2200

    def __init__(self, names: Iterable[str]) -> None:
        self.bdd = importlib.import_module("dd.cudd").BDD(1 << 27, 1 << 12)
        self.bdd.configure(reordering=False, min_hit=MINHIT)
        self.bdd.declare(*names)

    def allow(self, memory: float) -> None:
        memory = int(memory) + (2 << 20) + self._BYTES_A_VARIABLE * len(self.bdd.vars)
        # Half is for nodes of 32 bytes before any are collected, and a quarter for the cache.
        self.bdd.configure(
            max_memory=memory,
            loose_up_to=min(memory // 64, LOOSE),
            max_cache_hard=min(memory // 128, 1 << 26),
        )

    def ite(self, condition: Function, high: Function, low: Function) -> Function:
        try:
            return self.bdd.ite(condition, high, low)
        except ValueError:
            raise Full from None


MINHIT = 10
LOOSE = 1 << 22


class Autoref(Manager):
    most_variables_in_process = 300
    _BYTES_A_NODE = 600

    def __init__(self, names: Iterable[str]) -> None:
        self.bdd = dd.autoref.BDD()
        self._table = self.bdd._bdd
        self._table.__class__ = _BoundedTable
        self.bdd.declare(*names)

    def allow(self, memory: float) -> None:
        self._table.most_nodes = memory / self._BYTES_A_NODE + len(self.bdd.vars)

    def ite(self, condition: Function, high: Function, low: Function) -> Function:
        try:
            return self.bdd.ite(condition, high, low)
        except Full:
            self.bdd.collect_garbage()
            if len(self._table) > self._table.most_nodes / 2:
                raise
        return self.bdd.ite(condition, high, low)


class _BoundedTable(dd.bdd.BDD):  # type: ignore[misc]
    most_nodes: float = sys.maxsize

    def find_or_add(self, level: int, low: int, high: int) -> Any:
        if len(self._succ) + len(self._ite_table) // 4 > self.most_nodes:
            raise Full
        return super().find_or_add(level, low, high)

    def __del__(self) -> None:
        """The inherited one prints a traceback if nodes are still in use when Python exits."""


def back_end() -> type[Manager]:
    try:
        importlib.import_module("dd.cudd")
    except ImportError:
        return Autoref
    return Cudd


def exported(function: Function) -> tuple[Diagram, list[str]]:
    """The reduced diagram of a function, and the name of each level's variable."""
    bdd = function.bdd
    if function.var is None:
        return Diagram([], FAILS if function.negated else WORKS), []
    size = len(function)
    is_dumped = size >= _FEWEST_NODES_FOR_A_FILE and not isinstance(bdd, dd.autoref.BDD)
    reserve((140 if is_dumped else 300) * size, "the diagram")
    names = sorted(function.support, key=bdd.level_of_var)
    (levels, highs, lows), root = (_dumped if is_dumped else _walked)(function)
    # Each row gives two nodes, since a diagram has no negated arcs: its function, and the negation.
    rows = np.argsort(-levels, kind="stable")
    numbers = np.empty(len(rows) + 2, np.uint32)
    numbers[1] = WORKS
    numbers[2 + rows] = FIRST_NODE + 2 * np.arange(len(rows))

    def both_signs(arcs: NDArray[np.int64]) -> NDArray[np.uint32]:
        nodes = numbers[np.abs(arcs)] ^ (arcs < 0)
        return np.column_stack([nodes, nodes ^ 1]).ravel()

    cuts = 2 * (1 + np.flatnonzero(np.diff(levels[rows])))
    children = (np.split(both_signs(arcs[rows]), cuts) for arcs in (lows, highs))
    diagram, _ = from_bottom_up(list(map(Level, *children)), int(both_signs(np.array([root]))[0]))
    return diagram, names


def _walked(function: Function) -> tuple[NDArray[np.int64], int]:
    """The level, high arc and low arc of the nodes from 2 on, and the root.

    Node 1 is true, and a negative arc is negated.
    """
    found: list[Function] = []
    numbers = {int(function.bdd.true): 1}

    def arc(child: Function) -> int:
        node = ~child if child.negated else child
        if (key := int(node)) not in numbers:
            numbers[key] = len(numbers) + 1
            found.append(node)
        return -numbers[key] if child.negated else numbers[key]

    root = arc(function)
    rows: list[tuple[int, int, int]] = []
    for node in found:
        if len(rows) % _NODES_BETWEEN_CHECKS == 0:
            checkpoint(BUILDING)
        rows.append((node.level, arc(node.high), arc(node.low)))
    return np.array(rows).T, root


def _dumped(function: Function) -> tuple[NDArray[np.int64], int]:
    """As `_walked`, but several times faster, by way of CUDD's own file format."""
    with tempfile.TemporaryDirectory(prefix="relalg-") as folder:
        path = Path(folder, "diagram.dddmp")
        function.bdd.dump(str(path), [function])
        with path.open() as file:
            header = dict(line.partition(" ")[::2] for line in iter(file.readline, ".nodes\n"))
            table = np.loadtxt(
                file, np.int64, comments=".", skiprows=1, usecols=(0, 2, 3, 4), ndmin=2
            )
    levels = np.array(header[".permids"].split(), np.int64)
    return np.array([levels[table[:, 1]], table[:, 2], table[:, 3]]), int(header[".rootids"])
