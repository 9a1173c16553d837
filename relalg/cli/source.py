"""SOURCE, and the options that say how to read it."""

import re
from dataclasses import dataclass
from typing import Any

import click

from relalg.cli.bundle import bundle
from relalg.cli.names import split_names
from relalg.errors import InputError, quoted
from relalg.formats.document import Document
from relalg.formats.files import from_documents, is_no_file, read
from relalg.formats.registry import FORMATS, format_by_suffix
from relalg.model.logic import Logic
from relalg.model.network import FAILING
from relalg.model.system import System

SOURCE_HELP = (
    "SOURCE is a file (a network, a fault tree, a formula, path or cut sets), several Open-PSA "
    "files of one model, - for standard input, a named graph such as petersen or grid:4x4, or a "
    "formula such as 'a & (b | c)', in which true means works."
)

_SIGN = re.compile(r"""[&|~!^*+("'=\u00ac\u2227\u2228]|(^|\s)(and|x?or|not)\s""", re.IGNORECASE)
_PATH = re.compile(r"""[^"']*[/\\]|.*\.(txt|dat|gz|xlsx?)$""", re.IGNORECASE)


class _Files(str):
    """Several files as one SOURCE. The text, which lists them, serves as a title."""

    names: tuple[str, ...]


@dataclass(frozen=True)
class Reader:
    """The keywords of `read`, as typed. What the user left out keeps its default there."""

    terminals: tuple[str, ...]
    failing: str | None
    perfect: tuple[str, ...]
    max_hops: int | None
    values: str | None
    directed: bool | None
    top: str | None
    mission_time: str | None
    format: str | None
    encoding: str | None

    def options(self) -> dict[str, Any]:
        options: dict[str, Any] = vars(self) | {
            "terminals": "all" if self.terminals == ("all",) else _names(self.terminals),
            "perfect": _names(self.perfect),
        }
        return {key: value for key, value in options.items() if value is not None}

    def read(self, source: str) -> System:
        options = self.options()
        if isinstance(source, _Files):
            if stray := next((n for n in source.names[1:] if n != "-" and is_no_file(n)), None):
                raise InputError(
                    f"there is no file {quoted(stray)}; join a list with commas, as in -t A,B, "
                    "and put quotes around a formula or a name with spaces"
                )
            return read(source.names, **options)
        if not self._is_formula(source):
            return read(source, **options)
        for key in ("format", "encoding"):
            options.pop(key, None)
        return from_documents([Document(source)], FORMATS["formula"], options)

    def _is_formula(self, source: str) -> bool:
        """A missing file such as `R&D (2).csv` is still reported as a missing file."""
        if source == "-" or not is_no_file(source) or _PATH.match(source):
            return False
        stated = self.format is not None and self.format.casefold() == "formula"
        return not format_by_suffix(source) and (stated or bool(_SIGN.search(source)))


def top_event(system: System) -> str | None:
    """The name of the top gate, if the system was read as a fault tree."""
    return system._top_event if isinstance(system, Logic) else None


def _names(lists: tuple[str, ...]) -> list[str] | None:
    return [name for text in lists for name in split_names(text)] or None


def _source(_context: click.Context, _argument: click.Parameter, words: tuple[str, ...]) -> str:
    if not words[1:]:
        return words[0]
    files = _Files(", ".join(words))
    files.names = words
    return files


source_argument = click.argument(
    "source", nargs=-1, required=True, metavar="SOURCE", callback=_source
)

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
        help="Components that never fail. An edge with no name is (u,v).",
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
        help="Read links as one-way where the file does not say, or all links as two-way.",
    ),
    click.option("--top", metavar="GATE", help="The top gate, where a fault tree has several."),
    click.option(
        "--mission-time",
        metavar="TIME",
        help="The time at which a fault tree's failure laws are taken, in the file's own unit.",
    ),
    click.option(
        "--format",
        metavar="NAME",
        help=f"The file's format, if not clear from the file: {', '.join(sorted(FORMATS))}.",
    ),
    click.option("--encoding", metavar="NAME", help="The file's encoding, such as cp1251."),
)
