"""A progress bar on standard error: only on a terminal, and only once a run has proved long."""

from __future__ import annotations

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import TYPE_CHECKING

from relalg.limits import Progress

if TYPE_CHECKING:
    import rich.progress

QUIET_SECONDS = 1.0
_SECONDS_BETWEEN_UPDATES = 0.05


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """The callback for `limits`, if there is a terminal. The bar is erased when the block ends."""
    with ExitStack() as stack:
        yield _Bar(stack) if sys.stderr is not None and sys.stderr.isatty() else None


class _Bar:
    def __init__(self, stack: ExitStack) -> None:
        self._stack = stack
        self._next_update = time.monotonic() + QUIET_SECONDS
        self._display: rich.progress.Progress | None = None
        self._stage: tuple[str, int] | None = None

    def __call__(self, stage: str, done: int, total: int) -> None:
        if (now := time.monotonic()) < self._next_update:
            return
        self._next_update = now + _SECONDS_BETWEEN_UPDATES
        if self._display is None:
            self._display = self._stack.enter_context(_display())
        if self._stage != (stage, total):
            self._stage = (stage, total)
            for task in self._display.task_ids:
                self._display.remove_task(task)
            self._display.add_task(stage, total=total or None, completed=done)
        self._display.update(self._display.task_ids[0], completed=done)


def _display() -> rich.progress.Progress:
    from rich import console, progress

    # No estimate of the time left: the steps of a diagram differ in cost a millionfold.
    return progress.Progress(
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.TaskProgressColumn(),
        progress.TimeElapsedColumn(),
        console=console.Console(file=sys.stderr),
        transient=True,
        redirect_stdout=False,
    )
