"""The probabilities of the components, in whatever ring the answer is wanted."""

from collections.abc import Iterable
from typing import Any

from relalg.limits import checkpoint
from relalg.methods.products import bits

_FACTORS_BETWEEN_CHECKS = 64


class Weights:
    """`p[i]` is the probability that component i works, and `q[i]` that it fails."""

    def __init__(self, p: Iterable[Any], one: Any) -> None:
        self.one, self.zero = one, one - one
        self.p = list(p)
        self.q = [one - value for value in self.p]
        self._by_literal = self.p + self.q

    def of_part(self, component: int | None) -> tuple[Any, Any]:
        """(p, q) of a node or link; None stands for a perfect one."""
        if component is None:
            return self.one, self.zero
        return self.p[component], self.q[component]

    def of_product(self, product: int) -> Any:
        """The probability that every literal of a product holds."""
        total = self.one
        for count, bit in enumerate(bits(product), 1):
            if count % _FACTORS_BETWEEN_CHECKS == 0:
                checkpoint("multiplying probabilities")
            total *= self._by_literal[bit]
        return total
