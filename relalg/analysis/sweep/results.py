"""One question over many systems: lazily, in order, and on many processors."""

import warnings
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import Any, TypeVar

from relalg.analysis.executors import as_executor, worker_count
from relalg.analysis.sweep.batches import pack_function
from relalg.analysis.sweep.local_workers import LocalWorkers
from relalg.analysis.sweep.schedule import SWEEPING, Schedule
from relalg.errors import InputError, RelalgError, one_of, quoted
from relalg.limits import checkpoint, processor_count

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")


class SweepFailure(RelalgError):
    """Stands in for the result of the item at `index`, counted from 0, which raised `error`.

    >>> print(SweepFailure(3, ZeroDivisionError("division by zero")))
    item 3: ZeroDivisionError: division by zero
    """

    def __init__(self, index: int, error: BaseException) -> None:
        super().__init__(index, error)
        self.index = index
        self.error = self.__cause__ = error

    def __str__(self) -> str:
        kind = "" if isinstance(self.error, RelalgError) else f"{type(self.error).__name__}: "
        return f"item {self.index}: {kind}{self.error}"


def sweep(
    function: Callable[[_Item], _Result],
    systems: Iterable[_Item],
    *,
    executor: Any = None,
    workers: int | None = None,
    errors: str = "yield",
) -> Generator[_Result | SweepFailure, None, None]:
    """`function(system)` for each of `systems`, lazily and in order.

    `systems` may be endless, and may hold whatever `function` takes, such as names of files. At
    most a few hundred for each worker are read ahead. By default the work runs in `workers` local
    processes, one for each processor; lambdas will do, and a script needs no `__main__` guard.
    `executor` is a `concurrent.futures.Executor` or a Dask `Client` to use instead.

    An item that raises an error, or kills its worker, gives a `SweepFailure` in place of its
    result, and the rest go on; with `errors="raise"` that failure is raised. Beyond the function's
    own work, the cost is that of starting the processes and of pickling items and results.

    >>> import relalg as ra
    >>> names = ["cycle:4", "complete:4"]
    >>> list(sweep(lambda name: ra.polynomial(ra.read(name)).counts[3], names))
    [4, 16]
    """
    if not callable(function):
        raise InputError(f"expected a function and then the systems, not {quoted(function)}")
    if isinstance(systems, str | bytes) or not isinstance(systems, Iterable):
        raise InputError(f"the systems must be a collection, such as [{quoted(systems)}]")
    is_strict = one_of("way with errors", errors, ("yield", "raise")) == "raise"
    if workers is not None and (executor is not None or type(workers) is not int or workers < 1):
        raise InputError("workers is a number of local processes from 1, and excludes an executor")
    count = (workers or processor_count()) if executor is None else worker_count(executor)
    pool = LocalWorkers(count) if executor is None else as_executor(executor)
    task = function if isinstance(executor, ThreadPoolExecutor) else pack_function(function)
    return _results(Schedule(task, iter(systems), pool, max(1, count)), is_strict)


def _results(schedule: Schedule, is_strict: bool) -> Generator[Any, None, None]:
    with closing(schedule):
        for index, outcome in enumerate(schedule.outcomes()):
            checkpoint(SWEEPING, index)
            for warning in outcome.warnings:
                warnings.warn(warning, stacklevel=2)
            if outcome.error is not None and is_strict:
                raise SweepFailure(index, outcome.error)
            yield outcome.value if outcome.error is None else SweepFailure(index, outcome.error)
