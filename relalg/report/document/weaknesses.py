"""The sections on where the system is weak: its smallest cuts and its important components."""

import math
from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import islice

from relalg.analysis.importance import importance
from relalg.analysis.sets import minimal_cuts
from relalg.errors import NotApplicable
from relalg.model.system import name_text
from relalg.report.document.blocks import Block, Table
from relalg.report.document.subject import Subject
from relalg.report.figures import rounded
from relalg.report.tables import Math, Row

_MOST_ROWS = 20
_MOST_SIZES = 8
_MOST_CUTS_WEIGHED = 5000
_DIGITS = 6
_MEASURES = {"birnbaum": "Birnbaum", "criticality": "criticality", "raw": "RAW", "rrw": "RRW"}


def cuts(subject: Subject) -> Iterator[Block]:
    family = minimal_cuts(subject.system)
    sizes = family.count_by_size()
    if not sizes or 0 in sizes:
        yield "The system fails even when all components work." if sizes else "No cut exists."
        return
    counts = [f"{_count_text(count)} of size {size}" for size, count in sizes.items()]
    total = sum(sizes.values())
    yield (
        "A minimal cut is a set of components whose failure fails the system, and that holds no "
        f"smaller one. In all there {'is' if total == 1 else 'are'} {_count_text(total)}: "
        f"{', '.join(counts[:_MOST_SIZES])}{', and larger ones' * (len(counts) > _MOST_SIZES)}."
    )
    weighed = [
        (len(cut), math.prod(1 - subject.point[name] for name in cut), positions)
        for cut in islice(family, _MOST_CUTS_WEIGHED)
        for positions in [sorted(map(subject.system._position, cut))]
    ]
    weighed.sort(key=lambda cut: (cut[0], -cut[1], cut[2]))
    names = subject.system.components
    rows: list[Row] = [
        [_figure(size), _figure(chance), ", ".join(name_text(names[i]) for i in positions)]
        for size, chance, positions in weighed[:_MOST_ROWS]
    ]
    caption = f"The smallest {len(rows)}. " * (len(rows) < total) + _source(subject)
    yield Table(caption, ["size", "probability that all fail", "components"], rows)


def ranking(subject: Subject) -> Iterator[Block]:
    system = subject.system
    if not system.components:
        raise NotApplicable("the system has no components")
    columns = {}
    for measure in _MEASURES:
        with suppress(NotApplicable):  # A quotient is 0/0 where the system cannot fail.
            columns[measure] = importance(system, subject.point, measure=measure)
    q = {name: 1 - p for name, p in subject.point.items()}
    birnbaum = columns["birnbaum"]
    ranked = sorted(birnbaum, key=lambda name: -birnbaum[name])
    shown = ranked[:_MOST_ROWS] if subject.has_pictures else ranked
    rows: list[Row] = [
        [name_text(name), *(_figure(column[name]) for column in (q, *columns.values()))]
        for name in shown
    ]
    yield (
        "Birnbaum importance is how fast R grows with a component's p. Criticality is the share of "
        "the unreliability that goes if the component never fails. RAW is the factor by which "
        "unreliability grows once it has failed, and RRW that by which it falls if it cannot."
    )
    caption = f"The first {len(shown)} of {len(ranked):,}. " * (shown != ranked) + _source(subject)
    yield Table(caption, ["component", Math("q", "q"), *map(_MEASURES.__getitem__, columns)], rows)
    if subject.has_pictures:
        from relalg.report.document.pictures import picture_block
        from relalg.report.plots.importance import plot_importance

        figure = plot_importance(system, birnbaum, value_name="Birnbaum importance")
        yield picture_block("Where a better component gains most.", figure)


def _source(subject: Subject) -> str:
    return f"Probabilities: {subject.point_text}."


def _count_text(count: int) -> str:
    return f"{count:,}" if count < 10**15 else f"about {_figure(count).text}"


def _figure(value: Fraction | float) -> Math:
    return Math("inf", r"\infty") if value == math.inf else rounded(value, digits=_DIGITS)
