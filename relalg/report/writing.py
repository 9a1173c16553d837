"""`write_report`: everything about one system, in one file."""

import io
import os
from collections.abc import Hashable, Iterable, Mapping
from pathlib import PurePath
from typing import IO, Any

from relalg.algebra.numbers import exact_probability
from relalg.analysis.solvers import METHODS
from relalg.errors import InputError, one_of, quoted
from relalg.formats.saving import save
from relalg.limits import budgeted
from relalg.model.system import System, require_system
from relalg.report.arguments import by_component
from relalg.report.document.assembly import assemble
from relalg.report.document.rendering import FORMATS
from relalg.report.document.subject import Subject
from relalg.report.picture_formats import File


@budgeted
def write_report(
    system: System,
    file: File | IO[str],
    *,
    sections: Iterable[str] | None = None,
    p: Any = None,
    fixed: Mapping[Hashable, Any] | None = None,
    exact: bool = False,
    title: str = "System reliability",
    format: str | None = None,
    method: str = "auto",
) -> None:
    """Write a report, as one HTML page that needs no other file and no network.

    `file` is a path or an open text file. `format` may also be "markdown", "latex", "csv" or
    "json", which have no pictures; by default it follows the suffix. `sections` picks from
    "summary", "drawing", "polynomial", "table", "plots", "cuts", "importance" and "check".

    `p` is one value or several: the rows of the table, and the range of the plots. Components in
    the mapping `fixed` keep that probability. Single figures are at `p` if it is one value, else at
    the system's own probabilities, with 0.9 for any that it lacks. `exact` prints fractions.

    The cost is that of `polynomial`, `minimal_cuts`, `importance` and `crosscheck`. Unless
    sections are named, one that would take over a minute is left out, with a warning.

    >>> import sys
    >>> import relalg as ra
    >>> ra.write_report(ra.read("cycle:3"), sys.stdout, sections=["table"], p=0.9, format="csv")
    p,q,reliability,unreliability
    0.9,0.1,0.972,0.028
    """
    path = file if isinstance(file, str | os.PathLike) else None
    if path is None and (not hasattr(file, "write") or isinstance(file, io.BufferedIOBase)):
        raise InputError(f"expected a path or an open text file, not {quoted(file)}")
    format = report_format(path, format)
    if isinstance(p, Mapping):
        raise InputError("p is one value or several, and fixed is a mapping by component")
    several = isinstance(p, Iterable) and not isinstance(p, str)
    subject = Subject(
        require_system(system),
        [exact_probability(value) for value in (p if several else [] if p is None else [p])],
        {
            name: exact_probability(value)
            for name, value in by_component(system, fixed, "fixed").items()
        },
        exact,
        one_of("method", method, METHODS),
        has_pictures=format == "html",
    )
    text = FORMATS[format].render(assemble(subject, str(title), sections, format))
    if isinstance(file, str | os.PathLike):
        save(text, file)
    else:
        file.write(text)


def report_format(file: File | None, format: str | None) -> str:
    """The format that is given, else that of the file's suffix, else HTML."""
    if format is not None or file is None:
        return one_of("format", format or "html", FORMATS)
    for name, entry in FORMATS.items():
        if PurePath(file).suffix.casefold() in entry.suffixes:
            return name
    suffixes = ", ".join(entry.suffixes[0] for entry in FORMATS.values())
    raise InputError(f"the name of a report must end in one of {suffixes}, not {quoted(file)}")
