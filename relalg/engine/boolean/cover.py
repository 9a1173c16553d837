"""A short sum of products for a diagram: an irredundant one, then shortened by Espresso."""

from collections.abc import Sequence
from typing import Any

from relalg.engine.boolean.exchange import imported
from relalg.engine.boolean.managers import Function, Manager, back_end
from relalg.engine.child import in_child
from relalg.engine.diagram import Diagram
from relalg.engine.recursion import Recursive, unwound
from relalg.errors import TooLarge
from relalg.limits import checkpoint

# The level of each variable in a product, and whether it works there.
Product = tuple[tuple[int, bool], ...]

MOST_PRODUCTS = 1_000_000

_MINIMISING = "minimising the expression"
_MOST_VARIABLES_IN_PROCESS = 10


def minimised_cover(diagram: Diagram) -> list[Product]:
    if len(diagram.levels) <= _MOST_VARIABLES_IN_PROCESS:
        return _cover(back_end(), diagram)
    return in_child(_MINIMISING, _cover, back_end(), diagram)


def _cover(kind: type[Manager], diagram: Diagram) -> list[Product]:
    names = [str(level) for level in range(len(diagram.levels))]
    function = imported(kind(names).bdd, diagram, names)
    products, _ = unwound(_irredundant(function, function, {}))
    literals = {literal for product in products for literal in product}
    # With each variable in one sign only, the irredundant sum is the one shortest. That also keeps
    # the constants from Espresso, which cannot take them.
    is_unate = len(literals) == len({level for level, _ in literals})
    return sorted(
        products if is_unate else _espresso(products, len(names)), key=lambda p: (len(p), p)
    )


def _irredundant(
    least: Function, most: Function, known: dict[tuple[int, int], Any]
) -> Recursive[tuple[list[Product], Function]]:
    """Minato and Morreale's sum of products that lies between two functions, and its function."""
    bdd = least.bdd
    if least == bdd.false or most == bdd.true:
        return ([], least) if least == bdd.false else ([()], most)
    if (key := (int(least), int(most))) not in known:
        checkpoint(_MINIMISING)
        level = min(least.level, most.level)
        (least_0, least_1), (most_0, most_1) = _cofactors(least, level), _cofactors(most, level)
        down, covered_0 = yield _irredundant(least_0 & ~most_1, most_0, known)
        up, covered_1 = yield _irredundant(least_1 & ~most_0, most_1, known)
        rest = (least_0 & ~covered_0) | (least_1 & ~covered_1)
        either, covered = yield _irredundant(rest, most_0 & most_1, known)
        if len(down) + len(up) + len(either) > MOST_PRODUCTS:
            raise TooLarge(f"the sum has over {MOST_PRODUCTS:,} products; leave out minimize=True")
        products = [((level, False), *p) for p in down] + [((level, True), *p) for p in up] + either
        function = bdd.ite(bdd.var(str(level)), covered_1, covered_0) | covered
        # The operands are kept, or their numbers could pass to other nodes.
        known[key] = products, function, least, most
    return known[key][0], known[key][1]


def _cofactors(function: Function, level: int) -> tuple[Function, Function]:
    if function.level != level:
        return function, function
    return (~function.low, ~function.high) if function.negated else (function.low, function.high)


def _espresso(products: Sequence[Product], size: int) -> list[Product]:
    from pyeda.boolalg import espresso, minimization

    # In Espresso's notation 1 is a variable that is false, 2 one that is true, and 3 either.
    rows = ({level: 1 + works for level, works in product} for product in products)
    cover = [(tuple(row.get(level, 3) for level in range(size)), (1,)) for row in rows]
    espresso.set_config(**minimization.CONFIG)
    return [
        tuple((level, code == 2) for level, code in enumerate(row) if code != 3)
        for row, _ in espresso.espresso(size, 1, cover, intype=espresso.FTYPE)
    ]
