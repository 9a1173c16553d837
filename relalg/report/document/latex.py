"""The report as a LaTeX document."""

from collections.abc import Iterator

from relalg.algebra.line_breaks import latex_lines
from relalg.report.document.blocks import Equation, Report, Table
from relalg.report.tables import cell_text, latex_row, latex_text, text_width

_PREAMBLE = r"""\documentclass{article}
\usepackage{iftex}
\ifPDFTeX\IfFileExists{lmodern.sty}{\usepackage[T1]{fontenc}\usepackage{lmodern}}{}\fi
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,array,longtable}
\allowdisplaybreaks
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\LTleft}{0pt}"""
# pdfLaTeX stops at a letter that its fonts lack. This prints the letter's number instead.
_FALLBACK = r"""\ifPDFTeX
\newcommand\fallback[2]{\ifcsname u8:\detokenize{#1}\endcsname
  \else\DeclareUnicodeCharacter{#2}{[U+#2]}\fi}"""
# Known to pdfLaTeX, but in none of its default fonts.
_ONLY_IN_T1 = "«»‹›‚„ÐðÞþĄąĘęĐđĮįŲųŊŋǪǫ˛"  # noqa: RUF001
_LETTERS_IN_A_LINE = 92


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
            if caption := block if isinstance(block, str) else block.caption:
                yield latex_text(caption)
            if isinstance(block, Table):
                yield _longtable(block)
            elif isinstance(block, Equation):
                rows = " \\\\\n".join(latex_lines("R", block.terms))
                yield "\n".join([r"\begin{align*}", rows, r"\end{align*}"])


def _longtable(table: Table) -> str:
    """Where the table is too wide for the page, its widest column wraps."""
    widths = [
        2 + max(text_width(cell_text(cell)) for cell in column)
        for column in zip(table.header, *table.rows, strict=True)
    ]
    columns = ["l"] * len(widths)
    if sum(widths) > _LETTERS_IN_A_LINE:
        share = max(0.2, 0.95 - (sum(widths) - max(widths)) / _LETTERS_IN_A_LINE)
        columns[widths.index(max(widths))] = (
            rf">{{\raggedright\arraybackslash}}p{{{share:.2f}\linewidth}}"
        )
    begin = rf"\begin{{longtable}}{{{''.join(columns)}}}"
    head = [latex_row(table.header), r"\hline", r"\endhead"]
    return "\n".join([begin, *head, *map(latex_row, table.rows), r"\end{longtable}"])
