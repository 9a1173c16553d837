"""`relalg family`: one closed form for the reliability of a whole family of networks."""

import os
from collections.abc import Sequence

import click

from relalg.algebra.numbers import integer_text
from relalg.algebra.polynomial import ReliabilityPolynomial
from relalg.analysis.families import Cell, ClosedForm, closed_form
from relalg.analysis.families.deriving import TERMINALS
from relalg.analysis.families.writing import generating_text, member_latex
from relalg.cli.budget import Budget, budget_options
from relalg.cli.names import split_names
from relalg.cli.output import Style, print_json, style_options
from relalg.errors import InputError, Place, located, quoted
from relalg.formats.files import read


@click.command("family")
@click.argument("family")
@click.option(
    "-t",
    "--terminals",
    type=click.Choice(TERMINALS),
    default="all",
    show_default=True,
    help="Whether all nodes must stay connected, or two opposite corners.",
)
@click.option(
    "--at",
    "sizes",
    type=int,
    multiple=True,
    metavar="N",
    help="Print the polynomial of member N too. May be repeated.",
)
@click.option("--left", metavar="A,B", help="The nodes that a cell shares with the copy before.")
@click.option("--right", metavar="C,D", help="Those that it shares with the next, in that order.")
@click.option("--start", multiple=True, metavar="A,B", help="One more edge, at the very left.")
@click.option("--end", multiple=True, metavar="C,D", help="One more edge, at the very right.")
@click.option("--ring", is_flag=True, help="Join the last copy to the first.")
@click.option("--ends", metavar="A,D", help="The corners.  [default: first left and last right]")
@budget_options
@style_options
def command(
    family: str,
    terminals: str,
    sizes: tuple[int, ...],
    left: str | None,
    right: str | None,
    start: tuple[str, ...],
    end: tuple[str, ...],
    ring: bool,
    ends: str | None,
    budget: Budget,
    style: Style,
) -> None:
    """Print the reliability of a family of networks for every n.

    The result is the shortest recurrence in n, proved from a transfer matrix; the generating
    function; and an explicit formula where square roots suffice.

    FAMILY is path or cycle (n nodes), wheel (n nodes with the hub), fan (n spokes), ladder or
    prism (n rungs), grid:K (K x n nodes), cylinder:K (n K-cycles), or n K-gons in a chain that
    share edges (polygons:K) or nodes (cactus:K). With --left and --right it is a file, or - for
    standard input, that holds a cell of your own.
    """
    with budget.applied():
        repeated: str | Cell = family
        if left is not None and right is not None:
            repeated = Cell(
                read(family),
                split_names(left),
                split_names(right),
                start=_edges(start, "--start"),
                end=_edges(end, "--end"),
                ring=ring,
                ends=None if ends is None else split_names(ends),
            )
        elif start or end or ring or (left, right, ends) != (None, None, None):
            raise InputError("a cell of your own needs both --left and --right")
        elif os.path.splitext(family)[1] and os.path.isfile(family):
            raise InputError("to repeat the cell in a file, give its --left and --right nodes")
        if ends is not None and terminals != "ends":
            raise InputError("--ends names the corners of -t ends, so give that too")
        result = closed_form(repeated, terminals=terminals)
        with located(Place("--at")):
            members = {n: result(n) for n in sizes}
        if style is Style.JSON:
            document = _document(result, terminals, members)
        else:
            text = (_latex if style is Style.LATEX else _text)(result, members)
    if style is Style.JSON:
        print_json(document)
    else:
        click.echo(text)


def _edges(texts: Sequence[str], option: str) -> list[tuple[str, str]]:
    edges = []
    for text in texts:
        names = split_names(text)
        if len(names) != 2:
            raise InputError(f"{quoted(text)} is not an edge such as a,b", Place(option))
        edges.append((names[0], names[1]))
    return edges


def _text(result: ClosedForm, members: dict[int, ReliabilityPolynomial]) -> str:
    lines = [f"R({n}) = {member}" for n, member in members.items()]
    return "\n".join([str(result), *[""] * bool(lines), *lines])


def _latex(result: ClosedForm, members: dict[int, ReliabilityPolynomial]) -> str:
    return "\n".join([result.latex(), *(member_latex(n, member) for n, member in members.items())])


def _document(
    result: ClosedForm, terminals: str, members: dict[int, ReliabilityPolynomial]
) -> dict[str, object]:
    def digits(polynomial: ReliabilityPolynomial) -> list[str]:
        return list(map(integer_text, polynomial.coefficients))

    statement = result._statement()
    return {
        "family": result._family.meaning,
        "terminals": terminals,
        "first_n": result.first_n,
        "order": result.order,
        "states": result._state_count,
        "recurrence": list(map(digits, statement.recurrence)),
        "initial": list(map(digits, statement.initial)),
        "generating_function": generating_text(statement),
        "expression": None if result.expr is None else str(result.expr),
        "members": [{"n": n, "coefficients": digits(member)} for n, member in members.items()],
    }
