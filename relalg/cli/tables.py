"""Tables as aligned text and as LaTeX, in which a user's names stay text."""

import unicodedata
from collections.abc import Sequence
from typing import NamedTuple


class Math(NamedTuple):
    """A cell that holds a number or a formula. Any other cell is a plain `str`."""

    text: str
    latex: str


Cell = str | Math

_LATEX_ESCAPES = str.maketrans(
    {letter: "\\" + letter for letter in "#$%&_{}"}
    # After the \\ that ends a row, LaTeX would take a bare [ or * as part of that command.
    | {letter: "{" + letter + "}" for letter in "[]*"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
    | {"<": r"\textless{}", ">": r"\textgreater{}", "|": r"\textbar{}"}
)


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
    return printable(text).translate(_LATEX_ESCAPES)


def text_table(header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> str:
    lines = [
        [cell.text if isinstance(cell, Math) else printable(cell) for cell in row]
        for row in (header, *rows)
    ]
    widths = [max(map(_width, column)) for column in zip(*lines, strict=True)]
    return "\n".join(
        "  ".join(
            cell + " " * (width - _width(cell)) for cell, width in zip(line, widths, strict=True)
        ).rstrip()
        for line in lines
    )


def latex_table(header: Sequence[Cell], rows: Sequence[Sequence[Cell]]) -> str:
    """A `tabular` that needs no package."""
    head, *body = (
        " & ".join(
            f"${cell.latex}$" if isinstance(cell, Math) else latex_text(cell) for cell in row
        )
        + r" \\"
        for row in (header, *rows)
    )
    begin = r"\begin{tabular}{" + "l" * len(header) + "}"
    return "\n".join([begin, head, r"\hline", *body, r"\end{tabular}"])


def _width(text: str) -> int:
    """The columns that the text takes on a terminal."""
    if text.isascii():
        return len(text)
    return sum(
        1 + (unicodedata.east_asian_width(letter) in "WF")
        for letter in text
        if not unicodedata.combining(letter)
    )
