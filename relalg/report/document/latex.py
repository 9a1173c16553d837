"""The report as a LaTeX document."""

import re
from collections.abc import Iterator

from relalg.algebra.line_breaks import latex_lines
from relalg.report.document.blocks import Equation, Report, Table
from relalg.report.tables import Cell, Math, cell_text, latex_text, text_width

_PREAMBLE = r"""\documentclass[fleqn]{article}
\usepackage{iftex}
\ifPDFTeX\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}\fi
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,longtable}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}
\setlength{\extrarowheight}{2pt}
\setcounter{LTchunksize}{200}"""
# pdfLaTeX stops at a letter that its fonts lack. This prints the letter's number instead.
_FALLBACK = r"""\ifPDFTeX
\newcommand\fallback[2]{\ifcsname u8:\detokenize{#1}\endcsname
  \else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}"""
# Known to pdfLaTeX, but in none of its default fonts.
_ONLY_IN_T1 = "«»‹›‚„ÐðÞþĄąĘęĐđĮįŲųŊŋǪǫ˛"  # noqa: RUF001
_LETTERS_IN_A_LINE = 88
_LONGEST_WORD = 24


def render(report: Report) -> str:
    body = "\n\n".join(_body(report))
    lines = [_PREAMBLE]
    if letters := sorted(letter for letter in set(body) if not letter.isascii()):
        lines.append(_FALLBACK)
        for letter in letters:
            code = f"{ord(letter):04X}"
            if letter in _ONLY_IN_T1:
                declare = rf"\DeclareUnicodeCharacter{{{code}}}{{[U+{code}]}}"
                lines.append(rf"\IfFileExists{{lmodern.sty}}{{}}{{{declare}}}")
            else:
                lines.append(rf"\fallback{{{letter}}}{{{code}}}")
        lines.append(r"\fi")
    return "\n".join([*lines, r"\begin{document}", body, r"\end{document}", ""])


def _body(report: Report) -> Iterator[str]:
    yield rf"{{\LARGE\raggedright {latex_text(report.title)}\par}}"
    yield latex_text(report.byline)
    for section in report.sections:
        yield rf"\section*{{{section.heading}}}"
        for block in section.blocks:
            caption = latex_text(block if isinstance(block, str) else block.caption)
            if isinstance(block, str):
                yield caption
            elif isinstance(block, Table):
                yield f"{caption}\n{_longtable(block)}".lstrip()
            elif isinstance(block, Equation):
                rows = " \\\\\n".join(latex_lines("R", block.terms))
                yield "\n".join([caption, r"\begin{align*}", rows, r"\end{align*}"])


def _longtable(table: Table) -> str:
    """Where the table is too wide for the page, its wide columns wrap."""
    widths = [
        2 + max(text_width(cell_text(cell)) for cell in column)
        for column in zip(table.header, *table.rows, strict=True)
    ]
    wide = [width > _LONGEST_WORD and sum(widths) > _LETTERS_IN_A_LINE for width in widths]
    spare = 0.97 - sum(width for width in widths if width <= _LONGEST_WORD) / _LETTERS_IN_A_LINE
    share = max(0.2, spare / max(1, sum(wide)) - 0.03)
    wrapping = rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
    begin = rf"\begin{{longtable}}{{{''.join(wrapping if flag else 'l' for flag in wide)}}}"
    head, *body = (" & ".join(map(_cell, row)) + r" \\" for row in (table.header, *table.rows))
    # A head repeated on each page would need a second run of LaTeX to line up.
    return "\n".join([begin, head + "*", r"\hline", *body, r"\end{longtable}"])


def _cell(cell: Cell) -> str:
    if isinstance(cell, Math) and "/" not in cell.text and len(cell.text) <= _LONGEST_WORD:
        return f"${cell.latex}$"
    return " ".join(
        r"\allowbreak{}".join(map(latex_text, re.findall(".{1,5}", word, re.DOTALL)))
        if len(word) > _LONGEST_WORD
        else latex_text(word)
        for word in cell_text(cell).split(" ")
    )
