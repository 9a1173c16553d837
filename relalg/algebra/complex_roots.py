"""Boxes around all the complex roots of an integer polynomial, from FLINT's ball arithmetic."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from flint import ctx, fmpz_poly

Interval = tuple[Fraction, Fraction]
# The real part, the imaginary part and the multiplicity.
Box = tuple[Interval, Interval, int]


def root_boxes(coefficients: Sequence[int], bits: int) -> list[Box]:
    """Disjoint boxes, one for each distinct root. The search cannot be interrupted."""
    # The roots of a reliability polynomial surround p = 1, and are found much sooner in 1 - p.
    in_q = fmpz_poly(list(coefficients))(fmpz_poly([1, -1]))
    with ctx.workprec(bits):
        balls: list[Any] = in_q.complex_roots()
    return [(_taken_from(1, q.real), _taken_from(0, q.imag), count) for q, count in balls]


def _taken_from(number: int, ball: Any) -> Interval:
    middle, radius = (
        int(mantissa) * Fraction(2) ** int(exponent)
        for mantissa, exponent in (ball.mid().man_exp(), ball.rad().man_exp())
    )
    return number - middle - radius, number - middle + radius
