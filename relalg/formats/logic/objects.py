"""sympy's and pyeda's Boolean expressions as formulas."""

import sys
from typing import Any

from relalg.errors import InputError, quoted
from relalg.formats.logic.connectives import Formula, constant, named
from relalg.formats.logic.walk import Visit, Walk, each

# By the name of the class, in either library.
_CONNECTIVES = {
    **{name: name.lower() for name in ("And", "Or", "Not", "Xor", "Nand", "Nor", "Xnor", "ITE")},
    **{name + "Op": name.lower() for name in ("And", "Or", "Not", "Xor", "Equal")},
    "Implies": "imply",
    "ImpliesOp": "imply",
    "Equivalent": "equal",
    "IfThenElseOp": "ite",
}


def from_sympy(expression: Any) -> Formula:
    import sympy

    symbols: dict[str, Any] = {}

    def visit(node: Any) -> Visit[Any, Formula]:
        if node is sympy.true or node is sympy.false:
            return constant(bool(node))
        if isinstance(node, sympy.Symbol):
            if symbols.setdefault(node.name, node) != node or not node.name:
                raise InputError(f"the name {quoted(node.name)} does not tell its symbol apart")
            return named(node.name)
        if type(node).__name__ == "Exclusive":
            return Formula("atmost", (yield from each(node.args)), bounds=(1,))
        return Formula(_connective(node), (yield from each(node.args)))

    return Walk(visit)(expression)


def is_pyeda(value: object) -> bool:
    return isinstance(value, getattr(sys.modules.get("pyeda.boolalg.boolfunc"), "Function", ()))


def from_pyeda(function: Any) -> Formula:
    from pyeda.boolalg import expr

    if not isinstance(function, expr.Expression):
        raise InputError("expected a pyeda expression; convert with bdd2expr or truthtable2expr")

    def visit(node: Any) -> Visit[Any, Formula]:
        if isinstance(node, expr.Constant):
            return constant(node.is_one())
        if isinstance(node, expr.Variable):
            return named(str(node))
        if isinstance(node, expr.Complement):
            return Formula("not", [named(str(~node))])
        return Formula(_connective(node), (yield from each(node.xs)))

    # pyeda wraps a shared part in a new object each time that it is asked for.
    return Walk(visit, lambda node: node.node.id())(function)


def _connective(node: object) -> str:
    if (kind := type(node).__name__) not in _CONNECTIVES:
        raise InputError(f"a Boolean expression cannot hold {kind}; join names with &, | and ~")
    return _CONNECTIVES[kind]
