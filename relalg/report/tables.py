"""Tables as aligned text, CSV, Markdown and LaTeX, in each of which a user's names stay text."""

import re
import unicodedata
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Math(NamedTuple):
    """A cell that holds a number or a formula. Any other cell is a plain `str`."""

    text: str
    latex: str


Cell = str | Math
Row = Sequence[Cell]

_LATEX_ESCAPES = str.maketrans(
    {letter: "\\" + letter for letter in "#$%&_{}"}
    # After the \\ that ends a row, LaTeX would take a bare [ or * as part of that command.
    | {letter: "{" + letter + "}" for letter in "[]*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
    | {"`": r"\textasciigrave{}", '"': r"\texttt{\char34}"}
)
_LIGATURE = re.compile(r"([-',])(?=\1)")
# An underscore inside a word marks nothing.
_MARKDOWN_SYNTAX = re.compile(r"[\\`*\[\]<>|&$~#]|(?<![^\W_])_|_(?![^\W_])")


def printable(text: str) -> str:
    r"""The text with control characters spelled out, so that it cannot steer a terminal.

    >>> print(printable("a\tb"))
    a\tb
    """
    if text.isprintable():
        return text
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def latex_text(text: str) -> str:
    r"""LaTeX that typesets as `text`.

    >>> print(latex_text("pump_1 & 50%"))
    pump\_1 \& 50\%
    """
    return _LIGATURE.sub(r"\1{}", printable(text).translate(_LATEX_ESCAPES))


def markdown_text(text: str) -> str:
    r"""Markdown that shows as `text`.

    >>> print(markdown_text("<b>pump_1</b> | *2*"))
    \<b\>pump_1\</b\> \| \*2\*
    """
    return _MARKDOWN_SYNTAX.sub(r"\\\g<0>", printable(text))


def cell_text(cell: Cell) -> str:
    return cell.text if isinstance(cell, Math) else cell


def text_table(header: Row, rows: Sequence[Row]) -> str:
    return "\n".join("  ".join(line).rstrip() for line in _padded([header, *rows], printable))


def markdown_table(header: Row, rows: Sequence[Row]) -> str:
    """A table in GitHub's dialect."""
    head, *body = _padded([header, *rows], markdown_text)
    rule = ["-" * max(1, text_width(cell)) for cell in head]
    return "\n".join(f"| {' | '.join(line)} |" for line in (head, rule, *body))


def csv_table(header: Row, rows: Sequence[Row]) -> str:
    """A cell that a spreadsheet would run as a formula gets a leading apostrophe."""
    from relalg.formats.table import table_text

    return table_text(map(cell_text, row) for row in (header, *rows)).removesuffix("\n")


def latex_table(header: Row, rows: Sequence[Row]) -> str:
    """A `tabular` that needs no package."""
    begin = r"\begin{tabular}{" + "l" * len(header) + "}"
    return "\n".join(
        [begin, _latex_row(header), r"\hline", *map(_latex_row, rows), r"\end{tabular}"]
    )


def _latex_row(row: Row) -> str:
    cells = (f"${cell.latex}$" if isinstance(cell, Math) else latex_text(cell) for cell in row)
    return " & ".join(cells) + r" \\"


def text_width(text: str) -> int:
    """The columns that the text takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
        if not unicodedata.combining(letter)
    )


def _padded(rows: Sequence[Row], escape: Callable[[str], str]) -> list[list[str]]:
    lines = [[escape(cell_text(cell)) for cell in row] for row in rows]
    widths = [max(map(text_width, column)) for column in zip(*lines, strict=True)]
    return [
        [cell + " " * (width - text_width(cell)) for cell, width in zip(line, widths, strict=True)]
        for line in lines
    ]
