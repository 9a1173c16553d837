"""`relalg report`: everything about one system, in one file."""

import os
import sys

import click

from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.exit_code import ExitCode
from relalg.cli.output import Style, table_options
from relalg.cli.plotting import require_free
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError
from relalg.formats.saving import save


@click.command("report")
@source_argument
@click.option(
    "-o",
    "--output",
    metavar="FILE",
    help="Save it, in the format of the suffix: .html, .md, .tex, .csv or .json.",
)
@click.option(
    "--sections",
    multiple=True,
    metavar="A,B",
    help="From summary, drawing, polynomial, table, plots, cuts, importance and check.  "
    "[default: all that are in reach]",
)
@click.option("--title", metavar="TEXT", help="The heading.  [default: SOURCE]")
@probability_options
@reader_options
@method_option
@budget_options
@table_options
def command(
    source: str,
    output: str | None,
    sections: tuple[str, ...],
    title: str | None,
    probabilities: Probabilities,
    reader: Reader,
    method: str,
    budget: Budget,
    style: Style,
) -> ExitCode:
    """Write a report: one HTML file that needs no network, and prints well.

    It holds the drawing, the polynomial, a table and plots over p, the smallest cuts, importance
    and a cross-check. Several values of -p are the rows of the table and the range of the plots.
    The other formats have no pictures.
    """
    from relalg.report.document.assembly import assemble
    from relalg.report.document.rendering import FORMATS
    from relalg.report.document.subject import Subject
    from relalg.report.writing import report_format

    output = None if output == "-" else output
    format = report_format(output, None if style is Style.TEXT else style.name.lower())
    if output is not None:
        require_free(output, getattr(source, "names", [source]))
    elif format == "html" and sys.stdout.isatty():
        raise InputError("name a file for the page with -o, or print text with --markdown")
    names = [name.strip() for text in sections for name in text.split(",")] or None
    with budget.applied():
        system = reader.read(source)
        subject = Subject(
            system,
            probabilities.common,
            probabilities._named_by_component(system),
            probabilities.exact,
            method,
            has_pictures=format == "html",
        )
        report = assemble(subject, title or _title(source), names, format)
        text = FORMATS[format].render(report)
    if output is None:
        click.echo(text.encode(errors="backslashreplace"), nl=False)
    else:
        save(text, output)
    return ExitCode.DISAGREEMENT if subject.methods_disagree else ExitCode.SUCCESS


def _title(source: str) -> str:
    """A reader of the report has no use for the folder."""
    if source == "-":
        return "Standard input"
    return os.path.basename(source) if os.path.isfile(source) else source
