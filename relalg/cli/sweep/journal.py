"""The output file of a sweep, from which an interrupted one resumes.

It is JSON Lines: the question, and then a record for each item, written as soon as it is known.
"""

import json
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO, Any

from relalg.cli.sweep.items import Item
from relalg.cli.sweep.questions import Question, Record
from relalg.errors import InputError, Place, quoted

_ADVICE = "remove it or name another output file"


class Journal:
    def __init__(self, stream: IO[bytes], file: str, question: Question) -> None:
        self._stream, self._file = stream, file
        self._head = _line({"relalg_sweep": 1, "question": question.description()})

    def replay(self, items: Iterator[Item]) -> Iterator[Record]:
        """The records so far, each checked against the item that it takes from `items`."""
        stream = self._stream
        stream.seek(0)
        head = stream.readline(len(self._head))
        if not self._head.startswith(head):
            is_sweep = head.startswith(b'{"relalg_sweep"')
            cause = "answers another question" if is_sweep else "exists, and is not from a sweep"
            raise InputError(f"the file {cause}; {_ADVICE}", Place(self._file))
        stream.write(self._head[len(head) :])
        end = stream.tell()
        for index, line in enumerate(stream):
            if line.endswith(b"\n"):
                yield self._checked(line, index, next(items, None))
                end += len(line)
        stream.truncate(end)  # A run that was killed may have left half a line.

    def add(self, record: Record) -> None:
        self._stream.write(_line(record))
        self._stream.flush()

    def _checked(self, line: bytes, index: int, item: Item | None) -> Record:
        place, record = Place(self._file, index + 2), None
        with suppress(ValueError, RecursionError):
            record = json.loads(line)
        if not isinstance(record, dict) or record.get("index") != index:
            raise InputError("the record is damaged; delete this line and all after it", place)
        name = quoted(record.get("name"))
        if item is None or item.name != record.get("name"):
            now = "has ended" if item is None else f"has {quoted(item.name)}"
            raise InputError(f"this answers {name}, but the input {now}; {_ADVICE}", place)
        if item.digest != record.get("sha256"):
            raise InputError(f"{name} has changed; delete this line and all after it", place)
        return record


@contextmanager
def journal(file: str, question: Question) -> Iterator[Journal]:
    if os.path.exists(file) and not os.path.isfile(file):
        raise InputError(
            "the output must be a plain file, so that it can be read back", Place(file)
        )
    try:
        stream = open(file, "a+b")  # noqa: SIM115
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot write the file: {cause}", Place(file)) from None
    with stream:
        _lock(stream, file)
        yield Journal(stream, file, question)


def _lock(stream: IO[bytes], file: str) -> None:
    """Where the system has locks, keep a second sweep from writing between the lines."""
    try:
        import fcntl

        fcntl.flock(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        raise InputError("another sweep is writing this file", Place(file)) from None
    except (ImportError, OSError):
        pass


def _line(record: dict[str, Any]) -> bytes:
    return json.dumps(record).encode() + b"\n"
