"""Polynomials in LaTeX and MathML that break across lines, even inside a long coefficient."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from relalg.algebra.notation import Term, sum_text
from relalg.algebra.numbers import integer_text

# In digits. A line of LaTeX's `article` class holds 69, and the left side takes some.
_LINE_WIDTH = 58
_LONGEST_WHOLE_NUMBER = 44
_DIGITS_IN_A_GROUP = 10


class _Symbol(NamedTuple):
    """Digits, a variable, a sign or a bracket."""

    text: str
    power: int = 1


# Symbols that stay on one line.
_Word = list[_Symbol]


def latex_equation(left: str, terms: Sequence[Term]) -> str:
    """`left = terms`, for math mode: one line if that fits, else amsmath's `aligned`.

    >>> from relalg.algebra.notation import descending
    >>> print(latex_equation("R", descending([0, 2, -1], "p")))
    R = - p^{2} + 2 p
    """
    lines = latex_lines(left, terms)
    if len(lines) == 1:
        return f"{left} = {sum_text(terms, latex=True)}"
    return "\\begin{aligned}\n" + " \\\\\n".join(lines) + "\n\\end{aligned}"


def latex_lines(left: str, terms: Iterable[Term]) -> list[str]:
    """The rows of `left = terms` in an alignment. A backslash ends one that splits a number."""
    lines: list[_Word] = [[]]
    used = 0.0
    for word, following in pairwise([*_words(terms), [_Symbol("+")]]):
        width = sum(map(_width, word))
        starts_long_number = following[0].text.isdigit() and not word[0].text.isdigit()
        if lines[-1] and (starts_long_number or used + width > _LINE_WIDTH):
            if word[0].text.isdigit():
                lines[-1].append(_Symbol(r"\backslash"))
            elif word[0].text not in "+-":
                word.insert(0, _Symbol(r"\times"))
            lines.append([])
            used = 0
        lines[-1] += word
        used += width
    rows = [" ".join(map(_latex, line)) for line in lines]
    return [f"{left} = {{}} & {rows[0]}", *(f"& {row}" for row in rows[1:])]


def mathml(terms: Iterable[Term]) -> str:
    """A run of `math` elements, since browsers break a line only between two of them.

    >>> mathml([Term(3, [("p", 2)])])
    '<math><mn>3</mn><msup><mi>p</mi><mn>2</mn></msup></math>'
    """
    return "<wbr>".join(
        f"<math>{''.join(_mathml(symbol, not index) for symbol in word)}</math>"
        for index, word in enumerate(_words(terms))
    )


def _words(terms: Iterable[Term]) -> list[_Word]:
    words: list[_Word] = []
    for coefficient, powers in terms:
        if coefficient == 0:
            continue
        sign = [_Symbol("-")] if coefficient < 0 else [_Symbol("+")] if words else []
        words.append(sign)
        factors = [(base, power) for base, power in powers if power]
        if abs(coefficient) != 1 or not factors:
            first, *others = _digit_groups(integer_text(abs(coefficient)))
            words[-1].append(first)
            words += [[group] for group in others]
        for base, power in factors:
            if isinstance(base, str):
                words[-1].append(_Symbol(base, power))
                continue
            inner = _words(base)
            inner[0].insert(0, _Symbol("("))
            inner[-1].append(_Symbol(")", power))
            if all(symbol.text in "+-" for symbol in words[-1]):
                inner[0][:0] = words.pop()
            words += inner
    return words or [[_Symbol("0")]]


def _digit_groups(digits: str) -> Iterator[_Symbol]:
    size = len(digits) if len(digits) <= _LONGEST_WHOLE_NUMBER else _DIGITS_IN_A_GROUP
    return (_Symbol(digits[start : start + size]) for start in range(0, len(digits), size))


def _width(symbol: _Symbol) -> float:
    exponent = 0 if symbol.power == 1 else 0.8 * len(str(symbol.power))
    return exponent + (2.5 if symbol.text in "+-" else len(symbol.text))


def _latex(symbol: _Symbol) -> str:
    return symbol.text if symbol.power == 1 else f"{symbol.text}^{{{symbol.power}}}"


def _mathml(symbol: _Symbol, leading: bool) -> str:
    if symbol.text in "+-":
        # At the start of its own element a sign would be set as tightly as a unary one.
        sign = symbol.text.replace("-", "\N{MINUS SIGN}")
        return f"<mo>{sign}</mo>" if leading else f'<mo form="infix">{sign}</mo>'
    if symbol.text in "()":
        element = f'<mo stretchy="false">{symbol.text}</mo>'
    else:
        element = f"<mn>{symbol.text}</mn>" if symbol.text.isdigit() else f"<mi>{symbol.text}</mi>"
    return element if symbol.power == 1 else f"<msup>{element}<mn>{symbol.power}</mn></msup>"
