"""Users' sympy expressions: their symbols, and their values."""

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import filterfalse
from typing import Any

from flint import arb, ctx

from relalg.algebra.numbers import is_symbolic
from relalg.errors import InputError, quoted, suggestion

_DIGITS = 32
_ENDLESS = 1e9
_HIGHEST_ROOT = 1000


def rationalised(expression: Any) -> Any:
    """The expression with each float as the decimal that it prints as.

    An exponent with many digits stays a float: sympy would never finish so high a root.
    """
    import sympy

    exact = {x: sympy.Rational(str(x)) for x in expression.atoms(sympy.Float)}
    for power in expression.atoms(sympy.Pow):
        for x in power.exp.atoms(sympy.Float):
            if exact[x].is_Rational and exact[x].q > _HIGHEST_ROOT:
                exact[x] = sympy.Float(exact[x], _DIGITS)
    return expression.xreplace(exact)


def expression_ball(expression: Any, point: Mapping[Any, Any]) -> Any:
    """A sympy expression at exact values, as accurately as sympy says; None unless it is real."""
    digits = ctx.dps + 5
    try:
        value = expression.evalf(digits, subs=point, maxn=2 * digits)
    except (ZeroDivisionError, ValueError):
        value = None
    if value is None or (value.is_Float and value._prec <= 2):
        # All digits cancelled. Only exact arithmetic tells a zero, or a pole, from a near miss.
        value = expression.subs(point).evalf(digits, maxn=2 * digits)
    if value.is_zero:
        return arb(0)
    if not value.is_Float:
        return None
    sign, mantissa, exponent, bits = value._mpf_
    middle = int(-mantissa if sign else mantissa), exponent
    return arb(middle, (1, exponent + bits + 2 - value._prec))


def real_function(expression: Any, symbol: Any) -> Callable[[float], float]:
    """An expression in one symbol as a function on floats, with `math.nan` where it is not real.

    mpmath does the work, at twice the digits, and far sooner than substitution in sympy.
    """
    import mpmath
    import sympy

    numbers = mpmath.mp.clone()
    numbers.dps = _DIGITS

    def exp(x: Any) -> Any:
        # The digits of exp(exp(t)) would take for ever.
        return numbers.exp(x if abs(x) < _ENDLESS else numbers.sign(x) * numbers.inf)

    rules = {
        sympy.Add: lambda *terms: numbers.fsum(terms),
        sympy.Mul: lambda *factors: numbers.fprod(factors),
        sympy.Pow: lambda x, y: exp(y * numbers.log(x)) if x > 0 else x**y,
        sympy.exp: exp,
        sympy.log: numbers.log,
        sympy.erf: numbers.erf,
        sympy.erfc: numbers.erfc,
    }
    # Each distinct part once, after its own parts, down to those that sympy has to evaluate.
    parts = [expression]
    for part in parts:
        parts += part.args if part.func in rules and part.has(symbol) else ()
    parts = list(dict.fromkeys(reversed(parts)))

    def by_sympy(part: Any) -> Any:
        value = sympy.sympify(part, strict=True).evalf(_DIGITS)
        return numbers.mpf(value) if value.is_Float or value.is_zero else numbers.nan

    constants = {part: by_sympy(part) for part in parts if not part.has(symbol)}

    def function(x: float) -> float:
        values = constants | {symbol: numbers.mpf(x)}
        for part in filterfalse(values.__contains__, parts):
            if part.func not in rules:
                values[part] = by_sympy(part.xreplace({symbol: sympy.Float(x, _DIGITS)}))
                continue
            try:
                values[part] = rules[part.func](*(values[inner] for inner in part.args))
            except ZeroDivisionError:
                return math.nan
            if isinstance(values[part], numbers.mpc):
                return math.nan
        return float(values[expression])

    return function


def free_symbols(expressions: Iterable[Any]) -> set[Any]:
    return {symbol for expression in set(expressions) for symbol in expression.free_symbols}


def find_symbol(wanted: Any, symbols: set[Any]) -> Any:
    """The one of `symbols` that a user means. A sympy symbol need not be among them."""
    if not isinstance(wanted, str) and not (is_symbolic(wanted) and wanted.is_Symbol):
        raise InputError(f"{quoted(wanted)} is not a sympy symbol, or the name of one")
    namesakes = [symbol for symbol in symbols if str(symbol) == str(wanted)]
    if namesakes[1:] or (namesakes and not isinstance(wanted, str) and wanted not in namesakes):
        raise InputError(f"there are two symbols {quoted(str(wanted))}, with different assumptions")
    if isinstance(wanted, str) and not namesakes:
        hint = suggestion(wanted, map(str, symbols))
        raise InputError(f"the probabilities hold no symbol {quoted(wanted)}{hint}")
    return namesakes[0] if namesakes else wanted
