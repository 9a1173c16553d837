"""`relalg signature`: the signature, or the survival signature."""

from collections.abc import Hashable, Sequence

import click

from relalg.analysis.signatures import signature, survival_signature
from relalg.cli.budget import Budget, budget_options
from relalg.cli.cells import probability_cell
from relalg.cli.names import ComponentFinder, split_names
from relalg.cli.output import Style, print_json, print_table, table_options
from relalg.cli.source import Reader, reader_options, source_argument
from relalg.errors import InputError, Place, located, quoted
from relalg.model.system import System, name_text
from relalg.report.figures import ratio
from relalg.report.tables import Row

_REST = "other"


@click.command("signature")
@source_argument
@click.option(
    "--type",
    "typed",
    multiple=True,
    metavar="TYPE=NAMES",
    help="Print the survival signature, with these components as one type; may be repeated. "
    f"Those not named are of the type '{_REST}'.",
)
@reader_options
@budget_options
@table_options
def command(
    source: str, typed: tuple[str, ...], reader: Reader, budget: Budget, style: Style
) -> None:
    """Print the signature, or the survival signature.

    The signature is the probability that the first, second, ... failure stops the system. The
    survival signature is the probability that it works, given how many components of each type do.
    SOURCE is a file, - for standard input, or a named graph such as petersen or grid:4x4.
    """
    with budget.applied():
        system = reader.read(source)
        with located(Place("--type")):
            types = _types(system, typed)
            table = survival_signature(system, types) if types else {}
        table = table or {(place,): value for place, value in enumerate(signature(system), 1)}
    if style is not Style.JSON:
        rows: list[Row] = [
            [*map(str, key), ratio(value), probability_cell(value, 1 - value)]
            for key, value in table.items()
        ]
        print_table([*(types or ["failure"]), "probability", "decimal"], rows, style)
    elif types:
        print_json(
            {
                "components": len(system.components),
                "types": {label: list(map(name_text, names)) for label, names in types.items()},
                "rows": [{"working": k, "probability": ratio(v).text} for k, v in table.items()],
            }
        )
    else:
        values = [ratio(value).text for value in table.values()]
        print_json({"components": len(system.components), "signature": values})


def _types(system: System, texts: Sequence[str]) -> dict[str, list[Hashable]]:
    finder = ComponentFinder(system)
    types: dict[str, list[Hashable]] = {}
    for text in texts:
        label, equals, names = text.partition("=")
        if not (equals and label.strip()):
            raise InputError(f"{quoted(text)} is not of the form TYPE=NAME,NAME,...")
        types.setdefault(label.strip(), []).extend(map(finder.find, split_names(names)))
    named = {name for names in types.values() for name in names}
    if types and (rest := [name for name in system.components if name not in named]):
        if _REST in types:
            raise InputError(f"no type is given for {quoted(name_text(rest[0]))}")
        types[_REST] = rest
    return types
