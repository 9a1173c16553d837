"""Reliability and unreliability as the cells of a table, each with all its digits."""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from fractions import Fraction

from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.outcomes import outcomes
from relalg.limits import checkpoint
from relalg.model.system import System
from relalg.report.figures import ratio, rounded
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
    pairs = outcomes(system, common or [Fraction(0)], fixed, exact=exact, method=method)
    return [figure_pair(works, fails, exact) for works, fails in pairs]


def figures_of_polynomial(
    polynomial: ReliabilityPolynomial, common: Iterable[Fraction], exact: bool = False
) -> list[tuple[Math, Math]]:
    pairs: list[tuple[Math, Math]] = []
    for p in common:
        checkpoint("evaluating the polynomial", len(pairs))
        works = polynomial(p)
        pairs.append(figure_pair(works, 1 - works, exact))
    return pairs


def figure_pair(works: _Value, fails: _Value, exact: bool) -> tuple[Math, Math]:
    def figure(value: _Value, complement: _Value) -> Math:
        if exact:
            return ratio(Fraction(value))
        # A bare 1 would claim certainty.
        return rounded(value, keep_zeros=complement != 0 and rounded(value).text == "1")

    return figure(works, fails), figure(fails, works)
