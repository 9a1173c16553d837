"""The choice among text, LaTeX and JSON, and printing in each."""

import json
from collections.abc import Mapping, Sequence
from enum import Enum, auto

import click

from relalg.cli.bundle import bundle
from relalg.cli.tables import Cell, latex_table, text_table
from relalg.errors import InputError


class Style(Enum):
    TEXT = auto()
    LATEX = auto()
    JSON = auto()


def _style(as_json: bool, as_latex: bool) -> Style:
    if as_json and as_latex:
        raise InputError("give --json or --latex, not both")
    return Style.JSON if as_json else Style.LATEX if as_latex else Style.TEXT


style_options = bundle(
    "style",
    _style,
    click.option("--json", "as_json", is_flag=True, help="Print one JSON object."),
    click.option("--latex", "as_latex", is_flag=True, help="Print LaTeX."),
)


def print_json(document: Mapping[str, object]) -> None:
    """Print in ASCII, which any terminal carries. Pass numbers that may be long as text."""
    click.echo(json.dumps(document, allow_nan=False))


def print_table(header: Sequence[Cell], rows: Sequence[Sequence[Cell]], style: Style) -> None:
    click.echo((latex_table if style is Style.LATEX else text_table)(header, rows))
