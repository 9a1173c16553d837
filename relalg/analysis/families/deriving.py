"""From a family to its closed form."""

from itertools import islice

from relalg.analysis.families.cell import Cell
from relalg.analysis.families.named import Family, named_family
from relalg.analysis.families.recurrence import shortest_recurrence
from relalg.analysis.families.result import ClosedForm
from relalg.analysis.families.transfer import Transfer
from relalg.errors import InputError, NotApplicable, one_of, quoted
from relalg.limits import budgeted, reserve

TERMINALS = ("all", "ends")


@budgeted
def closed_form(family: str | Cell, *, terminals: str = "all") -> ClosedForm:
    """The reliability polynomial R_n of every member of a family, as a recurrence in n.

    `family` is a `Cell` or a name: "path" or "cycle" (n nodes), "wheel" (n nodes with the hub),
    "fan" (n spokes), "ladder" or "prism" (n rungs), "grid:K" (K x n nodes), "cylinder:K" (n
    K-cycles), or n K-gons in a chain, sharing edges ("polygons:K") or nodes ("cactus:K"). Edges
    fail. `terminals` is "all", or "ends" for opposite corners.

    The recurrence is the shortest there is, and is proved from the transfer matrix. The cost is
    about the fourth power of that matrix's size, which triples with each node of the cell's width.

    >>> import relalg as ra
    >>> ra.closed_form("cycle").expr
    n*p**(n - 1) - p**n*(n - 1)
    >>> ra.closed_form("ladder").recurrence
    (-3*p**3 + 4*p**2, p**5 - p**4)
    """
    if not isinstance(family, str | Cell):
        raise InputError(f"expected the name of a family or a Cell, not {quoted(family)}")
    if not isinstance(terminals, str):
        raise InputError(f'the terminals of a family are "all" or "ends", not {quoted(terminals)}')
    between_ends = one_of("choice of terminals", terminals, TERMINALS) == "ends"
    known = (
        named_family(family) if isinstance(family, str) else Family(family, "n copies of the cell")
    )
    cell = known.cell
    if between_ends and cell._ring:
        raise NotApplicable("this family is closed into a ring, so it has no ends")
    transfer = Transfer(cell, between_ends)
    size = transfer.state_count()
    skipped = known.least - known.shift
    # The last term has as many coefficients as edges, of about as many bits; so has each state.
    edges = (skipped + 2 * size) * len(cell._edges)
    reserve(size * edges**2 / 2, f"the closed form of a cell with {size:,} states")
    terms = list(islice(transfer.terms(), skipped, skipped + 2 * size))
    recurrence = shortest_recurrence(terms, size, len(cell._edges))
    terms = terms[: len(recurrence)]
    while recurrence and recurrence[-1] == 0:
        recurrence.pop()
    return ClosedForm(known, between_ends, size, recurrence, terms)
