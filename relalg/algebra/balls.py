"""Computing in ball arithmetic, at a precision that rises until the result is certain."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import Any, TypeVar

from flint import arb, ctx

from relalg.algebra.numbers import to_flint
from relalg.errors import TooLarge
from relalg.limits import checkpoint

_Value = TypeVar("_Value")

_MOST_BITS = 1 << 24
# A few more bits than a float has, so that equal values round alike.
_SURE_BITS = 60
_BELOW_ALL_FLOATS = arb((1, -1076))


def to_ball(value: Fraction) -> Any:
    return arb(to_flint(value))


def certain_floats(compute: Callable[[], Sequence[Any]], bits: int = 128) -> list[float]:
    """The values of the balls that `compute` returns, each right to the last place.

    `bits` is the first precision to try.
    """

    def settle(ball: Any) -> float | None:
        if ball.abs_upper() < _BELOW_ALL_FLOATS:
            return 0.0
        return float(ball) if ball.rel_accuracy_bits() >= _SURE_BITS else None

    return _refined(compute, settle, bits)


def certain_integers(compute: Callable[[], Sequence[Any]], scale: int) -> list[Any]:
    """The values of the balls that `compute` returns, times `scale`, which makes them whole."""
    bits = 64 * (scale.bit_length() // 64 + 2)
    return _refined(compute, lambda ball: (ball * scale).unique_fmpz(), bits)


def _refined(
    compute: Callable[[], Sequence[Any]], settle: Callable[[Any], _Value | None], bits: int
) -> list[_Value]:
    while bits <= _MOST_BITS:
        checkpoint("refining the digits")
        with ctx.workprec(bits):
            balls = compute()
            values = [value for value in map(settle, balls) if value is not None]
        if len(values) == len(balls):
            return values
        # The steps pass through 1,280 bits, which are enough to tell 0 from the least float.
        bits = 640 if bits == 256 else 2 * bits
    raise TooLarge(f"the answer needs numbers of more than {_MOST_BITS:,} bits")
