"""What networkx puts in an edge list: `{'p': 0.9}` after the ends, and pairs as names of nodes."""

import re

from relalg.errors import InputError, Place, quoted
from relalg.formats.table import SPACES, Line, Table

_ITEM = re.compile(r"\s*'([^']*)': (?:'([^'\\]*)'|(?:np\.\w+\()?([\w.+-]+)\)?)(?:,|$)")
_OPENING = re.compile(r"[ \t,;|]\{(?=['}])")
_PAIR = re.compile(r"\([^()\x00]*+\)")
_TWO_PAIRS = re.compile(rf"{_PAIR.pattern} {_PAIR.pattern}")


def take_dictionaries(table: Table) -> dict[Place, dict[str, str]]:
    """Remove the dictionary that ends each line, and return their items."""
    if not all(text.rstrip().endswith("}") and _OPENING.search(text) for text, _ in table.lines):
        return {}
    found = {}
    for index, (text, place) in enumerate(table.lines):
        start, items = _OPENING.split(text.rstrip(), maxsplit=1)
        if _ITEM.sub("", items := items[:-1]).strip():
            raise InputError(f"cannot read the attributes {quoted(items)}", place)
        found[place] = {key: word or number for key, word, number in _ITEM.findall(items)}
        table.lines[index], table.separator = Line(start, place), text[len(start)]
    return found


def quote_pairs(table: Table) -> None:
    """Keep the nodes of a grid whole, in lines such as `(0, 0) (0, 1)`."""
    if all(_TWO_PAIRS.match(text) for text, _ in table.lines):
        for index, (text, place) in enumerate(table.lines):
            table.lines[index] = Line(_PAIR.sub(lambda pair: table.mask(pair[0]), text, 2), place)
        table.separator = SPACES
