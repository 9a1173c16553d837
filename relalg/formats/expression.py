"""Systems from Boolean expressions."""

from typing import Any

from relalg.algebra.numbers import is_symbolic
from relalg.errors import InputError
from relalg.formats.document import Document, normalised
from relalg.formats.logic import objects
from relalg.formats.logic.connectives import constant
from relalg.formats.logic.definitions import Choices, Definitions
from relalg.limits import budgeted
from relalg.model.system import System


@budgeted
def from_expression(e: Any) -> System:
    """The system that works when `e` is true: text, or a sympy or pyeda expression.

    Text has `~`, `&`, `^`, `|`, `=>` and `<=>` from the tightest, the words not, and, xor and or,
    `true` and `false`, and calls such as `atleast(2, a, b, c)`. Any other word or number names a
    component; quote a name that has spaces or is one of these words. Linear time.

    >>> import relalg as ra
    >>> print(ra.polynomial(ra.from_expression('valve & ("pump A" | "pump B")')))
    -p**3 + 2*p**2
    """
    if isinstance(e, str):
        from relalg.formats.logic.formula import parse

        return parse([Document(e.strip() and normalised(e, None))], Choices())
    if isinstance(e, bool):
        return Definitions().logic(constant(e))
    if is_symbolic(e):
        return Definitions().logic(objects.from_sympy(e))
    if objects.is_pyeda(e):
        return Definitions().logic(objects.from_pyeda(e))
    raise InputError(
        f"expected text, or a sympy or pyeda expression, not a value of type {type(e).__name__}"
    )
