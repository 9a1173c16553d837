"""An explicit formula for a recurrence whose roots need no more than square roots."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import sympy
from flint import fmpz_mod_poly_ctx, fmpz_mpoly_ctx, fmpz_poly
from sympy.polys.matrices import DomainMatrix

from relalg.limits import checkpoint

P, N = sympy.symbols("p n")

_SOLVING = "solving the recurrence"
_TRIAL_PRIME, _TRIAL_POINT = 2**61 - 1, 1_234_567_891


class _Root(NamedTuple):
    """The root of z - trace if `norm` is None, else the two of z^2 - trace z + norm."""

    trace: Any
    norm: Any
    multiplicity: int

    def sequences(self, length: int) -> list[list[Any]]:
        """r^n; or r^n + s^n and (r^n - s^n) / (r - s), which are polynomials too."""
        one = fmpz_poly([1])
        starts = (
            [[one, self.trace]] if self.norm is None else [[2 * one, self.trace], [0 * one, one]]
        )
        for values in starts:
            while len(values) < length:
                values.append(self.trace * values[-1] - (self.norm or 0) * values[-2])
        return starts


def explicit_formula(recurrence: Sequence[Any], initial: Sequence[Any], first_n: int) -> Any:
    """R_n in `N` and `P`, or None if a root has degree three or more. Inputs are `fmpz_poly`."""
    roots = _roots(recurrence)
    if roots is None:
        return None
    indices = range(first_n, first_n + len(recurrence))
    columns = [
        [n**power * values[n] for n in indices]
        for root in roots
        for values in root.sequences(indices.stop)
        for power in range(root.multiplicity)
    ]
    weights = _solution(columns, initial)
    summands = []
    for root in roots:
        checkpoint(_SOLVING)
        in_n = [
            sum(next(weights) * N**power for power in range(root.multiplicity))
            for _ in range(1 if root.norm is None else 2)
        ]
        summands.append((_rational_part if root.norm is None else _quadratic_part)(root, *in_n))
    return sympy.Add(*summands)


def _roots(recurrence: Sequence[Any]) -> list[_Root] | None:
    by_power = [*(-coefficient for coefficient in reversed(recurrence)), fmpz_poly([1])]
    # Factoring at one point is quick, and a factor there is no larger than one in general.
    trial = fmpz_mod_poly_ctx(_TRIAL_PRIME)([value(_TRIAL_POINT) for value in by_power])
    if any(factor.degree() > 2 for factor, _ in trial.factor()[1]):
        return None
    terms: Any = {(i, j): c for i, row in enumerate(by_power) for j, c in enumerate(row.coeffs())}
    roots = []
    for factor, multiplicity in fmpz_mpoly_ctx.get(("z", "p"), "lex").from_dict(terms).factor()[1]:
        z_degree, p_degree = map(int, factor.degrees())
        if z_degree > 2:
            return None
        rows = [fmpz_poly([factor[i, j] for j in range(p_degree + 1)]) for i in range(z_degree)]
        roots.append(_Root(-rows[-1], rows[0] if z_degree == 2 else None, int(multiplicity)))
    return roots


def _solution(columns: Sequence[Sequence[Any]], target: Sequence[Any]) -> Iterator[Any]:
    """The rational functions of p that weigh `columns` to give `target`."""
    if not columns:
        return
    ring = sympy.ZZ[P]

    def matrix(vectors: Sequence[Sequence[Any]]) -> Any:
        rows = [
            [ring.ring.from_list([int(c) for c in reversed(value.coeffs())]) for value in row]
            for row in zip(*vectors, strict=True)
        ]
        return DomainMatrix(rows, (len(target), len(vectors)), ring)

    numerators, denominator = matrix(columns).solve_den(matrix([target]))
    for numerator in numerators.to_list_flat():
        checkpoint(_SOLVING)
        above, below = numerator.cancel(denominator)
        yield above.as_expr() / below.as_expr()


def _rational_part(root: _Root, weight: Any) -> Any:
    base = _expression(root.trace)
    above, below = sympy.fraction(sympy.cancel(weight))
    if root.multiplicity > 1 and all(sympy.Poly(part, P).is_monomial for part in (base, below)):
        # One term for each power of p reads best, as in n p^(n - 1) - (n - 1) p^n.
        terms = sympy.Poly(above, P).terms()
        return sum(_times_power(in_n * P**power / below, base) for (power,), in_n in terms)
    return _times_power(weight, base)


def _quadratic_part(root: _Root, of_sum: Any, of_difference: Any) -> Any:
    """The roots are common * (middle +- spread * sqrt(radicand)) / 2."""
    trace, norm = _expression(root.trace), _expression(root.norm)
    exponent, of_sum, of_difference = min(
        _shifted_weights(trace, norm, sympy.cancel(of_sum), sympy.cancel(of_difference)),
        key=lambda way: sum(sympy.count_ops(_factored(weight)) + 4 for weight in way[1:] if weight),
    )
    discriminant = _factors(trace**2 - 4 * norm)
    square_root = sympy.Mul(*(base ** (power // 2) for base, power in discriminant.items()))
    radical = sympy.sqrt(sympy.expand(sympy.Mul(*(b for b, k in discriminant.items() if k % 2))))
    common = sympy.gcd(trace, square_root) if trace else square_root
    middle, spread = sympy.cancel(trace / common), _factored(square_root / common)
    larger, smaller = ((middle + sign * (spread * radical)) ** exponent for sign in (1, -1))
    return sympy.Mul(_times_power(of_sum, common / 2, exponent), larger + smaller) + sympy.Mul(
        _times_power(of_difference / square_root, common / 2, exponent),
        1 / radical,
        larger - smaller,
    )


def _shifted_weights(trace: Any, norm: Any, a: Any, b: Any) -> Iterator[tuple[Any, Any, Any]]:
    """The weights of r^k + s^k and (r^k - s^k) / (r - s), for a few exponents k near n."""
    discriminant = trace**2 - 4 * norm
    yield N, a, b
    yield N - 1, sympy.cancel((a * trace + b) / 2), sympy.cancel((a * discriminant + b * trace) / 2)
    for exponent in (N + 1, N + 2):
        checkpoint(_SOLVING)
        a, b = (sympy.cancel(v / (2 * norm)) for v in (a * trace - b, b * trace - a * discriminant))
        yield exponent, a, b


def _times_power(weight: Any, base: Any, exponent: Any = N) -> Any:
    """weight * base^exponent, with one exponent for each irreducible factor."""
    if sympy.cancel(weight) == 0:
        return sympy.Integer(0)
    exponents: dict[Any, Any] = dict(_factors(weight))
    for factor, power in _factors(base).items():
        exponents[factor] = exponents.get(factor, 0) + power * exponent
    return sympy.Mul(*(factor**power for factor, power in exponents.items()))


def _factored(value: Any) -> Any:
    return sympy.Mul(*(base**power for base, power in _factors(value).items()))


def _factors(value: Any) -> dict[Any, int]:
    """The factors of a rational function, signed so as to be positive for small p and large n."""
    powers: Counter[Any] = Counter()
    constant = sympy.Integer(1)
    for part, direction in zip(sympy.fraction(sympy.cancel(value)), (1, -1), strict=True):
        content, factors = sympy.Poly(part, P, N).factor_list()
        constant *= content**direction
        for factor, power in factors:
            _, lowest = min(factor.terms(), key=lambda term: (term[0][0], -term[0][1]))
            constant *= sympy.sign(lowest) ** power
            powers[(factor * sympy.sign(lowest)).as_expr()] += direction * power
    small = sympy.factorrat(constant, limit=1000)
    return {**{sympy.Integer(prime): power for prime, power in small.items()}, **powers}


def _expression(polynomial: Any) -> Any:
    return sympy.Add(*(int(c) * P**power for power, c in enumerate(polynomial.coeffs())))
