"""Bytes to text: the one place that opens, unpacks and decodes a user's file."""

import codecs
import io
import os
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, Any, NamedTuple

from relalg.errors import InputError, Place, quoted, warn

Source = str | os.PathLike[str] | IO[str] | IO[bytes]

MOST_BYTES = 256 * 2**20
DEEPEST_NESTING = 200

# UTF-32 comes first, since its little-endian mark begins with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_DECLARATION = re.compile(rb"\s*<\?xml[^>]{0,100}?encoding\s*=\s*[\"']([\w.-]+)")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\ud800-\udfff]")
_FENCE = re.compile(r"\s*+```.*+\n")
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")


class Document(NamedTuple):
    """Text with plain line ends, its file's name, and the direction that the caller gave it."""

    text: str
    file: str | None = None
    directed: bool | None = None

    def place(self, line: int | None = None) -> Place:
        return Place(self.file, line)


def load(source: Source, encoding: str | None = None) -> Document:
    """The text of a path, an open file, or "-" for standard input."""
    with opened(source) as (stream, file):
        content = stream.read(MOST_BYTES + 1)
        if isinstance(content, bytes) and content.startswith(b"\x1f\x8b"):
            import gzip

            content = gzip.GzipFile(fileobj=io.BytesIO(content)).read(MOST_BYTES + 1)
    place = Place(file)
    if len(content) > MOST_BYTES:
        raise InputError(f"the file holds more than {MOST_BYTES >> 20} MiB", place)
    text = content if isinstance(content, str) else decode(content, encoding, place)
    return Document(normalised(text, file), file)


def normalised(text: str, file: str | None) -> str:
    """The text with plain line ends; an error if it is blank or binary."""
    # Joined files keep a mark at each seam, and DOS tools end a file with Ctrl-Z.
    text = text.replace("\ufeff", "").replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
    text = _without_fence(text)
    if control := _CONTROL.search(text):
        raise InputError(
            f"found the character {quoted(control[0])}; this is not text, "
            "or it needs another encoding (--encoding)",
            Place(file, text.count("\n", 0, control.start()) + 1),
        )
    if not text.strip():
        raise InputError("the file is empty", Place(file))
    return text


@contextmanager
def opened(source: Source) -> Iterator[tuple[IO[Any], str | None]]:
    """A stream and its name for messages. A failure to read becomes an `InputError`."""
    file = None
    try:
        if source == "-":
            file = "standard input"
            yield getattr(sys.stdin, "buffer", sys.stdin), file
        elif isinstance(source, str | os.PathLike):
            file = os.fsdecode(source)
            if "\0" in file:
                raise InputError(f"{quoted(file)} cannot be the name of a file")
            with open(source, "rb") as stream:
                yield stream, file
        elif hasattr(source, "read") and not getattr(source, "closed", False):
            name = getattr(source, "name", None)
            file = name if isinstance(name, str) else None
            yield source, file
        else:
            raise InputError(
                f"expected a path, an open file or a graph's name, not {quoted(source)}; "
                "use Network(graph) for a graph or a list of edges"
            )
    except (OSError, EOFError, UnicodeError, zlib.error) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the file: {cause}", Place(file)) from None


def decode(content: bytes, encoding: str | None, place: Place) -> str:
    """Decode by the byte-order mark, else `encoding`, else what the bytes show."""
    if content.startswith(_WORKBOOKS):
        raise InputError("this is a workbook or an archive; save the table as CSV", place)
    marked = next((name for mark, name in _MARKS.items() if content.startswith(mark)), None)
    chosen = marked or encoding or _wide_encoding(content) or _declared_encoding(content)
    try:
        return content.decode(chosen or "utf-8")
    except UnicodeDecodeError as error:
        place = Place(place.file, content.count(b"\n", 0, error.start) + 1)
    except (LookupError, ValueError):
        raise InputError(f"unknown encoding {quoted(chosen)}", place) from None
    advice = "name the right one with encoding= (--encoding)"
    if chosen:
        raise InputError(f"the text is not in the encoding {chosen}; {advice}", place)
    if not content.decode(errors="ignore").isascii():
        # Read in any one encoding, a name that stands in both would become two names.
        raise InputError(f"the text is only partly UTF-8; mend this line, or {advice}", place)
    try:
        text = content.decode("cp1252")
    except UnicodeDecodeError:
        raise InputError(f"the encoding is not UTF-8 or Windows-1252; {advice}", place) from None
    warn(f"the text is not UTF-8, and is read as Windows-1252; if that is wrong, {advice}", place)
    return text


def check_nesting(depth: int, place: Place) -> None:
    if depth > DEEPEST_NESTING:
        raise InputError(f"the nesting is more than {DEEPEST_NESTING} levels deep", place)


def _without_fence(text: str) -> str:
    """Text copied from Markdown, with the fence around it gone and its lines still in place."""
    body = text.rstrip()
    opening = _FENCE.match(body)
    if not (opening and body.endswith("\n```")):
        return text
    return "\n" * opening[0].count("\n") + body[opening.end() : -3]


def _wide_encoding(content: bytes) -> str | None:
    """UTF-16 or UTF-32 with no mark, told by where the zero bytes of ASCII characters fall."""
    sample = content[:4096]
    if b"\0" not in sample:
        return None
    zeros = [sample[offset::4].count(0) for offset in range(4)]
    if len(content) % 4 == 0 and len(sample) // 4 in (zeros[0], zeros[3]):
        if min(zeros[2:]) > len(sample) // 8 and zeros[0] < zeros[3]:
            return "utf-32-le"
        if min(zeros[:2]) > len(sample) // 8 and zeros[3] < zeros[0]:
            return "utf-32-be"
    even, odd = zeros[0] + zeros[2], zeros[1] + zeros[3]
    if abs(even - odd) < max(2, len(sample) // 20):
        return None  # Stray zero bytes, in text that any pair of bytes would pass for.
    return "utf-16-le" if odd > even else "utf-16-be"


def _declared_encoding(content: bytes) -> str | None:
    match = _DECLARATION.match(content)
    name = match[1].decode() if match else ""
    # A declaration that reads as ASCII is not in UTF-16, whatever it says.
    return name if name and not name.casefold().startswith("utf") else None
