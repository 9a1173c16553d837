"""The choice among text, JSON, LaTeX, CSV and Markdown, and printing in each."""

import json
from collections.abc import Mapping, Sequence
from enum import Enum, auto

import click

from relalg.cli.bundle import bundle
from relalg.errors import InputError
from relalg.report import tables


class Style(Enum):
    TEXT = auto()
    JSON = auto()
    LATEX = auto()
    CSV = auto()
    MARKDOWN = auto()


def _table_style(as_json: bool, as_latex: bool, as_csv: bool, as_markdown: bool) -> Style:
    flags = {"json": as_json, "latex": as_latex, "csv": as_csv, "markdown": as_markdown}
    chosen = [name for name, given in flags.items() if given] or ["text"]
    if chosen[1:]:
        raise InputError(f"give --{chosen[0]} or --{chosen[1]}, not both")
    return Style[chosen[0].upper()]


def _style(as_json: bool, as_latex: bool) -> Style:
    return _table_style(as_json, as_latex, False, False)


_FLAGS = (
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    click.option("--latex", "as_latex", is_flag=True, help="Print LaTeX."),
    click.option("--csv", "as_csv", is_flag=True, help="Print CSV."),
    click.option("--markdown", "as_markdown", is_flag=True, help="Print Markdown."),
)

# For a command that prints formulas, and for one that prints tables.
style_options = bundle("style", _style, *_FLAGS[:2])
table_options = bundle("style", _table_style, *_FLAGS)

_TABLES = {
    Style.LATEX: tables.latex_table,
    Style.CSV: tables.csv_table,
    Style.MARKDOWN: tables.markdown_table,
}


def print_json(document: Mapping[str, object]) -> None:
    """Print in ASCII, which any terminal carries. Pass numbers that may be long as text."""
    click.echo(json.dumps(document, allow_nan=False))


def print_table(header: tables.Row, rows: Sequence[tables.Row], style: Style) -> None:
    table = _TABLES.get(style, tables.text_table)(header, rows)
    # Markdown would take the next line for one more row.
    click.echo(table + "\n" * (style is Style.MARKDOWN))


def print_note(text: str, style: Style) -> None:
    """Print a sentence that goes with a table. Beside CSV it goes to standard error."""
    if style is Style.LATEX:
        click.echo(f"\n{tables.latex_text(text)}\n")
    elif style is Style.MARKDOWN:
        click.echo(f"{tables.markdown_text(text)}\n")
    else:
        click.echo(tables.printable(text), err=style is Style.CSV)
