"""Names of nodes and components, as typed on the command line."""

import re
from collections.abc import Hashable
from itertools import islice

from relalg.errors import InputError, quoted, suggestion
from relalg.model.system import System, name_text

_QUOTED = r'"(?P<quoted>(?:[^"]|"")*)"'
_NAME = re.compile(rf'\s*(?:{_QUOTED}|(?P<bare>[^\s,"(][^,]*))\s*')
_PART_OF_EDGE = re.compile(rf'\s*(?:{_QUOTED}|(?P<bare>[^\s,"()][^,()]*)|(?P<mark>[,()]))\s*')


def split_names(text: str) -> list[str]:
    """The names in a list. Double quotes protect a name, as in CSV; `(u,v)` is one name.

    >>> split_names('New York, "Washington, DC", (a,b)')
    ['New York', 'Washington, DC', '(a, b)']
    """
    names, start = [], 0
    while True:
        name, end = _next_name(text, start)
        if name is None or text[end : end + 1] not in ("", ","):
            raise InputError(
                f"cannot read the name at character {start + 1} of {quoted(text)}; separate names "
                "by commas, and put double quotes around one that has a comma or a bracket"
            )
        names.append(name)
        if end == len(text):
            return names
        start = end + 1


def _next_name(text: str, start: int) -> tuple[str | None, int]:
    """The name that begins at `start`, spelled as `name_text` would, and where it ends."""
    if match := _NAME.match(text, start):
        return _unquoted(match), match.end()
    parts, depth = [], 0
    while (match := _PART_OF_EDGE.match(text, start)) and (depth or match["mark"] == "("):
        mark, start = match["mark"], match.end()
        parts.append(mark.replace(",", ", ") if mark else _unquoted(match))
        depth += (mark == "(") - (mark == ")")
        if not depth:
            return "".join(parts), start
    return None, start


def _unquoted(match: re.Match[str]) -> str:
    return match["bare"].rstrip() if match["bare"] else match["quoted"].replace('""', '"')


class ComponentFinder:
    """Finds the components of a system by the text of their names."""

    def __init__(self, system: System) -> None:
        self._by_text: dict[str, set[Hashable]] = {}
        for name, component in [*((c, c) for c in system.components), *system._aliases.items()]:
            self._by_text.setdefault(name_text(name), set()).add(component)

    def find(self, text: str) -> Hashable:
        """The component named by all of `text`, whose commas therefore need no quotes."""
        name, end = _next_name(text, 0)
        if name is None or end < len(text) or text in self._by_text:
            name = text
        if name not in self._by_text:
            example = "".join(f"; one is {quoted(known)}" for known in islice(self._by_text, 1))
            hint = suggestion(name, self._by_text) or example
            raise InputError(f"there is no component {quoted(name)}{hint}")
        first, *others = sorted(self._by_text[name], key=repr)
        if others:
            raise InputError(f"{quoted(name)} could be {quoted(first)} or {quoted(others[0])}")
        return first
