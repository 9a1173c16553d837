"""What a sweep asks of each system. The answers are ready for JSON."""

import io
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from relalg.algebra.numbers import fraction_text, integer_text
from relalg.analysis.reliability import polynomial
from relalg.cli.commands.eval import evaluated
from relalg.cli.probabilities import Probabilities
from relalg.cli.source import Reader
from relalg.errors import RelalgError
from relalg.formats.files import read
from relalg.limits import limits
from relalg.model.network import Network
from relalg.model.system import System
from relalg.report.figures import as_typed

Record = dict[str, Any]


@dataclass(frozen=True)
class Question:
    """`name` is one of `QUESTIONS`."""

    name: str
    probabilities: Probabilities
    method: str
    reader: Reader

    def answer(self, seconds: float | None, item: str | System | RelalgError) -> Record:
        """The record of a graph6 line or a system; an error in reading one is passed through."""
        if isinstance(item, RelalgError):
            raise item
        with limits(seconds=seconds):
            if isinstance(item, str):
                item = read(io.StringIO(item), **replace(self.reader, format="graph6").options())
            record: Record = {"components": len(item.components)}
            if isinstance(item, Network):
                record |= {"nodes": len(item._data.nodes), "edges": len(item._data.edges)}
            return record | _ANSWERS[self.name](self, item)

    def description(self) -> Record:
        """The question for the head of the output file. The method does not change the answers."""
        given = self.probabilities
        return {
            "ask": self.name,
            "p": list(map(fraction_text, given.common)),
            "named": [[name, fraction_text(p)] for name, p in given.named],
            "exact": given.exact,
            "options": dict(sorted(self.reader.options().items())),
        }

    def columns(self) -> list[str]:
        if self.name != "reliability":
            return [self.name]
        points = [f"({as_typed(p).text})" for p in self.probabilities.common] or [""]
        return [measure + point for point in points for measure in ("R", "1-R")]

    def cells(self, record: Record) -> list[str]:
        if self.name != "reliability":
            return [record["expression" if "expression" in record else "count"]]
        return [row[key] for row in record["rows"] for key in ("reliability", "unreliability")]


def _polynomial(question: Question, system: System) -> Record:
    result = polynomial(system, method=question.method)
    return {
        "coefficients": list(map(integer_text, result.coefficients)),
        "counts": list(map(integer_text, result.counts)),
        "expression": str(result),
    }


def _reliability(question: Question, system: System) -> Record:
    rows = evaluated(system, question.probabilities, question.method)
    return {"rows": [{key: cell.text for key, cell in row.items()} for row in rows]}


def _tutte(_: Question, system: System) -> Record:
    from relalg.analysis.tutte import tutte

    return {"expression": str(tutte(system))}


def _sets(question: Question, system: System) -> Record:
    from relalg.analysis.sets import minimal_cuts, minimal_paths

    sizes = (minimal_paths if question.name == "paths" else minimal_cuts)(system).count_by_size()
    return {
        "count": integer_text(sum(sizes.values())),
        "count_by_size": {str(size): integer_text(count) for size, count in sizes.items()},
    }


_ANSWERS: dict[str, Callable[[Question, System], Record]] = {
    "polynomial": _polynomial,
    "reliability": _reliability,
    "tutte": _tutte,
    "paths": _sets,
    "cuts": _sets,
}
QUESTIONS = tuple(_ANSWERS)
