"""A sweep's records as they arrive: answers on standard output, bad items on standard error."""

import click

from relalg.cli.exit_code import ExitCode
from relalg.cli.output import Style, print_json
from relalg.cli.sweep.questions import Question, Record
from relalg.errors import InputError
from relalg.report.tables import csv_table, printable


class Printer:
    """If it `is_silent`, it prints only the bad items."""

    def __init__(self, question: Question, style: Style, is_silent: bool) -> None:
        if not is_silent and style in (Style.LATEX, Style.MARKDOWN):
            raise InputError("a sweep prints text, --csv or --json; the others go with --best")
        self._question, self._style, self.is_silent = question, style, is_silent
        self._count = self._too_large = self.failures = 0

    def add(self, record: Record) -> None:
        self._count += 1
        if "error" in record:
            self.failures += 1
            self._too_large += record["too_large"]
            kind = "too large" if record["too_large"] else "error"
            click.echo(f"relalg: {kind}: {printable(record['error'])}", err=True)
        if not self.is_silent:
            self._print(record)

    def finish(self, output: str | None) -> ExitCode:
        """Sum up what `output` holds, if it is given, and return the exit code."""
        if output and self._style is Style.JSON:
            print_json({"systems": self._count, "failed": self.failures})
        elif output:
            click.echo(printable(f"{output}: {self._count:,} systems, {self.failures:,} failed"))
        if not self.failures:
            return ExitCode.SUCCESS
        return ExitCode.TOO_LARGE if self._too_large == self.failures else ExitCode.BAD_INPUT

    def _print(self, record: Record) -> None:
        if self._style is Style.JSON:
            print_json(record)
            return
        columns = self._question.columns()
        cells = [""] * len(columns) if "error" in record else self._question.cells(record)
        if self._style is Style.CSV:
            header = csv_table(["name", *columns], [])
            table = csv_table(["name", *columns], [[record["name"], *cells]])
            click.echo(table if self._count == 1 else table[len(header) + 1 :])
        else:
            click.echo(
                "\t".join([printable(record["name"]), *(cell or "failed" for cell in cells)])
            )
