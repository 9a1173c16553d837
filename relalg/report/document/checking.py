"""The section in which independent methods confirm the polynomial."""

from collections.abc import Iterator

from relalg.analysis.crosscheck import crosscheck
from relalg.limits import limits
from relalg.report.document.blocks import Block, Table
from relalg.report.document.subject import Subject

_SECONDS = 5


def cross_check(subject: Subject) -> Iterator[Block]:
    reported = subject.polynomial
    with limits(seconds=_SECONDS):
        check = crosscheck(subject.system)
    rows = [
        [method, "the same polynomial" if result == reported else "A DIFFERENT POLYNOMIAL"]
        for method, result in check.results.items()
    ]
    rows += [[method, f"skipped: {reason}"] for method, reason in check.skipped.items()]
    subject.methods_disagree = any(result != reported for result in check.results.values())
    yield check.verdict
    yield Table(f"The methods share {_SECONDS} seconds.", ["method", "result"], rows)
