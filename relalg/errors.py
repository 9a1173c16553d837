"""The errors and the warning that relalg raises, and the wording they share."""

import difflib
import os
import warnings
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from inspect import currentframe
from itertools import islice
from typing import NamedTuple

_LONGEST_QUOTE = 60
_MOST_SUGGESTIONS_SEARCHED = 20_000


class Place(NamedTuple):
    """Where in the user's input something stands."""

    file: str | None = None
    line: int | None = None

    def __str__(self) -> str:
        line = None if self.line is None else f"line {self.line}"
        return ", ".join(part for part in (self.file, line) if part)


NOWHERE = Place()


class RelalgError(Exception):
    """The base of every error that relalg raises."""


class InputError(RelalgError, ValueError):
    """The input is wrong or ambiguous. `file` and `line` say where, when that is known."""

    def __init__(self, cause: str, place: Place = NOWHERE) -> None:
        super().__init__(cause, place)
        self._cause = cause
        self.file, self.line = place

    def __str__(self) -> str:
        return _prefixed(self._cause, Place(self.file, self.line))


class NotApplicable(RelalgError):
    """The method or measure cannot take this system."""


class TooLarge(RelalgError):
    """The work would exceed the memory or time that `limits` allows."""


class InputWarning(UserWarning):
    """The input was read under an assumption that the user should know of."""


@contextmanager
def located(place: Place) -> Iterator[None]:
    """Fill in the file and line of any `InputError` that lacks them."""
    try:
        yield
    except InputError as error:
        error.file = error.file or place.file
        error.line = error.line or place.line
        raise


def warn(cause: str, place: Place = NOWHERE) -> None:
    """Issue an `InputWarning`, attributed to the first caller outside this package."""
    package = os.path.dirname(__file__) + os.sep
    frame, depth = currentframe(), 1
    while frame is not None and frame.f_code.co_filename.startswith(package):
        frame, depth = frame.f_back, depth + 1
    warnings.warn(_prefixed(cause, place), InputWarning, stacklevel=depth)


def quoted(value: object) -> str:
    """The user's value as it appears in a message: on one line, and short."""
    try:
        text = repr(value)
    except ValueError:  # Python refuses to print very long integers.
        return "a very long number"
    text = " ".join(text.splitlines())
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def first_of(names: Sequence[object]) -> str:
    """One or more names as they appear in a message: the first, and the number of others."""
    return quoted(names[0]) + (f" and {len(names) - 1:,} more" if names[1:] else "")


def suggestion(name: object, known: Iterable[object]) -> str:
    """The end of a message about an unknown name: the nearest known one, if any is near."""
    candidates = {
        str(candidate)[:_LONGEST_QUOTE].casefold(): candidate
        for candidate in islice(known, _MOST_SUGGESTIONS_SEARCHED)
    }
    nearest = difflib.get_close_matches(str(name)[:_LONGEST_QUOTE].casefold(), candidates, n=1)
    return f"; did you mean {quoted(candidates[nearest[0]])}?" if nearest else ""


def one_of(what: str, value: str, choices: Iterable[str]) -> str:
    """`value`, if it is among `choices`; else an `InputError` that lists them."""
    names = list(choices)
    if value not in names:
        raise InputError(
            f"unknown {what} {quoted(value)} (choose from {', '.join(names)})"
            + suggestion(value, names)
        )
    return value


def _prefixed(cause: str, place: Place) -> str:
    return f"{place}: {cause}" if any(place) else cause
