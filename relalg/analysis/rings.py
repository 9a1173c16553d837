"""The exact rings in which the classical methods work, and the way back to the user's type.

Those methods subtract, so in floats they would lose the digits of a tiny unreliability. A float is
therefore taken at its exact binary value, and only the answer is rounded.
"""

import math
import operator
from collections.abc import Callable
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import fmpq, fmpq_mpoly_ctx, fmpz_poly

from relalg.algebra.numbers import from_flint, to_flint
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.assignment import Assignment, Kind
from relalg.errors import TooLarge
from relalg.limits import checkpoint, reserve
from relalg.methods.weights import Weights

_MOST_TERMS = 5_000_000
_BYTES_AN_ENTRY = 100


class Ring(NamedTuple):
    """The weights to give a method, and what turns its result into an answer."""

    weights: Weights
    answer: Callable[[Any], Any]


def polynomial_ring(size: int) -> Ring:
    """Every one of `size` components works with probability p; answers are polynomials."""
    return Ring(
        Weights([fmpz_poly([0, 1])] * size, fmpz_poly([1])),
        lambda value: ReliabilityPolynomial(map(int, value.coeffs()), size),
    )


def ring_of(assignment: Assignment) -> Ring:
    """The ring for these probabilities."""
    if assignment.kind is Kind.SYMBOLIC:
        return _symbolic_ring(assignment)
    if assignment.kind is Kind.ARRAY:
        return _array_ring(assignment)
    weights = Weights(map(to_flint, assignment.fractions()), fmpq(1))
    return Ring(weights, _rounded if assignment.kind is Kind.FLOAT else from_flint)


def _rounded(value: Any) -> float:
    return int(value.numerator) / int(value.denominator)


class _Bulky:
    """An array or a multivariate polynomial: one operation can be large, so each is budgeted."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def _combined(self, operation: Callable[[Any, Any], Any], other: Any) -> "_Bulky":
        checkpoint("working out the values")
        other = other.value if isinstance(other, _Bulky) else other
        entries = len(self.value)
        if not isinstance(self.value, np.ndarray) and not isinstance(other, int):
            entries = entries * len(other) if operation is operator.mul else entries + len(other)
            if entries > _MOST_TERMS:
                raise TooLarge(
                    f"the expanded expression would have over {_MOST_TERMS:,} terms; "
                    'method="auto" can leave it nested'
                )
        reserve(_BYTES_AN_ENTRY * entries, "an exact intermediate value")
        return _Bulky(operation(self.value, other))

    def __add__(self, other: "_Bulky") -> "_Bulky":
        return self._combined(operator.add, other)

    def __sub__(self, other: "_Bulky") -> "_Bulky":
        return self._combined(operator.sub, other)

    def __mul__(self, other: "_Bulky | int") -> "_Bulky":
        return self._combined(operator.mul, other)


def _bulky_weights(
    keys: list[Any], elements: dict[Any, Any], of_failing: list[bool], one: Any
) -> Weights:
    """Weights in which components with the same key and sense share one object."""
    senses = list(zip(keys, of_failing, strict=True))
    shared = {
        (key, failing): _Bulky(one - elements[key] if failing else elements[key])
        for key, failing in set(senses)
    }
    return Weights((shared[sense] for sense in senses), _Bulky(one))


def _array_ring(assignment: Assignment) -> Ring:
    shape, size = assignment.shape, math.prod(assignment.shape)

    def exact(value: Any) -> Any:
        checkpoint("reading the probabilities")
        reserve(2 * _BYTES_AN_ENTRY * size, "an array of exact probabilities")
        entries = np.broadcast_to(value, shape).ravel().tolist()
        return np.array([to_flint(Fraction(entry)) for entry in entries], object)

    keys = [
        (np.shape(v), v.tobytes()) if isinstance(v, np.ndarray) else v for v in assignment.values
    ]
    distinct = dict(zip(keys, assignment.values, strict=True))
    elements = {key: exact(value) for key, value in distinct.items()}
    return Ring(
        _bulky_weights(keys, elements, assignment.of_failing, exact(1)),
        lambda result: np.array(list(map(_rounded, result.value)), float).reshape(shape),
    )


def _symbolic_ring(assignment: Assignment) -> Ring:
    """Each distinct value that is no plain number is a variable."""
    import sympy

    values = assignment.expressions()
    numbers = {value for value in values if value.is_Rational or value.is_Float}
    variables = [value for value in dict.fromkeys(values) if value not in numbers]
    precision = min((number._prec for number in numbers if number.is_Float), default=None)
    context = fmpq_mpoly_ctx.get(("x", len(variables) or 1), "lex")
    elements = dict(zip(variables, context.gens(), strict=False))
    for number in numbers:
        ratio = sympy.Rational(number)
        elements[number] = context.constant(fmpq(int(ratio.p), int(ratio.q)))

    def expression(result: _Bulky) -> Any:
        terms: list[Any] = []
        for powers, coefficient in result.value.terms():
            checkpoint("writing the expression", len(terms), len(result.value))
            term = sympy.Rational(from_flint(coefficient))
            term = term if precision is None else sympy.Float(term, precision=precision)
            terms.append(sympy.Mul(term, *map(pow, variables, map(int, powers))))
        return sympy.Add(*terms)

    weights = _bulky_weights(values, elements, assignment.of_failing, context.constant(1))
    return Ring(weights, expression)
