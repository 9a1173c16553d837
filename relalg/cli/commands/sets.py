"""`relalg sets`: minimal path and cut sets, and the structure function in other forms."""

import io
from dataclasses import dataclass
from typing import NamedTuple

import click

from relalg.algebra.numbers import integer_text
from relalg.analysis.sets import SetFamily, minimal_cuts, minimal_paths
from relalg.cli.budget import Budget, budget_options
from relalg.cli.bundle import bundle
from relalg.cli.output import Style, print_json, print_note, print_table, table_options
from relalg.cli.source import SOURCE_HELP, Reader, reader_options, source_argument, top_event
from relalg.errors import InputError
from relalg.limits import budgeted, reserve
from relalg.model.system import System, name_text
from relalg.report.tables import Cell

USUAL_LIMIT = 50

_BYTES_A_SET, _BYTES_A_NAME = 600, 64


@dataclass(frozen=True)
class Wanted:
    paths: bool
    cuts: bool
    count: bool
    limit: int | None
    everything: bool
    max_size: int | None

    def __post_init__(self) -> None:
        if self.everything and self.limit is not None:
            raise InputError("give --all or --limit, not both")
        if self.count and (self.everything or (self.limit, self.max_size) != (None, None)):
            raise InputError("--count lists no sets, so it takes no --all, --limit or --max-size")

    def listed(self, counts: dict[int, int]) -> int:
        """How many sets to list, smallest first."""
        small = sum(
            n for size, n in counts.items() if self.max_size is None or size <= self.max_size
        )
        if self.limit is not None:
            return min(small, self.limit)
        if self.everything or self.max_size is not None:
            return small
        return 0 if self.count else min(small, USUAL_LIMIT)


_wanted_options = bundle(
    "wanted",
    Wanted,
    click.option("--paths", is_flag=True, help="Show the minimal path sets."),
    click.option("--cuts", is_flag=True, help="Show the minimal cut sets."),
    click.option("--count", is_flag=True, help="Count the sets by size, and list none."),
    click.option(
        "--limit",
        type=click.IntRange(min=0),
        metavar="N",
        help=f"List the N smallest sets of each kind.  [default: {USUAL_LIMIT}]",
    ),
    click.option("--all", "everything", is_flag=True, help="List every set."),
    click.option(
        "--max-size",
        type=click.IntRange(min=0),
        metavar="N",
        help="List every set of at most N components.",
    ),
)


class _Summary(NamedTuple):
    counts: dict[int, int]
    sets: list[list[str]]
    negations_dropped: bool

    @property
    def total(self) -> int:
        return sum(self.counts.values())


@click.command("sets", epilog=SOURCE_HELP)
@source_argument
@_wanted_options
@click.option("--formula", is_flag=True, help="Print the structure function as a formula instead.")
@click.option("--dot", is_flag=True, help="Print its decision diagram for Graphviz instead.")
@reader_options
@budget_options
@table_options
def command(
    source: str,
    wanted: Wanted,
    formula: bool,
    dot: bool,
    reader: Reader,
    budget: Budget,
    style: Style,
) -> None:
    """Count and list minimal path sets and cut sets.

    All are counted, and the smallest listed. Unless told otherwise, a fault tree, or a system that
    is not monotone, shows only its cut sets.
    """
    if formula or dot:
        others = wanted != Wanted(False, False, False, None, False, None) or style is not Style.TEXT
        if others or formula == dot:
            raise InputError("--formula and --dot each stand alone: they print no sets or tables")
        with budget.applied():
            text = _structure(reader.read(source), dot)
        click.echo(text.rstrip("\n"))
        return
    with budget.applied():
        system = reader.read(source)
        summaries = _summaries(system, wanted)
    if style is Style.JSON:
        kinds = {f"{kind}s": _as_json(summary) for kind, summary in summaries.items()}
        print_json({"components": len(system.components), **kinds})
    else:
        _print_tables(summaries, wanted, style)


def _structure(system: System, dot: bool) -> str:
    from relalg.analysis.conversions import to_dot
    from relalg.analysis.writing import write

    if dot:
        return to_dot(system)
    write(system, text := io.StringIO(), format="formula")
    return text.getvalue()


@budgeted
def _summaries(system: System, wanted: Wanted) -> dict[str, _Summary]:
    """By kind, "path" before "cut"."""
    found = {}
    if wanted.cuts or not wanted.paths:
        found["cut"] = _summary(system, minimal_cuts(system), wanted)
    if wanted.paths or not (wanted.cuts or top_event(system) or found["cut"].negations_dropped):
        found = {"path": _summary(system, minimal_paths(system), wanted)} | found
    return found


def _summary(system: System, family: SetFamily, wanted: Wanted) -> _Summary:
    counts = family.count_by_size()
    listed = wanted.listed(counts)
    size = listed * (_BYTES_A_SET + _BYTES_A_NAME * min(counts, default=0))
    reserve(size, "the list of sets (--limit and --max-size shorten it)")
    names = list(map(name_text, system.components))
    smallest = zip(range(listed), family._positions(), strict=False)
    # Within a size, sets stand in the order of the file, not in that of the diagram.
    ordered = sorted((len(members), sorted(members)) for _, members in smallest)
    sets = [[names[position] for position in members] for _, members in ordered]
    return _Summary(counts, sets, family.negations_dropped)


def _as_json(summary: _Summary) -> dict[str, object]:
    return {
        "count": integer_text(summary.total),
        "count_by_size": {str(size): integer_text(n) for size, n in summary.counts.items()},
        "sets": summary.sets,
        "complete": len(summary.sets) == summary.total,
        "negations_dropped": summary.negations_dropped,
    }


def _print_tables(summaries: dict[str, _Summary], wanted: Wanted, style: Style) -> None:
    """A CSV file holds one table: the sets, or with --count their numbers."""
    if wanted.count or style is not Style.CSV:
        sizes = sorted({size for summary in summaries.values() for size in summary.counts})
        counts: list[list[Cell]] = [
            [str(size), *(integer_text(s.counts.get(size, 0)) for s in summaries.values())]
            for size in sizes
        ]
        counts.append(["all", *(integer_text(summary.total) for summary in summaries.values())])
        print_table(["size", *(f"{kind} sets" for kind in summaries)], counts, style)
    if wanted.count:
        return
    rows = [
        [kind, str(len(names)), "{" + ", ".join(map(_protected, names)) + "}"]
        for kind, summary in summaries.items()
        for names in summary.sets
    ]
    if rows and style is Style.TEXT:
        click.echo()
    if rows or style is Style.CSV:
        print_table(["kind", "size", "components"], rows, style)
    for kind, summary in summaries.items():
        if len(summary.sets) < summary.total:
            of = f"{len(summary.sets)} of the {integer_text(summary.total)} {kind} sets"
            print_note(f"Listed: the smallest {of}; see --limit, --max-size and --all.", style)


def _protected(name: str) -> str:
    """In double quotes, as on the command line, if it could pass for several names or for none."""
    is_edge = name.startswith("(") and name.endswith(")")
    if name and name == name.strip() and (is_edge or not set(name) & set(',"{}')):
        return name
    return '"' + name.replace('"', '""') + '"'
