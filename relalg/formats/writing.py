"""Choosing the format of a file that is to be written, and putting the text there."""

import os
from typing import IO

from relalg.errors import InputError, Place, quoted
from relalg.formats.registry import FORMATS, Format, format_by_suffix, named_format
from relalg.formats.saving import save

Target = str | os.PathLike[str] | IO[str]


def place_of(target: Target) -> Place:
    if isinstance(target, str | os.PathLike):
        return Place(os.fsdecode(target))
    if not hasattr(target, "write"):
        raise InputError(f"expected a path or an open text file, not {quoted(target)}")
    return Place()


def format_for(target: Target, name: str | None, plain: str) -> Format:
    """`plain` names the format for a .txt file."""
    if name is None and (place_of(target).file or "").casefold().endswith(".txt"):
        name = plain
    chosen = format_by_suffix(place_of(target).file) if name is None else named_format(name)
    if chosen is None:
        suffixes = ", ".join(entry.suffixes[0] for entry in FORMATS.values())
        raise InputError(f"give a format, or a name that ends in one of {suffixes}")
    return chosen


def put(text: str, target: Target) -> None:
    if not isinstance(target, str | os.PathLike):
        try:
            target.write(text)
        except (TypeError, ValueError) as error:
            raise InputError(f"cannot write text to this file: {error}") from None
    elif os.fsdecode(target).casefold().endswith(".gz"):
        import gzip

        save(gzip.compress(text.encode(), mtime=0), target)
    else:
        save(text, target)
