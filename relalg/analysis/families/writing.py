"""A closed form as text, and as LaTeX that fits the width of a page."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

from flint import fmpz_poly

from relalg.algebra.notation import Term, signed_terms, sum_text
from relalg.algebra.polynomial import ReliabilityPolynomial

PARTS = ("recurrence", "initial", "generating_function", "expr")

# In characters as typeset, for a column of about 12 cm.
_LINE_WIDTH = 56
_UNPRINTED = re.compile(r"\\[a-z]+|[\s{}^_&]")


class Statement(NamedTuple):
    """`numerator` is that of the generating function over z^first_n, by powers of z."""

    first_n: int
    recurrence: Sequence[ReliabilityPolynomial]
    initial: Sequence[ReliabilityPolynomial]
    numerator: Sequence[ReliabilityPolynomial]
    formula: Any


def as_text(statement: Statement) -> str:
    first, order = statement.first_n, len(statement.recurrence)
    lines = [f"R({n}) = {sum_text([_factored(r)])}" for n, r in enumerate(statement.initial, first)]
    steps = sum_text(_combination(statement.recurrence, (f"R(n-{i + 1})" for i in range(order))))
    lines.append(f"R(n) = {steps}  for n >= {first + order}")
    lines += ["", f"sum of R(n)*z**n over n >= {first} = {generating_text(statement)}", ""]
    if statement.formula is None:
        lines.append("An explicit formula would need roots of degree three or more.")
    else:
        lines.append(f"R(n) = {statement.formula}  for n >= {first}")
    return "\n".join(lines)


def generating_text(statement: Statement) -> str:
    above, below = map(sum_text, _ratio(statement))
    return f"({above})/({below})"


def as_latex(statement: Statement, parts: Sequence[str]) -> str:
    are_c_shown = "recurrence" in parts and len(list(_recurrence(statement))) > 1
    series = partial(_generating_function, are_c_shown=are_c_shown)
    writers: list[Callable[[Statement], Iterator[str]]] = [_recurrence, _initial, series, _formula]
    displays = (list(writers[PARTS.index(part)](statement)) for part in parts)
    return "\n".join(_display(lines) for lines in displays if lines)


def member_latex(n: int, polynomial: ReliabilityPolynomial) -> str:
    return _display(_equations("R", [polynomial], n))


def _display(lines: Iterable[str]) -> str:
    return "\n".join([r"\begin{align*}", " \\\\\n".join(lines), r"\end{align*}"])


def _recurrence(statement: Statement) -> Iterator[str]:
    order = len(statement.recurrence)
    earlier = [f"R_{{n-{i + 1}}}" for i in range(order)]
    validity = rf", \qquad n \ge {statement.first_n + order}"
    inline = sum_text(_combination(statement.recurrence, earlier), latex=True)
    if _width(inline + validity) <= _LINE_WIDTH:
        yield f"R_{{n}} &= {inline}{validity}"
        return
    yield rf"R_{{n}} &= \sum_{{i=1}}^{{{order}}} c_{{i}} R_{{n-i}}{validity}"
    yield from _equations("c", statement.recurrence, 1)


def _initial(statement: Statement) -> Iterator[str]:
    return _equations("R", statement.initial, statement.first_n)


def _generating_function(statement: Statement, are_c_shown: bool) -> Iterator[str]:
    series = rf"\sum_{{n \ge {statement.first_n}}} R_{{n}} z^{{n}}"
    above, below = (sum_text(terms, latex=True) for terms in _ratio(statement))
    if _width(series) + max(_width(above), _width(below)) <= _LINE_WIDTH:
        yield rf"{series} &= \frac{{{above}}}{{{below}}}"
        return
    order = len(statement.recurrence)
    above = rf"\sum_{{i=0}}^{{{order - 1}}} a_{{i}} z^{{i+{statement.first_n}}}"
    yield rf"{series} &= \frac{{{above}}}{{1 - \sum_{{i=1}}^{{{order}}} c_{{i}} z^{{i}}}}"
    yield from _equations("a", statement.numerator, 0)
    if not are_c_shown:
        yield from _equations("c", statement.recurrence, 1)


def _formula(statement: Statement) -> Iterator[str]:
    """Each pair of roots and each radicand gets a name, to keep the lines short."""
    if statement.formula is None:
        return
    import sympy

    powers = statement.formula.atoms(sympy.Pow)
    radicands = sorted({a.base for a in powers if abs(a.exp) == sympy.S.Half}, key=str)
    radicands = [radicand for radicand in radicands if radicand.free_symbols]
    deltas = dict(zip(radicands, _names("Delta", len(radicands)), strict=True))
    shorter = {
        radicand**half: delta**half
        for radicand, delta in deltas.items()
        for half in (sympy.S.Half, -sympy.S.Half)
    }
    bases = {a.base for a in powers if a.exp.free_symbols and a.base.has(*shorter)}
    # Conjugates share what is free of the radical, and the one that adds it comes first.
    roots = sorted(
        (base.xreplace(shorter) for base in bases),
        key=lambda root: (
            str(root.subs(dict.fromkeys(deltas.values(), 0))),
            -root.subs(dict.fromkeys(root.free_symbols, sympy.Rational(1, 1000))),
        ),
    )
    names = dict(zip(roots, _names("lambda", len(roots)), strict=True))
    formula = statement.formula.xreplace(shorter).xreplace(names)
    definitions = [(sympy.latex(name), value) for value, name in (names | deltas).items()]
    for name, value in [("R_{n}", formula), *definitions]:
        terms = value.as_ordered_terms(None if value is formula else "rev-lex")
        first, *rest = map(sympy.latex, terms)
        pieces = [first, *(term if term.startswith("-") else f"+ {term}" for term in rest)]
        if value is formula:
            pieces[-1] += rf", \qquad n \ge {statement.first_n}"
        yield from _broken(name, pieces)


def _names(stem: str, count: int) -> list[Any]:
    import sympy

    return [sympy.Symbol(stem if count == 1 else f"{stem}_{k + 1}") for k in range(count)]


def _equations(letter: str, values: Iterable[ReliabilityPolynomial], first: int) -> Iterator[str]:
    for index, polynomial in enumerate(values, first):
        sign, powers = _factored(polynomial)
        pieces = [sum_text([Term(sign, powers)], latex=True)]
        if _width(pieces[0]) > _LINE_WIDTH and not isinstance(longest := powers[-1][0], str):
            # LaTeX cannot break a line between \left and \right.
            front = sum_text([Term(sign, [*powers[:-1], (r"\bigl(", 1)])], latex=True)
            pieces = signed_terms(longest, latex=True)
            pieces[0], pieces[-1] = f"{front} {pieces[0]}", rf"{pieces[-1]} \bigr)"
        yield from _broken(f"{letter}_{{{index}}}", pieces)


def _broken(name: str, pieces: Sequence[str]) -> list[str]:
    lines = [f"{name} &= {pieces[0]}"]
    for piece in pieces[1:]:
        if _width(lines[-1] + piece) > _LINE_WIDTH:
            lines.append(r"&\quad {}")
        lines[-1] += f" {piece}"
    return lines


def _width(latex: str) -> int:
    """A sign counts twice, for the space around it."""
    return len(_UNPRINTED.sub("", latex)) + latex.count(" + ") + latex.count(" - ")


def _ratio(statement: Statement) -> tuple[list[Term], list[Term]]:
    """The numerator and the denominator of the generating function."""
    above = [
        _times(_factored(value), "z", power)
        for power, value in enumerate(statement.numerator, statement.first_n)
    ]
    below = [_times(_factored(c), "z", power) for power, c in enumerate(statement.recurrence, 1)]
    return above, [Term(1, []), *(Term(-sign, powers) for sign, powers in below)]


def _combination(weights: Iterable[ReliabilityPolynomial], names: Iterable[str]) -> list[Term]:
    return [_times(_factored(weight), name, 1) for weight, name in zip(weights, names, strict=True)]


def _times(term: Term, name: str, power: int) -> Term:
    return Term(term.coefficient, [*term.powers, (name, power)])


def _factored(polynomial: ReliabilityPolynomial) -> Term:
    """A number, times powers of p and 1 - p, times the rest in ascending powers."""
    rest = polynomial._flint()
    if rest.is_zero():
        return Term(0, [])
    zeros = next(power for power, value in enumerate(polynomial.coefficients) if value)
    rest, ones = rest.right_shift(zeros), 0
    while rest(1) == 0:
        rest, ones = rest // fmpz_poly([1, -1]), ones + 1
    content = int(rest.content()) * (1 if rest[0] > 0 else -1)
    terms = [Term(int(value) // content, [("p", k)]) for k, value in enumerate(rest.coeffs())]
    q = [Term(1, []), Term(-1, [("p", 1)])]
    powers: list[tuple[str | Sequence[Term], int]] = [("p", zeros), (q, ones)]
    return Term(content, [*powers, (terms, 1)] if rest.degree() else powers)
