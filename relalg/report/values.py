"""Reliability and unreliability as the cells of a table, each with all its digits."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.reliability import reliability, unreliability
from relalg.limits import checkpoint
from relalg.model.system import System
from relalg.report.figures import SMALLEST_SOUND_FLOAT, ratio, rounded
from relalg.report.tables import Math

_Value = Fraction | float


def figures_of_system(
    system: System,
    common: Sequence[Fraction],
    fixed: Mapping[Hashable, Fraction],
    exact: bool = False,
    method: str = "auto",
) -> list[tuple[Math, Math]]:
    """A pair for each `common` p of the components that are not `fixed`; one if there is none."""

    def column(question: Callable[..., Any], keyword: str) -> list[_Value]:
        # R is given p and 1 - R is given q: the digits that each needs.
        def own(p: Fraction) -> Fraction:
            return p if keyword == "p" else 1 - p

        def ask(rest: object, held: dict[Any, Any], exact: bool) -> Any:
            values = dict.fromkeys(system.components, rest) | held if held else rest
            return question(system, **{keyword: values}, exact=exact, method=method)

        held = {name: own(p) for name, p in fixed.items()}
        rows = [own(p) for p in common] or [Fraction(0)]
        if exact:
            return [ask(value, held, True) for value in rows]
        rest = np.array(rows, dtype=float) if rows[1:] else float(rows[0])
        floats = ask(rest, {name: float(value) for name, value in held.items()}, False)
        return [
            float(answer) if answer >= SMALLEST_SOUND_FLOAT else ask(value, held, True)
            for value, answer in zip(rows, np.broadcast_to(floats, len(rows)), strict=True)
        ]

    pairs = zip(column(reliability, "p"), column(unreliability, "q"), strict=True)
    return [_figures(works, fails, exact) for works, fails in pairs]


def figures_of_polynomial(
    polynomial: ReliabilityPolynomial, common: Iterable[Fraction], exact: bool = False
) -> list[tuple[Math, Math]]:
    pairs: list[tuple[Math, Math]] = []
    for p in common:
        checkpoint("evaluating the polynomial", len(pairs))
        works = polynomial(p)
        pairs.append(_figures(works, 1 - works, exact))
    return pairs


def _figures(works: _Value, fails: _Value, exact: bool) -> tuple[Math, Math]:
    def figure(value: _Value, complement: _Value) -> Math:
        if exact:
            return ratio(Fraction(value))
        # A bare 1 would claim certainty.
        return rounded(value, keep_zeros=complement != 0 and rounded(value).text == "1")

    return figure(works, fails), figure(fails, works)
