"""Keeping the workers busy with batches, and going on when one of them dies."""

import sys
import time
from collections import deque
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, Executor, Future, wait
from dataclasses import dataclass
from itertools import islice
from typing import Any

from relalg.analysis.executors import within_limits
from relalg.analysis.sweep.batches import Outcome, pack_item, run_batch, unpack
from relalg.analysis.sweep.local_workers import LocalWorkers
from relalg.errors import RelalgError
from relalg.limits import checkpoint

SWEEPING = "sweeping"

# A batch should outweigh the cost of sending it, which on a cluster is some milliseconds.
_BATCH_SECONDS = 0.1
_MOST_ITEMS_A_BATCH = 128
_MOST_BYTES_A_BATCH = 1 << 20
_BATCHES_A_WORKER = 3


@dataclass
class _Batch:
    """A `suspect` is one item of a batch whose worker died. It runs with no other beside it."""

    items: list[Any]
    suspect: bool = False
    future: Future[Any] | None = None


class Schedule:
    """Keeps a window of batches at work, and hands out their outcomes in order."""

    def __init__(self, task: Any, items: Iterator[Any], executor: Executor, workers: int) -> None:
        self._task, self._executor = task, executor
        self._is_packed = isinstance(task, bytes)
        self._items: Iterator[Any] | None = items
        self._input_error: Exception | None = None
        self._queue: deque[_Batch] = deque()
        self._window, self._size, self._done = _BATCHES_A_WORKER * workers, 1, 0

    def outcomes(self) -> Iterator[Outcome]:
        while (future := self._advance()) is not None:
            while not wait([future], _BATCH_SECONDS).done and not future.cancelled():
                checkpoint(SWEEPING, self._done)
            batch = self._queue.popleft()
            try:
                outcomes, seconds = future.result()
            except Exception as error:
                yield from self._recover(batch, error)
                continue
            fitting = int(_BATCH_SECONDS * len(outcomes) / max(seconds, 1e-6))
            self._size = max(1, min(fitting, 2 * len(outcomes), _MOST_ITEMS_A_BATCH))
            self._queue.extendleft(_Batch([item]) for item in batch.items[len(outcomes) :][::-1])
            self._done += len(outcomes)
            yield from map(unpack, outcomes) if self._is_packed else outcomes
        if self._input_error is not None:
            raise self._input_error

    def close(self) -> None:
        if isinstance(self._executor, LocalWorkers):
            self._executor.shutdown()
        for batch in self._queue:
            if batch.future is not None:
                batch.future.cancel()

    def _advance(self) -> Future[Any] | None:
        """Fill the window, and return the future of the first batch."""
        if self._queue and self._queue[0].suspect:
            return self._submit(self._queue[0])
        for batch in islice(self._queue, self._window):
            self._submit(batch)
        # A slow source must not hold back results that are ready.
        deadline = time.monotonic() + _BATCH_SECONDS
        while len(self._queue) < self._window and (items := self._gather(deadline)):
            self._queue.append(_Batch(items))
            self._submit(self._queue[-1])
            if time.monotonic() > deadline and self._submit(self._queue[0]).done():
                break
        return self._queue[0].future if self._queue else None

    def _gather(self, deadline: float) -> list[Any]:
        items: list[Any] = []
        size = 0
        while self._items is not None and len(items) < self._size and size < _MOST_BYTES_A_BATCH:
            try:
                item = next(self._items)
            except Exception as error:
                # The results so far are still due, so a broken source is reported after them.
                self._input_error = None if isinstance(error, StopIteration) else error
                self._items = None
                break
            items.append(pack_item(item) if self._is_packed else item)
            size += len(items[-1]) if self._is_packed else 0
            if time.monotonic() > deadline:
                break
        return items

    def _submit(self, batch: _Batch) -> Future[Any]:
        if batch.future is None:
            try:
                batch.future = self._executor.submit(
                    within_limits(run_batch), self._task, batch.items
                )
            except Exception as error:
                batch.future = Future()
                batch.future.set_exception(error)
        return batch.future

    def _recover(self, batch: _Batch, error: Exception) -> Iterator[Outcome]:
        """After a worker's death, find out whether an item of this batch was the cause."""
        if isinstance(error, BrokenExecutor) and isinstance(self._executor, LocalWorkers):
            self._executor.shutdown()
            for other in self._queue:
                if other.future and not (other.future.done() and other.future.exception() is None):
                    other.future = None
        elif not isinstance(error, getattr(sys.modules.get("distributed"), "KilledWorker", ())):
            checkpoint(SWEEPING, self._done)
            raise RelalgError(f"the workers failed at item {self._done}: {error!r}") from error
        if batch.suspect:
            self._done += 1
            yield Outcome(error=RelalgError("its worker died, perhaps for want of memory"))
        else:
            self._queue.extendleft(_Batch([item], suspect=True) for item in batch.items[::-1])
