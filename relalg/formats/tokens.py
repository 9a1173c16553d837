"""Cutting text into tokens that know their line."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from relalg.errors import InputError, Place, quoted
from relalg.formats.document import Document
from relalg.limits import checkpoint

_STRETCH = 1 << 16


class Token(NamedTuple):
    kind: str
    text: str
    place: Place

    def unexpected(self, wanted: str) -> InputError:
        found = "the end of the file" if self.kind == "end" else quoted(self.text)
        return InputError(f"expected {wanted}, not {found}", self.place)


def tokens(document: Document, pattern: re.Pattern[str]) -> Iterator[Token]:
    """Tokens named by the groups of `pattern`, except "skip"; then "end" tokens for ever."""
    text, position, line, next_check = document.text, 0, 1, 0
    place = document.place(line)
    while position < len(text):
        if position >= next_check:
            checkpoint("reading the file", position, len(text))
            next_check = position + _STRETCH
        if line != place.line and not text[position].isspace():
            place = document.place(line)
        if not (match := pattern.match(text, position)):
            if text[position] == '"':
                raise InputError("a quotation mark is never closed", place)
            rest = text[position : position + 20].partition("\n")[0]
            raise InputError(f"cannot read {quoted(rest)}", place)
        if match.lastgroup != "skip":
            yield Token(match.lastgroup or "", match[0], place)
        line += match[0].count("\n")
        position = match.end()
    while True:
        yield Token("end", "", place)
