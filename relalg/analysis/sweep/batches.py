"""A worker's side of a sweep, and the packing of what travels to it and back.

Each item and each result is packed alone, so that one which cannot travel spoils no other.
"""

import pickle
import sys
import threading
import time
import traceback
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import cloudpickle

from relalg.errors import InputError, RelalgError

# A batch that turns out slower than this hands back its remaining items.
_LONGEST_BATCH_SECONDS = 1.0


class Outcome(NamedTuple):
    """A value, or the error that took its place; and the warnings issued on the way."""

    value: Any = None
    error: BaseException | None = None
    warnings: Sequence[Warning] = ()


class Report(NamedTuple):
    """The outcomes of the first items of a batch, packed if the items were."""

    outcomes: list[Any]
    seconds: float


def pack(value: Any) -> bytes:
    packed: bytes = cloudpickle.dumps(value)
    return packed


def pack_function(function: Callable[[Any], Any]) -> bytes:
    """Lambdas and closures travel whole, as does a function whose module no worker could import."""
    name = getattr(getattr(function, "func", function), "__module__", None) or "__main__"
    package = name.partition(".")[0]
    is_module = package != "__main__" and name in sys.modules
    if is_module and not any(finder.find_spec(package, None) for finder in sys.meta_path):
        cloudpickle.register_pickle_by_value(sys.modules[name])
    try:
        return pack(function)
    except Exception as error:
        raise InputError(
            f"the function cannot be sent to another process ({error}); "
            "pass a ThreadPoolExecutor as the executor"
        ) from None


def pack_item(item: Any) -> bytes:
    try:
        return pack(Outcome(item))
    except Exception as error:
        return pack(Outcome(error=InputError(f"it cannot be sent to another process: {error}")))


def unpack(packed: bytes) -> Outcome:
    try:
        outcome: Outcome = pickle.loads(packed)
    except Exception as error:
        return Outcome(error=RelalgError(f"it did not survive pickling: {error!r}"))
    return outcome


def run_batch(function: Any, items: Sequence[Any]) -> Report:
    """Apply a function to items. If the function is packed, so are the items and the outcomes."""
    is_packed = isinstance(function, bytes)
    function = pickle.loads(function) if is_packed else function
    started, outcomes = time.monotonic(), []
    for item in items:
        outcomes.append(_run_packed(function, item) if is_packed else _attempt(function, item))
        if time.monotonic() - started > _LONGEST_BATCH_SECONDS:
            break
    return Report(outcomes, time.monotonic() - started)


def _attempt(function: Callable[[Any], Any], item: Any) -> Outcome:
    try:
        return Outcome(function(item))
    except (Exception, SystemExit) as error:
        return Outcome(error=error)


def _run_packed(function: Callable[[Any], Any], packed: bytes) -> bytes:
    outcome = unpack(packed)
    if outcome.error is None:
        outcome = _attempt_aloud(function, outcome.value)
    if (error := outcome.error) is not None and not isinstance(error, RelalgError):
        error.add_note("In the worker:\n" + "".join(traceback.format_tb(error.__traceback__)))
    try:
        packed = pack(outcome)
        if error is not None:
            pickle.loads(packed)  # Many exceptions can be packed but not rebuilt.
    except Exception as obstacle:
        cause = f"the result cannot be sent back: {obstacle}" if error is None else repr(error)
        return pack(Outcome(error=RelalgError(cause)))
    return packed


def _attempt_aloud(function: Callable[[Any], Any], item: Any) -> Outcome:
    # The warnings module is shared by all threads, so only a lone worker may take it over.
    if threading.current_thread() is not threading.main_thread():
        return _attempt(function, item)
    with warnings.catch_warnings(record=True) as caught:
        outcome = _attempt(function, item)
    issued = [entry.message for entry in caught if isinstance(entry.message, Warning)]
    return outcome._replace(warnings=issued)
