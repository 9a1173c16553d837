"""Memory and time budgets, and progress reports.

A public function is wrapped in `budgeted`. Its long loops call `checkpoint`, and it calls
`reserve` before each large allocation, so that work stops before the system has to stop it.
"""

import functools
import gc
import math
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from numbers import Real
from pathlib import Path
from typing import NamedTuple, ParamSpec, TypeVar

from relalg.errors import InputError, TooLarge, quoted

Progress = Callable[[str, int, int], None]
_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

ADVICE = "raise the limits (--memory, --seconds), or get an interval from `bounds` or `simulate`"

# Asking the system for memory figures is slow beside one step of a loop, so it is rationed.
_SECONDS_BETWEEN_READINGS = 0.02
_BYTES_WORTH_A_READING = 1 << 20
_OBJECTS_BETWEEN_COLLECTIONS = 200_000
_CONTROL_GROUP_FILES = (
    ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory.current"),
    ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "/sys/fs/cgroup/memory/memory.usage_in_bytes"),
)


class _Limits(NamedTuple):
    memory: float | None = None
    seconds: float = math.inf
    deadline: float = math.inf
    progress: Progress | None = None


@dataclass
class _Usage:
    """The memory of one call from outside; nested calls share it."""

    next_reading: float
    baseline: int | None = None
    available: int = 0


_limits: ContextVar[_Limits] = ContextVar("limits", default=_Limits())  # noqa: B039
_usage: ContextVar[_Usage | None] = ContextVar("usage", default=None)


@contextmanager
def limits(
    memory: float | None = None, seconds: float | None = None, *, progress: Progress | None = None
) -> Iterator[None]:
    """Bound the work done inside a `with` block; past a bound, raise `TooLarge`.

    `memory` is the number of bytes that one call may add to the process: by default half of
    what is available, and never more than nine tenths. `seconds` counts from the start of the
    block. `progress(stage, done, total)` is called as the work advances; `total` is 0 when
    unknown. An inner block can tighten an outer one, not loosen it. The checks cost about a
    microsecond a step.

    >>> import relalg as ra
    >>> with ra.limits(memory=2**30, seconds=60):
    ...     ra.reliability(ra.Network([(0, 1), (1, 2)]), 0.5)
    0.25
    """
    for name, value in (("memory", memory), ("seconds", seconds)):
        if value is not None and not (isinstance(value, Real) and float(value) >= 0):
            raise InputError(f"the limit on {name} must be a number from 0, not {quoted(value)}")
    inner = _limits.get()
    if memory is not None and (inner.memory is None or memory < inner.memory):
        inner = inner._replace(memory=memory)
    if seconds is not None and (deadline := time.monotonic() + seconds) < inner.deadline:
        inner = inner._replace(seconds=float(seconds), deadline=deadline)
    token = _limits.set(inner._replace(progress=progress or inner.progress))
    try:
        yield
    finally:
        _limits.reset(token)


def budgeted(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Count memory from the start of this call, and turn a failed allocation into `TooLarge`."""

    @functools.wraps(function)
    def call(*arguments: _Arguments.args, **options: _Arguments.kwargs) -> _Result:
        token = _usage.set(_usage.get() or _Usage(time.monotonic() + _SECONDS_BETWEEN_READINGS))
        # Models are many small objects with no cycles. Scanning them often would triple the time.
        thresholds = gc.get_threshold()
        if collects_often := 0 < thresholds[0] < _OBJECTS_BETWEEN_COLLECTIONS:
            gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        try:
            return function(*arguments, **options)
        except MemoryError:
            pass  # Leaving the handler first frees what the failed work held.
        finally:
            _usage.reset(token)
            if collects_often:
                gc.set_threshold(*thresholds)
        raise TooLarge(f"the system has no more memory to give; {ADVICE}")

    return call


def checkpoint(stage: str, done: int = 0, total: int = 0) -> None:
    """Report progress, and raise `TooLarge` if time or memory has run out.

    `stage` reads as the subject of a sentence, such as "building the diagram".
    """
    bounds, usage, now = _limits.get(), _usage.get(), time.monotonic()
    if now >= bounds.deadline:
        where = f" at step {done:,} of {total:,}" if total else ""
        raise TooLarge(f"{stage} passed the time limit of {bounds.seconds:g} s{where}; {ADVICE}")
    if bounds.progress is not None:
        bounds.progress(stage, done, total)
    if usage is not None and now >= usage.next_reading:
        usage.next_reading = now + _SECONDS_BETWEEN_READINGS
        if memory_left() < 0:
            raise _out_of_memory(stage)


def reserve(size: float, what: str) -> None:
    """Raise `TooLarge` unless `size` more bytes fit. `what` names the thing that needs them."""
    limit = _limits.get().memory
    if size < _BYTES_WORTH_A_READING and (limit is None or size <= limit):
        return
    if size > memory_left():
        raise _out_of_memory(what)


def memory_left() -> float:
    """The bytes that the current call may still allocate."""
    allowed, used = _memory_allowed_and_used()
    return allowed - used


def seconds_left() -> float:
    """The time until the deadline, or infinity."""
    return _limits.get().deadline - time.monotonic()


def processor_count() -> int:
    """The processors to use: `RELALG_THREADS`, or else all that this process may run on."""
    wanted = os.environ.get("RELALG_THREADS", "")
    if wanted.isdecimal() and int(wanted) > 0:
        return int(wanted)
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _memory_allowed_and_used() -> tuple[float, int]:
    import psutil

    usage = _usage.get() or _Usage(0)
    resident = psutil.Process().memory_info().rss
    if usage.baseline is None:
        usage.baseline, usage.available = resident, _available_memory()
    limit = _limits.get().memory
    allowed = usage.available / 2 if limit is None else min(limit, 0.9 * usage.available)
    return allowed, max(0, resident - usage.baseline)


def _available_memory() -> int:
    """The least of what the machine, the container and the address-space limit leave."""
    import psutil

    amounts = [psutil.virtual_memory().available]
    for limit_file, usage_file in _CONTROL_GROUP_FILES:
        with suppress(OSError, ValueError):
            limit, used = int(Path(limit_file).read_text()), int(Path(usage_file).read_text())
            # A group's usage includes its file cache, which the system gives back on demand.
            statistics = Path(limit_file).with_name("memory.stat").read_text().splitlines()
            cache = dict(map(str.split, statistics)).get("inactive_file", "0")
            amounts.append(limit - used + int(cache))
    if hasattr(psutil, "RLIMIT_AS"):
        process = psutil.Process()
        if (address_space := process.rlimit(psutil.RLIMIT_AS)[0]) > 0:
            amounts.append(address_space - process.memory_info().vms)
    return max(0, int(min(amounts)))


def _out_of_memory(what: str) -> TooLarge:
    allowed = _memory_allowed_and_used()[0]
    size = f"{allowed / 2**30:.1f} GiB" if allowed >= 2**30 else f"{allowed / 2**20:.4g} MiB"
    return TooLarge(f"{what} needs more than the memory limit of {size}; {ADVICE}")
