"""SOURCE, and the options that say how to read it."""

from dataclasses import dataclass
from typing import Any

import click

from relalg.cli.bundle import bundle
from relalg.cli.names import split_names
from relalg.formats.files import read
from relalg.model.network import FAILING
from relalg.model.system import System


@dataclass(frozen=True)
class Reader:
    """The keywords of `read`, as typed. What the user left out keeps its default there."""

    terminals: tuple[str, ...]
    failing: str | None
    perfect: tuple[str, ...]
    max_hops: int | None
    values: str | None
    directed: bool | None
    format: str | None
    encoding: str | None

    def read(self, source: str) -> System:
        options: dict[str, Any] = vars(self) | {
            "terminals": "all" if self.terminals == ("all",) else _names(self.terminals),
            "perfect": _names(self.perfect),
        }
        return read(source, **{key: value for key, value in options.items() if value is not None})


def _names(lists: tuple[str, ...]) -> list[str] | None:
    return [name for text in lists for name in split_names(text)] or None


source_argument = click.argument("source")

reader_options = bundle(
    "reader",
    Reader,
    click.option(
        "-t",
        "--terminals",
        multiple=True,
        metavar="A,B",
        help="The nodes that must stay connected, or 'all' (the default). Put double quotes "
        "around a name that has a comma.",
    ),
    click.option("--failing", type=click.Choice(FAILING), help="What can fail.  [default: edges]"),
    click.option(
        "--perfect",
        multiple=True,
        metavar="NAMES",
        help="Nodes or edges that never fail. An edge with no name is (u,v).",
    ),
    click.option(
        "--max-hops",
        type=click.IntRange(min=0),
        metavar="N",
        help="The most links on a route from the first terminal.",
    ),
    click.option(
        "--values",
        type=click.Choice(["p", "q"]),
        help="Whether unlabelled probabilities in the file are of working (p) or failing (q).",
    ),
    click.option(
        "--directed/--undirected",
        default=None,
        help="Whether links are one-way, where the file does not say.",
    ),
    click.option("--format", metavar="NAME", help="The file's format, if not clear from the file."),
    click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251."),
)
