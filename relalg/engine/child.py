"""Running work that cannot be interrupted in a process of its own, which can be ended.

The child is a plain subprocess. Unlike those of `multiprocessing`, it does not run the user's
script again, and a pool's worker may start one.
"""

import ctypes
import os
import pickle
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar

from relalg.errors import RelalgError, TooLarge
from relalg.limits import ADVICE, budgeted, checkpoint, limits, memory_left

_Result = TypeVar("_Result")

_START = "import sys; sys.path[:] = sys.argv[3:]; from relalg.engine.child import serve; serve()"
_SECONDS_BETWEEN_CHECKS = 0.05
# Decision diagram packages recurse once for each variable.
_STACK_BYTES, _RECURSION_LIMIT = 1 << 27, 1 << 20
_PR_SET_PDEATHSIG = 1
# Large diagrams are read at random, which huge pages make about a fifth faster.
_ENVIRONMENT = {
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.arena_max=1",
    "OPENBLAS_NUM_THREADS": "1",
}


def in_child(stage: str, function: Callable[..., _Result], *arguments: Any) -> _Result:
    """`function(*arguments)` under the current limits. It must be a function of this package."""
    try:
        outcome: _Result | RelalgError = _outcome(stage, function, arguments)
    except TimeoutError:
        raise  # The caller's own, from a signal handler or a progress callback.
    except OSError as error:
        raise RelalgError(
            f"{stage} needs a child process and a temporary folder: {error}"
        ) from None
    if isinstance(outcome, RelalgError):
        raise outcome
    return outcome


def _outcome(stage: str, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
    with tempfile.TemporaryDirectory(prefix="relalg-") as name:
        folder, memory = Path(name), max(0.0, memory_left())
        (folder / "call").write_bytes(pickle.dumps((memory, function, arguments)))
        with (folder / "log").open("wb") as log:
            child = subprocess.Popen(
                [sys.executable, "-c", _START, name, str(os.getpid()), *map(str, sys.path)],
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                env={**_ENVIRONMENT, **os.environ},
            )
        try:
            while child.poll() is None:
                checkpoint(stage)
                with suppress(subprocess.TimeoutExpired):
                    child.wait(_SECONDS_BETWEEN_CHECKS)
        finally:
            child.kill()
            child.wait()
        if child.returncode or not (folder / "result").exists():
            raise _failure(stage, child.returncode, (folder / "log").read_text(errors="replace"))
        with (folder / "result").open("rb") as file:
            return pickle.load(file)


def _failure(stage: str, status: int, log: str) -> RelalgError:
    if status < 0 or "out of memory" in log.lower():
        return TooLarge(
            f"{stage} was ended by the system, most likely for lack of memory; {ADVICE}"
        )
    cause = log.strip().rpartition("\n")[2] or f"exit status {status}"
    return RelalgError(f"{stage} failed in a child process: {cause}")


def serve() -> None:
    """The child's side. It leaves Ctrl-C to its parent, and on Linux it dies with its parent."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
        if os.getppid() != int(sys.argv[2]):
            return
    sys.setrecursionlimit(_RECURSION_LIMIT)
    threading.stack_size(_STACK_BYTES)
    threading.Thread(target=_answer, args=[Path(sys.argv[1])]).start()


def _answer(folder: Path) -> None:
    memory, function, arguments = pickle.loads((folder / "call").read_bytes())
    try:
        with limits(memory=memory):
            outcome = budgeted(function)(*arguments)
    except RelalgError as error:
        outcome = error
    with (folder / "unfinished").open("wb") as file:
        pickle.dump(outcome, file, pickle.HIGHEST_PROTOCOL)
    (folder / "unfinished").rename(folder / "result")
