"""Handing work to a `concurrent.futures` executor or a Dask cluster."""

import math
from collections import deque
from collections.abc import Callable, Generator, Iterable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import contextmanager
from functools import partial
from typing import Any, TypeVar

from relalg.errors import InputError, quoted
from relalg.limits import _limits, budgeted, checkpoint, limits, processor_count, seconds_left

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")

_TASKS_A_WORKER = 3
_SECONDS_BETWEEN_CHECKS = 0.1
_SECONDS_TO_CONNECT = 10


def as_executor(executor: Any) -> Executor:
    """What a user passed as `executor=`, with the interface of `concurrent.futures`."""
    if _is_dask_client(executor):
        return executor.get_executor(pure=False)  # type: ignore[no-any-return]
    if isinstance(executor, type) or not callable(getattr(executor, "submit", None)):
        raise InputError(
            "executor must be a concurrent.futures executor or a Dask client, "
            f"not {quoted(executor)}"
        )
    return executor  # type: ignore[no-any-return]


def worker_count(executor: Any) -> int:
    """How many tasks the user's executor runs at once, as far as it tells."""
    if _is_dask_client(executor):
        return max(1, sum(executor.nthreads().values()))
    return getattr(executor, "_max_workers", None) or processor_count()


def _is_dask_client(executor: Any) -> bool:
    return hasattr(executor, "get_executor") and not isinstance(executor, type)


@contextmanager
def connected(address: str | None) -> Iterator[Any]:
    """A Dask client of the scheduler at `address`, closed after the block; None for None."""
    if address is None:
        yield None
        return
    try:
        from distributed import Client
    except ImportError:
        raise InputError("a scheduler needs Dask: install the extra 'cluster'") from None
    try:
        if not address.strip():
            raise ValueError("the address is empty")
        seconds = max(0.1, min(_SECONDS_TO_CONNECT, seconds_left()))
        client = Client(address, timeout=seconds, set_as_default=False)  # type: ignore[no-untyped-call]
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler at {quoted(address)}: {error}") from None
    with client:
        yield client


def within_limits(function: Callable[..., _Result]) -> Callable[..., _Result]:
    """`function` for a worker to run, with the caller's memory limit and remaining time."""
    return partial(_limited, function, _limits.get().memory, max(0, seconds_left()))


def _limited(
    function: Callable[..., _Result], memory: float | None, seconds: float, *arguments: Any
) -> _Result:
    with limits(memory, None if math.isinf(seconds) else seconds):
        return budgeted(function)(*arguments)


def ordered_map(
    function: Callable[[_Item], _Result], items: Iterable[_Item], executor: Any
) -> Generator[_Result, None, None]:
    """The results in the order of `items`, few tasks ahead. With no executor they are found here.

    Closing the generator cancels the tasks that have not started.
    """
    if executor is None:
        yield from map(function, items)
        return
    pool, ahead = as_executor(executor), _TASKS_A_WORKER * worker_count(executor)
    pending: deque[Future[_Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(within_limits(function), item))
            if len(pending) >= ahead:
                yield _next_result(pending)
        while pending:
            yield _next_result(pending)
    finally:
        for future in pending:
            future.cancel()


def _next_result(pending: deque[Future[_Result]]) -> _Result:
    while not wait([pending[0]], _SECONDS_BETWEEN_CHECKS).done:
        checkpoint("waiting for the workers")
    return pending.popleft().result()
