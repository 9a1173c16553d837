"""Worker processes on this machine, which never outlive their owner.

loky starts them afresh without running the main script again, so scripts need no guard.
"""

import os
import signal
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future
from contextlib import contextmanager
from typing import Any

_SECONDS_BETWEEN_LOOKS = 0.25
# Each worker has one processor to itself.
_THREAD_SETTINGS = ("RELALG_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS")


class LocalWorkers(Executor):
    """Starts its processes on first use. `shutdown` kills them, and it can then be used again."""

    def __init__(self, count: int) -> None:
        self._count = count
        self._pool: Any = None

    def submit(
        self, function: Callable[..., Any], /, *arguments: Any, **options: Any
    ) -> Future[Any]:
        if self._pool is None:
            self._start()
        future: Future[Any] = self._pool.submit(function, *arguments, **options)
        return future

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        pool, self._pool = self._pool, None
        if pool is not None:
            pool.shutdown(wait=wait, kill_workers=True)

    def _start(self) -> None:
        from multiprocessing import resource_tracker

        from loky import ProcessPoolExecutor

        settings = dict.fromkeys(_THREAD_SETTINGS, "1") if self._count > 1 else {}
        with _interrupts_deferred():
            self._pool = ProcessPoolExecutor(
                self._count, initializer=_attend, initargs=(os.getpid(),), env=settings
            )
            if os.name == "posix":
                resource_tracker.ensure_running()  # Started later, it would undo the blocking.
            with _interrupts_blocked():
                self._pool.submit(int)
            # Python waits for pools before it runs `atexit`; this hook comes sooner.
            threading._register_atexit(self.shutdown)  # type: ignore[attr-defined]


@contextmanager
def _interrupts_deferred() -> Iterator[None]:
    """Ctrl-C takes effect after the block, since a half-started worker cannot be shut down."""
    handler = signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(handler):
        yield
        return
    heard: list[tuple[int, Any]] = []
    signal.signal(signal.SIGINT, lambda number, frame: heard.append((number, frame)))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
    if heard:
        handler(*heard[0])


@contextmanager
def _interrupts_blocked() -> Iterator[None]:
    """Processes started in the block do not hear Ctrl-C, even while they import."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)


def _attend(owner: int) -> None:
    """In a worker: leave Ctrl-C to the owner, and end if the owner is killed."""
    import psutil

    def watch() -> None:
        while os.getppid() == parent and psutil.pid_exists(owner):
            time.sleep(_SECONDS_BETWEEN_LOOKS)
        os._exit(1)

    parent = os.getppid()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
