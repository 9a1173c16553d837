"""Polynomials as text and LaTeX, without sympy: it is slow to import and refuses long integers."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from relalg.algebra.numbers import integer_text


class Term(NamedTuple):
    """A coefficient times powers of bases; a base is a variable's name or a sum of terms."""

    coefficient: int
    powers: Sequence[tuple["str | Sequence[Term]", int]]


def descending(coefficients: Sequence[int], variable: str) -> list[Term]:
    """The terms of a polynomial given from its constant upward, highest power first."""
    return [Term(value, [(variable, power)]) for power, value in enumerate(coefficients)][::-1]


def sum_text(terms: Iterable[Term], *, latex: bool = False) -> str:
    """The sum in Python's syntax, or in LaTeX."""
    return " ".join(signed_terms(terms, latex=latex))


def signed_terms(terms: Iterable[Term], *, latex: bool = False) -> list[str]:
    """The pieces of `sum_text`, between which a line may break."""
    pieces: list[str] = []
    for coefficient, powers in terms:
        if coefficient == 0:
            continue
        factors = [_power_text(base, power, latex) for base, power in powers if power]
        if abs(coefficient) != 1 or not factors:
            factors.insert(0, integer_text(abs(coefficient)))
        negative, positive = ("- ", "+ ") if pieces else ("- " if latex else "-", "")
        sign = negative if coefficient < 0 else positive
        pieces.append(sign + (" " if latex else "*").join(factors))
    return pieces or ["0"]


def _power_text(base: str | Sequence[Term], power: int, latex: bool) -> str:
    if not isinstance(base, str):
        inner = sum_text(base, latex=latex)
        base = rf"\left({inner}\right)" if latex else f"({inner})"
    if power == 1:
        return base
    return f"{base}^{{{power}}}" if latex else f"{base}**{power}"
