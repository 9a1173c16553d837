"""The system that a report is about, with the results that several sections need."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from relalg.algebra.numbers import exact_text
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.reliability import polynomial
from relalg.analysis.routes import choose_method
from relalg.errors import TooLarge, quoted, warn
from relalg.model.logic import Logic
from relalg.model.system import System

_USUAL_P = Fraction(9, 10)


@dataclass
class Subject:
    """`common` and `fixed` are the user's probabilities: for all components, and by component."""

    system: System
    common: Sequence[Fraction]
    fixed: Mapping[Hashable, Fraction]
    exact: bool
    method: str
    has_pictures: bool
    methods_disagree: bool = False
    _outcome: ReliabilityPolynomial | str | None = None

    @property
    def polynomial(self) -> ReliabilityPolynomial:
        """It is tried once, even if that fails."""
        if self._outcome is None:
            try:
                self._outcome = polynomial(self.system, method=self.method)
            except TooLarge as error:
                self._outcome = str(error)
        if isinstance(self._outcome, str):
            raise TooLarge(self._outcome)
        return self._outcome

    @property
    def knows_polynomial(self) -> bool:
        return isinstance(self._outcome, ReliabilityPolynomial)

    def route(self, p: object = None) -> str:
        """The method that gives the value at `p`, or the polynomial."""
        return choose_method(self.system, p).method if self.method == "auto" else self.method

    @property
    def top_event(self) -> str | None:
        return self.system._top_event if isinstance(self.system, Logic) else None

    @cached_property
    def point(self) -> dict[Hashable, Fraction]:
        """The probabilities behind every result that is a single number."""
        own = {} if len(self.common) == 1 else dict(self.system.probabilities)
        given = own | dict(self.fixed)
        if own and (missing := [name for name in self.system.components if name not in given]):
            others = f" and {len(missing) - 1:,} more" * (len(missing) > 1)
            warn(
                f"p = 0.9 is assumed for {quoted(missing[0])}{others}, for which there is no value"
            )
        return dict.fromkeys(self.system.components, self._rest) | given

    @property
    def point_text(self) -> str:
        """Where `point` comes from."""
        own = (
            set() if len(self.common) == 1 else self.system.probabilities.keys() - self.fixed.keys()
        )
        rest = len(self.system.components) - len(own) - len(self.fixed)
        sources = {
            "the model's own": len(own),
            "as given by name": len(self.fixed),
            f"p = {exact_text(self._rest)}{'' if len(self.common) == 1 else ', assumed'}": rest,
        }
        used = {source: count for source, count in sources.items() if count}
        if len(used) < 2:
            return next(iter(used), "none needed")
        return "; ".join(f"{source} ({count:,})" for source, count in used.items())

    @property
    def _rest(self) -> Fraction:
        return self.common[0] if len(self.common) == 1 else _USUAL_P
