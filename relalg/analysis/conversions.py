"""A system's structure function in the forms of other libraries, and whether two are the same."""

import sys
from collections import Counter
from collections.abc import Container, Hashable
from itertools import count
from typing import Any

from relalg.analysis.compiling import whole_diagram
from relalg.analysis.expressions import Connectives, Expression
from relalg.engine.diagram import FAILS, FIRST_NODE, WORKS
from relalg.errors import InputError, NotApplicable, TooLarge
from relalg.formats.dot_writer import dot_string
from relalg.limits import budgeted, checkpoint, reserve
from relalg.model.logic import Logic, LogicBuilder, as_logic
from relalg.model.system import System, name_text, require_system

MOST_NAMES_FOR_SYMPY = 1_000_000
# pyeda recurses in C, and crashes when the stack runs out.
MOST_DEPTH_FOR_PYEDA = 20_000


@budgeted
def from_bdd(u: Any) -> System:
    """The system that works when `u`, a function of `dd.cudd` or `dd.autoref`, is true.

    Its components are the variables that `u` depends on. Linear in the size of `u`.

    >>> import dd, relalg as ra
    >>> bdd = dd.BDD()
    >>> bdd.declare("a", "b", "c")
    >>> print(ra.polynomial(ra.from_bdd(bdd.add_expr("a & (b | c)"))))
    -p**3 + 2*p**2
    """
    from relalg.engine.boolean.exchange import exported

    kinds = (getattr(sys.modules.get(name), "Function", ()) for name in ("dd.cudd", "dd.autoref"))
    if not isinstance(u, tuple(kinds)):
        raise InputError(
            "expected a function of dd.cudd or dd.autoref, such as bdd.add_expr('a & b'), "
            f"not a value of type {type(u).__module__}.{type(u).__name__}"
        )
    diagram, names = exported(u)
    builder = LogicBuilder()
    variables = [builder.component(name) for name in names]
    gates = {FAILS: builder.constant(False), WORKS: builder.constant(True)}
    for index, variable in reversed(list(enumerate(variables))):
        arcs = zip(*(nodes.tolist() for nodes in diagram.levels[index]), strict=True)
        for node, (low, high) in enumerate(arcs, diagram.starts[index]):
            down = builder.all_of([builder.negation(variable), gates[low]])
            gates[node] = builder.any_of([builder.all_of([variable, gates[high]]), down])
    return builder.system(gates[diagram.root])


@budgeted
def to_bdd(system: System) -> Any:
    """The structure function as a function `u` of `dd`, true when the system works.

    `u.bdd` is a new manager, with reordering off and a variable for each component, named by its
    text. It costs as much as `reliability`, and then a step for each node.

    >>> import relalg as ra
    >>> u = ra.to_bdd(ra.series("a", ra.parallel("b", "c")))
    >>> u == u.bdd.add_expr("a & (b | c)")
    True
    """
    from relalg.engine.boolean.exchange import imported
    from relalg.engine.boolean.managers import back_end

    names = _variable_names(system)
    diagram, order = whole_diagram(system)
    relevant = [names[position] for position in order]
    return imported(back_end()(dict.fromkeys(relevant + names)).bdd, diagram, relevant)


@budgeted
def to_sympy(system: System) -> Any:
    """The structure function as a sympy expression, true when the system works.

    Each symbol is named by the text of its component. Logic keeps its gates, in linear time; votes
    and networks are spelled out, and an expression of over a million names is `TooLarge`.

    >>> import relalg as ra
    >>> ra.to_sympy(ra.series("a", ra.parallel("b", "c")))
    a & (b | c)
    """
    import sympy

    names, expression = _variable_names(system), Expression(system)
    if expression.length() > MOST_NAMES_FOR_SYMPY:
        raise TooLarge(f"the expression would hold over {MOST_NAMES_FOR_SYMPY:,} names; use to_bdd")
    connectives = Connectives(sympy.And, sympy.Or, sympy.Xor, sympy.Not)
    try:
        return expression.written(lambda position: sympy.Symbol(names[position]), connectives)
    except RecursionError:
        raise TooLarge("the expression is nested too deeply for sympy; use to_bdd") from None


@budgeted
def to_pyeda(system: System, *, minimize: bool = False) -> Any:
    """The structure function as a pyeda expression, true when the system works.

    Each variable is named by the text of its component. Logic keeps its gates, in linear time, and
    votes and networks are spelled out. `minimize=True` gives a sum of products that Espresso
    cannot shorten, which can be exponentially long; for a monotone system, its minimal paths.

    >>> import relalg as ra
    >>> ra.to_pyeda(ra.series("a", ra.parallel("a", "b")), minimize=True)
    a
    """
    try:
        from pyeda.boolalg import expr
    except ImportError:
        raise NotApplicable("to_pyeda needs the package pyeda, which is not installed") from None

    variables = [expr.exprvar(name) for name in _variable_names(system)]
    if minimize:
        from relalg.engine.boolean.cover import minimised_cover

        diagram, order = whole_diagram(system)
        products: list[Any] = []
        for product in minimised_cover(diagram):
            checkpoint("writing the expression", len(products))
            factors = ((variables[order[level]], works) for level, works in product)
            products.append(expr.And(*(x if works else ~x for x, works in factors)))
        return expr.Or(*products)
    expression = Expression(system)
    if expression.depth() > MOST_DEPTH_FOR_PYEDA:
        raise TooLarge("the expression is nested too deeply for pyeda; use to_bdd")
    connectives = Connectives(expr.And, expr.Or, expr.Xor, expr.Not)
    return expression.written(variables.__getitem__, connectives)


@budgeted
def to_dot(system: System) -> str:
    """The system's reduced decision diagram in Graphviz's DOT language.

    A solid arc is taken when the component works, and a dashed one when it fails. It costs as much
    as `reliability`, and then three lines for each node.

    >>> import relalg as ra
    >>> print(ra.to_dot(ra.series("pump")), end="")
    digraph {
      0 [label="fails", shape=box];
      1 [label="works", shape=box];
      2 [label="pump"];
      2 -> 0 [style=dashed];
      2 -> 1;
      {rank=same; 2}
    }
    """
    names = _variable_names(system)
    diagram, order = whole_diagram(system)
    lines = ["digraph {"]
    for leaf, label in ((FAILS, "fails"), (WORKS, "works")):
        if diagram.root in (leaf, FIRST_NODE):
            lines.append(f'  {leaf} [label="{label}", shape=box];')
    reserve(400 * diagram.size, "the text of the diagram")
    for position, start, level in zip(order, diagram.starts, diagram.levels, strict=False):
        # Graphviz would read `&amp;` in a label as an ampersand.
        label = dot_string(names[position].replace("&", "&amp;"))
        nodes = range(start, start + len(level.low))
        for node, low, high in zip(nodes, level.low.tolist(), level.high.tolist(), strict=True):
            checkpoint("writing the diagram", node, diagram.size)
            lines += [
                f"  {node} [label={label}];",
                f"  {node} -> {low} [style=dashed];",
                f"  {node} -> {high};",
            ]
        lines.append(f"  {{rank=same; {' '.join(map(str, nodes))}}}")
    return "\n".join([*lines, "}", ""])


@budgeted
def equivalent(a: System, b: System) -> bool:
    """Whether two systems work in exactly the same states. It costs a diagram of the two together.

    Components match by name or, failing that, by its text, so that the edge (0, 1) is the "(0, 1)"
    of a file. Irrelevant components and probabilities play no part.

    >>> import relalg as ra
    >>> ra.equivalent(ra.from_paths([["a", "b"], ["a", "c"]]), ra.from_cuts([["a"], ["b", "c"]]))
    True
    """
    first, second = as_logic(require_system(a)), as_logic(require_system(b))
    builder = LogicBuilder()
    tops = [builder.include(first), builder.include(second, _matches(first, second))]
    return whole_diagram(builder.system(builder.xor(tops)))[0].root == FAILS


def _matches(first: Logic, second: Logic) -> dict[Hashable, Hashable]:
    """For components of the second system, the one of the first that each is. One to one."""
    matches = {name: name for name in second.components if name in first._positions}
    taken = set(matches)
    for use_aliases in (False, True):
        ours, theirs = _by_text(first, taken, use_aliases), _by_text(second, matches, use_aliases)
        for text, name in theirs.items():
            if text in ours and ours[text] not in taken and name not in matches:
                matches[name] = ours[text]
                taken.add(ours[text])
    return matches


def _by_text(system: Logic, matched: Container[Hashable], use_aliases: bool) -> dict[str, Hashable]:
    """The components not yet matched, by each text that stands for just one of them."""
    names = {name: name for name in system.components}
    if use_aliases:
        names |= {alias: name for alias, name in system._aliases.items() if name in system._origins}
    texts = [(name_text(alias), name) for alias, name in names.items() if name not in matched]
    uses = Counter(text for text, _ in texts)
    return {text: name for text, name in texts if uses[text] == 1}


def _variable_names(system: System) -> list[str]:
    """The text of each component. Where two are alike, the one that is no string gets a number."""
    names = require_system(system).components
    taken = {name for name in names if isinstance(name, str)}
    texts = []
    for name in names:
        text = stem = name_text(name)
        numbers = count(2)
        while not isinstance(name, str) and text in taken:
            text = f"{stem} #{next(numbers)}"
        taken.add(text)
        texts.append(text)
    return texts
