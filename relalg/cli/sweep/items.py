"""The items of a sweep: files, named graphs, and the lines of graph6 streams."""

import codecs
import gzip
import hashlib
import io
import os
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

from relalg.cli.source import Reader
from relalg.errors import NOWHERE, InputError, Place
from relalg.formats.document import MOST_BYTES, Document, opened
from relalg.formats.registry import format_by_suffix, format_of

_STREAM_FORMATS = ("graph6", "sparse6")
_BYTES_TO_TELL_A_FORMAT = 4096
_PREAMBLE = re.compile("^\ufeff?(>>(graph|sparse)6<<)?")


class Item(NamedTuple):
    """A source, or with a `place` one line of a stream. `digest` is that of a file's content."""

    name: str
    place: Place = NOWHERE
    digest: str | None = None

    @property
    def is_line(self) -> bool:
        return self.place.line is not None


def items(sources: Sequence[str], reader: Reader, output: str | None) -> Iterator[Item]:
    """A folder stands for the files in it. The sweep's own `output` is no item."""
    for source in sources:
        for name in _files_in(source) if os.path.isdir(source) else [source]:
            if output and os.path.realpath(name) == os.path.realpath(output):
                continue
            if _is_stream(name, reader.format):
                yield from _lines(name, reader.encoding)
            else:
                yield Item(name, digest=_digest(name))


def _files_in(folder: str) -> list[str]:
    paths = (os.path.join(folder, name) for name in os.listdir(folder) if name[0] != ".")
    return sorted(filter(os.path.isfile, paths))


def _is_stream(name: str, format_name: str | None) -> bool:
    if name != "-" and not os.path.exists(name):
        return False
    if format_name is not None:
        return format_name.casefold() in _STREAM_FORMATS
    if known := format_by_suffix(name):
        return known.name in _STREAM_FORMATS
    if name == "-" or not os.path.isfile(name):
        return True  # A pipe cannot be looked at and then read again.
    with suppress(InputError), opened(name) as (stream, _):
        start = _text(stream, None).read(_BYTES_TO_TELL_A_FORMAT)
        return format_of(Document(start)).name in _STREAM_FORMATS
    return False


def _lines(source: str, encoding: str | None) -> Iterator[Item]:
    with opened(source) as (stream, file):
        text = _text(stream, encoding)
        for number, line in enumerate(iter(lambda: text.readline(MOST_BYTES), ""), 1):
            if name := _PREAMBLE.sub("", line.strip()):
                yield Item(name, Place(file, number))


def _text(stream: Any, encoding: str | None) -> Any:
    """A buffered stream as text, unpacked; PowerShell saves a program's output in UTF-16."""
    if not hasattr(stream, "peek"):
        return (
            stream
            if isinstance(stream, io.TextIOBase)
            else _text(io.BufferedReader(stream), encoding)
        )
    if stream.peek(2).startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=stream)
    is_wide = stream.peek(2).startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        return io.TextIOWrapper(stream, "utf-16" if is_wide else encoding or "utf-8-sig", "replace")
    except LookupError as error:
        raise InputError(str(error)) from None


def _digest(name: str) -> str | None:
    if os.path.isfile(name):
        with suppress(OSError), open(name, "rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    return None
