"""Edges written as `a -> b`, `a <- b`, `a -- b` or `a <-> b`, alone or in chains."""

import re
from itertools import pairwise

from relalg.algebra.numbers import looks_like_number
from relalg.errors import InputError, quoted
from relalg.formats.table import SPACES, Line, Row, Table, find_separator

_ARROW = re.compile(r"(<--?>|--?>|<--?|--|[\u2190\u2192\u2194])")
_COLON = re.compile(r":(?=\s++[0-9.])")  # As in `a -> b: 0.9`.
_BACKWARD = ("<-", "<--", "\N{LEFTWARDS ARROW}")
_FORWARD = ("->", "-->", "\N{RIGHTWARDS ARROW}")


def has_arrows(table: Table) -> bool:
    """Whether lines begin with a name and an arrow. A name such as `a--b` in a table is none."""
    found = [line for line in table.lines if _ARROW.search(line.text) and _begins_so(line.text)]
    return any(_ARROW.findall(line.text) != ["--"] for line in found) or len(found) * 2 > len(
        table.lines
    )


def arrow_rows(table: Table) -> list[tuple[Row, bool | None]]:
    """A row for each edge, and whether it is one-way; None for a line with no arrow."""
    pieces = [(_ARROW.split(line.text.rstrip("; \t")), line.place) for line in table.lines]
    spaced = any(len(name.split()) > 1 for parts, _ in pieces if parts[1:] for name in parts[:-1:2])
    rows: list[tuple[Row, bool | None]] = []
    for parts, place in pieces:
        last = Line(_COLON.sub("", parts[-1].lstrip(",;\t ")), place)
        separator = find_separator([last])
        cells = table.split(last, separator).cells
        if separator == SPACES and spaced:
            cells = _with_spaced_name(cells)
        if len(parts) == 1:
            if len(cells) > 1:
                raise InputError("other lines have arrows, so write a -> b or a -- b here", place)
            rows += [(Row(cells, place), None)] if cells else []
            continue
        names = [table.unmasked(name.rstrip(",;\t "), place) for name in parts[:-1:2]]
        for piece in parts[:-1:2]:
            if re.search(r"[,;\t]", piece.strip().rstrip(",;")):
                cause = "stands before an arrow; give each edge a line, and quote such names"
                raise InputError(f"{quoted(table.unmasked(piece, place))} {cause}", place)
        names += cells[:1] or [""]
        if not all(names):
            raise InputError("an arrow needs a name on each side", place)
        for (tail, head), arrow in zip(pairwise(names), parts[1::2], strict=True):
            ends = (head, tail) if arrow in _BACKWARD else (tail, head)
            rows.append((Row((*ends, *cells[1:]), place), arrow in _BACKWARD + _FORWARD))
    return rows


def _begins_so(text: str) -> bool:
    before = _ARROW.split(text, maxsplit=1)[0].strip().rstrip(",;")
    return bool(before) and not re.search(r"[,;|\t]", before)


def _with_spaced_name(words: tuple[str, ...]) -> tuple[str, ...]:
    """`Site 2 0.9` is a name and a probability."""
    for position, word in enumerate(words[1:], 1):
        if looks_like_number(word) and not word.isdecimal():
            return (" ".join(words[:position]), *words[position:])
    return (" ".join(words),) if words else ()
