"""The list of sections, and putting a report together from them."""

import warnings
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

import relalg
from relalg.errors import InputError, InputWarning, NotApplicable, TooLarge, one_of, warn
from relalg.limits import checkpoint, limits
from relalg.model.system import name_list
from relalg.report.document import checking, curve, overview, weaknesses
from relalg.report.document.blocks import Block, Report, Section
from relalg.report.document.subject import Subject

_Writer = Callable[[Subject], Iterator[Block]]

_SECONDS_FOR_A_SECTION = 60


class _Entry(NamedTuple):
    heading: str
    write: _Writer
    is_pictures: bool = False


_SECTIONS = {
    "summary": _Entry("Summary", overview.summary),
    "drawing": _Entry("Drawing", overview.drawing, is_pictures=True),
    "polynomial": _Entry("Reliability polynomial", curve.forms),
    "table": _Entry("Table", curve.table),
    "plots": _Entry("Plots", curve.plots, is_pictures=True),
    "cuts": _Entry("Smallest cuts", weaknesses.cuts),
    "importance": _Entry("Importance", weaknesses.ranking),
    "check": _Entry("Cross-check", checking.cross_check),
}


def assemble(subject: Subject, title: str, names: Iterable[str] | None, format: str) -> Report:
    """A section that is named runs to its end. By default, one that cannot says why instead."""
    entries = {
        name: entry
        for name, entry in _SECTIONS.items()
        if subject.has_pictures or not entry.is_pictures
    }
    if format == "csv":
        entries["polynomial"] = entries["polynomial"]._replace(write=curve.coefficients)
    sections = []
    for name in entries if names is None else _checked(names, entries):
        heading, write, _ = entries[name]
        with warnings.catch_warnings(record=True, action="always", category=InputWarning) as log:
            optional = names is None and name != "summary"
            blocks = _within_reach(name, write, subject) if optional else list(write(subject))
        notes = dict.fromkeys(str(note.message) for note in log if note.category is InputWarning)
        for note in notes:
            warn(note)
        sections.append(Section(name, heading, [*map(_sentence, notes), *blocks]))
    return Report(title, f"Reliability report by relalg {relalg.__version__}", sections)


def _checked(names: Iterable[str], available: Iterable[str]) -> list[str]:
    chosen = [one_of("section", name, _SECTIONS) for name in name_list(names, "sections")]
    if not chosen:
        raise InputError("the list of sections is empty")
    for name in chosen:
        if name not in available:
            raise InputError(f"only an HTML report has the section {name!r}")
    return list(dict.fromkeys(chosen))


def _within_reach(name: str, write: _Writer, subject: Subject) -> list[Block]:
    try:
        with limits(seconds=_SECONDS_FOR_A_SECTION):
            return list(write(subject))
    except NotApplicable as error:
        cause = str(error)
    except TooLarge as error:
        cause = f"{str(error).partition(';')[0]}; a section that is named may take longer"
    checkpoint("writing the report")  # The user's own time limit still ends the whole.
    warn(f"the section {name!r} is left out: {cause}")
    return []


def _sentence(note: str) -> str:
    return f"{note[0].upper()}{note[1:]}."
