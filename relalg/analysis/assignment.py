"""The probabilities that a question is asked at, checked and brought to one kind of number."""

import re
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from enum import IntEnum
from fractions import Fraction
from functools import partial
from numbers import Rational, Real
from typing import Any

import numpy as np

from relalg.algebra.numbers import exact_probability, is_symbolic
from relalg.algebra.polynomial import float_array
from relalg.errors import InputError, first_of, quoted
from relalg.model.system import System, name_text, require_system


class Kind(IntEnum):
    """The type of an answer. In a mixture of values the greatest decides."""

    FRACTION = 0
    FLOAT = 1
    ARRAY = 2
    SYMBOLIC = 3


@dataclass(frozen=True)
class Assignment:
    """A value for each component, as given: of failing where `of_failing` says so, else of working.

    Values are Fractions, floats, arrays or sympy expressions. `shape` is that of an array answer.
    """

    kind: Kind
    values: list[Any]
    of_failing: list[bool]
    shape: tuple[int, ...] = ()

    def fractions(self) -> list[Fraction]:
        """Each probability of working, exactly; a float counts as its binary value."""
        pairs = zip(map(Fraction, self.values), self.of_failing, strict=True)
        return [1 - value if failing else value for value, failing in pairs]

    def floats(self) -> list[tuple[Any, Any]]:
        """Each (p, q) as floats or flat arrays. An exact value is complemented before rounding."""
        pairs: dict[int, tuple[Any, Any]] = {}
        for value in self.values:
            if id(value) in pairs:
                continue
            if isinstance(value, np.ndarray):
                flat = np.broadcast_to(value, self.shape).ravel()
                pairs[id(value)] = flat, 1 - flat
            else:
                pairs[id(value)] = float(value), float(1 - value)
        return [
            pairs[id(value)][::-1] if failing else pairs[id(value)]
            for value, failing in zip(self.values, self.of_failing, strict=True)
        ]

    def keys(self) -> list[Hashable]:
        """For each component, a key that it shares only with those given the same value."""
        # An array has no hash, and is told by its bytes; most often it is one object many times.
        objects = {id(value): value for value in self.values}
        told = {
            identity: (value.shape, value.tobytes()) if isinstance(value, np.ndarray) else value
            for identity, value in objects.items()
        }
        return list(zip((told[id(value)] for value in self.values), self.of_failing, strict=True))

    def expressions(self) -> list[Any]:
        """Each value as a sympy object, still as given."""
        import sympy

        return [sympy.sympify(value, strict=True) for value in self.values]

    def shaped(self, probability: Any) -> Any:
        """A result computed from `floats`, in the type and shape that the user expects."""
        if self.kind is Kind.FLOAT:
            return min(float(probability), 1.0)
        size = int(np.prod(self.shape))
        return np.minimum(np.broadcast_to(probability, size), 1.0).reshape(self.shape)


def assign(system: System, p: Any, q: Any, exact: bool = False) -> Assignment:
    """Read `p` or `q`: one value for all, or a mapping laid over the system's own probabilities."""
    require_system(system)
    if p is not None and q is not None:
        raise InputError("give p or q, not both")
    given, failing = (p, False) if q is None else (q, True)
    size = len(system.components)
    if given is None or isinstance(given, Mapping) or hasattr(given, "to_dict"):
        # A pandas Series is a mapping in all but name, and must not pass for an array.
        check = partial(_checked, exact=exact)
        chosen = by_position(system, {} if given is None else given, check, "different values")
        own = system.probabilities
        missing = [n for i, n in enumerate(system.components) if i not in chosen and n not in own]
        if missing:
            raise InputError(f"no probability is given for {first_of(missing)}; set p or q")
        values = [chosen[i] if i in chosen else own[n] for i, n in enumerate(system.components)]
        of_failing = [failing and position in chosen for position in range(size)]
        samples = list(chosen.values())
    else:
        samples = [_checked(given, exact)]
        values, of_failing = samples * size, [failing] * size

    kinds = set(map(_kind, samples)) or {Kind.FRACTION if exact else Kind.FLOAT}
    if Kind.ARRAY in kinds and Kind.SYMBOLIC in kinds:
        raise InputError("arrays and sympy values cannot be mixed")
    try:
        shape = np.broadcast_shapes(*{v.shape for v in samples if isinstance(v, np.ndarray)})
    except ValueError:
        raise InputError("the arrays of probabilities have shapes that do not broadcast") from None
    return Assignment(max(kinds), values, of_failing, shape)


def by_position(
    system: System, given: Any, check: Callable[[Any], Any], what: str
) -> dict[int, Any]:
    """The checked values of a mapping by component. `what` names two that disagree."""
    chosen: dict[int, Any] = {}
    for name, value in given.items():
        position = system._position(name)
        try:
            checked = check(value)
        except InputError as error:
            raise InputError(f"component {quoted(name)}: {error}") from None
        if position in chosen and not np.array_equal(chosen[position], checked):
            raise InputError(f"{quoted(system.components[position])} is given two {what}")
        chosen[position] = checked
    return chosen


def _checked(value: Any, exact: bool) -> Any:
    if is_symbolic(value):
        return _checked_expression(value, exact)
    if isinstance(value, np.ndarray | list | tuple | range):
        if exact:
            raise InputError("exact=True takes single numbers, not arrays")
        array = float_array(value)
        if (outside := array[~((array >= 0) & (array <= 1))]).size:
            raise InputError(f"the probability {outside.flat[0]} is not between 0 and 1")
        return array
    if isinstance(value, Real) and not isinstance(value, Rational) and not exact:
        if not 0 <= float(value) <= 1:
            raise InputError(f"the probability {value} is not between 0 and 1")
        return float(value)
    return exact_probability(value)


def _checked_expression(value: Any, exact: bool) -> Any:
    import sympy

    if not isinstance(value, sympy.Expr) or not value.is_commutative or value.has(sympy.nan):
        raise InputError(f"{quoted(value)} is not a probability")
    if value.is_number and (value.is_real is False or value.is_negative or (1 - value).is_negative):
        raise InputError(f"the probability {quoted(value)} is not between 0 and 1")
    if exact:
        value = value.xreplace({x: sympy.Rational(str(x)) for x in value.atoms(sympy.Float)})
    return exact_probability(value) if exact and value.is_Rational else value


def _kind(value: Any) -> Kind:
    if isinstance(value, Fraction):
        return Kind.FRACTION
    if isinstance(value, float):
        return Kind.FLOAT
    return Kind.ARRAY if isinstance(value, np.ndarray) else Kind.SYMBOLIC


def symbols(system: System) -> dict[Hashable, Any]:
    """A distinct sympy symbol for each component; pass it as `p` for the multilinear form.

    A symbol is `p_` and the letters and digits of the name, numbered if two would be alike.
    Linear time.

    >>> import relalg as ra
    >>> line = ra.Network([("a", "b"), ("b", "c")])
    >>> ra.reliability(line, ra.symbols(line))
    p_a_b*p_b_c
    """
    import sympy

    stems = [
        "_".join(["p", *(re.findall(r"[^\W_]+", name_text(name)) or ["x"])])
        for name in require_system(system).components
    ]
    plain, uses = set(stems), dict.fromkeys(stems, 0)
    names = []
    for stem in stems:
        name = stem
        while name in plain and (uses[stem] or name != stem):
            uses[stem] += 1
            name = f"{stem}_{uses[stem]}"
        uses[stem] = uses[stem] or 1
        plain.add(name)
        names.append(name)
    return system._by_component(map(sympy.Symbol, names))
