"""Boxes around all the complex roots of an integer polynomial, from FLINT's ball arithmetic.

FLINT's search cannot be interrupted, so a long one runs in a child process, as this file alone.
"""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from flint import ctx, fmpz_poly

Interval = tuple[Fraction, Fraction]
# The real part, the imaginary part and the multiplicity.
Box = tuple[Interval, Interval, int]

# The degree, squared, times the bits: up to here the search takes a fraction of a second.
_MOST_WORK_IN_PROCESS = 150**2 * 200
_SECONDS_BETWEEN_CHECKS = 0.1


def root_boxes(coefficients: Sequence[int], bits: int, check: Callable[[], None]) -> list[Box]:
    """Disjoint boxes, one for each distinct root. `check` is called often, and may raise."""
    polynomial = fmpz_poly(list(coefficients))
    degree = sum(factor.degree() for factor, _ in polynomial.factor_squarefree()[1])
    if degree**2 * (degree + bits) <= _MOST_WORK_IN_PROCESS:
        return _boxes(coefficients, bits)
    with subprocess.Popen(
        [sys.executable, "-P", __file__],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
    ) as child:
        try:
            assert child.stdin is not None
            pickle.dump((coefficients, bits), child.stdin)
            while True:
                check()
                with suppress(subprocess.TimeoutExpired):
                    answer, _ = child.communicate(timeout=_SECONDS_BETWEEN_CHECKS)
                    break
        finally:
            child.kill()
    if child.returncode:
        raise MemoryError  # FLINT aborts when an allocation fails.
    boxes: list[Box] = pickle.loads(answer)
    return boxes


def _boxes(coefficients: Sequence[int], bits: int) -> list[Box]:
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


if __name__ == "__main__":
    pickle.dump(_boxes(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
