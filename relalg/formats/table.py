"""Tables as people save them, cut into rows of text; and rows as text that is safe to open."""

import re
from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from relalg.errors import NOWHERE, InputError, Place, quoted, warn
from relalg.formats.document import Document
from relalg.limits import checkpoint

SPACES = " "
MOST_TITLE_ROWS = 20

_SEPARATORS = "\t;,|"
_DECLARED_SEPARATOR = re.compile(r'\s*"?sep=(.)"?[;,\t]*\n', re.IGNORECASE)
_HIDDEN_PARTS = re.compile(
    r"^[^\S\n]*+(?P<comment>(?:#|%|//).*)"
    r'|(?<![^\s,;|<>-])"(?P<quoted>(?:[^"]++|"")*+)"'
    r"|(?<=[^\S\n])#(?=\s).*",
    re.MULTILINE,
)
# Quoted text is hidden behind its number between control characters, which no document holds.
_MASK = re.compile("\x00([0-9]+)\x01")
_RULE = re.compile(r"(?=.*(---|===))[-=|:+\s]+")
_DECIMAL_COMMA = re.compile(r"(?<=\s)(?:[01],[0-9]+|[0-9]+,[0-9]+(?:\s?%|[eE]-[0-9]+))(?!\S)")
_PADDING = "\N{ZERO WIDTH SPACE}\N{LEFT-TO-RIGHT MARK}\N{RIGHT-TO-LEFT MARK}\N{WORD JOINER}"
_FORMULA = re.compile(r"'*\s*[-=+@]")
_NEGATIVE_NUMBER = re.compile(r"-[0-9]+(\.[0-9]+)?")
_NEEDS_QUOTES = re.compile(r"""[,;|"#<>\u2190-\u2194\t\n\r]|--|^[%/\s]|\s$|^sep=""", re.IGNORECASE)


class Row(NamedTuple):
    """Trimmed cells, with no blank ones at the end."""

    cells: tuple[str, ...]
    place: Place

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


class Line(NamedTuple):
    text: str
    place: Place


class Table:
    """A document's `lines` without comments or blanks, and with quoted text masked."""

    def __init__(self, document: Document) -> None:
        self.comments: list[Line] = []
        self._quoted: list[str] = []
        text, declared = without_declared_separator(document.text)
        self.lines = self._masked_lines(document._replace(text=text))
        self.separator = declared or find_separator(self.lines)

    def rows(self) -> list[Row]:
        """The rows that hold anything, without the columns at the left that hold nothing."""
        rows = []
        for number, line in enumerate(self.lines):
            if number % 4096 == 0:
                checkpoint("reading the table", number, len(self.lines))
            if (row := self.split(line, self.separator)).cells:
                rows.append(row)
        margin = min((list(map(bool, row.cells)).index(True) for row in rows), default=0)
        return [Row(row.cells[margin:], row.place) for row in rows] if margin else rows

    def split(self, line: Line, separator: str) -> Row:
        text = line.text if separator == ";" else line.text.rstrip(" ;,")
        pieces = text.split(None if separator == SPACES else separator)
        cells = [self.unmasked(piece, line.place) for piece in pieces]
        while cells and not cells[-1]:
            cells.pop()
        return Row(tuple(cells), line.place)

    def pieces(self, comment: str) -> list[str]:
        """A comment, cut as if it were a row."""
        return comment.split(None if self.separator == SPACES else self.separator)

    def mask(self, text: str) -> str:
        """What stands in a line for this text in quotes."""
        self._quoted.append(text)
        return f"\x00{len(self._quoted) - 1}\x01"

    @cached_property
    def quoted_cells(self) -> set[str]:
        return {self.unmasked(f"\x00{number}\x01", NOWHERE) for number in range(len(self._quoted))}

    def unmasked(self, piece: str, place: Place) -> str:
        """One cell as its author meant it."""
        cell = piece.strip().strip(_PADDING).strip()
        if whole := _MASK.fullmatch(cell):
            cell = self._quoted[int(whole[1])].replace('""', '"')
        elif cell.startswith(('"', "\x00")):
            raise InputError("a quotation mark is not closed at the end of its cell", place)
        elif "\x00" in cell:
            cell = _MASK.sub(lambda mask: f'"{self._quoted[int(mask[1])]}"', cell)
            if "\n" in cell:
                raise InputError("a quotation mark inside a cell is not closed", place)
        return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell

    def _masked_lines(self, document: Document) -> list[Line]:
        def hide(match: re.Match[str]) -> str:
            if match["quoted"] is not None:
                return self.mask(match["quoted"])
            return "\x02" + match["comment"] if match["comment"] else ""

        lines, number = [], 1
        for text in _HIDDEN_PARTS.sub(hide, document.text).split("\n"):
            if text.startswith("\x02"):
                self.comments.append(Line(text[1:], document.place(number)))
            elif text.strip() and not _RULE.fullmatch(text):
                lines.append(Line(text, document.place(number)))
                number += sum(self._quoted[int(mask)].count("\n") for mask in _MASK.findall(text))
            number += 1
        return lines


def without_declared_separator(text: str) -> tuple[str, str | None]:
    """The text with Excel's first line `sep=;` blank, and the separator that it names."""
    if not (declared := _DECLARED_SEPARATOR.match(text)):
        return text, None
    return "\n" * declared[0].count("\n") + text[declared.end() :], declared[1]


def find_separator(lines: Sequence[Line]) -> str:
    """The separator that most lines have, if half of them do; else `SPACES`."""
    counts = dict.fromkeys(_SEPARATORS, 0)
    sample = [line.text for line in lines[:1000]]
    for text in sample:
        # Neither padding beside a separator, nor one that ends a line, is a separator itself.
        text = ",".join(piece.strip() for piece in _DECIMAL_COMMA.sub("0", text).split(","))
        text = ";".join(piece.strip() for piece in text.split(";")).rstrip(";,")
        for separator in counts:
            counts[separator] += separator in text
    best = max(counts, key=counts.__getitem__)
    # Tabs and spaces may alternate from line to line.
    if best == "\t" and any("\t" not in text and " " in text.strip() for text in sample[-1:]):
        return SPACES
    # A few rows may stand under a long title.
    under_title = counts[best] > 1 and best in sample[-1]
    return best if under_title or counts[best] >= max(1, len(sample) / 2) else SPACES


def skip_title(rows: Sequence[Row], count: int) -> list[Row]:
    """The rows after the first `count`, with a warning that those are left out."""
    if count:
        more = f" and {count - 1} more" if count > 1 else ""
        title = quoted(" ".join(filter(None, rows[0].cells)))
        warn(f"skipped the title row {title}{more}; start it with # to say so", rows[0].place)
    return list(rows[count:])


def heading(cell: str) -> str:
    """A column's name, free of letter case and of the way its words are joined."""
    return "".join(filter(str.isalnum, cell.casefold()))


def safe_cell(text: str) -> str:
    """Text that a spreadsheet will not run as a formula, and that `Table` reads back."""
    return "'" + text if _FORMULA.match(text) and not _NEGATIVE_NUMBER.fullmatch(text) else text


def table_text(rows: Iterable[Iterable[str]], separator: str = ",") -> str:
    """Rows as lines, quoted as in RFC 4180 wherever `Table` could take a cell for syntax."""

    def written(cell: str) -> str:
        cell = safe_cell(cell)
        spaced = separator == SPACES and cell.split() != [cell]
        if spaced or _NEEDS_QUOTES.search(cell) or cell != cell.strip(_PADDING):
            return '"' + cell.replace('"', '""') + '"'
        return cell

    return "".join(separator.join(map(written, row)) + "\n" for row in rows)
