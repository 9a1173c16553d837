"""What the page may ask for. Each action maps the body of a request to a JSON object."""

import base64
import io
import json
import re
from collections.abc import Callable
from typing import Any

from relalg.algebra.line_breaks import latex_equation, mathml
from relalg.algebra.notation import sum_text
from relalg.algebra.numbers import exact_probability
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.reliability import polynomial
from relalg.analysis.writing import write
from relalg.errors import InputError, Place, located
from relalg.formats.files import read
from relalg.model.network import Network
from relalg.model.system import System
from relalg.report.editor.drawing import drawing_of, field, network_of
from relalg.report.sampling import curves_of, linear_grid, logarithmic_grid
from relalg.report.values import figures_of_polynomial, figures_of_system

Answer = dict[str, Any]

_LONGEST_POLYNOMIAL_SHOWN = 60_000


class Actions:
    """Not for two threads at once."""

    def __init__(self, system: System | None, name: str) -> None:
        self._first = {"drawing": system and drawing_of(system), "name": _stem(name)}
        self._last: tuple[object, ReliabilityPolynomial] | None = None
        self.by_name: dict[str, Callable[[Any], Answer]] = {
            "start": lambda _: self._first,
            "solve": self._solve,
            "open": _open,
            "download": _download,
            "report": _report,
        }

    def _solve(self, request: Any) -> Answer:
        network = _with_probabilities(request)
        # A new probability or form leaves the polynomial as it is.
        structure = network._topology, len(network.components)
        if self._last is None or self._last[0] != structure:
            self._last = structure, polynomial(network)
        result = self._last[1]
        terms = result._terms(field(request, "form", str))
        text = sum_text(terms)
        values = set(network.probabilities.values())
        if len(values) == 1:
            ((works, fails),) = figures_of_polynomial(result, values)
        else:
            ((works, fails),) = figures_of_system(network, [], network.probabilities)
        reliability, unreliability = curves_of(result)
        p, q = linear_grid(0, 1), logarithmic_grid(0, 1)
        return {
            "components": len(network.components),
            "text": text,
            "latex": latex_equation("R", terms),
            "mathml": mathml(terms) if len(text) <= _LONGEST_POLYNOMIAL_SHOWN else None,
            "reliability": works.text,
            "unreliability": fails.text,
            "curves": {
                "reliability": [p.tolist(), reliability(p).tolist()],
                "unreliability": [q.tolist(), unreliability(1 - q).tolist()],
            },
        }


def parse_request(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        raise InputError("the request is not JSON") from None


def _with_probabilities(request: Any) -> Network:
    drawing = field(request, "drawing", dict)
    with located(Place("p for the rest")):
        exact_probability(common := field(drawing, "p", str))
    return network_of(drawing, common)


def _open(request: Any) -> Answer:
    """The name only tells the format and labels messages; the content comes with the request."""
    try:
        stream = io.BytesIO(base64.b64decode(field(request, "content", str), validate=True))
    except ValueError:
        raise InputError("the request holds no file in base64") from None
    stream.name = _bare_name(field(request, "name", str))
    return {"drawing": drawing_of(read(stream)), "name": _stem(stream.name)}


def _download(request: Any) -> Answer:
    stream = io.StringIO()
    network = network_of(field(request, "drawing", dict))
    write(network, stream, format=field(request, "format", str))
    return {"content": stream.getvalue()}


def _report(request: Any) -> Answer:
    from relalg.report.writing import write_report

    stream = io.StringIO()
    write_report(_with_probabilities(request), stream, title=field(request, "name", str))
    return {"content": stream.getvalue()}


def _bare_name(path: str) -> str:
    return re.split(r"[/\\]", path)[-1]


def _stem(path: str) -> str:
    return re.sub(r"(\.\w+)?(\.gz)?$", "", _bare_name(path)).strip("-") or "network"
