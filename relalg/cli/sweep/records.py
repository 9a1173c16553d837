"""Running a sweep for the command line: from items to records."""

from collections import deque
from collections.abc import Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from typing import Any

from relalg.cli.sweep.items import Item
from relalg.cli.sweep.questions import Question, Record
from relalg.errors import RelalgError, TooLarge
from relalg.model.system import System


def records(
    question: Question, items: Iterable[Item], first: int, seconds: float | None, **workers: Any
) -> Generator[Record, None, None]:
    """A record for each item, numbered from `first`. `seconds` is the time limit for each."""
    from relalg.analysis.sweep import SweepFailure, sweep

    waiting: deque[Item] = deque()

    def sent() -> Iterator[str | System | RelalgError]:
        for item in items:
            waiting.append(item)
            yield item.name if item.is_line else _read_here(question, item.name)

    with closing(sweep(partial(question.answer, seconds), sent(), **workers)) as results:
        for index, result in enumerate(results, first):
            item = waiting.popleft()
            record: Record = {"index": index, "name": item.name}
            record |= {"sha256": item.digest} if item.digest else {}
            yield record | (
                _failure(item, result.error) if isinstance(result, SweepFailure) else result
            )


def _read_here(question: Question, source: str) -> System | RelalgError:
    """The workers of a cluster may not see this machine's files."""
    try:
        return question.reader.read(source)
    except RelalgError as error:
        return error


def _failure(item: Item, error: BaseException) -> Record:
    message = str(error) if isinstance(error, RelalgError) else repr(error)
    if item.is_line:
        message = f"{item.place}: {message.removeprefix('line 1: ')}"
    elif not message.startswith(item.name):
        message = f"{item.name}: {message}"
    return {"error": message, "too_large": isinstance(error, TooLarge)}
