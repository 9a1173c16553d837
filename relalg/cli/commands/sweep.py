"""`relalg sweep`: one question over many systems."""

from __future__ import annotations

import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing
from itertools import chain
from typing import Any

import click

from relalg.algebra.numbers import nearest_float, parse_number
from relalg.analysis.executors import connected
from relalg.cli.budget import Budget, budget_options, method_option
from relalg.cli.cluster import scheduler_option
from relalg.cli.exit_code import ExitCode
from relalg.cli.output import Style, table_options
from relalg.cli.probabilities import Probabilities, probability_options
from relalg.cli.source import Reader, reader_options
from relalg.cli.sweep.best import Contest
from relalg.cli.sweep.items import Item, items
from relalg.cli.sweep.journal import journal
from relalg.cli.sweep.printing import Printer
from relalg.cli.sweep.questions import QUESTIONS, Question, Record
from relalg.cli.sweep.records import records
from relalg.errors import InputError, Place, located
from relalg.limits import checkpoint, limits


@click.command("sweep")
@click.argument("sources", nargs=-1, required=True, metavar="SOURCE...")
@click.option(
    "--ask",
    type=click.Choice(QUESTIONS),
    help="The question; paths and cuts are counted.  [default: polynomial; reliability with -p]",
)
@probability_options
@click.option("--best", is_flag=True, help="Print the most reliable, and whether for every p.")
@click.option(
    "--by-size/--overall",
    default=None,
    help="Whether --best compares only equal numbers of nodes and edges.  "
    "[default: by size in a graph6 stream]",
)
@click.option("-o", "--output", metavar="FILE", help="Write the records here; resume if it exists.")
@click.option(
    "--workers", type=click.IntRange(min=1), metavar="N", help="The number of local processes."
)
@scheduler_option
@click.option("--seconds-each", metavar="N", help="The time limit for one system.")
@reader_options
@method_option
@budget_options
@table_options
def command(
    sources: tuple[str, ...],
    ask: str | None,
    probabilities: Probabilities,
    best: bool,
    by_size: bool | None,
    output: str | None,
    workers: int | None,
    scheduler: str | None,
    seconds_each: str | None,
    reader: Reader,
    method: str,
    budget: Budget,
    style: Style,
) -> ExitCode:
    """Ask one question of many systems, on many processors.

    A SOURCE is a file, a folder, a named graph, or a graph6 stream with a graph on each line; - is
    such a stream on standard input. A bad item is reported, and the rest go on.
    """
    question = Question(_asked(ask, probabilities, best), probabilities, method, reader)
    if method != "auto" and question.name not in ("polynomial", "reliability"):
        raise InputError(f"--method does not go with --ask {question.name}")
    if scheduler and workers:
        raise InputError("give --workers or --scheduler, not both")
    if by_size is not None and not best:
        raise InputError("--by-size and --overall go with --best")
    seconds = _seconds(seconds_each)
    printer = Printer(question, style, is_silent=best or output is not None)
    with ExitStack() as stack:
        stack.enter_context(budget.applied())
        if not printer.is_silent and sys.stdout.isatty():
            stack.enter_context(limits(progress=lambda *_: None))  # The rows show the progress.
        remaining = items(sources, reader, output)
        if (first := next(remaining, None)) is None:
            raise InputError("the input holds no systems")
        contest = Contest(first.is_line if by_size is None else by_size)
        executor = stack.enter_context(connected(scheduler)) if scheduler else None
        run: dict[str, Any] = {"seconds": seconds, "executor": executor, "workers": workers}
        for record in _all_records(stack, question, chain([first], remaining), output, run):
            printer.add(record)
            if best and "error" not in record:
                contest.add(record)
    if best:
        contest.print(printer.failures, style)
    return printer.finish(None if best else output)


def _asked(ask: str | None, probabilities: Probabilities, best: bool) -> str:
    has_values = bool(probabilities.common or probabilities.named or probabilities.exact)
    name = ask or ("reliability" if has_values else "polynomial")
    if best and name != "polynomial":
        raise InputError("--best compares polynomials over all p; leave out --ask, -p and -q")
    if has_values and name != "reliability":
        raise InputError(f"-p, -q and --exact do not go with --ask {name}")
    return name


def _seconds(text: str | None) -> float | None:
    with located(Place("--seconds-each")):
        if text is not None and parse_number(text) <= 0:
            raise InputError("the time limit must be above 0")
        return None if text is None else nearest_float(parse_number(text))


def _all_records(
    stack: ExitStack, question: Question, remaining: Iterator[Item], output: str | None, run: Any
) -> Iterator[Record]:
    """Those in the output file, and then new ones, which are added to it."""
    file, done = stack.enter_context(journal(output, question)) if output else None, 0
    for done, record in enumerate(file.replay(remaining) if file else (), 1):
        checkpoint("reading the earlier results", done)
        yield record
    for record in stack.enter_context(closing(records(question, remaining, done, **run))):
        if file:
            file.add(record)
        yield record
