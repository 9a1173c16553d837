"""Holding a claim, or one method's result, against the accepted one, and naming the likely slip."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from itertools import zip_longest

from flint import fmpq_poly

from relalg.algebra.numbers import exact_text, fraction_text, from_flint, integer_text, to_flint
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.formats.claimed import ClaimedPolynomial, ClaimedValue

_COMPLEMENT = (
    "The claim is the unreliability 1 - R, not the reliability.",
    "The claim is the reliability R, not the unreliability.",
)
_SWAPPED = "p and q are swapped: the claim takes p as the probability of failing."
_BOTH = "The claim confuses reliability with unreliability, and has p and q swapped."
_FLOAT_ROUNDING = Fraction(1, 10**14)
_DIGITS_SHOWN = 6


@dataclass(frozen=True)
class Difference:
    """Where `source`, a method or "claim", first departs from the accepted result.

    `where` is, for example, "the coefficient of p^3"; `found` and `expected` are exact.
    """

    source: str
    where: str
    found: Fraction
    expected: Fraction
    _figures: tuple[str, str] = field(repr=False, compare=False)

    def __str__(self) -> str:
        return f"{self.where} is {self._figures[0]}, and should be {self._figures[1]}"


# The first difference, if there is one, and what may explain it.
Judgement = tuple[Difference | None, list[str]]


def exact_difference(source: str, where: str, found: Fraction, expected: Fraction) -> Difference:
    return Difference(
        source, where, found, expected, (fraction_text(found), fraction_text(expected))
    )


def coefficient_difference(
    source: str,
    found: Sequence[Fraction | int],
    expected: Sequence[Fraction | int],
    term: Callable[[int], str] = "p^{}".format,
) -> Difference | None:
    for power, (a, b) in enumerate(zip_longest(found, expected, fillvalue=0)):
        if a != b:
            where = f"the coefficient of {term(power)}"
            return exact_difference(source, where, Fraction(a), Fraction(b))
    return None


def judge_polynomial(claim: ClaimedPolynomial, reliability: ReliabilityPolynomial) -> Judgement:
    truth = reliability.complement() if claim.of_failing else reliability
    found, expected = _flint(claim.coefficients), _flint(truth.coefficients)
    if found == expected:
        return None, []
    size, q = truth.component_count, fmpq_poly([1, -1])
    slips = [
        (1 - expected, _COMPLEMENT[claim.of_failing]),
        (expected(q), _SWAPPED),
        (1 - expected(q), _BOTH),
    ]
    if claim.form == "list":
        backward = _flint(claim.coefficients[::-1])
        if backward == expected:
            slips.append((found, "The coefficients are in reverse: list them from p^0 upward."))
        elif _flint(truth.counts) in (found, backward):
            slips.append((found, "These are the counts N_k, not the coefficients of powers of p."))
    hints = [hint for polynomial, hint in slips if polynomial == found]
    hints = hints or list(_impossible(_fractions(found), size))

    # The difference is named in the claim's own terms, so that it can be found on the page.
    if claim.form == "p" or claim.form == "list" or found.degree() > size:
        return coefficient_difference("claim", claim.coefficients, truth.coefficients), hints
    if claim.form == "q":
        pair = _fractions(found(q)), _fractions(expected(q))
        return coefficient_difference("claim", *pair, "q^{}".format), hints
    counts = _counts(_fractions(found), size)
    return coefficient_difference(
        "claim", counts, truth.counts, lambda k: f"p^{k} q^{size - k}"
    ), hints


def _impossible(coefficients: list[Fraction], size: int) -> Iterator[str]:
    """Why no system of `size` components at all could have this polynomial."""
    if len(coefficients) > size + 1:
        yield f"Its degree, {len(coefficients) - 1}, is impossible with {size} components."
        return
    for k, count in enumerate(_counts(coefficients, size)):
        if count < 0 or count.denominator > 1 or (count and count > math.comb(size, k)):
            yield (
                f"It implies an impossible count: N_{k} = {fraction_text(count)}, which must be a "
                f"whole number from 0 to C({size}, {k}) = {integer_text(math.comb(size, k))}."
            )
            return


def _counts(coefficients: list[Fraction], size: int) -> list[Fraction]:
    scale = math.lcm(*(value.denominator for value in coefficients))
    whole = ReliabilityPolynomial([int(value * scale) for value in coefficients], size)
    return [Fraction(count, scale) for count in whole.counts]


def _flint(coefficients: Sequence[Fraction | int]) -> fmpq_poly:
    return fmpq_poly([to_flint(Fraction(value)) for value in coefficients])


def _fractions(polynomial: fmpq_poly) -> list[Fraction]:
    return list(map(from_flint, polynomial.coeffs()))


def judge_values(
    claims: list[ClaimedValue], reliability: Callable[[Fraction | None], Fraction]
) -> Judgement:
    """A value agrees when it is within half a unit of its last digit, ties included."""

    def truth(claim: ClaimedValue, complement: bool = False, swap: bool = False) -> Fraction:
        value = reliability(1 - claim.p if swap and claim.p is not None else claim.p)
        return 1 - value if claim.of_failing != complement else value

    def holds(claim: ClaimedValue, complement: bool = False, swap: bool = False) -> bool:
        return abs(claim.value - truth(claim, complement, swap)) <= claim.unit / 2

    errors = [(claim, truth(claim) - claim.value) for claim in claims if not holds(claim)]
    if not errors:
        return None, []
    first = errors[0][0]
    slips = [(True, False, _COMPLEMENT[first.of_failing])]
    if first.p is not None:
        slips += [(False, True, _SWAPPED), (True, True, _BOTH)]
    hints = [hint for *slip, hint in slips if all(holds(claim, *slip) for claim in claims)]
    # A value that prints as 0 or 1 fits too many explanations to point to one.
    hints = hints if any(0 < claim.value < 1 for claim in claims) else []
    if not 0 <= first.value <= 1:
        hints.append("That value is impossible: a probability lies between 0 and 1.")
    elif all(abs(error) < _FLOAT_ROUNDING and claim.unit for claim, error in errors):
        hints.append("No error reaches 1e-14, so rounding in floating point may be the cause.")
    elif all(0 < error < claim.unit for claim, error in errors):
        hints.append("The digits seem to have been cut off, not rounded.")
    if len(claims) > 1:
        hints.append(
            f"Of the {len(claims)} values, {len(errors)} {'are' if errors[1:] else 'is'} wrong."
        )
    return _value_difference(first, truth(first)), hints


def _value_difference(claim: ClaimedValue, expected: Fraction) -> Difference:
    where = "1 - R" if claim.of_failing else "R"
    if claim.p is not None:
        where += f" at p = {exact_text(claim.p)}"
    if claim.row:
        where = f"in {claim.row}, {where}"
    if not claim.unit:
        return exact_difference("claim", where, claim.value, expected)
    digits = max(_DIGITS_SHOWN, len(integer_text(abs(int(claim.value / claim.unit)))) + 2)
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX)
    figure = format(context.divide(Decimal(expected.numerator), Decimal(expected.denominator)), "g")
    return Difference("claim", where, claim.value, expected, (claim.text, figure))
