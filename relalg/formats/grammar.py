"""Running a lark parser within limits, with errors that name the place."""

from collections.abc import Callable
from typing import Any

from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from relalg.errors import InputError, Place, quoted
from relalg.formats.document import Document
from relalg.limits import checkpoint

DEEPEST_BRACKETS = 10_000

_BRACKETS = {"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}


def parsed(
    parser: Lark,
    document: Document,
    most_tokens: int,
    advice: Callable[[str], str],
    check_pair: Callable[[Token, Token], None] | None = None,
) -> Any:
    """What an LALR parser's transformer makes of the text.

    `advice` may end the message about some text that cannot be read. `check_pair` sees every two
    tokens that follow each other.
    """
    text = document.text
    run: Any = parser.parse_interactive(text)
    depth, previous = 0, None
    try:
        for index, token in enumerate(run.iter_parse()):
            if index % 4096 == 0:
                checkpoint("reading the formula", token.start_pos or 0, len(text))
            if index == most_tokens:
                raise InputError(f"the formula has over {most_tokens:,} names, numbers and signs")
            if (depth := depth + _BRACKETS.get(token, 0)) > DEEPEST_BRACKETS:
                cause = f"the brackets are more than {DEEPEST_BRACKETS:,} levels deep"
                raise InputError(cause, place_of(token, document))
            if check_pair and previous is not None:
                check_pair(previous, token)
            previous = token
        return run.feed_eof(previous)
    except (UnexpectedCharacters, UnexpectedToken) as error:
        if isinstance(error, UnexpectedToken) and error.token.type == "$END":
            cause = "the formula ends too soon" + "; a bracket is never closed" * (depth > 0)
            cause = "there is no formula" if previous is None else cause
        else:
            rest = text[error.pos_in_stream :][:20].partition("\n")[0]
            cause = f"cannot read {quoted(rest)} at character {error.column:,}{advice(rest)}"
        raise InputError(cause, place_of(error, document)) from None


def place_of(found: Any, document: Document) -> Place:
    """A formula typed on one line needs no line number."""
    has_lines = document.file is not None or "\n" in document.text[:1000]
    return document.place(found.line if has_lines and found.line and found.line > 0 else None)
