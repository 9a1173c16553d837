"""The shortest linear recurrence of a sequence of polynomials, given a bound on its order.

Let the terms be u M^k v with M of size N. Any combination of shifted terms has that form too, so
by Cayley and Hamilton it vanishes for ever if it vanishes N times in a row. A candidate is found
modulo a prime, and then proved by that many exact checks. None is shorter: fixing p and a prime
cannot lengthen a recurrence, and the candidate is as short as the terms there allow.
"""

import random
from collections.abc import Sequence
from itertools import count
from typing import Any

from flint import fmpz_mod_poly_ctx, fmpz_poly

from relalg.engine.residues import moduli_for, restored
from relalg.limits import checkpoint

_FINDING, _PROVING = "finding the recurrence", "proving the recurrence"
_MODULUS_BITS = 62


def shortest_recurrence(terms: Sequence[Any], bound: int, degree_a_step: int) -> list[Any]:
    """c_1..c_d, as `fmpz_poly`, with term k = the sum of c_i * term (k - i) for every k >= d.

    `terms` are the first 2 * `bound`. M has entries of degree at most `degree_a_step`, so c_i has
    at most i times that. The last c_i are zero where the first terms follow no rule.
    """
    moduli: list[int] = []
    images: list[list[Any]] = []
    for attempt in count():
        modulus = moduli_for((attempt + 0.5) * _MODULUS_BITS, _MODULUS_BITS)[attempt]
        image = _image(terms, degree_a_step, modulus)
        # A prime that shortens the recurrence is unlucky.
        if images and len(image) > len(images[0]):
            moduli, images = [], []
        if not images or len(image) == len(images[0]):
            moduli.append(modulus)
            images.append(image)
            lifted = [fmpz_poly(restored(rows, moduli)) for rows in zip(*images, strict=True)]
            if _holds(lifted, terms, bound):
                break
    return lifted


def _image(terms: Sequence[Any], degree_a_step: int, modulus: int) -> list[Any]:
    """The coefficients of each c_i modulo a prime: by Berlekamp and Massey at enough points."""
    ring = fmpz_mod_poly_ctx(modulus)
    reduced = []
    for term in terms:
        checkpoint(_FINDING)
        reduced.append(ring(term))
    generator = random.Random(modulus)
    order, found = 0, dict[int, list[Any]]()
    while (missing := order * degree_a_step + 1 - len(found)) > 0:
        points = [generator.randrange(modulus) for _ in range(missing)]
        columns: list[Any] = []
        for term in reduced:
            checkpoint(_FINDING, len(columns), len(reduced))
            columns.append(term.multipoint_evaluate(points))
        for index, point in enumerate(points):
            checkpoint(_FINDING)
            minimal = ring.minpoly([column[index] for column in columns])
            if minimal.degree() > order:
                order, found = minimal.degree(), {}
            if minimal.degree() == order:
                found[point] = (-minimal).coeffs()[-2::-1]
    return _interpolated(ring, found, order)


def _interpolated(ring: Any, values: dict[int, list[Any]], size: int) -> list[Any]:
    """Lagrange's formula, for `size` polynomials at the same points."""
    vanishing = ring.one()
    for point in values:
        vanishing *= ring([-point, 1])
    sums = [ring.zero() for _ in range(size)]
    for point, row in values.items():
        checkpoint(_FINDING)
        basis = vanishing.exact_division(ring([-point, 1]))
        scale = 1 / basis(point)
        sums = [total + basis * (value * scale) for total, value in zip(sums, row, strict=True)]
    return [[int(total[power]) for power in range(len(values))] for total in sums]


def _holds(recurrence: Sequence[Any], terms: Sequence[Any], bound: int) -> bool:
    order = len(recurrence)
    for index in range(order, order + bound):
        checkpoint(_PROVING, index - order, bound)
        if next_term(recurrence, terms[index - order : index]) != terms[index]:
            return False
    return True


def next_term(recurrence: Sequence[Any], latest: Sequence[Any]) -> Any:
    """The sum of c_i times the i-th of `latest` from its end."""
    total = fmpz_poly()
    for coefficient, term in zip(recurrence, reversed(latest), strict=False):
        checkpoint("applying the recurrence")
        total += coefficient * term
    return total
