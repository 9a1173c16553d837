"""The two back ends of `dd` behind one interface: CUDD where it is present, else `autoref`."""

import importlib
import sys
from abc import ABC, abstractmethod
from collections.abc import Iterable
from typing import Any

import dd.autoref
import dd.bdd

# A node of `dd`. Its truth value means nothing: compare it with the manager's `true` or `false`.
Function = Any


class Full(Exception):
    """An operation needs more memory than its manager may use. It can be tried again."""


class Manager(ABC):
    """`bdd` is the manager of `dd`, with reordering off."""

    bdd: Any
    # Operations recurse once for each variable; beyond this many, they need a child's deep stack.
    most_variables_in_process: int

    @abstractmethod
    def __init__(self, names: Iterable[str]) -> None: ...

    @abstractmethod
    def allow(self, memory: float) -> None:
        """Let the nodes take about so many bytes."""

    @abstractmethod
    def ite(self, condition: Function, high: Function, low: Function) -> Function: ...


class Cudd(Manager):
    most_variables_in_process = 2000
    _BYTES_WHEN_EMPTY, _BYTES_A_VARIABLE = 2 << 20, 2200

    def __init__(self, names: Iterable[str]) -> None:
        self.bdd = importlib.import_module("dd.cudd").BDD(1 << 27, 1 << 12)
        self.bdd.configure(reordering=False)
        self.bdd.declare(*names)

    def allow(self, memory: float) -> None:
        memory = int(memory) + self._BYTES_WHEN_EMPTY + self._BYTES_A_VARIABLE * len(self.bdd.vars)
        # Nodes and cache entries take 32 bytes. Garbage may fill half, and the cache an eighth.
        self.bdd.configure(
            max_memory=memory,
            loose_up_to=min(memory // 64, 1 << 22),
            max_cache_hard=min(memory // 256, 1 << 26),
        )

    def ite(self, condition: Function, high: Function, low: Function) -> Function:
        try:
            return self.bdd.ite(condition, high, low)
        except ValueError:
            raise Full from None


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


class _BoundedTable(dd.bdd.BDD):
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
