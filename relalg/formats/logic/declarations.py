"""What formulas and lists of sets share: quoted names, and lines such as `p(pump) = 0.9`."""

import re
from collections.abc import Hashable, Iterable
from fractions import Fraction

from relalg.algebra.numbers import exact_probability, exact_text
from relalg.errors import InputError, Place, located, quoted, suggestion, warn
from relalg.formats.document import Document
from relalg.formats.logic.definitions import with_components
from relalg.model.logic import Logic

QUOTED = r""""(?:[^"\n]|"")+"|'(?:[^'\n]|'')+'|\u201c[^\u201c\u201d\n]+\u201d"""
COMMENT = r"(?:#|//).*+"

_DECLARATION = re.compile(
    r"^[^\S\n]*+(?:components[^\S\n]*+:(?P<names>.*+)"
    rf"|(?P<letter>[pq])[^\S\n]*+\([^\S\n]*+(?P<name>{QUOTED}|[^\n=]*[^\s=])[^\S\n]*+\)"
    rf"[^\S\n]*+=(?P<value>[^#\n]*+).*+)",
    re.MULTILINE | re.IGNORECASE,
)
_LISTED = re.compile(rf"{COMMENT}|(?P<name>{QUOTED}|[^\s,;][^,;#]*+)")
_PLAIN = re.compile(r"[^\W\d]\w*|[2-9]|[1-9][0-9]+")


def unquoted(name: str) -> str:
    return name[1:-1].replace(name[0] * 2, name[0]) if re.fullmatch(QUOTED, name) else name


def written(name: Hashable, reserved: Iterable[str] = ()) -> str:
    """A name, in quotes unless it is a plain word or number."""
    text = str(name)
    plain = _PLAIN.fullmatch(text) and text.casefold() not in reserved
    return text if plain else '"' + text.replace('"', '""') + '"'


class Declarations:
    """A document's list of components and its probabilities. `rest` has those lines blank."""

    def __init__(self, document: Document) -> None:
        self._components: list[str] = []
        self._values: dict[str, tuple[Fraction, Place]] = {}
        self._warned = False
        lines = document.text.split("\n")
        for index, line in enumerate(lines):
            if match := _DECLARATION.match(line):
                self._take(match, document.place(index + 1))
                lines[index] = ""
        self.rest = document._replace(text="\n".join(lines))

    def applied(self, logic: Logic, elsewhere: Iterable[str] = ()) -> Logic:
        """`elsewhere` are components of the file that the logic does not have."""
        components = dict.fromkeys([*self._components, *logic.components])
        known = {*components, *elsewhere}
        for name, (_, place) in self._values.items():
            if name not in known:
                hint = suggestion(name, components)
                raise InputError(f"there is no component {quoted(name)}{hint}", place)
        values = self._values.items()
        return with_components(logic, components, {name: value for name, (value, _) in values})

    def _take(self, match: re.Match[str], place: Place) -> None:
        if match["names"] is not None:
            names = (item["name"] for item in _LISTED.finditer(match["names"]))
            self._components += [unquoted(name.strip()) for name in names if name]
            return
        with located(place):
            value = exact_probability(match["value"].partition("//")[0].strip(" \t,;"))
        if match["letter"] == "P" and not self._warned:
            self._warned = True
            warn("P(...) is read as the probability of working; write p(...) or q(...)", place)
        name, value = unquoted(match["name"]), 1 - value if match["letter"] in "qQ" else value
        if self._values.setdefault(name, (value, place))[0] != value:
            raise InputError(f"{quoted(name)} is given two probabilities", place)


def declaration_lines(logic: Logic, mentioned: Iterable[Hashable]) -> list[str]:
    """The probabilities, and the components if the names `mentioned` are not all, in order."""
    lines = []
    if tuple(dict.fromkeys(mentioned)) != logic.components:
        lines.append("components: " + ", ".join(map(written, logic.components)))
    for name, value in logic.probabilities.items():
        lines.append(f"p({written(name)}) = {exact_text(value)}")
    return lines
