"""A fault tree that remembers the constant failure rates in its file."""

from collections.abc import Hashable, Mapping, Set
from fractions import Fraction

from relalg.model.logic import Logic


class RatedTree(Logic):
    """`_failure_rates` is by component. Those with another law, or none, are not in it."""

    def __init__(self, tree: Logic, rates: Mapping[Hashable, Fraction]) -> None:
        super().__init__(
            tree._gates,
            tree.components,
            tree.probabilities,
            gate_names=tree._gate_names,
            top_event=tree._top_event,
        )
        self._failure_rates = {name: rates[name] for name in tree.components if name in rates}

    def _given(self, up: Set[int], down: Set[int]) -> Logic:
        return RatedTree(super()._given(up, down), self._failure_rates)
